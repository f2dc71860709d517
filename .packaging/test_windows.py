"""The Windows installer, run under Wine in a fresh prefix. The tests follow one installation, in order.

python .packaging/build.py windows && python -m pytest .packaging/test_windows.py
"""

import os
import runpy
import shutil
import subprocess
import time
import zipfile
from pathlib import Path

import pytest

from tests.support import ROOT, corpus, vedette
from vedette import __version__, api

WINE = runpy.run_path(str(ROOT / ".packaging/wine.py"))
DIST = Path(os.environ.get("VEDETTE_DIST", ROOT / "dist"))
INSTALLER = DIST / f"Vedette-{__version__}-setup.exe"
CLASSES = r"HKCU\Software\Classes"


class Desk:
    """A Windows with no Python, and its user's keyboard."""

    def __init__(self, wine):
        self.wine = wine
        [self.user] = [path for path in wine.prefix.glob("drive_c/users/*") if path.name != "Public"]
        self.program = self.user / "AppData/Local/Programs/Vedette"
        self.data = self.user / "AppData/Local/Vedette"
        self.files = wine.prefix / "drive_c/Notices é"
        self.files.mkdir()

    def command(self, *words, **options):
        return self.wine.run(self.program / "vedette.exe", *words, cwd=self.files, **options)

    def editor(self, *words, **variables):
        return self.wine.start(self.program / "vedette-editor.exe", *words, cwd=self.files, **variables)

    def xdotool(self, *words):
        command = ["xdotool", *words]
        return subprocess.run(
            command, env=self.wine.environment, capture_output=True, text=True, timeout=60
        ).stdout

    def focus(self, title):
        window = until(lambda: self.xdotool("search", "--onlyvisible", "--name", title).split(), title)[-1]
        time.sleep(3)
        self.xdotool("windowfocus", "--sync", window)
        time.sleep(1)

    def keys(self, *steps):
        """A step that starts with a colon is text to type."""
        for step in steps:
            self.xdotool(*(["type", "--delay", "80", step[1:]] if step[0] == ":" else ["key", step]))
            time.sleep(1.5)

    def registry(self, key):
        return self.wine.run("reg", "query", key, "/s", check=False).stdout


def until(condition, what, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"waited in vain for: {what}"
        time.sleep(0.5)
    return found


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    assert INSTALLER.is_file(), "build the installer first"
    with WINE["windows"](tmp_path_factory.mktemp("fresh")) as wine:
        wine.run("reg", "add", rf"{CLASSES}\.mrc", "/ve", "/d", "Another.Editor", "/f")
        wine.run(INSTALLER, "/S", seconds=300)
        yield Desk(wine)


def test_it_is_installed_for_the_user_with_its_menu_entry_and_file_types(desk):
    assert desk.command("--version").stdout.split() == ["vedette", __version__]
    assert list(desk.user.glob("AppData/Roaming/Microsoft/Windows/Start Menu/Programs/Vedette.lnk"))
    assert 'vedette-editor.exe" "%1"' in desk.registry(rf"{CLASSES}\Vedette.Records")
    assert desk.registry(rf"{CLASSES}\.not").count("Vedette.Records") == 2
    taken = desk.registry(rf"{CLASSES}\.mrc")
    assert "Another.Editor" in taken and taken.count("Vedette.Records") == 1
    licences = (desk.program / "LICENCES.txt").read_text("utf-8")
    assert "The Qt Company" in licences and "GNU LESSER GENERAL" in licences and "\nopenssl " in licences


def test_check_expands_a_wildcard_and_prints_what_the_source_prints(desk, monkeypatch):
    names = [Path(shutil.copy(path, desk.files)).name for path in sorted(corpus("iso2709").glob("bib-*.not"))]
    monkeypatch.chdir(desk.files)
    expected = vedette("check", *names, "--format", "jsonl")
    done = desk.command("check", "bib-*.not", "--format", "jsonl", check=False, VEDETTE_LANG="en")
    findings = [line for line in done.stdout.splitlines() if line.startswith("{")]
    assert (done.returncode, findings) == (expected.returncode, expected.stdout.splitlines()) and findings


def test_a_real_file_is_opened_linked_and_saved(desk):
    shutil.copyfile(corpus("sru/bib-hugo.xml"), desk.files / "hugo.xml")
    desk.command("convert", "hugo.xml", "hugo.not", "--to", "iso2709")
    before = next(iter(api.read(desk.files / "hugo.not")))
    with desk.editor("hugo.not", VEDETTE_LANG="fr") as editor:
        try:
            desk.focus("^hugo.not")
            until(
                lambda: "Marginaux" in desk.command("authorities", "search", "marginaux").stdout, "headings"
            )
            assert desk.wine.run(INSTALLER, "/S", check=False).returncode == 2, (
                "it must not upgrade a running editor"
            )
            desk.focus("^hugo.not")
            desk.keys("ctrl+Return", ":606", "Return", ":marginaux", "Return", "ctrl+s")
            until((desk.files / "hugo.not.vedette.bak").exists, "the save")
            desk.keys("Escape", "ctrl+q")
            assert editor.wait(60) == 0
        finally:
            editor.kill()
    after = next(iter(api.read(desk.files / "hugo.not")))
    assert len(after.zones) == len(before.zones) + 1
    added = after.all("606")[-1]
    assert [code for code, _value in added.subfields] == ["3", "a"] and added.first("a") == "Marginaux"
    assert desk.command("check", "hugo.not", "--severity", "error").returncode == 0
    assert not (desk.data / "errors.log").exists()


def test_an_editor_that_cannot_start_says_so(desk):
    with desk.editor(WINEQT_QPA_PLATFORM="absent") as editor:
        try:
            desk.focus("^Vedette$")
            desk.keys("Return")
            assert editor.wait(60) == 2
        finally:
            editor.kill()


def test_the_portable_zip_runs_from_anywhere(desk):
    with zipfile.ZipFile(DIST / f"Vedette-{__version__}-windows.zip") as archive:
        archive.extractall(desk.files / "clé")
    assert "606" in desk.wine.run(desk.files / "clé/vedette/vedette.exe", "spec", "list").stdout


def test_an_upgrade_and_a_removal_keep_the_users_data(desk):
    desk.data.mkdir(exist_ok=True)
    (desk.data / "mine.txt").write_text("mine")
    (outdated := desk.program / "_internal/of-an-older-version.dll").touch()
    stored = {path: path.read_bytes() for path in desk.data.rglob("*") if path.is_file()}
    desk.wine.run(INSTALLER, "/S", seconds=300)
    assert not outdated.exists() and __version__ in desk.command("--version").stdout
    desk.wine.run(desk.program / "uninstall.exe", "/S")
    # The uninstaller goes on from a copy of itself.
    until(
        lambda: "Vedette" not in desk.registry(r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall"),
        "removal",
    )
    assert not list(desk.program.glob("*")) and not list(desk.user.glob("AppData/Roaming/**/Vedette.lnk"))
    assert "Vedette" not in desk.registry(CLASSES) and "Another.Editor" in desk.registry(rf"{CLASSES}\.mrc")
    assert {path: path.read_bytes() for path in stored} == stored
