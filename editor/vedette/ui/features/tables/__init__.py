"""Importing printed tables, and managing the tables in force."""

from importlib import import_module
from typing import TYPE_CHECKING

from vedette.i18n import _

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow


def install(window: "MainWindow") -> None:
    def run(module: str) -> None:
        import_module(f"{__name__}.{module}").run(window)

    window.commands.separate("tools")
    window.commands.add("tools.tables", _("Tables in force…"), lambda: run("table_list"))
    window.commands.add("tools.import_table", _("Import a table…"), lambda: run("importing"))
