"""Importing printed tables, and managing the tables in force."""

from vedette.i18n import _
from vedette.ui.host.host import Host


def install(host: Host) -> None:
    def list_tables() -> None:
        from vedette.ui.features.tables import table_list

        table_list.run(host)

    def import_table() -> None:
        from vedette.ui.features.tables import importing

        importing.run(host)

    host.actions.separate("tools")
    host.actions.add("tools.tables", _("Tables in force…"), list_tables)
    host.actions.add("tools.import_table", _("Import a table…"), import_table)
