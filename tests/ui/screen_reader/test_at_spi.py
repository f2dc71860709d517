"""The editor in a real window, read through AT-SPI on a bus of its own, as Orca reads it."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from tests.support import child_environment, require
from tests.ui.support import GUIDES
from vedette.settings import user_settings

SYSTEM_PYTHON = "/usr/bin/python3"
FILE = f"""000 {GUIDES["IMP"]}
008 150827s 2015                 frfre     b  001 \n020 ## $b br.
245 1# $a Le port $f Anne Le Gall
606 ## $3 90000001 $a Ports $n f. 12
700 ## $3 90007001 $w .0..b..... $a Verne $m Jules $d 1828-1905 $4 0070

000 {GUIDES["IMP"]}
245 1# $a La rade
"""
# Each step: its keys, the words that end it, and whether the whole window is read then.
STEPS = {
    "start": ([], "700 Person", True),
    "isbn": (["dollar", "a", *"9782213686197", "ctrl+Down"], "245", False),
    "zone": (["ctrl+Down"], "606", False),
    "search": ([*"phares"], "Preview: Phares", True),
    "finding": (["Escape", "ctrl+Up", "F8"], "Finding 1", True),
    "record": (["ctrl+Next"], "La rade", False),
}

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="AT-SPI is the bus of Linux desktops")


def listen(file):
    require(all(map(shutil.which, ("dbus-run-session", "xvfb-run", "xdotool"))), "dbus, xvfb or xdotool")
    has_reader = Path(SYSTEM_PYTHON).exists() and list(Path("/usr/lib").glob("python3*/*-packages/pyatspi"))
    require(has_reader, "python3-pyatspi")
    listener = [
        SYSTEM_PYTHON,
        "-I",
        Path(__file__).with_name("listener.py"),
        json.dumps(list(STEPS.values())),
    ]
    # The path of a socket must be short.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as sockets:
        environment = child_environment(
            QT_QPA_PLATFORM="xcb",
            QT_LINUX_ACCESSIBILITY_ALWAYS_ON="1",
            XDG_RUNTIME_DIR=sockets,
            GSETTINGS_BACKEND="memory",
        )
        for name in ("AT_SPI_BUS_ADDRESS", "WAYLAND_DISPLAY"):
            environment.pop(name, None)
        command = ["xvfb-run", "-a", "-s", "-screen 0 1366x768x24 -nolisten tcp", "dbus-run-session", "--"]
        command += [*listener, sys.executable, "-m", "vedette", file]
        done = subprocess.run(
            list(map(os.fspath, command)), env=environment, capture_output=True, text=True, timeout=500
        )
    assert done.returncode == 0, done.stderr
    return dict(zip(STEPS, json.loads(done.stdout.splitlines()[-1]), strict=True))


def test_every_zone_the_preview_and_a_finding_are_read(tmp_path):
    (tmp_path / "two.txt").write_text(FILE, "utf-8")
    user_settings().set(practice_authorities=True)
    told = listen(tmp_path / "two.txt")

    zones = [node["name"] for node in told["start"]["tree"] if node["name"][:4].strip().isdigit()]
    zones = [name for name in zones if ": " in name or name.startswith("020 ")]
    assert list(dict.fromkeys(name[:3] for name in zones))[:6] == ["000", "008", "020", "245", "606", "700"]
    assert any(name.endswith(": 2015, France, French.") for name in zones)
    assert any("$a Le port, $f Anne Le Gall" in name for name in zones)
    assert any("Verne, Jules (1828-1905), $4 Author of the text" in name for name in zones)
    assert any(name.startswith("606") and "error, $n" in name for name in zones)

    assert "Record | " not in told["start"]["heard"][-1:]
    # Once as the first digit is typed. A reader that lags may find it again on the box that it is told of.
    assert 1 <= sum("not a valid ISBN" in said for said in told["isbn"]["heard"]) <= 2
    assert any(said.startswith("606  Subject heading, topical term. Head") for said in told["zone"]["heard"])
    assert any(said.startswith("Phares") and "1 of" in said for said in told["search"]["heard"])
    assert any("$a Phares" in node["text"].replace("\xa0", " ") for node in told["search"]["tree"])
    assert any("Finding 1 of" in said and "forbidden for IMP" in said for said in told["finding"]["heard"])
    assert any(said.startswith("Record 2 of 2, La rade. 245") for said in told["record"]["heard"])
    assert not [node for step in told.values() for node in step["tree"] if "<qt>" in str(node)]
