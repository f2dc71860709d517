"""Adding, deleting and walking through the file's records."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence

from vedette.document import Document
from vedette.i18n import _
from vedette.record import Record

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow


def install(window: "MainWindow") -> None:
    session, add, step = window.session, window.commands.add, window.record_list.step

    def chosen() -> bool:
        return session.key is not None

    def delete() -> None:
        if session.key is not None:
            session.apply_many({session.key: None}, _("deleting the record"))
            session.said.emit(_("The record is deleted. Undo brings it back."))

    def start_filter() -> None:
        window.arrangement.reveal("list")
        window.record_pane.filter.setFocus()
        window.record_pane.filter.selectAll()

    def switch_migration() -> None:
        session.set_mode(session.mode._replace(migration=migration.isChecked()))

    add("record.delete", _("Delete the record"), delete, when=chosen)
    window.commands.separate("record")
    add("record.previous", _("Previous record"), lambda: step(-1), "Ctrl+PgUp", when=chosen)
    add("record.next", _("Next record"), lambda: step(1), "Ctrl+PgDown", when=chosen)
    add(
        "record.filter",
        _("Filter the records"),
        start_filter,
        QKeySequence.StandardKey.Find,
        when=lambda: window.has_file,
    )
    window.commands.separate("record")
    migration = add("tools.migration", _("Migration mode"), switch_migration, checked=False)


def add_records(window: "MainWindow", records: Sequence[Record], text: str, *, loaded: bool = False) -> None:
    """Add records to the window's file, or to a new file, and put the caret in the first."""
    if not window.has_file:
        window.show_document(Document.new())
    session = window.session
    added = {session.document.new_key(): record for record in records}
    for key, record in added.items() if loaded else ():
        session.count_as_loaded(key, record)
    session.apply_many(added, text)
    session.show_record(next(iter(added)))
    window.editor.focus_view()
