"""What the form says to a screen reader, beyond the names of its boxes."""

import sys
from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent, QAccessibleEvent
from PySide6.QtWidgets import QLabel, QWidget


def announce(widget: QWidget, text: str) -> None:
    if text and QAccessible.isActive():
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(widget, text))


def tell_focus(window: QWidget) -> None:
    """Qt names a widget that has passed the keyboard on after the one that received it. Set that right."""
    if QAccessible.isActive() and (focus := window.focusWidget()):
        QAccessible.updateAccessibility(QAccessibleEvent(focus, QAccessible.Event.Focus))


def speak_at_caret(window: QWidget, text: str) -> None:
    """Say something about the control that has the keyboard, and keep it as its description."""
    if focus := window.focusWidget():
        focus.setAccessibleDescription(text)
        # Orca says a new description, and only its newest versions hear announcements. On Windows and
        # macOS, a new description is not said.
        if sys.platform != "linux":
            announce(focus, text)


class StandIns:
    """Empty labels over the painted zones, which do not exist for a screen reader otherwise.

    They are made only while a screen reader listens.
    """

    def __init__(self, canvas: QWidget) -> None:
        self._canvas = canvas
        self._labels: list[QLabel] = []

    def show(self, lines: Sequence[tuple[QRect, str]], editor: QWidget, above: int) -> None:
        """`editor` is read after the first `above` lines."""
        while len(self._labels) < len(lines):
            self._labels.append(QLabel(self._canvas))
            self._labels[-1].setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        for label in self._labels[len(lines) :]:
            label.setParent(None)
        del self._labels[len(lines) :]
        for label, (box, text) in zip(self._labels, lines, strict=True):
            label.setGeometry(box)
            label.setAccessibleName(text)
            label.show()
        # Children are read in the order in which they are stacked.
        for widget in reversed([*self._labels[:above], editor, *self._labels[above:]]):
            widget.lower()
