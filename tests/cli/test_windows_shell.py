"""What Windows' shells leave to the program."""

import subprocess
import sys

from tests.support import child_environment
from vedette.cli import expand_wildcards


def test_wildcards_become_the_files_that_they_match(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b.not", "a.not", "[1] a.xml", "[1] b.xml"):
        (tmp_path / name).touch()
    words = expand_wildcards(["check", "*.not", "*.mrc", "--authorities", "[1]*.xml"])
    assert words == [
        "check",
        "a.not",
        "b.not",
        "*.mrc",
        "--authorities",
        "[1] a.xml",
        "--authorities",
        "[1] b.xml",
    ]
    assert expand_wildcards(["authorities", "search", "a*"]) == ["authorities", "search", "a*"]


def test_a_pipe_closed_early_is_no_error(tmp_path):
    (path := tmp_path / "a.txt").write_text("000 00000n0 m 2200000   45a \n245 1# $a Titre\n\n" * 5000)
    command = [sys.executable, "-m", "vedette", "convert", path, "-", "--to", "json"]
    with subprocess.Popen(command, env=child_environment(), stdout=-1, stderr=-1) as child:
        child.stdout.read(10)
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 0)
