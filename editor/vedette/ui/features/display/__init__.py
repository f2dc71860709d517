"""The record to be read rather than edited: its public display, its changes, or beside another."""

from functools import cache
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from vedette.i18n import _
from vedette.ui.host.host import Host

if TYPE_CHECKING:
    from vedette.ui.features.display.beside import Beside
    from vedette.ui.features.display.reader import RecordPages


def install(host: Host) -> None:
    session, add = host.session, host.actions.add

    def record() -> object:
        return session.record

    def reader() -> "RecordPages":
        from vedette.ui.features.display.reader import RecordPages

        return RecordPages(host)

    @cache
    def public_view() -> QWidget:
        from vedette.ui.features.display.reader import PublicView

        view = PublicView(host)
        host.add_view(view)
        return view

    def toggle() -> None:
        host.editor.show_view(public_view() if public.isChecked() else None)

    public = add(
        "view.public", _("Public display"), toggle, "Ctrl+Shift+P", when=host.has_file, checked=False
    )
    add(
        "view.changes",
        _("What have I changed?"),
        lambda: reader().show_changes(),
        "Ctrl+Shift+M",
        when=record,
    )

    @cache
    def beside() -> "Beside":
        from vedette.ui.features.display.beside import Beside

        pane = Beside(host)
        pane.closed.connect(lambda: second.setChecked(False))
        return pane

    def toggle_beside() -> None:
        beside().bring_out() if second.isChecked() else beside().put_away()

    second = add(
        "view.beside", _("Two records side by side"), toggle_beside, "Ctrl+B", when=record, checked=False
    )
    host.actions.separate("view")
    printing = QKeySequence.StandardKey.Print
    host.add_records_action(
        "file.print",
        _("Print the record…"),
        _("Print the {count} records…"),
        lambda keys: reader().print_public(keys),
        printing,
    )
    host.add_records_action(
        "file.pdf",
        _("Save the record as PDF…"),
        _("Save the {count} records as PDF…"),
        lambda keys: reader().save_public(keys),
    )
    for name in ("file.print", "file.pdf"):
        host.actions.move(name, before="file.history")
