"""Exercises that are written out as data: briefs, whole cases, and questions."""

import tomllib
from dataclasses import replace
from functools import cache
from random import Random
from typing import Any

from vedette import paths
from vedette.editing.subfields import adding, with_indicator
from vedette.formats.text import parse_zone
from vedette.i18n import N_, Label, both
from vedette.record import Record, Zone
from vedette.tables import Spec
from vedette.tables.model import LINK_CODE
from vedette.training.exercise import Exercise, Kind, Page, Reason, Skill, Topic, Variant
from vedette.training.workshop import IDENTIFIER, coded_data, content, practice_authorities, record_of
from vedette.transfer import Script, build_zone


def briefs() -> dict[str, dict[str, Any]]:
    """By title."""
    return {data["title"]: data for data in content("briefs")["brief"]}


@cache
def cases() -> dict[str, dict[str, Any]]:
    """By id, in the order of the course. A file's name gives the rank, then the id that progress keeps."""
    files = sorted((paths.RESOURCES / "training" / "cases").glob("*.toml"))
    return {path.stem.partition("-")[2]: tomllib.loads(path.read_text("utf-8")) for path in files}


def written_zone(spec: Spec, line: str, script: Script = Script.FIRST) -> Zone:
    """A line of the text form, in which numbers after the indicators stand for links to practice authorities.

    `606 1# 90000003 90001019 $n f. 12` is the head Phares, a place, and a subfield of the zone's own.
    """
    start, dollar, own = line.partition(" $")
    tag, indicators, *numbers = start.split()
    if tag < "010" or not numbers:
        return parse_zone(line)
    table = spec.bibliographic.by_tag[tag]
    zone = build_zone(table, [practice_authorities()[number] for number in numbers], script)
    for subfield in parse_zone(f"{tag} ##{dollar}{own}").subfields if own else ():
        zone = adding(zone, table.link, None, subfield)[0]
    return with_indicator(zone, 1, indicators[0].replace("#", " "))


def brief(spec: Spec, data: dict[str, Any]) -> Exercise:
    script = Script(data.get("script", Script.FIRST))
    start, model = (
        [written_zone(spec, line, script) for line in data.get(key, ())] for key in ("start", "model")
    )
    material, record_type = data["material"], data.get("record_type", "MON")
    coded = coded_data(data.get("year", ""), data.get("origin", ""))
    solution = record_of(spec, material, record_type, data.get("title", ""), *start, *model, coded=coded)
    return Exercise(
        Kind.BUILD,
        model[0].tag,
        material,
        record_type,
        Label(data.get("fr", ""), data.get("en", "")),
        tuple(dict.fromkeys(skill for zone in model for skill in _skills(spec, zone))),
        record=solution.with_zones(zone for zone in solution.zones if zone not in model),
        solution=solution,
        free=tuple(data.get("free", ())),
        same_script="script" in data,
        variants=tuple(_variant(spec, model, script, *pair) for pair in data.get("variants", ())),
        reasons=tuple(Reason(place, Label(**text)) for place, text in data.get("why", {}).items()),
    )


def case(spec: Spec, data: dict[str, Any]) -> Exercise:
    """A brief whose record starts with neither material nor record type, and whose document is shown."""
    exercise = brief(spec, data)
    prompt = N_(
        "Catalogue the document shown on the left. Choose its material (F9) and record type (Shift+F9), then"
        " give what it has: ISBN or ISSN, title, publication, description, series, authors and subject. The"
        " coded data is given, and notes are not marked."
    )
    return replace(
        exercise,
        kind=Kind.CASE,
        prompt=both(prompt),
        record=Record(zones=(IDENTIFIER, coded_data(data.get("year", "")))),
        free=(*content("exercises")["cases"]["free"], *exercise.free),
        pages=tuple(map(_page, data["page"])),
    )


def question(data: dict[str, Any], random: Random) -> Exercise:
    """The right option is written first, and the others each with what is wrong with it."""
    options = [(Label(**data["right"]), Label())]
    options += [(Label(each["fr"], each["en"]), Label(**each["no"])) for each in data["wrong"]]
    order = random.sample(options, len(options))
    return Exercise(
        Kind.QUESTION,
        "",
        "",
        "",
        Label(**data["ask"]),
        options=tuple(text for text, _objection in order),
        right=order.index(options[0]),
        explanation=Label(**data["why"]),
        objections=tuple(objection for _text, objection in order),
    )


def _variant(spec: Spec, model: list[Zone], script: Script, old: str, new: str) -> Variant:
    """`old` is a line of the model, or a tag that it has once."""
    replaced = [zone for zone in model if zone.tag == old] if old.isdigit() else []
    replaced = replaced or ([written_zone(spec, old, script)] if old else [])
    if new.isdigit():
        return Variant(tuple(replaced), tuple(zone._replace(tag=new) for zone in replaced))
    return Variant(tuple(replaced), (written_zone(spec, new, script),) if new else ())


def _skills(spec: Spec, zone: Zone) -> list[Skill]:
    table = spec.bibliographic.get(zone.tag)
    if table is None or not table.official or not zone.first(LINK_CODE):
        return []
    topics = [Topic.LINK, *([Topic.INDICATORS] if zone.indicators[0] != " " else [])]
    return [Skill(zone.tag, topic) for topic in topics]


def _page(data: dict[str, Any]) -> Page:
    """What is printed on a document is the same in both languages; what is observed is not."""
    text, observed = data.get("text", ""), "notes" in data
    return Page(
        Label(**data["caption"]), Label(**data["notes"]) if observed else Label(text, text), b"", observed
    )
