"""Drives the editor as a user does: with key events, sent to whatever has the caret."""

import shutil
import time

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from vedette.formats.text import zone_line
from vedette.ui.features import training
from vedette.ui.features.training.trainer import desk_of
from vedette.ui.kit.picker import Picker
from vedette.ui.kit.tasks import Task

GUIDES = {"IMP": "00000n0 m 2200000   45a ", "IF": "00000n0 m 2200000   45i "}


def settle():
    """Let background work end, and its results be shown."""
    deadline = time.monotonic() + 60
    QApplication.processEvents()
    while Task._running and not QApplication.activeModalWidget():
        assert time.monotonic() < deadline, "background work does not end"
        time.sleep(0.001)
        QApplication.processEvents()
    QApplication.processEvents()


def wait_until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.005)
        QApplication.processEvents()


def show_at(window, width=1366, height=740):
    """On the small offscreen screen, the editor starts maximised."""
    window.showNormal()
    window.resize(width, height)
    window.activateWindow()
    settle()


def focus():
    return QApplication.focusWidget()


def press(*chords):
    """Chords as Qt writes them: "Ctrl+Return", "F8", "Down"."""
    for chord in chords:
        combination = QKeySequence(chord)[0]
        QTest.keyClick(
            focus() or QApplication.activeWindow(), combination.key(), combination.keyboardModifiers()
        )
        settle()


def write(text):
    # QTest.keyClicks aborts the process on a letter such as é.
    for letter in text:
        key = ord(letter.upper()) if letter.isascii() else 0
        for kind in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
            QApplication.sendEvent(focus(), QKeyEvent(kind, key, Qt.KeyboardModifier.NoModifier, letter))
        QApplication.processEvents()
    settle()


def pick(chord, text):
    """Open a picker, type in it, and take the highlighted choice."""
    press(chord)
    write(text)
    press("Return")


def picker(window):
    return next(found for found in window.findChildren(Picker) if found.isVisible())


class answering:
    """`with answering(step, …):` runs each step on the next modal dialog that the block opens."""

    def __init__(self, *steps):
        self.steps, self.errors, self.handled = list(steps), [], []
        self.timer = QTimer(interval=5)
        self.timer.timeout.connect(self.poll)

    def __enter__(self):
        self.timer.start()
        return self

    def __exit__(self, kind, *_details):
        self.timer.stop()
        if self.errors:
            raise self.errors[0]
        assert kind or not self.steps, "a dialog that was expected did not open"
        settle()

    def poll(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or any(dialog is old for old in self.handled):
            return
        self.handled.append(dialog)
        # From a timer of its own, so that this one goes on if the step opens another dialog.
        QTimer.singleShot(0, lambda: self.run(dialog))

    def run(self, dialog):
        try:
            assert self.steps, f"unexpected dialog: {dialog.windowTitle()} {dialog.accessibleDescription()}"
            dialog.activateWindow()
            QApplication.processEvents()
            self.steps.pop(0)(dialog)
        except BaseException as error:
            self.errors.append(error)
            dialog.reject() if hasattr(dialog, "reject") else dialog.hide()


def file_named(path):
    def step(dialog):
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        QTest.keyClick(dialog.findChild(QLineEdit, "fileNameEdit"), Qt.Key.Key_Return)

    return step


def button(text, *expected):
    """Press a question's button, having checked that it says these things."""

    def step(dialog):
        said = f"{dialog.text.text()}\n{dialog.details.toPlainText()}"
        assert all(words in said for words in expected), said
        QTest.keyClick(next(found for found in dialog.buttons if found.text() == text), Qt.Key.Key_Space)

    return step


def lines(window, tag=None):
    """The open record's zones as they would be saved, in the text form."""
    return [zone_line(zone) for zone in window.session.record.settled().zones if tag in (None, zone.tag)]


def rules(window, *severities):
    """Most tests edit a few zones rather than a whole record, so `zone-expected` is left out."""
    findings = (found for found in window.session.findings if found.rule != "zone-expected")
    return [found.rule for found in findings if not severities or found.severity in severities]


def rows(window):
    return window.editor.zone_editor.rows


def go_to(window, tag):
    """Walk to a zone with the keyboard."""
    index = [zone.tag for zone in window.session.record.zones].index(tag)
    step = index - window.session.caret.zone
    press(*["Ctrl+Down" if step > 0 else "Ctrl+Up"] * abs(step))


def copy_of(path, folder):
    """One that can be written, though the reference folder is read-only."""
    return shutil.copyfile(path, folder / path.name)


def open_training(window):
    return training.open_training(window.host).window()


def bench_of(training_window):
    return training_window.centralWidget()


def discard_desk(training_window):
    """Lets the window close without asking about the trainer's unsaved work."""
    desk = desk_of(bench_of(training_window))
    desk.draft, desk.bundle = None, desk.saved
