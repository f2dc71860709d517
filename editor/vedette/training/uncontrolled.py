"""Exercises on an uncontrolled subject (619). It is only ever kept, deleted or converted: never mended."""

from typing import NamedTuple

from vedette.i18n import N_, both
from vedette.record import Record, Subfield, Zone
from vedette.tables import Status, Table
from vedette.tables.data_files import spec_data
from vedette.tables.model import ENTRY_CODE
from vedette.training.exercise import Exercise, Kind, Skill, Topic, Variant
from vedette.training.workshop import (
    ADAPT_TASK,
    USABLE,
    SampleDocument,
    Unsuited,
    Workshop,
    material_name,
    official_tables,
)


class _Conversion(NamedTuple):
    """A document's subject as an old catalogue left it, and as a linked zone."""

    document: SampleDocument
    record_type: str
    old: Zone
    linked: Zone
    record: Record
    solution: Record


def is_uncontrolled(table: Table) -> bool:
    return table.tag in spec_data("conversions")["zones"]


def convert(workshop: Workshop, table: Table) -> Exercise:
    """`table` is the uncontrolled zone, or a zone that it can become."""
    source, indicator, target = _way(workshop, table)
    material = workshop.allowing(target).material or ""
    made = _conversion(workshop, source, indicator, target, material)
    if workshop.faults(made.record):
        raise Unsuited
    task = N_(
        "Zone {tag} is an uncontrolled subject left by a migration, and its words may be too vague."
        " Convert it (F3) into the linked zone that says exactly what the document is about."
    )
    return Exercise(
        Kind.CONVERT,
        table.tag,
        material,
        made.record_type,
        workshop.prompt(both(task, tag=source.tag), made.document, made.solution),
        (Skill(source.tag, Topic.LINK), Skill(target.tag, Topic.LINK)),
        record=made.record,
        solution=made.solution,
        variants=(Variant((), (made.old,)),),
    )


def forbidden(workshop: Workshop, table: Table, kind: Kind) -> Exercise:
    """A repair or an adaptation in which the material forbids the zone, which is converted or deleted."""
    source, indicator, target = _way(workshop, table)
    forbidding = [
        material
        for material in workshop.materials(source)
        if workshop.rules(source, material).zone_status == Status.FORBIDDEN and target.covers(material)
    ]
    material = workshop.pick(forbidding)
    made, spec = _conversion(workshop, source, indicator, target, material), workshop.spec
    before = material if kind == Kind.REPAIR else workshop.allowing(source).material or ""
    if kind == Kind.REPAIR:
        task = N_(
            "One zone of this record is not allowed for its material, {target}. Convert it, or delete it."
        )
    else:
        task = ADAPT_TASK
    names = {"source": material_name(spec, before), "target": material_name(spec, material)}
    return Exercise(
        kind,
        table.tag,
        material,
        made.record_type,
        workshop.prompt(both(task, **names), made.document, made.solution),
        # Deleting the one zone that could be meant shows little, so it counts for no rule.
        record=spec.kinds.with_material(made.record, before),
        solution=made.solution,
        variants=(Variant((made.linked,), ()),),
    )


def _way(workshop: Workshop, table: Table) -> tuple[Table, str, Table]:
    """An uncontrolled zone, its second indicator, and the linked zone that this names."""
    tables = {each.tag: each for each in official_tables(workshop.spec)}
    return workshop.pick(
        [
            (tables[source], indicator, tables[target])
            for source, mapping in spec_data("conversions")["zones"].items()
            for indicator, target in mapping["targets"].items()
            if source in tables and target in tables and table.tag in (source, target)
        ]
    )


def _conversion(
    workshop: Workshop, source: Table, indicator: str, target: Table, material: str
) -> _Conversion:
    rules = workshop.rules(target, material)
    if rules.zone_status not in USABLE or target.link is None:
        raise Unsuited
    document = workshop.document(rules)._replace(picture=False)
    linked, record_type = workshop.zone(rules, document), workshop.record_type(source, material)
    terms = [
        Subfield(target.link.kind_from(each.tag) or "", each.display) for each in document.chain(target)[1:]
    ]
    old = Zone(source.tag, f" {indicator}", (Subfield(ENTRY_CODE, document.loose), *terms))
    author = workshop.companion(target, document, material)
    others = [workshop.zone(author, document)] if author else []
    record, solution = (
        workshop.record(material, record_type, document, zone, *others) for zone in (old, linked)
    )
    if workshop.faults(solution):
        raise Unsuited
    return _Conversion(document, record_type, old, linked, record, solution)
