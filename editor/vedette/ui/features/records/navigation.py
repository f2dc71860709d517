"""Deleting, filtering and walking through the file's records."""

from PySide6.QtGui import QKeySequence

from vedette.i18n import _
from vedette.ui.host.deletion import delete_records
from vedette.ui.host.host import Host


def add_actions(host: Host) -> None:
    session, add, step = host.session, host.actions.add, host.workspace.step

    def chosen() -> bool:
        return session.key is not None

    def switch_migration() -> None:
        session.set_mode(session.mode._replace(migration=migration.isChecked()))

    host.add_records_action(
        "record.delete",
        _("Delete the record"),
        _("Delete the {count} records"),
        lambda keys: delete_records(host, keys),
    )
    host.actions.separate("record")
    add("record.previous", _("Previous record"), lambda: step(-1), "Ctrl+PgUp", when=chosen)
    add("record.next", _("Next record"), lambda: step(1), "Ctrl+PgDown", when=chosen)
    add(
        "record.filter",
        _("Filter the records"),
        host.workspace.focus_filter,
        QKeySequence.StandardKey.Find,
        when=host.has_file,
    )
    add("record.sort", _("Sort the records"), host.workspace.choose_order, "Ctrl+Shift+G", when=host.has_file)
    host.actions.separate("record")
    migration = add("tools.migration", _("Migration mode"), switch_migration, checked=False)
