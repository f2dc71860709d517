"""The Linux packages, used as on a machine with no Python. Slow, so outside tests/: .ci/run runs it."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest
from screen import Screen, running
from wine import virtual_screen

from tests.support import ROOT, corpus, require, vedette
from vedette.cli import COMMANDS

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the build is tested on Linux only")


@pytest.fixture(scope="module")
def dist(tmp_path_factory):
    require(importlib.util.find_spec("PyInstaller"), "PyInstaller (the extra “build”)")
    out = tmp_path_factory.mktemp("dist")
    command = [sys.executable, ROOT / ".packaging/build.py", "linux", "--out", out]
    done = subprocess.run(command, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stderr
    return out


@pytest.fixture(scope="module")
def folder(dist):
    return (dist / "vedette").rename(dist / "déplacé ici")


@pytest.fixture(scope="module")
def installed(dist):
    """The .deb, really installed. That changes this machine, so it is done in CI alone."""
    if not os.environ.get("CI"):
        pytest.skip("the .deb is installed only where CI is set")
    [package] = dist.glob("*.deb")
    apt = [*([] if os.geteuid() == 0 else ["sudo"]), "apt-get", "-qy", "--no-install-recommends"]
    subprocess.run([*apt, "install", package], check=True, timeout=300)
    yield Path("/usr/bin")
    subprocess.run([*apt, "purge", "vedette"], check=True, timeout=300)
    assert not Path("/usr/lib/vedette").exists()


@pytest.fixture
def bare(tmp_path):
    """Arguments for a process that knows neither this Python nor the checkout."""
    env = {"HOME": str(tmp_path), "PATH": str(tmp_path), "LANG": "fr_FR.UTF-8"}
    return {"env": env, "cwd": tmp_path, "encoding": "utf-8"}


def run(*command, **options):
    return subprocess.run(command, capture_output=True, timeout=120, **options)


def test_the_data_and_the_guides_are_there(folder):
    for name in ("spec", "resources", "docs"):
        files = [path for path in (ROOT / name).rglob("*.*") if path.suffix != ".po"]
        copies = [folder / "_internal/vedette" / path.relative_to(ROOT) for path in files]
        assert copies and [path for path in copies if not path.exists()] == []
    assert list(folder.rglob("qtbase_fr.qm"))


def test_it_carries_its_licences_and_nothing_unused(folder):
    text = (folder / "LICENCES.txt").read_text("utf-8").lower()
    for words in (
        "pyside6",
        "the qt company",
        "gnu lesser general public license",
        "\npymarc ",
        "\npython 3.",
    ):
        assert words in text
    unused = re.compile(r"gtk|readline|eglfs|vnc|tiff|qt6(qml|quick|pdf)", re.IGNORECASE)
    assert [path.name for path in folder.rglob("*.so*") if unused.search(path.name)] == []


def test_the_deb_checks_a_real_file(installed, bare):
    file = corpus("sru/bib-hugo.xml")
    expected = vedette("check", file, VEDETTE_LANG="fr", VEDETTE_HOME=str(bare["cwd"]))
    done = run(installed / "vedette", "check", file, **bare)
    assert (done.returncode, done.stdout) == (expected.returncode, expected.stdout) and done.stdout
    assert Path("/usr/share/applications/vedette.desktop").is_file()


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_loads(folder, bare, command):
    done = run(folder / "vedette", command, "--help", **bare)
    assert done.returncode == 0 and f"vedette {command}" in done.stdout, done.stderr


def test_check_uses_workers_and_prints_what_the_source_prints(folder, bare, tmp_path):
    file, report = tmp_path / "notices é.not", tmp_path / "report"
    file.write_bytes(corpus("iso2709/bib-utf8.not").read_bytes() * 40)
    workers = set()
    with (
        report.open("w") as out,
        subprocess.Popen([folder / "vedette", "check", file], stdout=out, **bare) as child,
    ):
        while child.poll() is None:
            with suppress(OSError):
                for children in Path(f"/proc/{child.pid}/task").glob("*/children"):
                    workers.update(children.read_text().split())
            time.sleep(0.02)
    assert child.returncode == 0 and (len(workers) > 1 or os.cpu_count() == 1)
    expected = vedette("check", file, VEDETTE_LANG="fr", VEDETTE_HOME=str(tmp_path)).stdout
    assert expected and report.read_text("utf-8").splitlines() == expected.splitlines()


def test_standard_numbers_are_checked(folder, bare, tmp_path):
    file = tmp_path / "numbers.txt"
    file.write_text("000 00000n0 m 2200000   45a \n020 ## $a 978-2-07-036822-1\n", "utf-8")
    assert "ISBN" in run(folder / "vedette", "check", file, **bare).stdout


@pytest.mark.parametrize("package", ["folder", "installed"])
def test_the_editor_opens_a_real_file_in_french(package, request, bare, tmp_path):
    require(shutil.which("Xvfb") and shutil.which("xdotool"), "Xvfb or xdotool")
    folder = request.getfixturevalue(package)
    file = shutil.copy(corpus("iso2709/bib-utf8.not"), tmp_path)
    with virtual_screen() as display, (tmp_path / "printed").open("w") as printed:
        bare["env"]["DISPLAY"] = display
        screen = Screen(os.environ | {"DISPLAY": display})
        with running(subprocess.Popen([folder / "vedette", file], stderr=printed, **bare)) as editor:
            screen.focus(editor, "bib-utf8")
            screen.keys(editor, "ctrl+o")
            screen.window(editor, "^Ouvrir")
    assert "Traceback" not in (tmp_path / "printed").read_text("utf-8")
    assert not list(tmp_path.rglob("errors.log"))


def test_the_desktop_entry_is_installed_and_removed(folder, bare, tmp_path):
    bare["env"]["PATH"] = os.defpath
    assert run(folder / "install.sh", **bare).returncode == 0
    entry = (tmp_path / ".local/share/applications/vedette.desktop").read_text("utf-8")
    assert re.findall(r"(?m)^Exec=(.*)", entry) == [f'"{folder}/vedette" %F']
    assert run(tmp_path / ".local/bin/vedette", "--version", **bare).stdout.startswith("vedette ")
    assert run(folder / "install.sh", "--remove", **bare).returncode == 0
    assert [path.name for path in tmp_path.rglob("vedette*")] == []
