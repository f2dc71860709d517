"""Keeping links true, and turning uncontrolled subjects into links."""

from typing import TYPE_CHECKING

from vedette.editing.conversion import is_convertible
from vedette.i18n import _
from vedette.ui.editor.record_editor import RecordEditor

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow
    from vedette.ui.features.links.relinking import Relinking


def install(window: "MainWindow") -> None:
    session, add = window.session, window.commands.add

    def upkeep() -> "Relinking":
        from vedette.ui.features.links.relinking import Relinking

        return Relinking(window)

    def has_file() -> bool:
        return window.has_file

    window.commands.separate("authorities")
    add(
        "authorities.refresh_zone",
        _("Refresh the zone’s links…"),
        lambda: upkeep().refresh_zone(),
        "F5",
        when=lambda: session.zone,
    )
    add(
        "authorities.refresh_record",
        _("Refresh the record’s links…"),
        lambda: upkeep().refresh_record(),
        "Shift+F5",
        when=lambda: session.record,
    )
    add(
        "authorities.refresh_file",
        _("Refresh the file’s links…"),
        lambda: upkeep().refresh_file(),
        "Ctrl+F5",
        when=has_file,
    )
    add(
        "authorities.replace",
        _("Replace an authority across the file…"),
        lambda: upkeep().replace(),
        when=has_file,
    )
    add(
        "authorities.convert_file",
        _("Link the file’s uncontrolled subjects…"),
        lambda: upkeep().convert_file(),
        when=has_file,
    )
    window.commands.separate("authorities")
    offer_conversion(window.editor)


def offer_conversion(editor: RecordEditor) -> None:
    """In an uncontrolled subject, the link key turns it into a linked zone."""

    def convert() -> bool:
        if not (editor.session.rules and is_convertible(editor.session.zone)):
            return False
        from vedette.ui.features.links.conversion_dialog import convert_open_zone

        convert_open_zone(editor)
        return True

    editor.link_otherwise = convert
