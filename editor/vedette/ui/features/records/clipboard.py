"""Copying and pasting records and zones, as text."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication

from vedette import formats
from vedette.errors import VedetteError
from vedette.formats.text import parse_records, record_text, zone_line
from vedette.i18n import _, ngettext
from vedette.record import BLANK_GUIDE, Record
from vedette.ui.features.records.navigation import add_records
from vedette.ui.host.session import Caret

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow


def install(window: "MainWindow") -> None:
    session, add = window.session, window.commands.add

    def copy_zone() -> None:
        if session.zone and (zone := session.zone.settled()):
            QApplication.clipboard().setText(zone_line(zone))
            session.said.emit(_("Zone {tag} is copied.").format(tag=zone.tag))

    def copy_record() -> None:
        if session.record:
            QApplication.clipboard().setText(record_text(session.record.settled()))
            session.said.emit(_("The record is copied."))

    add("edit.copy_zone", _("Copy the zone"), copy_zone, "Ctrl+Shift+C", when=lambda: session.zone)
    copy = add("edit.copy_record", _("Copy the record"), copy_record, when=lambda: session.record)
    paste = add("edit.paste", _("Paste zones or records"), lambda: _paste(window), "Ctrl+Shift+V")
    window.commands.separate("edit")
    # Where no text is being typed, the usual keys work on whole records.
    keys = QKeySequence.StandardKey
    for widget, key, action in (
        (window.start_page, keys.Paste, paste),
        (window.record_list, keys.Paste, paste),
        (window.record_list, keys.Copy, copy),
    ):
        shortcut = QShortcut(key, widget)
        shortcut.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        shortcut.activated.connect(action.trigger)


def _paste(window: "MainWindow") -> None:
    session, records = window.session, _records_in(QApplication.clipboard().text())
    if session.record and len(records) == 1 and records[0].guide == BLANK_GUIDE:
        record, zones = session.record, records[0].zones
        for zone in zones:
            index = record.place_for(zone.tag)
            record = record.inserting(index, zone)
        text = ngettext("pasting {count} zone", "pasting {count} zones", len(zones))
        session.apply(record, text.format(count=len(zones)), Caret(index))
    else:
        text = ngettext("pasting {count} record", "pasting {count} records", len(records))
        add_records(window, records, text.format(count=len(records)), loaded=True)


def _records_in(text: str) -> list[Record]:
    if text.lstrip().startswith(("<", '{"', "[")):
        entries = list(formats.read_bytes(text.encode(errors="replace"), "utf-8"))
        if damaged := [problem.message for entry in entries for problem in entry.problems if problem.fatal]:
            raise VedetteError("\n".join(damaged[:10]))
        records = [entry.record for entry in entries if entry.record]
    else:
        records = parse_records(text)
    if not any(record.zones for record in records):
        raise VedetteError(_("The clipboard holds no zone and no record."))
    return records
