"""New records: blank, as spec/templates.toml says, or made from another."""

from datetime import date

from vedette.editing.offers import Mode, zone_offer
from vedette.editing.subfields import adding, new_zone
from vedette.record import Record, Subfield, Zone
from vedette.tables import Spec
from vedette.tables.data_files import spec_data
from vedette.tables.positions import control_spans


def blank_record(spec: Spec, material: str, record_type: str) -> Record:
    data = spec_data("templates")
    of_material = data["materials"].get(material, {})
    record = spec.kinds.with_record_type(spec.kinds.with_material(Record(), material), record_type)
    mandatory = [
        rules.table.tag
        for rules in spec.bibliographic.mandatory(material)
        if not rules.table.record_types or record_type in rules.table.record_types
    ]
    usual = [*data["record_types"].get(record_type, ()), *of_material.get("for", {}).get(record_type, ())]
    for tag, _space, indicators in (entry.partition(" ") for entry in usual + mandatory):
        if record.first(tag) or (tag not in mandatory and zone_offer(spec, record, tag, Mode()).refusal):
            continue
        zone = new_zone(tag, spec.bibliographic.rules(tag, material))
        zone = zone._replace(indicators=indicators.replace("#", " ") or zone.indicators)
        if tag == data["designation"]["tag"] and "designation" in of_material:
            zone = _filled(zone, Subfield(data["designation"]["code"], of_material["designation"]))
        record = record.adding(zone)
    created = data["created"]
    if record_type not in created["except"] and not record.first(created["tag"]):
        record = record.adding(Zone(created["tag"], text=""))
    return _dated(record)


def copy_of(record: Record) -> Record:
    """A new record like this one, without what identifies it, and created today."""
    data = spec_data("templates")
    at, guide = data["state"]["position"], record.guide
    zones = tuple(zone for zone in record.zones if zone.tag not in data["identity"])
    return _dated(Record(guide and guide[:at] + data["state"]["value"] + guide[at + 1 :], zones))


def _filled(zone: Zone, subfield: Subfield) -> Zone:
    waiting = [at for at, row in enumerate(zone.subfields) if row.code == subfield.code]
    return adding(zone, None, waiting[0] if waiting else None, subfield)[0]


def _dated(record: Record) -> Record:
    tag = spec_data("templates")["created"]["tag"]
    zone = record.first(tag)
    if zone is None or zone.text is None or record.is_authority:
        return record
    text = control_spans(tag, authority=False)[0].written(zone.text, f"{date.today():%y%m%d}")
    return record.with_zone(record.zones.index(zone), zone._replace(text=text))
