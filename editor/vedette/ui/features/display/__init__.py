"""The record to be read rather than edited: its public display, and what has changed in it."""

from types import ModuleType
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence

from vedette.i18n import _

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow


def install(window: "MainWindow") -> None:
    session, add = window.session, window.commands.add

    def record() -> object:
        return session.record

    def reader() -> ModuleType:
        from vedette.ui.features.display import reader

        return reader

    add("view.public", _("Public display"), lambda: reader().show_public(window), "Ctrl+Shift+P", when=record)
    add(
        "view.changes",
        _("What have I changed?"),
        lambda: reader().show_changes(window),
        "Ctrl+Shift+M",
        when=record,
    )
    window.commands.separate("view")
    window.commands.separate("record")
    printing = QKeySequence.StandardKey.Print
    add("record.print", _("Print the record…"), lambda: reader().print_public(window), printing, when=record)
    add("record.pdf", _("Save the record as PDF…"), lambda: reader().save_public(window), when=record)
