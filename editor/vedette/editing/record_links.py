"""What a link between two records leads to: the link back, or a new record for it to name."""

from contextlib import suppress

from vedette.editing.subfields import with_value
from vedette.editing.templates import blank_record, numbered
from vedette.record import Record, Zone
from vedette.tables import Spec
from vedette.tables.data_files import spec_data
from vedette.tables.model import ENTRY_CODE
from vedette.transfer import LinkRefused, link
from vedette.transfer.records import RecordLink, record_links, target_of


def answering_zone(source: Record, made: RecordLink, target: Record, spec: Spec) -> Zone | None:
    """The zone by which `target` would link back to `source`. None if it has it, or cannot have it."""
    rules = spec.rules_for(target).for_zone(made.rule.answer or "")
    back = target_of(source, spec)
    if not (rules and rules.table.link and back) or back.number == made.number:
        return None
    tag = rules.table.tag
    if any((other.zone.tag, other.number) == (tag, back.number) for other in record_links(target, spec)):
        return None
    shared = made.zone.indicators.replace(" ", "#") in spec_data("transfers")["shared_indicators"]
    indicators = made.zone.indicators if shared else rules.usual_indicators
    with suppress(LinkRefused):
        return link(Zone(tag, indicators), rules.table.link, 0, back).settled()
    return None


def titled_record(spec: Spec, material: str, record_type: str, title: str, number: str) -> Record:
    """A new record that has a title and a number, which is all that a link to it needs."""
    record = numbered(blank_record(spec, material, record_type), number)
    for at, zone in enumerate(record.zones):
        if zone.tag in spec_data("templates")["titles"]:
            position = [subfield.code for subfield in zone.subfields].index(ENTRY_CODE)
            record = record.with_zone(at, with_value(zone, position, title))
    return record
