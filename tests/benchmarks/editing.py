"""Typing, moving between records, starting, and memory, in the editor's real window."""

import subprocess
import sys
import time
from itertools import cycle, islice
from pathlib import Path
from statistics import median, quantiles

from tests.benchmarks.harness import Ratio
from tests.benchmarks.harness.files import real_records, real_shaped
from tests.benchmarks.harness.processes import compiled_environment, in_child, private_memory, require_memory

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
    rounds = bench.size(8, 1)
    naive, small, large, moves = in_child(typing, bench.folder, real_shaped(bench.folder, 300), rounds)
    form = "building and painting a naive form"
    yield Ratio("A keystroke on 60 zones, slowest 5%", form, slowest(small), naive, "ms", at_most=1 / 40)
    yield Ratio("Moving to the next record, slowest 5%", form, slowest(moves), naive, "ms", at_most=1 / 8)
    yield Ratio(
        "A keystroke on 600 zones, slowest 5%", "60 zones", slowest(large), slowest(small), "ms", at_most=2
    )
    file = real_shaped(bench.folder, 149)
    starts = [
        (start(bench.folder, OURS, file), start(bench.folder, BARE)) for _round in range(bench.size(22, 2))
    ][1:]
    times = map(median, zip(*starts, strict=True))
    yield Ratio("Start, until a real record is editable", "a bare PySide6 window", *times, "ms", at_most=2.5)
    require_memory()
    few, many = bench.size((100, 5000), (5, 10))
    memory = in_child(visiting, real_shaped(bench.folder, many + 1), few, many)
    yield Ratio(f"Memory after visiting {many:,} records", f"after {few}", *memory, "MB", at_most=1.2)


def slowest(times):
    return quantiles(times, n=20)[-1]


def start(folder, program, *arguments):
    # On a screen this large, both windows have the same size.
    (folder / "screen.json").write_text('{"screens": [{"name": "one", "width": 1920, "height": 1080}]}')
    environment = compiled_environment(QT_QPA_PLATFORM="offscreen:configfile=screen.json", VEDETTE_LANG="fr")
    command, began = [sys.executable, "-c", program, *map(str, arguments)], time.time()
    done = subprocess.run(command, env=environment, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return (float(done.stdout) - began) * 1000


def timed(action):
    """Milliseconds until the action's effects, those of background work included, are painted."""
    from tests.ui.support import settle

    began = time.perf_counter()
    action()
    settle()
    return (time.perf_counter() - began) * 1000


def key(name, text=""):
    from PySide6.QtCore import QEvent
    from PySide6.QtGui import QKeyEvent, QKeySequence
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    chord, widget = QKeySequence(name)[0], QApplication.focusWidget()
    if text:
        QApplication.sendEvent(
            widget, QKeyEvent(QEvent.Type.KeyPress, chord.key(), chord.keyboardModifiers(), text)
        )
    else:
        QTest.keyClick(widget, chord.key(), chord.keyboardModifiers())


def opened(application, file):
    from tests.ui.support import settle, show_at

    window = application.new_window()
    show_at(window)
    window.open_file(Path(file))
    settle()
    return window


def with_zones(folder, count):
    """A record of real zones, whose first one is a linked 606 with a `$7` to type in."""
    from vedette import formats
    from vedette.formats.text import parse_zone

    records = real_records()
    real = dict.fromkeys(zone for record in records for zone in record.zones if not zone.is_control)
    typed_in = parse_zone("606 ## $3 90000001 $a Ports $7 x $3 90001001 $y Bretagne $g France")
    path = Path(folder) / f"{count}-zones.xml"
    with path.open("wb") as stream:
        formats.write(
            [records[0].with_zones([typed_in, *islice(real, count - 1)])], stream, formats.Format.MARCXCHANGE
        )
    return path


def naive_form():
    from PySide6.QtWidgets import (
        QComboBox,
        QGridLayout,
        QGroupBox,
        QLabel,
        QLineEdit,
        QPushButton,
        QScrollArea,
        QVBoxLayout,
        QWidget,
    )

    area, sheet = QScrollArea(widgetResizable=True), QWidget()
    zones = QVBoxLayout(sheet)
    for zone in range(60):
        box = QGroupBox(f"{zone:03}")
        grid = QGridLayout(box)
        for row in range(6):
            codes = QComboBox()
            codes.addItems([f"${code}" for code in "abcdefghijklmnopqrstuvwxyz"])
            for column, widget in enumerate(
                (QLabel("Entry element"), QLineEdit("Ports"), codes, QPushButton("+"), QPushButton("−"))
            ):
                grid.addWidget(widget, row, column)
        zones.addWidget(box)
    area.setWidget(sheet)
    area.resize(1366, 740)
    area.show()
    return area


def typing(folder, file, rounds):
    """The naive form's median time, then every time of each of ours. They take turns."""
    from PySide6.QtCore import QEvent

    from tests.ui.support import settle
    from vedette.ui.app.application import Application

    application = Application()
    windows = [opened(application, path) for path in (with_zones(folder, 60), with_zones(folder, 600), file)]
    naive, keystrokes, moves = [], ([], []), []
    for _round in range(rounds):
        forms = []
        naive.append(timed(lambda forms=forms: forms.append(naive_form())))
        forms[0].deleteLater()
        application.qt.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        for window, times in zip(windows, keystrokes, strict=False):
            window.activateWindow()
            settle()
            window.editor.zone_editor.rows[1].box.setFocus()
            key("End")
            settle()
            times += [
                timed(lambda letter=letter: key(letter, letter)) for letter in islice(cycle("phare"), 15)
            ]
            assert "pharephare" in window.editor.preview.toPlainText()
            times += [timed(lambda: key("Backspace")) for _letter in range(15)]
        windows[2].activateWindow()
        settle()
        moves += [timed(lambda: key("Ctrl+PgDown")) for _record in range(30)]
    assert windows[2].session.key == len(moves)
    for window in windows:
        window.session.document.close()
    return median(naive), *keystrokes, moves


def visiting(file, few, many):
    from vedette.ui.app.application import Application

    window = opened(Application(), file)
    while (
        not window.session.document.complete or window.workspace.record_pane.list.records.rowCount() <= many
    ):
        timed(lambda: time.sleep(0.05))
    memory = {}
    for visited in range(1, many + 1):
        timed(lambda: key("Ctrl+PgDown"))
        if visited in (few, many):
            memory[visited] = private_memory()
    assert window.session.key == many
    window.session.document.close()
    return memory[many], memory[few]
