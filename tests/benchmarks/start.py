"""From launching Python until a real record has taken a letter, against a bare window."""

import subprocess
import sys
import time
from statistics import median

from tests.benchmarks.harness import Ratio
from tests.benchmarks.harness.files import real_shaped
from tests.benchmarks.harness.processes import compiled_environment

# Both print the time once their window is painted; ours has first taken a typed letter.
BARE = """
import os, time
from PySide6.QtWidgets import QApplication, QMainWindow
qt = QApplication([])
window = QMainWindow()
window.resize(1366, 740)
window.show()
qt.processEvents()
print(time.time(), flush=True)
os._exit(0)
"""
OURS = """
import os, sys, time
from vedette.cli import main
from vedette.ui.app import launch

def first_turn(*_self):
    from PySide6.QtCore import QEvent, Qt
    from PySide6.QtGui import QKeyEvent
    from PySide6.QtWidgets import QApplication

    QApplication.processEvents()
    box = QApplication.focusWidget()
    QApplication.sendEvent(box, QKeyEvent(QEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, "1"))
    QApplication.processEvents()
    now, window = time.time(), box.window()
    assert window.isWindowModified(), "the letter did not reach the record"
    print(now, flush=True)
    window.session.document.close()
    os._exit(0)

def check_then_replace_the_loop(check=launch.check_system):
    check()
    from PySide6.QtWidgets import QApplication

    QApplication.exec = first_turn

launch.check_system = check_then_replace_the_loop
main(sys.argv[1:])
"""


def run(bench):
    file = real_shaped(bench.folder, 149)
    rounds = [(start(bench.folder, OURS, file), start(bench.folder, BARE)) for _ in range(bench.size(16, 1))]
    # The first round compiles the modules.
    times = map(median, zip(*rounds[1:] or rounds, strict=True))
    yield Ratio("Start, until a real record is editable", "a bare PySide6 window", *times, "ms", at_most=2.2)


def start(folder, program, *arguments):
    # The editor fills its screen at a first start: on this one, it is as large as the bare window.
    (folder / "screen.json").write_text('{"screens": [{"name": "one", "width": 1366, "height": 740}]}')
    environment = compiled_environment(QT_QPA_PLATFORM="offscreen:configfile=screen.json", VEDETTE_LANG="fr")
    command, began = [sys.executable, "-c", program, *map(str, arguments)], time.time()
    done = subprocess.run(command, env=environment, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return (float(done.stdout) - began) * 1000
