"""Keeping links true, and turning uncontrolled subjects into links."""

from typing import TYPE_CHECKING

from vedette.editing.conversion import is_convertible
from vedette.i18n import _
from vedette.ui.host.host import Host, Purpose

if TYPE_CHECKING:
    from vedette.ui.features.links.relinking import Relinking


def install(host: Host) -> None:
    host.add_link_handler(lambda: _convert_open_zone(host))
    if host.purpose is Purpose.FILE:
        _add_actions(host)


def _add_actions(host: Host) -> None:
    session, add = host.session, host.actions.add

    def relinking() -> "Relinking":
        from vedette.ui.features.links.relinking import Relinking

        return Relinking(host)

    host.actions.separate("authorities")
    add(
        "authorities.refresh_zone",
        _("Refresh the zone’s links…"),
        lambda: relinking().refresh_zone(),
        "F5",
        when=lambda: session.zone,
    )
    add(
        "authorities.refresh_record",
        _("Refresh the record’s links…"),
        lambda: relinking().refresh_record(),
        "Shift+F5",
        when=lambda: session.record,
    )
    add(
        "authorities.refresh_file",
        _("Refresh the file’s links…"),
        lambda: relinking().refresh_file(),
        "Ctrl+F5",
        when=host.has_file,
    )
    add(
        "authorities.replace",
        _("Replace an authority across the file…"),
        lambda: relinking().replace(),
        when=host.has_file,
    )
    add(
        "authorities.convert_file",
        _("Link the file’s uncontrolled subjects…"),
        lambda: relinking().convert_file(),
        when=host.has_file,
    )
    host.actions.separate("authorities")


def _convert_open_zone(host: Host) -> bool:
    """In an uncontrolled subject, the link key turns it into a linked zone."""
    if not (host.session.rules and is_convertible(host.session.zone)):
        return False
    from vedette.ui.features.links.conversion_dialog import convert_open_zone

    convert_open_zone(host.window, host.session)
    return True
