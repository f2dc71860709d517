import shutil
import subprocess
import sys

import pytest

from tests.benchmarks.harness import Ratio
from tests.benchmarks.harness.report import ratio_row
from tests.support import ROOT, child_environment, corpus


@pytest.mark.skipif(sys.platform != "linux", reason="memory is read from /proc")
def test_the_command_prints_its_table_and_leaves_nothing(tmp_path):
    corpus("iso2709")
    with_marcvalidate = ["check_speed"] if shutil.which("marcvalidate") else []
    done = subprocess.run(
        [
            sys.executable,
            "-m",
            "tests.benchmarks",
            "--quick",
            "large_file",
            "check_growth",
            "editing",
            "mass_edit",
            "start",
            *with_marcvalidate,
        ],
        capture_output=True,
        encoding="utf-8",
        cwd=ROOT,
        env=child_environment(TMPDIR=str(tmp_path)),
        timeout=300,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.count("| not judged |") == 17 + 3 * len(with_marcvalidate) and not list(
        tmp_path.glob("vedette*")
    )


def test_a_missed_target_shows():
    assert ratio_row(Ratio("a", "b", 6, 2, "s", at_most=2), True) == "| a | b | 3 (6 / 2 s) | ≤ 2 | **no** |"
    assert Ratio("a", "b", 6, 2, "s", at_least=2).met and not Ratio("a", "b", 6, 2, "s", at_least=4).met
