"""FileCheck, searching and mending the whole file."""

from functools import cache
from typing import TYPE_CHECKING

from vedette.i18n import _

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow
    from vedette.ui.features.batch.file_check import FileCheck
    from vedette.ui.features.batch.find_replace import FindReplace


def install(window: "MainWindow") -> None:
    @cache
    def checking() -> "FileCheck":
        from vedette.ui.features.batch.file_check import FileCheck

        return FileCheck(window)

    @cache
    def finder() -> "FindReplace":
        from vedette.ui.features.batch.find_replace import FindReplace

        return FindReplace(window)

    def has_file() -> bool:
        return window.has_file

    add = window.commands.add
    add("tools.check_file", _("Check the file"), lambda: checking().start(), "Ctrl+Shift+F8", when=has_file)
    add("tools.export_report", _("Export the check report…"), lambda: checking().export(), when=has_file)
    add(
        "tools.fix_everywhere",
        _("Apply this fix everywhere…"),
        lambda: checking().fix_pointed(),
        "Ctrl+Shift+F7",
        when=has_file,
    )
    # macOS keeps Cmd+H for hiding the application.
    add(
        "tools.replace",
        _("Find and replace…"),
        lambda: finder().run(),
        "Ctrl+H",
        "Ctrl+Shift+H",
        when=has_file,
    )
    window.commands.separate("tools")
