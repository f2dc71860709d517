import os
import shutil
import socket
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.support import shared
from vedette import i18n

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if windows_folder := os.environ.get("WINDIR"):  # where offscreen Qt finds no font by itself
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(windows_folder, "Fonts")))
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=100,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption(
        "--passed-list",
        type=Path,
        metavar="FILE",
        help="leave out the tests named in FILE, and add to it those that pass",
    )


def pytest_collection_modifyitems(config, items):
    if (path := config.option.passed_list) and path.exists():
        passed = set(path.read_text("utf-8").splitlines())
        config.hook.pytest_deselected(items=[item for item in items if item.nodeid in passed])
        items[:] = [item for item in items if item.nodeid not in passed]


def pytest_terminal_summary(terminalreporter, config):
    if path := config.option.passed_list:
        stats = terminalreporter.stats
        passed, broken = ({report.nodeid for report in stats.get(key, [])} for key in ("passed", "error"))
        with path.open("a", encoding="utf-8") as stream:
            stream.writelines(f"{name}\n" for name in passed - broken)


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Each test has an empty user folder, and speaks English."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("VEDETTE_HOME", str(folder))
    monkeypatch.setenv("VEDETTE_LANG", "en")
    i18n.prefer_language(None)
    return folder


@pytest.fixture
def release_1_home(home):
    """The user folder, as release 1 left it. It is a copy, since opening changes it."""
    shutil.copytree(shared("release-1/home"), home, copy_function=shutil.copyfile, dirs_exist_ok=True)
    for folder in [home, *filter(Path.is_dir, home.rglob("*"))]:
        folder.chmod(0o700)
    return home


@pytest.fixture(autouse=True)
def loopback_only(monkeypatch):
    """No test can reach the BnF, directly or through a proxy."""
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    resolve, strays = socket.getaddrinfo, []

    def guarded(host, *arguments, **options):
        if host != "127.0.0.1":
            strays.append(host)
            raise OSError("tests stay on loopback")
        return resolve(host, *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", guarded)
    yield
    assert not strays


@pytest.fixture
def french(home, monkeypatch):
    monkeypatch.setenv("VEDETTE_LANG", "fr")
    i18n.prefer_language(None)
