"""A record as the public would read it, punctuated as spec/isbd.toml says."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from vedette.i18n import Label
from vedette.record import Record, Zone
from vedette.record.display import shown
from vedette.tables.data_files import code_list, spec_data
from vedette.tables.spec import Tables
from vedette.transfer.display import heading_text
from vedette.transfer.provenance import zone_display


class Paragraph(NamedTuple):
    """A paragraph of the public display.

    Each line is a run of pieces, which a display isolates so that their directions do not mix.
    """

    role: str
    label: str
    lines: list[list[str]]


def paragraphs(record: Record, tables: Tables) -> Iterator[Paragraph]:
    record = record.settled()
    for facts in spec_data("isbd")["paragraphs"]:
        zones = [zone for tag in facts["tags"] for zone in record.all(tag)]
        if facts.get("joined"):
            lines = [_as_areas(map(zone_text, group)) for group in _by_script(zones)]
        else:
            texts = (_heading(zone, tables) if facts.get("headings") else zone_text(zone) for zone in zones)
            lines = [[text] for text in dict.fromkeys(texts) if text]
        if lines := [line for line in lines if line]:
            label = str(Label(facts["fr"], facts["en"])) if "fr" in facts else ""
            yield Paragraph(facts.get("role", ""), label, lines)


def zone_text(zone: Zone) -> str:
    facts = spec_data("isbd")
    style: dict[str, Any] = next((style for style in facts["styles"] if zone.tag in style["tags"]), {})
    marks, hidden = style.get("marks", {}), {*facts["hidden"], *style.get("hidden", "")}
    subfields = [(code, value) for code, raw in zone.subfields if (value := shown(raw))]
    alone = [(code, value) for code, value in subfields if code == style.get("alone")]
    usual = [(code, value) for code, value in subfields if code not in hidden]
    text = previous = ""
    for code, value in alone or usual:
        mark = marks.get(previous + code) or marks.get(code) or style.get("other", ". ")
        text, previous = _appended(text, mark, value), code
    return _appended("", style.get("around", ""), text) if text else ""


def _appended(text: str, mark: str, value: str) -> str:
    """Punctuation that the cataloguer has keyed is not doubled."""
    before, _place, after = mark.partition("{}")
    sign = before.strip()
    if after and value.startswith(sign) and value.endswith(after):
        before, after = " ", ""
    elif value.startswith((". ", ", ")) and not after:
        before = ""
    elif len(sign) == 1 and not after and (text.endswith(sign) or value.startswith(f"{sign} ")):
        before = " "
    return text + (before if text else before.lstrip(" .,;:/+")) + value + after


def _as_areas(texts: Iterable[str]) -> list[str]:
    between: str = spec_data("isbd")["between_areas"]
    pieces: list[str] = []
    for text in filter(None, texts):
        if pieces:
            pieces.append(between.removeprefix(".") if pieces[-1].endswith(".") else between)
        pieces.append(text)
    return [*pieces, "."] if pieces and not pieces[-1].endswith((".", "?", "!")) else pieces


def _by_script(zones: list[Zone]) -> tuple[list[Zone], list[Zone]]:
    """The description, then the zones that repeat part of it in the original script."""
    script = spec_data("isbd")["script"]

    def usual(zone: Zone) -> bool:
        return (zone.first(script["code"]) or "")[script["position"] :][:1] in script["usual"]

    twinned = {zone.tag for zone in zones if usual(zone)}
    apart = [zone for zone in zones if zone.tag in twinned and not usual(zone)]
    return [zone for zone in zones if zone not in apart], apart


def _heading(zone: Zone, tables: Tables) -> str:
    facts, table = spec_data("isbd"), tables.get(zone.tag)
    if table and table.link:
        text = zone_display(zone, table.link)
    else:
        like = next((like for like, tags in facts["heading_like"].items() if zone.tag in tags), None)
        text = heading_text(zone.subfields, like)
    functions = code_list("functions")
    for code in zone.values(facts["function_code"]):
        if text and code in functions:
            text = _appended(text, ". ", str(functions[code]))
    return text
