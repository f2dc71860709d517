"""The Windows installer, run under Wine in a fresh prefix. The tests follow one installation, in order.

python .packaging/build.py windows && python -m pytest .packaging/test_windows.py
"""

import os
import shutil
import zipfile
from pathlib import Path

import pytest
import wine as windows_tools
from build import make_installer
from screen import Screen, running, until

from tests.support import ROOT, corpus, shared, vedette
from vedette import __version__, api

DIST = Path(os.environ.get("VEDETTE_DIST", ROOT / "dist"))
INSTALLER = DIST / f"Vedette-{__version__}-setup.exe"
CLASSES = r"HKCU\Software\Classes"
UNINSTALL = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall"


class Desk:
    """A Windows with no Python."""

    def __init__(self, wine):
        self.wine, self.screen = wine, Screen(wine.environment)
        [self.user] = [path for path in wine.prefix.glob("drive_c/users/*") if path.name != "Public"]
        self.program = self.user / "AppData/Local/Programs/Vedette"
        self.data = self.user / "AppData/Local/Vedette"
        self.files = wine.prefix / "drive_c/Notices é"
        self.files.mkdir()

    def command(self, *words, **options):
        return self.wine.run(self.program / "vedette.exe", *words, cwd=self.files, **options)

    def editor(self, *words, **variables):
        program = self.program / "vedette-editor.exe"
        return running(self.wine.start(program, *words, cwd=self.files, **variables))

    def install(self, installer=INSTALLER):
        return self.wine.run(installer, "/S", seconds=300, check=False).returncode

    def registry(self, key):
        return self.wine.run("reg", "query", key, "/s", check=False).stdout

    def remove(self):
        self.wine.run(self.program / "uninstall.exe", "/S")
        # The uninstaller goes on from a copy of itself.
        until(lambda: "Vedette" not in self.registry(UNINSTALL), "the removal")


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    assert INSTALLER.is_file(), "build the installer first"
    with windows_tools.windows(tmp_path_factory.mktemp("fresh")) as wine:
        wine.run("reg", "add", rf"{CLASSES}\.mrc", "/ve", "/d", "Another.Editor", "/f")
        desk = Desk(wine)
        assert desk.install() == 0
        yield desk


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_it_is_installed_for_the_user_with_its_menu_entry_and_file_types(desk):
    assert desk.command("--version").stdout.split() == ["vedette", __version__]
    assert list(desk.user.glob("AppData/Roaming/Microsoft/Windows/Start Menu/Programs/Vedette.lnk"))
    assert 'vedette-editor.exe" "%1"' in desk.registry(rf"{CLASSES}\Vedette.Records")
    assert desk.registry(rf"{CLASSES}\.not").count("Vedette.Records") == 2
    taken = desk.registry(rf"{CLASSES}\.mrc")
    assert "Another.Editor" in taken and taken.count("Vedette.Records") == 1
    licences = (desk.program / "LICENCES.txt").read_text("utf-8")
    assert "The Qt Company" in licences and "GNU LESSER GENERAL" in licences and "\nopenssl " in licences
    assert "\0" not in licences


def test_check_expands_a_wildcard_and_prints_what_the_source_prints(desk, monkeypatch):
    names = [Path(shutil.copy(path, desk.files)).name for path in sorted(corpus("iso2709").glob("bib-*.not"))]
    # Large enough to be shared among workers, each of which is the program itself.
    (desk.files / "bib-z.not").write_bytes(corpus("iso2709/bib-utf8.not").read_bytes() * 40)
    monkeypatch.chdir(desk.files)
    expected = vedette("check", *names, "bib-z.not", "--format", "jsonl")
    done = desk.command(
        "check", "bib-*.not", "--format", "jsonl", check=False, seconds=300, VEDETTE_LANG="en"
    )
    findings = [line for line in done.stdout.splitlines() if line.startswith("{")]
    assert (done.returncode, findings) == (expected.returncode, expected.stdout.splitlines()) and findings


def test_a_real_file_is_opened_linked_and_saved(desk):
    shutil.copyfile(corpus("sru/bib-hugo.xml"), desk.files / "hugo.xml")
    desk.command("convert", "hugo.xml", "hugo.not", "--to", "iso2709")
    before = list(api.read(file := desk.files / "hugo.not"))
    with desk.editor("hugo.not", VEDETTE_LANG="fr") as editor:
        desk.screen.focus(editor, "hugo.not")
        # No authority was imported: the heading is one that the editor has seen in this file.
        until(lambda: "Marginaux" in desk.command("authorities", "search", "marginaux").stdout, "headings")
        assert desk.install() == 2, "it must not upgrade a running editor"
        desk.screen.focus(editor, "hugo.not")
        desk.screen.keys(editor, "ctrl+Return", ":606", "Return", ":marginaux", "Return", "ctrl+s")
        until(file.with_name("hugo.not.vedette.bak").exists, "the save")
        desk.screen.keys(editor, "Escape", "ctrl+q")
        assert editor.wait(120) == 0
    after = list(api.read(file))
    assert len(after[0].zones) == len(before[0].zones) + 1 and after[1:] == before[1:]
    added = after[0].all("606")[-1]
    assert [code for code, _value in added.subfields] == ["3", "a"] and added.first("a") == "Marginaux"
    assert desk.command("check", "hugo.not", "--severity", "error").returncode == 0
    assert not (desk.data / "errors.log").exists()


def test_an_editor_that_cannot_start_says_so(desk):
    with desk.editor(WINEQT_QPA_PLATFORM="absent") as editor:
        desk.screen.focus(editor, "^Vedette$")
        desk.screen.keys(editor, "Return")
        assert editor.wait(120) == 2


def test_the_store_does_without_its_log_on_a_network_drive(desk, tmp_path):
    (desk.wine.prefix / "dosdevices/n:").symlink_to(tmp_path)
    desk.wine.run("reg", "add", r"HKLM\Software\Wine\Drives", "/v", "n:", "/d", "network", "/f")
    desk.wine.restart()
    shutil.copyfile(corpus("sru/aut-subjects.xml"), desk.files / "subjects.xml")
    logged = []
    for name, folder in [(r"N:\home", tmp_path), (r"C:\Notices é\home", desk.files)]:
        desk.command("authorities", "import", "subjects.xml", VEDETTE_HOME=name)
        # This byte of SQLite's header is 2 in a file that uses the write-ahead log.
        logged.append((folder / "home/authorities.sqlite").read_bytes()[18] == 2)
    assert logged == [False, True]


def test_the_portable_zip_runs_from_anywhere(desk):
    with zipfile.ZipFile(DIST / f"Vedette-{__version__}-windows.zip") as archive:
        archive.extractall(desk.files / "clé")
    assert "606" in desk.wine.run(desk.files / "clé/vedette/vedette.exe", "spec", "list").stdout


def test_a_removal_keeps_the_users_data(desk):
    stored = contents(desk.data)
    desk.remove()
    assert not list(desk.program.glob("*")) and not list(desk.user.glob("AppData/Roaming/**/Vedette.lnk"))
    assert "Vedette" not in desk.registry(CLASSES) and "Another.Editor" in desk.registry(rf"{CLASSES}\.mrc")
    assert stored and contents(desk.data) == stored


def test_an_upgrade_replaces_the_older_program_and_opens_its_data(desk, tmp_path):
    for name in ("vedette.exe", "vedette-editor.exe", "_internal/vedette/spec/dropped-since.txt"):
        (tmp_path / "older" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "older" / name).write_text("of an older version")
    assert desk.install(make_installer(tmp_path / "older", "0.1.0", tmp_path)) == 0
    assert "0.1.0" in desk.registry(UNINSTALL) and list(desk.program.rglob("dropped-since.txt"))
    shutil.rmtree(desk.data, ignore_errors=True)
    shutil.copytree(shared("release-1/home"), desk.data, copy_function=shutil.copyfile)
    for folder in [desk.data, *filter(Path.is_dir, desk.data.rglob("*"))]:
        folder.chmod(0o700)
    stored = contents(desk.data)

    assert desk.install() == 0 and contents(desk.data) == stored
    entries = desk.registry(UNINSTALL)
    assert __version__ in entries and "0.1.0" not in entries
    assert not list(desk.program.rglob("dropped-since.txt"))
    assert "Zostères" in desk.command("authorities", "search", "zosteres").stdout
