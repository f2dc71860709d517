"""Typing, moving between records, and memory, in the editor's real window."""

import time
from itertools import islice
from pathlib import Path
from statistics import median, quantiles

from tests.benchmarks.harness import Ratio
from tests.benchmarks.harness.files import real_records, real_shaped
from tests.benchmarks.harness.processes import in_child, private_memory, require_memory


def run(bench):
    rounds = bench.size(8, 1)
    naive, bare, small, large, moves = in_child(typing, bench.folder, real_shaped(bench.folder, 300), rounds)
    form = "building and painting a naive form"
    yield Ratio("A keystroke on 60 zones, slowest 5%", form, slowest(small), naive, "ms", at_most=1 / 40)
    yield Ratio("The same keystroke", "one in a bare text box", slowest(small), slowest(bare), "ms")
    yield Ratio("Moving to the next record, slowest 5%", form, slowest(moves), naive, "ms", at_most=1 / 8)
    yield Ratio(
        "A keystroke on 600 zones, slowest 5%", "60 zones", slowest(large), slowest(small), "ms", at_most=2
    )
    require_memory()
    few, many = bench.size((100, 2000), (5, 10))
    memory = in_child(visiting, real_shaped(bench.folder, many + 1), few, many)
    yield Ratio(f"Memory after visiting {many:,} records", f"after {few}", *memory, "MB", at_most=1.2)


def slowest(times):
    return quantiles(times, n=20)[-1]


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


def bare_window():
    """A window of the editor's size that holds one text box."""
    from PySide6.QtWidgets import QLineEdit, QVBoxLayout, QWidget

    from tests.ui.support import show_at

    window = QWidget()
    QVBoxLayout(window).addWidget(QLineEdit("x"))
    show_at(window)
    return window


def keystrokes(window, box, shown):
    """The times of 15 letters, then of 15 backspaces. `shown()` is a text in which they must appear."""
    from tests.ui.support import settle

    window.activateWindow()
    settle()
    box().setFocus()
    key("End")
    settle()
    times = [timed(lambda letter=letter: key(letter, letter)) for letter in "phare" * 3]
    assert "pharephare" in shown()
    return times + [timed(lambda: key("Backspace")) for _letter in range(15)]


def typing(folder, file, rounds):
    """The naive form's median time, then every time of the bare box and of ours. They take turns."""
    from PySide6.QtCore import QEvent
    from PySide6.QtWidgets import QLineEdit

    from tests.ui.support import settle
    from vedette.ui.app.application import Application

    application = Application()
    windows = [opened(application, path) for path in (with_zones(folder, 60), with_zones(folder, 600), file)]
    plain = bare_window()
    box = plain.findChild(QLineEdit)
    naive, bare, ours, moves = [], [], ([], []), []
    for _round in range(rounds):
        forms = []
        naive.append(timed(lambda forms=forms: forms.append(naive_form())))
        forms[0].deleteLater()
        application.qt.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        bare += keystrokes(plain, lambda: box, box.text)
        for window, times in zip(windows, ours, strict=False):
            rows, preview = window.editor.zone_editor, window.editor.preview
            times += keystrokes(window, lambda rows=rows: rows.rows[1].box, preview.toPlainText)
        windows[2].activateWindow()
        settle()
        moves += [timed(lambda: key("Ctrl+PgDown")) for _record in range(30)]
    assert windows[2].session.key == len(moves)
    for window in windows:
        window.session.document.close()
    return median(naive), bare, *ours, moves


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
