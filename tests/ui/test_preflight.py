"""Qt aborts the process that it cannot start in, so each case has a process of its own."""

import os
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import PySide6
import pytest

from tests.support import child_environment, vedette
from vedette.ui.app.preflight import libraries, wanted_platforms

PYSIDE = Path(PySide6.__file__).parent
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="X11, Wayland and ldd are Linux's")

START_QT = """
import sys
events = set()
sys.addaudithook(lambda event, details: events.add(event))
from vedette.ui.app.preflight import check_system
check_system()
assert not events & {"subprocess.Popen", "os.fork", "os.posix_spawn", "os.system"}, "a child process ran"
from PySide6.QtWidgets import QApplication
print(QApplication([]).platformName())
"""


@pytest.fixture(autouse=True)
def no_desktop(monkeypatch, tmp_path):
    for variable in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "XDG_SESSION_TYPE"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))


@pytest.fixture
def dead_display():
    """A port that we hold and do not listen on, so that no one else's server can answer."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{held.getsockname()[1] - 6000}"


@contextmanager
def x_server(*options):
    if not shutil.which("Xvfb"):
        pytest.skip("Xvfb is not installed")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


def refusal(**environment):
    result = vedette(**environment)
    assert (result.returncode, result.stdout) == (2, ""), result.stderr
    assert result.stderr.startswith("vedette: ")
    assert "Traceback" not in result.stderr
    return result.stderr


def started_platform(**environment):
    command = [sys.executable, "-c", START_QT]
    result = subprocess.run(
        command, capture_output=True, text=True, env=child_environment(**environment), timeout=120
    )
    assert result.returncode == 0, result.stderr
    return result.stdout.strip()


def copy_lacking(source, target, *names):
    """Copy a binary, making it need version 9 of these libraries, which no system has."""
    content = source.read_bytes()
    for name in names:
        assert name.encode() in content
        content = content.replace(name.encode(), name[:-1].encode() + b"9")
    target.unlink(missing_ok=True)
    target.write_bytes(content)


def pyside_lacking(folder, file, *names):
    """A PySide6 made of links to the real one, but for one file. Returns its PYTHONPATH."""
    shutil.copytree(
        PYSIDE, folder / "PySide6", copy_function=os.symlink, ignore=shutil.ignore_patterns("qml", "*.pyc")
    )
    (folder / "shiboken6").symlink_to(PYSIDE.parent / "shiboken6")
    copy_lacking(PYSIDE / file, folder / "PySide6" / file, *names)
    return os.pathsep.join([str(folder), child_environment()["PYTHONPATH"]])


@linux_only
@pytest.mark.parametrize(("language", "words"), [("en", "There is no display"), ("fr", "Aucun affichage")])
def test_no_display_is_explained_in_the_users_language(language, words):
    assert words in refusal(VEDETTE_LANG=language)


@linux_only
def test_a_display_with_no_server_is_named(dead_display):
    assert f"“{dead_display}” (DISPLAY) does not answer" in refusal(DISPLAY=dead_display)


@linux_only
def test_a_server_that_refuses_the_user_is_named(tmp_path):
    if not shutil.which("xauth"):
        pytest.skip("xauth is not installed")
    cookies = tmp_path / "cookies"
    subprocess.run(["xauth", "-f", cookies, "add", ":0", ".", "ab" * 16], check=True, capture_output=True)
    with x_server("-auth", cookies) as display:
        result = vedette(DISPLAY=display, XAUTHORITY=str(tmp_path / "none"))
    assert result.returncode == 2
    assert f"“{display}” (DISPLAY) does not answer, or refuses this user" in result.stderr


@linux_only
def test_a_wayland_display_with_no_server_is_named():
    assert "“wayland-7” (WAYLAND_DISPLAY)" in refusal(WAYLAND_DISPLAY="wayland-7")


@linux_only
@pytest.mark.parametrize("wayland", [{}, {"WAYLAND_DISPLAY": "wayland-7"}], ids=["x11", "dead wayland"])
def test_a_working_x_server_starts_qt_with_no_child_process(wayland):
    with x_server() as display:
        assert started_platform(DISPLAY=display, **wayland) == "xcb"


@pytest.mark.parametrize("choice", ["offscreen", "OffScreen", "nonesuch;offscreen"])
def test_any_platform_that_qt_accepts_passes(choice):
    assert started_platform(QT_QPA_PLATFORM=choice).lower() == "offscreen"


def test_an_unknown_platform_is_named_with_those_that_exist():
    message = refusal(QT_QPA_PLATFORM="nonesuch")
    assert "“nonesuch”" in message
    assert "offscreen" in message


@linux_only
def test_every_library_that_the_plugin_lacks_is_named_and_no_other(tmp_path, dead_display):
    plugins = tmp_path / "plugins/platforms"
    plugins.mkdir(parents=True)
    (tmp_path / "lib").symlink_to(PYSIDE / "Qt/lib")  # where a plugin expects Qt's own libraries
    plugin = PYSIDE / "Qt/plugins/platforms/libqxcb.so"
    copy_lacking(plugin, plugins / plugin.name, "libxcb-icccm.so.4", "libxcb-keysyms.so.1")
    message = refusal(DISPLAY=dead_display, QT_QPA_PLATFORM_PLUGIN_PATH=str(plugins))
    assert "not installed: libxcb-icccm.so.9, libxcb-keysyms.so.9\n" in message
    assert "sudo apt install libxcb-icccm4 libxcb-keysyms1\n" in message
    assert "sudo dnf install xcb-util-keysyms xcb-util-wm\n" in message
    assert "cursor" not in message


@linux_only
def test_a_library_that_stops_the_import_of_qt_is_named(tmp_path):
    path = pyside_lacking(tmp_path, "Qt/lib/libQt6Gui.so.6", "libEGL.so.1", "libfontconfig.so.1")
    message = refusal(PYTHONPATH=path, VEDETTE_LANG="fr")
    assert "ne sont pas installées\u00a0: libEGL.so.9, libfontconfig.so.9\n" in message
    assert "sudo apt install libegl1 libfontconfig1\n" in message


@linux_only
def test_a_damaged_library_is_named(tmp_path):
    (tmp_path / "libEGL.so.1").touch()
    assert f"cannot be loaded: {tmp_path / 'libEGL.so.1'}" in refusal(LD_LIBRARY_PATH=str(tmp_path))


def test_without_pyside_the_package_is_named():
    command = [sys.executable, "-S", "-m", "vedette"]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", env=child_environment())
    assert result.returncode == 2
    assert "pip install PySide6-Essentials" in result.stderr


def test_without_ldd_the_loaders_own_message_names_the_library(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    message = libraries.explain_failure("libodd.so.3: cannot open shared object file", [tmp_path])
    assert message.endswith("package manager for: libodd.so.3")
    assert "apt" not in message


@pytest.mark.parametrize("system", ["win32", "darwin"])
def test_windows_and_macos_need_no_display_variable(monkeypatch, system):
    monkeypatch.setattr(sys, "platform", system)
    assert wanted_platforms() == []


def test_a_platforms_options_are_not_part_of_its_name(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "windows:darkmode=2;minimal")
    assert wanted_platforms() == ["windows", "minimal"]
