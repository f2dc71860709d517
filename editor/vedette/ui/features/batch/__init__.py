"""Checking, searching and mending the whole file."""

from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING

from vedette.document import Key
from vedette.i18n import _
from vedette.ui.host.host import Host

if TYPE_CHECKING:
    from vedette.ui.features.batch.file_check import FileCheck
    from vedette.ui.features.batch.find_replace import FindReplace


def install(host: Host) -> None:
    @cache
    def file_check() -> "FileCheck":
        from vedette.ui.features.batch.file_check import FileCheck

        return FileCheck(host)

    @cache
    def find_replace() -> "FindReplace":
        from vedette.ui.features.batch.find_replace import FindReplace

        return FindReplace(host)

    def export(keys: Sequence[Key]) -> None:
        from vedette.ui.features.batch.extract import export_records

        export_records(host, keys)

    host.add_records_action(
        "file.export_records", _("Export the record…"), _("Export the {count} records…"), export
    )
    host.actions.move("file.export_records", before="file.print")
    add = host.actions.add
    add(
        "tools.check_file",
        _("Check the file"),
        lambda: file_check().start(),
        "Ctrl+Shift+F8",
        when=host.has_file,
    )
    add(
        "tools.export_report",
        _("Export the check report…"),
        lambda: file_check().export(),
        when=host.has_file,
    )
    add(
        "tools.fix_everywhere",
        _("Apply this fix everywhere…"),
        lambda: file_check().fix_pointed(),
        "Ctrl+Shift+F7",
        when=host.has_file,
    )
    add(
        "tools.replace",
        _("Find and replace…"),
        lambda: find_replace().run(finding=True),
        "Ctrl+H",
        "Ctrl+Shift+H",
        when=host.has_file,
    )
    add(
        "tools.batch_edit",
        _("Edit several records…"),
        lambda: find_replace().run(finding=False),
        "Ctrl+F7",
        when=host.has_file,
    )
    add(
        "tools.saved_edit",
        _("Run a saved edit…"),
        lambda: find_replace().run_saved(),
        "Ctrl+Shift+F6",
        when=host.has_file,
    )
    host.actions.separate("tools")
