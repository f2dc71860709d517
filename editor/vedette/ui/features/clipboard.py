"""Copying and pasting records and zones, as text."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication

from vedette.checks import LoadedData
from vedette.document import Key
from vedette.editing.pasting import read_pasted, with_pasted_zones
from vedette.formats.text import record_text, zone_line
from vedette.i18n import _, ngettext
from vedette.record import Record
from vedette.ui.host.host import Application, Host
from vedette.ui.host.record_files import read_records
from vedette.ui.host.session import Caret


class _Copy(NamedTuple):
    """What was last copied in the editor, with what in it was not keyed: a paste must not change that."""

    text: str
    # One for each record.
    loaded: Sequence[LoadedData]


_last_copies: WeakKeyDictionary[Application, _Copy] = WeakKeyDictionary()


def install(host: Host) -> None:
    session, add = host.session, host.actions.add

    def copy_zone() -> None:
        if session.zone and (zone := session.zone.settled()):
            _copy(host, _Copy(zone_line(zone), [LoadedData(zones=tuple(session.sound_links()))]))
            session.say(_("Zone {tag} is copied.").format(tag=zone.tag))

    def copy_records(keys: Sequence[Key]) -> None:
        checker = session.new_checker()

        def read(records: Iterator[tuple[Key, Record]]) -> list[tuple[str, LoadedData]]:
            return [(record_text(one), session.loads.not_keyed(key, one, checker)) for key, one in records]

        if copies := read_records(host, keys, read):
            texts, loaded = zip(*copies, strict=True)
            _copy(host, _Copy("\n".join(texts), loaded))
            many = _("{count} records are copied.").format(count=len(texts))
            session.say(many if len(texts) > 1 else _("The record is copied."))

    add("edit.copy_zone", _("Copy the zone"), copy_zone, "Ctrl+Shift+C", when=lambda: session.zone)
    copy = host.add_records_action(
        "edit.copy_record", _("Copy the record"), _("Copy the {count} records"), copy_records
    )
    paste = add("edit.paste", _("Paste zones or records"), lambda: _paste(host), "Ctrl+Shift+V")
    session.paste_requested.connect(paste.trigger)
    host.actions.separate("edit")
    # Where no text is being typed, the usual keys work on whole records.
    host.workspace.add_shortcut(QKeySequence.StandardKey.Paste, paste)
    host.workspace.add_shortcut(QKeySequence.StandardKey.Copy, copy)


def _copy(host: Host, copy: _Copy) -> None:
    QApplication.clipboard().setText(copy.text)
    _last_copies[host.application] = copy


def _paste(host: Host) -> None:
    session, text = host.session, QApplication.clipboard().text()
    records, zones, warnings = read_pasted(text)
    copy = _last_copies.get(host.application)
    known = copy.loaded if copy and copy.text.splitlines() == text.splitlines() else None
    if not (session.record and session.key is not None and zones):
        name = ngettext("pasting {count} record", "pasting {count} records", len(records))
        # A whole record from elsewhere is a load. Zones alone are keyed, even where they start a record.
        loaded = known or ([] if zones else [host.session.loads.keyed.loaded_in(one) for one in records])
        host.add_records(records, name.format(count=len(records)), loaded=loaded)
        return session.say(" ".join(warnings)) if warnings else None
    if known:
        session.count_as_linked(session.key, known[0].zones or ())
    record, index = with_pasted_zones(session.record, zones)
    name = ngettext("pasting {count} zone", "pasting {count} zones", len(zones))
    return session.apply(record, name.format(count=len(zones)), Caret(index))
