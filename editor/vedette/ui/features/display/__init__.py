"""The record to be read rather than edited: its public display, and what has changed in it."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence

from vedette.i18n import _
from vedette.ui.host.host import Host

if TYPE_CHECKING:
    from vedette.ui.features.display.reader import RecordPages


def install(host: Host) -> None:
    session, add = host.session, host.actions.add

    def record() -> object:
        return session.record

    def reader() -> "RecordPages":
        from vedette.ui.features.display.reader import RecordPages

        return RecordPages(host)

    add("view.public", _("Public display"), lambda: reader().show_public(), "Ctrl+Shift+P", when=record)
    add(
        "view.changes",
        _("What have I changed?"),
        lambda: reader().show_changes(),
        "Ctrl+Shift+M",
        when=record,
    )
    host.actions.separate("view")
    host.actions.separate("record")
    printing = QKeySequence.StandardKey.Print
    add("record.print", _("Print the record…"), lambda: reader().print_public(), printing, when=record)
    add("record.pdf", _("Save the record as PDF…"), lambda: reader().save_public(), when=record)
