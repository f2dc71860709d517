"""Cut, Copy and Paste in the Edit menu. Each does what its key does where the caret is."""

from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QPlainTextEdit, QTextEdit

from vedette.i18n import _
from vedette.ui.host.host import Host


def install(host: Host) -> None:
    for name, text, keys, outside_text in (
        ("edit.cut_text", _("Cut"), "Ctrl+X", ""),
        ("edit.copy_text", _("Copy"), "Ctrl+C", "edit.copy_record"),
        ("edit.paste_text", _("Paste"), "Ctrl+V", "edit.paste"),
    ):
        action = host.actions.add(name, text, partial(_run, host, keys, outside_text), keys)
        # The menu shows the key, but leaves it to the boxes and the list, which already answer to it.
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    host.actions.separate("edit")


def _run(host: Host, keys: str, outside_text: str) -> None:
    box = host.window.focusWidget()
    if isinstance(box, QLineEdit | QPlainTextEdit | QTextEdit):
        chord = QKeySequence(keys)[0]  # type: ignore[index]
        QApplication.sendEvent(box, QKeyEvent(QEvent.Type.KeyPress, chord.key(), chord.keyboardModifiers()))
    elif action := host.actions.by_name.get(outside_text):
        action.trigger()
    else:
        host.session.say(_("Put the caret in some text first."))
