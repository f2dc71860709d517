"""New records: blank, as spec/templates.toml says, or made from another; and their local numbers."""

import os
from collections.abc import Callable, Sequence
from datetime import date

from vedette.editing.offers import Mode, zone_offer
from vedette.editing.subfields import new_zone
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.record import Record, Subfield, Zone
from vedette.record.numbers import LAST_RANK, LOCAL_RECORD_PREFIX, number_of, rank_of, record_identifier
from vedette.settings import user_settings
from vedette.tables import Spec
from vedette.tables.data_files import spec_data
from vedette.tables.positions import control_spans

_LOCAL_NUMBERS = 10**7
_LAST_NUMBER = "last_record_number"


def blank_record(spec: Spec, material: str, record_type: str) -> Record:
    """A record to fill in. It has no number yet: see `numbered`."""
    data = spec_data("templates")
    of_material = data["materials"].get(material, {})
    record = spec.kinds.with_record_type(spec.kinds.with_material(Record(), material), record_type)
    mandatory = [
        rules.table.tag
        for rules in spec.bibliographic.mandatory(material)
        if not rules.table.record_types or record_type in rules.table.record_types
    ]
    usual = [*data["record_types"].get(record_type, ()), *of_material.get(record_type, ())]
    if record_type not in data["uncoded"]:
        usual.append(data["content"])
        record = record.adding(Zone(data["created"], text=""))
        if letter := of_material.get("coded"):
            first = control_spans(data["coded"], False, letter)[0]
            record = record.adding(Zone(data["coded"], text=letter.ljust(first.length)))
    for entry in usual + mandatory:
        tag, indicators, codes = [*of_material.get("instead", {}).get(entry, entry).split(), "", ""][:3]
        if record.first(tag) or (tag not in mandatory and zone_offer(spec, record, tag, Mode()).refusal):
            continue
        zone = new_zone(tag, spec.bibliographic.rules(tag, material))
        filled = of_material.get("content", {}) if tag == data["content"] else dict.fromkeys(codes, "")
        subfields = tuple(Subfield(*pair) for pair in filled.items()) or zone.subfields
        indicators = indicators.replace("#", " ") or zone.indicators
        record = record.adding(zone._replace(indicators=indicators, subfields=subfields))
    return _dated(record)


def copy_of(record: Record) -> Record:
    """A new record like this one, without what identifies it, and created today."""
    data = spec_data("templates")
    at, guide = data["state"]["position"], record.guide
    zones = tuple(zone for zone in record.zones if zone.tag not in data["identity"])
    return _dated(Record(guide and guide[:at] + data["state"]["value"] + guide[at + 1 :], zones))


def new_number(is_taken: Callable[[str], bool]) -> str:
    """The user's next local number.

    They count up from a random start: one user's never collide, from file to file, and colleagues' rarely do.
    """
    settings = user_settings()
    last = settings.number(_LAST_NUMBER, int.from_bytes(os.urandom(4)))
    while True:
        last = (last + 1) % _LOCAL_NUMBERS
        if not is_taken(number := f"{LOCAL_RECORD_PREFIX}{last:07}"):
            settings.set(**{_LAST_NUMBER: last})
            return number


def numbered(record: Record, number: str, rank: int = 0) -> Record:
    """The record with this number in its 001, in place of any that it had."""
    tag = spec_data("templates")["identifier"]
    others = record.with_zones(zone for zone in record.zones if zone.tag != tag)
    return others.adding(Zone(tag, text=record_identifier(number, rank)))


def joining(child: Record, parent: Record, siblings: Sequence[Record]) -> Record:
    """A new ANL, numbered in 001 and 082 as the next of its family."""
    number, place = number_of(parent.identifier), spec_data("templates")["rank"]
    if number is None:
        message = _(
            "A sub-record takes its parent’s number, but “{value}” is neither a BnF nor a local number."
        )
        raise VedetteError(message.format(value=parent.identifier))
    rank = max([len(siblings), *(rank_of(sibling.identifier) for sibling in siblings)]) + 1
    if rank > LAST_RANK:
        raise VedetteError(_("A record cannot have more than {count} sub-records.").format(count=LAST_RANK))
    ranks = [
        value
        for sibling in siblings
        for zone in sibling.all(place["tag"])
        for value in zone.values(place["code"])
    ]
    digits = min(map(len, filter(str.isdecimal, ranks)), default=place["digits"])
    zone = Zone(place["tag"], subfields=(Subfield(place["code"], str(rank).zfill(digits)),))
    return numbered(child, number, rank).adding(zone)


def _dated(record: Record) -> Record:
    tag = spec_data("templates")["created"]
    zone = record.first(tag)
    if zone is None or zone.text is None or record.is_authority:
        return record
    text = control_spans(tag, authority=False)[0].written(zone.text, f"{date.today():%y%m%d}")
    return record.with_zone(record.zones.index(zone), zone._replace(text=text))
