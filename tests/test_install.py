"""An installed Vedette works with no checkout. Nothing here uses the network."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT

# Runs a script, then prints its `answer` and every file that Python opened meanwhile.
WATCHED = """
import json, os, sys
opened = []
sys.addaudithook(lambda event, details: opened.append(details[0]) if event == "open" else None)
{script}
files = [os.path.realpath(os.fsdecode(path)) for path in list(opened) if not isinstance(path, int)]
print(json.dumps([answer, files]))
"""
COMMAND = """
from importlib.metadata import distribution
main = distribution("vedette").entry_points["vedette"].load()
answer = main({arguments})
"""
EDITOR = """
from vedette.ui.app.preflight import check_system
check_system()
from vedette.ui.app.application import Application
app = Application.start([])
app.windows[0].host.actions["file.sample"].trigger()
answer = len(app.windows[0].session.document)
"""


def run(*command, cwd, env=None):
    result = subprocess.run(command, cwd=cwd, env=env, capture_output=True, encoding="utf-8", timeout=300)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree, as it would be if it were committed now."""
    if not shutil.which("git") or not (ROOT / ".git").exists():
        pytest.skip("needs git and a git checkout")
    folder = tmp_path_factory.mktemp("repository")
    listing = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in listing.split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    settings = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    # Run from a git hook, GIT_DIR and its like would point these commands at the real repository.
    env = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    for words in (["init"], ["add", "."], ["commit", "-m", "Snapshot"]):
        run("git", *settings, *words, cwd=folder, env=env)
    return folder


@pytest.fixture(scope="module", params=["wheel", "git"])
def installed(request, repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param).resolve()
    if request.param == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", folder, repository, cwd=folder)
        (source,) = folder.glob("*.whl")
    else:
        source = f"git+{repository.as_uri()}"
    target = folder / "installé ici"
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check"]
    options = [*offline, "--no-cache-dir", "--no-compile", "--target", target]
    run(sys.executable, "-m", "pip", "install", *options, source, cwd=folder)
    return target


def use(installed, script, **variables):
    """Returns the lines printed, the answer, and the installed files that were read."""
    # -S skips the .pth file that puts the checkout on the path; the dependencies are named instead.
    libraries = [folder for folder in sys.path if folder.endswith(("site-packages", "dist-packages"))]
    path = os.pathsep.join([str(installed), *libraries])
    env = os.environ | {"PYTHONPATH": path, "PYTHONUTF8": "1", "QT_QPA_PLATFORM": "offscreen"} | variables
    output = run(sys.executable, "-S", "-c", WATCHED.format(script=script), cwd=installed.parent, env=env)
    *lines, last = output.splitlines()
    answer, files = json.loads(last)
    assert [name for name in files if is_in_checkout(Path(name))] == []
    package = installed / "vedette"
    read = [Path(name) for name in files if Path(name).is_relative_to(package)]
    return lines, answer, [file.relative_to(package).as_posix() for file in read if file.is_file()]


def is_in_checkout(path):
    return any(path.is_relative_to(ROOT / folder) for folder in ("editor", "spec", "resources"))


def test_the_package_and_its_data_are_the_installed_copy(installed):
    script = "import vedette.paths as p, vedette\nanswer = [vedette.__file__, str(p.SPEC), str(p.RESOURCES)]"
    package = installed / "vedette"
    assert use(installed, script)[1] == [str(package / name) for name in ("__init__.py", "spec", "resources")]


def test_every_data_file_is_installed(installed, repository):
    def contents(root):
        files = [path for folder in ("spec", "resources") for path in (root / folder).rglob("*")]
        return {path.relative_to(root).as_posix() for path in files if path.is_file()}

    assert "resources/icons/vedette.svg" in contents(repository)
    assert contents(installed / "vedette") == contents(repository)


def test_a_transfer_finds_the_tables_and_the_practice_authorities(installed):
    lines, status, read = use(
        installed, COMMAND.format(arguments=["transfer", "606", "90000001", "90001001"])
    )
    assert (status, lines) == (0, ["606 ## $3 90000001 $a Ports $3 90001001 $y Bretagne $g France"])
    assert any(name.startswith("spec/") and "606" in name for name in read)
    assert any(name.startswith("resources/") and "translations" not in name for name in read)


def test_french_comes_from_the_installed_catalogue(installed):
    script = "from vedette.i18n import _\nanswer = _('On Fedora, run:')"
    _lines, answer, read = use(installed, script, VEDETTE_LANG="fr")
    assert answer == "Sous Fedora, lancez\u00a0:"
    assert "resources/translations/fr.mo" in read


def test_the_editor_opens_the_sample(installed):
    _lines, records, read = use(installed, EDITOR, VEDETTE_LANG="fr")
    assert records == 13
    assert any(name.startswith("spec/") for name in read)
