"""Keys: their names on this system, and buttons that show and answer to one."""

import sys
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QPushButton

from vedette.i18n import _

ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
# Qt's Ctrl is the Command key there: these hide the application, start VoiceOver, and show the desktop.
_TAKEN_BY_MACOS = {"Ctrl+H": "Ctrl+Shift+H", "Ctrl+F5": "Ctrl+Shift+F5", "Ctrl+F3": "Alt+F3"}
# What the digits' keys give on a French keyboard, where the digit itself needs Shift.
_UNDER_DIGITS = dict(zip("123450", "&É\"'(À", strict=True))


def sequences(keys: str) -> list[QKeySequence]:
    """What to listen for on this system, given keys as Qt writes them. The first is the one to show."""
    if sys.platform == "darwin":
        keys = _TAKEN_BY_MACOS.get(keys, keys)
    held, _plus, last = keys.rpartition("+")
    unshifted = [f"Ctrl+{_UNDER_DIGITS[last]}"] if held == "Ctrl" and last in _UNDER_DIGITS else []
    return [QKeySequence(each) for each in (keys, *unshifted)]


def key_name(keys: str) -> str:
    """Keys, given as Qt writes them, as this system's keyboard shows them."""
    *held, last = keys.split("+")
    names = {"Enter": _("Enter"), "Return": _("Enter"), "Esc": _("Esc"), "Up": "↑", "Down": "↓", "Left": "←"}
    if last not in names:
        return QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText)
    return key_name("+".join([*held, "A"])).removesuffix("A") + names[last]


def with_key(text: str, keys: str) -> str:
    return f"{text} ({key_name(keys)})" if keys else text


def key_button(text: str, slot: Callable[[], object], keys: str = "") -> QPushButton:
    button = QPushButton(with_key(text, keys), autoDefault=False)
    button.clicked.connect(lambda: slot())
    if keys:
        # A button's own shortcut clicks it a moment later, after the keys that follow.
        shortcut = QShortcut(button)
        shortcut.setKeys(sequences(keys))
        shortcut.activated.connect(button.click)
    return button
