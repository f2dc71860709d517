"""Copying and pasting records and zones, as text."""

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication

from vedette.editing.pasting import read_pasted, with_pasted_zones
from vedette.formats.text import record_text, zone_line
from vedette.i18n import _, ngettext
from vedette.ui.host.host import Host
from vedette.ui.host.session import Caret


def install(host: Host) -> None:
    session, add = host.session, host.actions.add

    def copy_zone() -> None:
        if session.zone and (zone := session.zone.settled()):
            QApplication.clipboard().setText(zone_line(zone))
            session.say(_("Zone {tag} is copied.").format(tag=zone.tag))

    def copy_record() -> None:
        if session.record:
            QApplication.clipboard().setText(record_text(session.record.settled()))
            session.say(_("The record is copied."))

    add("edit.copy_zone", _("Copy the zone"), copy_zone, "Ctrl+Shift+C", when=lambda: session.zone)
    copy = add("edit.copy_record", _("Copy the record"), copy_record, when=lambda: session.record)
    paste = add("edit.paste", _("Paste zones or records"), lambda: _paste(host), "Ctrl+Shift+V")
    host.actions.separate("edit")
    # Where no text is being typed, the usual keys work on whole records.
    host.workspace.add_shortcut(QKeySequence.StandardKey.Paste, paste)
    host.workspace.add_shortcut(QKeySequence.StandardKey.Copy, copy)


def _paste(host: Host) -> None:
    session, (records, zones) = host.session, read_pasted(QApplication.clipboard().text())
    if session.record and zones:
        record, index = with_pasted_zones(session.record, zones)
        text = ngettext("pasting {count} zone", "pasting {count} zones", len(zones))
        session.apply(record, text.format(count=len(zones)), Caret(index))
    else:
        text = ngettext("pasting {count} record", "pasting {count} records", len(records))
        host.add_records(records, text.format(count=len(records)), loaded=True)
