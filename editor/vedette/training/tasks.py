"""Exercises in which a zone is built, adapted to another material, or converted."""

from typing import Any

from vedette.checks import FixKind
from vedette.editing.fixes import fixed
from vedette.editing.subfields import adding, with_indicator
from vedette.i18n import N_, Label, both
from vedette.record import Record, Subfield, Zone
from vedette.tables import Table
from vedette.tables.data_files import spec_data
from vedette.tables.model import ENTRY_CODE
from vedette.training.exercise import Exercise, Kind, Skill, Topic
from vedette.training.quizzes import material_name
from vedette.training.workshop import (
    USABLE,
    Unsuited,
    Workshop,
    content,
    official_tables,
    practice_authorities,
)
from vedette.transfer import Script, build_zone, segments_of

_TOPICS = {
    FixKind.REMOVE_ZONE: Topic.ZONE,
    FixKind.SET_INDICATOR: Topic.INDICATORS,
    FixKind.ADD_SUBFIELD: Topic.MANDATORY,
    FixKind.REMOVE_SUBFIELD: Topic.FORBIDDEN,
}


def build(workshop: Workshop, table: Table) -> Exercise:
    briefs = [brief for brief in content("briefs")["brief"] if brief["zone"] == table.tag]
    return from_brief(workshop, table, workshop.pick(briefs)) if briefs else _dictated(workshop, table)


def from_brief(workshop: Workshop, table: Table, brief: dict[str, Any]) -> Exercise:
    chain = [practice_authorities()[str(number)] for number in brief["links"]]
    zone = with_indicator(
        build_zone(table, chain, Script(brief.get("script", Script.FIRST))), 1, brief.get("indicator", " ")
    )
    for code, given in brief.get("own", {}).items():
        for value in given if isinstance(given, list) else [given]:
            zone = adding(zone, table.link, None, Subfield(code, value))[0]
    skills = [
        Skill(table.tag, Topic.LINK),
        *([Skill(table.tag, Topic.INDICATORS)] if "indicator" in brief else []),
    ]
    return _building(
        workshop,
        brief["material"],
        brief["title"],
        zone,
        Label(brief["fr"], brief["en"]),
        skills,
        "script" in brief,
    )


def _dictated(workshop: Workshop, table: Table) -> Exercise:
    """A building exercise with a generated brief, for an imported table that has no written one."""
    rules = workshop.allowing(table)
    if rules.zone_status not in USABLE:
        raise Unsuited
    zone, rule = workshop.zone(rules), table.link
    numbers = [segment.number or "" for segment in segments_of(zone, rule)] if rule else []
    given = [practice_authorities()[number].display for number in numbers]
    typed = [each for each in zone.subfields if not rule or each.code in rule.own]
    rows = [
        (row.label if (row := rules.row_for(code)) else Label(code, code), value) for code, value in typed
    ]
    facts = Label(
        *(" ; ".join(given + [f"{label[side]} = {value}" for label, value in rows]) for side in (0, 1))
    )
    prompt = both(N_("Add the zone “{label}”, with: {facts}."), label=table.zone_row.label, facts=facts)
    skills = [Skill(table.tag, Topic.LINK if rule else Topic.MANDATORY)]
    return _building(workshop, rules.material or "", workshop.title(zone), zone, prompt, skills, False)


def _building(
    workshop: Workshop,
    material: str,
    title: str,
    zone: Zone,
    prompt: Label,
    skills: list[Skill],
    same_script: bool,
) -> Exercise:
    record_type = workshop.record_type(workshop.spec.bibliographic.by_tag[zone.tag])
    solution = workshop.record(material, record_type, title, zone)
    if workshop.faults(solution):
        raise Unsuited
    record = solution.without(solution.zones.index(zone))
    return Exercise(
        Kind.BUILD,
        zone.tag,
        material,
        record_type,
        prompt,
        tuple(skills),
        record=record,
        solution=solution,
        same_script=same_script,
    )


def adapt(workshop: Workshop, table: Table) -> Exercise:
    rules = workshop.allowing(table)
    source, target = rules.material or "", workshop.pick(workshop.materials(table))
    columns = [
        workshop.rules(other, source)
        for other in official_tables(workshop.spec)
        if other is not table and other.covers(source) and other.covers(target)
    ]
    companion = workshop.pick([column for column in columns if column.zone_status in USABLE])
    zones = [workshop.zone(rules, rich=True), workshop.zone(companion)]
    record = workshop.record(source, workshop.record_type(table), workshop.title(zones[0]), *zones)
    solution = workshop.spec.kinds.with_material(record, target)
    faults = workshop.faults(solution)
    if workshop.faults(record) or all(found.tag != table.tag for found in faults):
        raise Unsuited
    for _fault in faults:
        solution = _mended(workshop, solution)
    # Deleting every zone must never be the answer.
    if workshop.faults(solution) or not any(solution.first(zone.tag) for zone in zones):
        raise Unsuited
    prompt = N_(
        "This record was made for the material {source}, but the document is a {target}. Change the "
        "material (F9), then mend what the tables no longer allow. Keep the rest."
    )
    return Exercise(
        Kind.ADAPT,
        table.tag,
        target,
        workshop.record_type(table),
        both(prompt, source=material_name(workshop, source), target=material_name(workshop, target)),
        tuple(
            dict.fromkeys(Skill(found.tag or "", _TOPICS[found.fix.kind]) for found in faults if found.fix)
        ),
        next(found.element or "zone" for found in faults if found.tag == table.tag),
        record=record,
        solution=solution,
        free=tuple(f"{found.tag} {found.element}" for found in faults if found.rule == "subfield-missing"),
    )


def _mended(workshop: Workshop, record: Record) -> Record:
    """The record with its first fault mended."""
    found = next(iter(workshop.faults(record)), None)
    if found is None or found.fix is None or found.fix.kind not in _TOPICS or found.zone is None:
        raise Unsuited
    if found.fix.kind != FixKind.ADD_SUBFIELD:
        return fixed(record, found, workshop.spec, workshop.authorities.get)
    rules = workshop.rules(workshop.spec.bibliographic.by_tag[found.tag or ""], found.material or "")
    row = rules.table.by_element[found.element or ""]
    return record.with_zone(found.zone, workshop.with_row(record.zones[found.zone], rules, row))


def convert(workshop: Workshop, table: Table) -> Exercise:
    """`table` is the uncontrolled zone, or a zone that it can become."""
    tables = {each.tag: each for each in official_tables(workshop.spec)}
    ways = [
        (tables[source], indicator, tables[target])
        for source, mapping in spec_data("conversions")["zones"].items()
        for indicator, target in mapping["targets"].items()
        if source in tables and target in tables and table.tag in (source, target)
    ]
    source, indicator, target = workshop.pick(ways)
    rules = workshop.allowing(target)
    material, record_type = rules.material or "", workshop.record_type(source)
    chain = workshop.chain(rules, workshop.random.choice((0, 1, 2)))
    zone = build_zone(target, chain)
    kinds = [segment.kind or ENTRY_CODE for segment in segments_of(zone, target.link)] if target.link else []
    old = Zone(
        source.tag,
        f" {indicator}",
        tuple(Subfield(kind, found.display) for kind, found in zip(kinds, chain, strict=True)),
    )
    solution = workshop.record(material, record_type, workshop.title(zone), zone)
    record = solution.without(solution.zones.index(zone)).adding(old)
    if workshop.faults(solution) or workshop.faults(record):
        raise Unsuited
    prompt = N_(
        "Zone {tag} is an uncontrolled subject left by a migration. Replace it with the linked zone that "
        "says the same thing."
    )
    return Exercise(
        Kind.CONVERT,
        table.tag,
        material,
        record_type,
        both(prompt, tag=source.tag),
        (Skill(source.tag, Topic.LINK), Skill(target.tag, Topic.LINK)),
        record=record,
        solution=solution,
    )
