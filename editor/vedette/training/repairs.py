"""Records with faults planted in them. Each fault can be mended without deleting its zone."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from vedette.checks import Severity
from vedette.editing.offers import CODES
from vedette.editing.subfields import with_indicator, with_value
from vedette.i18n import N_, both
from vedette.record import Subfield, Zone
from vedette.tables import Row, Rules, Status, Table
from vedette.tables.model import LINK_CODE
from vedette.training.exercise import Exercise, Kind, Skill, Topic
from vedette.training.quizzes import material_name
from vedette.training.workshop import (
    USABLE,
    Unsuited,
    Workshop,
    official_tables,
    practice_authorities,
    typed_rows,
    varies,
)
from vedette.transfer import link, segments_of

_FAVOUR = 5


class Planted(NamedTuple):
    """A zone with a fault put in it, and the same zone without the fault."""

    faulty: Zone
    sound: Zone
    free: tuple[str, ...] = ()


class Fault(NamedTuple):
    """A mistake that can be planted in a zone. A `favoured` one is drawn more often."""

    topic: Topic
    element: str
    plant: Callable[[Workshop, Rules], Planted]
    favoured: bool = False


def repair(workshop: Workshop, table: Table) -> Exercise:
    rules = workshop.allowing(table)
    material, record_type = rules.material or "", workshop.record_type(table)
    others = [
        workshop.rules(other, material)
        for other in official_tables(workshop.spec)
        if other is not table and other.covers(material)
    ]
    others = [other for other in others if other.zone_status in USABLE and other.table.link]
    columns = [rules, *workshop.random.sample(others, min(len(others), workshop.random.choice((0, 0, 1))))]
    faults = [_draw(workshop, column) for column in columns]
    planted = [fault.plant(workshop, column) for fault, column in zip(faults, columns, strict=True)]
    title = workshop.title(planted[0].sound)
    solution = workshop.record(material, record_type, title, *(each.sound for each in planted))
    faulty = {each.sound: each.faulty for each in planted}
    record = solution.with_zones(faulty.get(zone, zone) for zone in solution.zones)
    flagged = {found.tag for found in workshop.faults(record) if found.severity == Severity.ERROR}
    if workshop.faults(solution) or flagged != {column.table.tag for column in columns}:
        raise Unsuited
    one = N_(
        "One zone of this record, of the material {material}, breaks a rule. Mend it, without deleting it "
        "or changing the material."
    )
    two = N_(
        "Two zones of this record, of the material {material}, break a rule. Mend them, without deleting "
        "them or changing the material."
    )
    return Exercise(
        Kind.REPAIR,
        table.tag,
        material,
        record_type,
        both(two if len(planted) > 1 else one, material=material_name(workshop, material)),
        tuple(Skill(column.table.tag, fault.topic) for fault, column in zip(faults, columns, strict=True)),
        faults[0].element,
        record=record,
        solution=solution,
        free=tuple(f"{each.sound.tag} {element}" for each in planted for element in each.free),
    )


def possible_faults(rules: Rules) -> Iterator[Fault]:
    table = rules.table
    allowed, listed = rules.allowed_indicators(1), rules.indicator_values(1)
    for value, row in listed.items():
        if value not in allowed:
            yield Fault(Topic.INDICATORS, row.element, partial(_indicator, value), varies(table, row))
    if listed and (unlisted := next((value for value in "2719" if value not in listed), None)):
        yield Fault(Topic.INDICATORS, "~1", partial(_indicator, unlisted))
    rows = typed_rows(rules)
    for row in rows:
        status = rules.status(row)
        if status == Status.FORBIDDEN:
            yield Fault(Topic.FORBIDDEN, row.element, partial(_surplus, row.code), varies(table, row))
        elif status == Status.MANDATORY and (table.link or len(rules.mandatory_rows) > 1):
            yield Fault(Topic.MANDATORY, row.element, partial(_missing, row), varies(table, row))
    single = [
        row for row in rows if row.repeatable is False and rules.status(row) in (*USABLE, rules.zone_status)
    ]
    for row in sorted(single, key=lambda row: row.code != "a")[:1]:
        yield Fault(Topic.REPETITION, row.element, partial(_repeated, row))
    if unknown := next(
        (code for code in CODES[21:] if not any(row.code == code for row in rules.subfield_rows)), None
    ):
        yield Fault(Topic.FORBIDDEN, "zone", partial(_surplus, unknown))
    if table.link:
        yield Fault(Topic.MANDATORY, f"${LINK_CODE}", _unlinked)
        yield Fault(Topic.LINK, f"${LINK_CODE}", _wrong_type, favoured=True)
        for row in rules.subfield_rows:
            if row.code == LINK_CODE and row.kind in table.link.subdivisions and row.repeatable is False:
                yield Fault(Topic.REPETITION, row.element, partial(_repeated_link, row.kind), favoured=True)


def _draw(workshop: Workshop, rules: Rules) -> Fault:
    faults = list(possible_faults(rules))
    return workshop.pick(faults, [_FAVOUR if fault.favoured else 2 for fault in faults])


def _indicator(value: str, workshop: Workshop, rules: Rules) -> Planted:
    sound = workshop.zone(rules)
    return Planted(with_indicator(sound, 1, value), sound, ("~1",))


def _surplus(code: str, workshop: Workshop, rules: Rules) -> Planted:
    sound, surplus = workshop.zone(rules), Subfield(code, workshop.value(rules.table, code))
    at = segments_of(sound, rules.table.link)[0].end if rules.table.link else len(sound.subfields)
    return Planted(sound.with_subfields((*sound.subfields[:at], surplus, *sound.subfields[at:])), sound)


def _missing(row: Row, workshop: Workshop, rules: Rules) -> Planted:
    sound = workshop.zone(rules)
    return Planted(
        sound.with_subfields(each for each in sound.subfields if each.code != row.code), sound, (row.element,)
    )


def _repeated(row: Row, workshop: Workshop, rules: Rules) -> Planted:
    sound = workshop.zone(rules)
    sound = sound if sound.first(row.code) else workshop.with_row(sound, rules, row)
    return Planted(workshop.with_row(sound, rules, row, sound.first(row.code)), sound)


def _unlinked(workshop: Workshop, rules: Rules) -> Planted:
    sound = workshop.zone(rules, subdivisions=0)
    return Planted(sound.with_subfields(sound.subfields[1:]), sound)


def _wrong_type(workshop: Workshop, rules: Rules) -> Planted:
    """Link an authority of the wrong type. The text stays right, to show which one was meant."""
    sound, fitting = workshop.zone(rules), rules.table.link.head_from if rules.table.link else ()
    wrong = workshop.pick(
        [number for number, found in practice_authorities().items() if found.tag not in fitting]
    )
    return Planted(with_value(sound, 0, wrong), sound)


def _repeated_link(kind: str, workshop: Workshop, rules: Rules) -> Planted:
    rule = rules.table.link
    assert rule is not None
    authority = workshop.authority(rules, (rule.subdivisions[kind],), 1)
    sound = link(workshop.zone(rules, subdivisions=0), rule, 1, authority)
    return Planted(link(sound, rule, 2, authority), sound)
