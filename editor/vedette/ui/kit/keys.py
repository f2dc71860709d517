"""Keys: their names on this system, and buttons that show and answer to one."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QPushButton

from vedette.i18n import _

ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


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
        QShortcut(QKeySequence(keys), button).activated.connect(button.click)
    return button
