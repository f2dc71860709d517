"""Records with faults planted in them. Each fault can be mended without deleting its zone."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from vedette.checks import Severity
from vedette.editing.subfields import adding, with_indicator
from vedette.i18n import N_, both
from vedette.record import Subfield, Zone
from vedette.tables import Row, Rules, Status, Table
from vedette.tables.model import ENTRY_CODE, LINK_CODE
from vedette.training import uncontrolled
from vedette.training.exercise import Exercise, Kind, Skill, Topic
from vedette.training.workshop import (
    USABLE,
    SampleDocument,
    Unsuited,
    Workshop,
    is_function,
    material_name,
    practice_authorities,
    typed_rows,
    varies,
)
from vedette.transfer import link, segments_of

_FAVOUR = 5
_BLANKS_KEPT = 0.3


class Bed(NamedTuple):
    """Where a fault is planted: a sound zone, with its table's column and its document."""

    workshop: Workshop
    rules: Rules
    document: SampleDocument
    zone: Zone


class Fault(NamedTuple):
    """A mistake that can be planted in a zone. A `favoured` one is drawn more often."""

    topic: Topic
    element: str
    plant: Callable[[Bed], Zone]
    favoured: bool = False
    # The brief does not tell what the mended element holds.
    free: bool = False


def repair(workshop: Workshop, table: Table) -> Exercise:
    if uncontrolled.is_uncontrolled(table):
        return uncontrolled.forbidden(workshop, table, Kind.REPAIR)
    rules = workshop.allowing(table)
    material, document = rules.material or "", workshop.document(rules)
    record_type = workshop.record_type(table, material)
    # The other zone is sound as often as not, and either may hold subfields that must stay.
    columns = list(filter(None, [rules, workshop.companion(table, document, material)]))
    beds = [Bed(workshop, column, document, workshop.zone(column, document, rich=True)) for column in columns]
    faults = {bed: _draw(bed) for bed in beds[: workshop.random.choice((1, 1, 2))]}
    faulty = {bed.zone: fault.plant(bed) for bed, fault in faults.items()}
    solution = workshop.record(material, record_type, document, *(bed.zone for bed in beds))
    record = solution.with_zones(faulty.get(zone, zone) for zone in solution.zones)
    flagged = {found.tag for found in workshop.faults(record) if found.severity == Severity.ERROR}
    if workshop.faults(solution) or flagged != {zone.tag for zone in faulty}:
        raise Unsuited
    one = N_(
        "One zone of this record, of the material {material}, breaks a rule. Mend it, without deleting it "
        "or changing the material."
    )
    two = N_(
        "Two zones of this record, of the material {material}, break a rule. Mend them, without deleting "
        "them or changing the material."
    )
    task = both(two if len(faults) > 1 else one, material=material_name(workshop.spec, material))
    return Exercise(
        Kind.REPAIR,
        table.tag,
        material,
        record_type,
        workshop.prompt(task, document, solution),
        tuple(Skill(bed.zone.tag, fault.topic) for bed, fault in faults.items()),
        faults[beds[0]].element,
        record=record,
        solution=solution,
        free=tuple(f"{bed.zone.tag} {fault.element[:2]}" for bed, fault in faults.items() if fault.free),
    )


def possible_faults(rules: Rules) -> Iterator[Fault]:
    table = rules.table
    if rules.zone_status not in USABLE:
        return
    allowed, listed = rules.allowed_indicators(1), rules.indicator_values(1)
    # An imported table may have a choice of values that the brief does not settle.
    unsettled = len(allowed) > 1 and set(allowed) != {" ", "1"}
    for value, row in listed.items():
        if value not in allowed:
            yield Fault(
                Topic.INDICATORS, row.element, partial(_indicator, value), varies(table, row), unsettled
            )
    if len(allowed) > 1 and (unlisted := next((value for value in "2719" if value not in listed), None)):
        yield Fault(Topic.INDICATORS, "~1", partial(_indicator, unlisted), True, unsettled)
    for row in typed_rows(rules):
        status, told = rules.status(row), is_function(table, row.code)
        if status == Status.FORBIDDEN:
            yield Fault(Topic.FORBIDDEN, row.element, partial(_surplus, row), varies(table, row))
        elif status == Status.MANDATORY and (table.link or len(rules.mandatory_rows) > 1):
            yield Fault(Topic.MANDATORY, row.element, partial(_missing, row), varies(table, row), not told)
        if row.repeatable is False and status in USABLE:
            yield Fault(Topic.REPETITION, row.element, partial(_repeated, row))
    if table.link:
        yield Fault(Topic.MANDATORY, f"${LINK_CODE}", _unlinked)
        yield Fault(Topic.LINK, f"${LINK_CODE}", _wrong_type, favoured=True)
        for row in rules.subfield_rows:
            if row.code == LINK_CODE and row.kind in table.link.subdivisions and row.repeatable is False:
                yield Fault(Topic.REPETITION, row.element, partial(_repeated_link, row.kind), favoured=True)


def _draw(bed: Bed) -> Fault:
    faults = list(possible_faults(bed.rules))
    return bed.workshop.pick(faults, [_FAVOUR if fault.favoured else 2 for fault in faults])


def _indicator(value: str, bed: Bed) -> Zone:
    # Most zones have a blank there: without this, blanking it unread would nearly always be right.
    if bed.zone.indicators[0] == " " and bed.workshop.random.random() > _BLANKS_KEPT:
        raise Unsuited
    return with_indicator(bed.zone, 1, value)


def _surplus(row: Row, bed: Bed) -> Zone:
    return bed.workshop.with_row(bed.zone, bed.rules.table, row.code, bed.document)


def _missing(row: Row, bed: Bed) -> Zone:
    return bed.zone.with_subfields(each for each in bed.zone.subfields if each.code != row.code)


def _repeated(row: Row, bed: Bed) -> Zone:
    if (value := bed.zone.first(row.code)) is None:
        raise Unsuited
    return adding(bed.zone, bed.rules.table.link, None, Subfield(row.code, value))[0]


def _with_head(bed: Bed, *head: Subfield) -> Zone:
    rule = bed.rules.table.link
    assert rule is not None
    replaced = segments_of(bed.zone, rule)[0].positions
    return bed.zone.with_subfields(
        (*head, *(each for at, each in enumerate(bed.zone.subfields) if at not in replaced))
    )


def _unlinked(bed: Bed) -> Zone:
    """Only loose words are typed, so that searching for them does not do the trainee's work.

    The subdivisions go too: the first one's link would pass for the head's, and be lost with it.
    """
    rule, document = bed.rules.table.link, bed.document
    assert rule is not None
    is_subject = document.chain(bed.rules.table)[0] is document.subject[0]
    words = document.loose if is_subject else document.author.display.split()[0]
    own = (each for each in bed.zone.subfields if each.code in rule.own)
    return bed.zone.with_subfields((Subfield(ENTRY_CODE, words), *own))


def _wrong_type(bed: Bed) -> Zone:
    """The head is another authority of the same document, of a type that this zone does not take."""
    rule, document = bed.rules.table.link, bed.document
    assert rule is not None
    others = [each for each in (*document.subject, document.author) if each.tag not in rule.head_from]
    wrong = bed.workshop.pick(others)
    text = (each for each in wrong.headings[0].subfields if each.code == ENTRY_CODE)
    return _with_head(bed, Subfield(LINK_CODE, wrong.number), *text)


def _repeated_link(kind: str, bed: Bed) -> Zone:
    """A second period stands before or after the document's own: the brief tells which to keep."""
    rule, random = bed.rules.table.link, bed.workshop.random
    assert rule is not None
    chain, tag = bed.document.chain(bed.rules.table), rule.subdivisions[kind]
    if chain[-1].tag != tag:
        raise Unsuited
    other = random.choice(
        [each for each in practice_authorities().values() if each.tag == tag and each not in chain]
    )
    first, second = random.sample([chain[-1], other], 2)
    return link(link(bed.zone, rule, len(chain) - 1, first), rule, len(chain), second)
