"""Exercises in which a zone is built, or a record adapted to another material."""

from vedette.checks import FixKind
from vedette.editing.fixes import fixed
from vedette.i18n import N_, Label, both
from vedette.record import Record
from vedette.tables import Table
from vedette.training import uncontrolled, written
from vedette.training.exercise import FIX_TOPICS, Exercise, Kind, Skill, Topic
from vedette.training.workshop import (
    ADAPT_TASK,
    USABLE,
    SampleDocument,
    Unsuited,
    Workshop,
    is_function,
    material_name,
)


def build(workshop: Workshop, table: Table) -> Exercise:
    briefs = [data for data in written.briefs().values() if data["model"][0].startswith(table.tag)]
    exercise = written.brief(workshop.spec, workshop.pick(briefs)) if briefs else _dictated(workshop, table)
    # A site's own tables may no longer allow what a brief asks for.
    if exercise.solution is None or workshop.faults(exercise.solution):
        raise Unsuited
    return exercise


def _dictated(workshop: Workshop, table: Table) -> Exercise:
    """A building exercise with a generated brief, for an imported table that has no written one."""
    rules = workshop.allowing(table)
    if rules.zone_status not in USABLE:
        raise Unsuited
    document, rule, material = (
        workshop.document(rules)._replace(picture=False),
        table.link,
        rules.material or "",
    )
    zone, record_type = workshop.zone(rules, document), workshop.record_type(table, material)
    given = [authority.display for authority in document.chain(table)]
    typed = [each for each in zone.subfields if not rule or each.code in rule.own]
    rows = [
        (row.label if (row := rules.row_for(code)) else Label(code, code), value) for code, value in typed
    ]
    facts = Label(
        *(" ; ".join(given + [f"{label[side]} = {value}" for label, value in rows]) for side in (0, 1))
    )
    solution = workshop.record(material, record_type, document, zone)
    return Exercise(
        Kind.BUILD,
        table.tag,
        material,
        record_type,
        both(N_("Add the zone “{label}”, with: {facts}."), label=table.zone_row.label, facts=facts),
        (Skill(table.tag, Topic.LINK if rule else Topic.MANDATORY),),
        record=solution.without(solution.zones.index(zone)),
        solution=solution,
    )


def adapt(workshop: Workshop, table: Table) -> Exercise:
    if uncontrolled.is_uncontrolled(table):
        return uncontrolled.forbidden(workshop, table, Kind.ADAPT)
    rules = workshop.allowing(table)
    source, target = rules.material or "", workshop.pick(workshop.materials(table))
    document, record_type = workshop.document(rules), workshop.record_type(table, source, target)
    companion = workshop.companion(table, document, source, target)
    zones = [workshop.zone(rules, document, rich=True)]
    zones += [workshop.zone(companion, document, rich=True)] if companion else []
    record = workshop.record(source, record_type, document, *zones)
    solution = workshop.spec.kinds.with_material(record, target)
    faults = workshop.faults(solution)
    if workshop.faults(record) or all(found.tag != table.tag for found in faults):
        raise Unsuited
    for _fault in faults:
        solution = _mended(workshop, solution, document)
    # Deleting every zone must never be the answer.
    if workshop.faults(solution) or not any(solution.first(zone.tag) for zone in zones):
        raise Unsuited
    still_shown = all(
        zone.indicators in {each.indicators for each in solution.all(zone.tag)} for zone in zones
    )
    names = {"source": material_name(workshop.spec, source), "target": material_name(workshop.spec, target)}
    return Exercise(
        Kind.ADAPT,
        table.tag,
        target,
        record_type,
        workshop.prompt(
            both(ADAPT_TASK, **names), document._replace(picture=document.picture and still_shown), solution
        ),
        tuple(
            dict.fromkeys(Skill(found.tag or "", FIX_TOPICS[found.fix.kind]) for found in faults if found.fix)
        ),
        next(found.element or "zone" for found in faults if found.tag == table.tag),
        record=record,
        solution=solution,
        free=tuple(
            f"{found.tag} {found.element}"
            for found in faults
            if found.rule == "subfield-missing"
            and not is_function(workshop.spec.bibliographic.by_tag[found.tag or ""], found.code or "")
        ),
    )


def _mended(workshop: Workshop, record: Record, document: SampleDocument) -> Record:
    """The record with its first fault mended."""
    found = next(iter(workshop.faults(record)), None)
    if found is None or found.fix is None or found.fix.kind not in FIX_TOPICS or found.zone is None:
        raise Unsuited
    if found.fix.kind != FixKind.ADD_SUBFIELD:
        return fixed(record, found, workshop.spec, workshop.authorities.get)
    table, zone = workshop.spec.bibliographic.by_tag[found.tag or ""], record.zones[found.zone]
    return record.with_zone(found.zone, workshop.with_row(zone, table, found.code or "", document))
