"""Edits inside a zone. Those that move the caret return its new position too."""

import re

from vedette.record import Subfield, Zone
from vedette.tables import LinkRule, Rules
from vedette.tables.model import ENTRY_CODE, LINK_CODE
from vedette.transfer import segments_of
from vedette.transfer.segments import structural_positions

_PASTED_CODE = re.compile(r"(?:^|\s+)\$([a-z0-9])(\s*)(?=\S)")


def new_zone(tag: str, rules: Rules | None) -> Zone:
    if tag < "010":
        return Zone(tag, text="", draft=True)
    indicators = rules.usual_indicators if rules else "  "
    usual = tuple(Subfield(code, "") for code in rules.table.usual) if rules else ()
    return with_mandatory_rows(Zone(tag, indicators, usual), rules)[0]


def with_mandatory_rows(zone: Zone, rules: Rules | None) -> tuple[Zone, list[int | None]]:
    """A draft with an empty row for what is missing, and where each row stood in `zone`."""
    subfields = list(zone.subfields)
    stored: list[int | None] = list(range(len(subfields)))
    link = rules.table.link if rules else None
    wanted = [row.code for row in rules.mandatory_rows if not row.kind] if rules else []
    for code in [LINK_CODE, *wanted] if link else wanted:
        draft = Zone(zone.tag, subfields=tuple(subfields), draft=True)
        head_end = segments_of(draft, link)[0].end if link else len(subfields)
        scope = subfields if link and code in link.own else subfields[:head_end]
        if all(subfield.code != code for subfield in scope):
            at = _place_of_missing(code, subfields, link, head_end)
            subfields.insert(at, Subfield(code, ""))
            stored.insert(at, None)
    if not subfields:
        listed = [row.code for row in rules.subfield_rows] if rules else []
        subfields, stored = (
            [Subfield(listed[0] if listed and ENTRY_CODE not in listed else ENTRY_CODE, "")],
            [None],
        )
    return zone._replace(subfields=tuple(subfields), draft=True), stored


def with_value(zone: Zone, position: int, value: str) -> Zone:
    subfields = list(zone.subfields)
    subfields[position] = Subfield(subfields[position].code, value)
    return zone.with_subfields(subfields)


def with_indicator(zone: Zone, number: int, value: str) -> Zone:
    held = zone.indicators.ljust(2)
    return zone._replace(indicators=value + held[1] if number == 1 else held[0] + value)


def adding(zone: Zone, link: LinkRule | None, after: int | None, new: Subfield) -> tuple[Zone, int]:
    """Add a subfield after a row, or go to the empty row of that code that already waits."""
    subfields = zone.subfields
    at = len(subfields) if after is None else after + 1
    waiting = [position for position, subfield in enumerate(subfields) if subfield == (new.code, "")]
    if link is None:
        # An empty row above the caret was passed over, and may belong to an earlier title or place.
        waiting = [position for position in waiting if position >= at - 1]
    if waiting:
        return with_value(zone, waiting[0], new.value), waiting[0]
    if link and new.code in link.leading:
        at = 0
    elif link and new.code in link.own and (after is None or subfields[after].code not in link.own):
        at = segments_of(zone, link)[0].end
    elif link and new.code not in link.own:
        at = _after_opening(zone, link, at)
    return zone.with_subfields((*subfields[:at], new, *subfields[at:])), at


def with_code(zone: Zone, position: int, code: str) -> Zone:
    subfields = list(zone.subfields)
    subfields[position] = Subfield(code, subfields[position].value)
    return zone.with_subfields(subfields)


def split_at_codes(text: str, rules: Rules | None) -> tuple[str, list[Subfield]]:
    """Pasted text before its first code, and the subfields that follow: `roman $f Jules Verne`.

    A price stays whole. A code stands after a space, and a digit counts only if the table lists it.
    """

    def is_code(mark: re.Match[str]) -> bool:
        code, spaced = mark.groups()
        if not code.isdigit():
            return True
        return bool(rules and rules.row_for(code) and (spaced or code in rules.table.values))

    marks = list(filter(is_code, _PASTED_CODE.finditer(text)))
    ends = [*(mark.start() for mark in marks), len(text)]
    return text[: ends[0]], [
        Subfield(mark[1], text[mark.end() : end]) for mark, end in zip(marks, ends[1:], strict=True)
    ]


def fixed_positions(zone: Zone, link: LinkRule | None) -> set[int]:
    """The subfields whose removal alone would turn a subdivision into something else."""
    subdivisions = segments_of(zone, link)[1:] if link else []
    return structural_positions(zone, link) - {segment.link for segment in subdivisions}


def can_remove(zone: Zone, link: LinkRule | None, position: int) -> bool:
    return position not in fixed_positions(zone, link)


def removing(zone: Zone, link: LinkRule | None, position: int) -> Zone:
    """Remove a subfield. The link of a subdivision takes its text with it."""
    gone = {position} if can_remove(zone, link, position) else set()
    for segment in segments_of(zone, link)[1:] if link else ():
        if segment.link == position:
            gone = set(segment.positions)
    return zone.with_subfields(subfield for at, subfield in enumerate(zone.subfields) if at not in gone)


def moving(zone: Zone, link: LinkRule | None, position: int, step: int) -> tuple[Zone, int] | None:
    """Move a row, or the whole subdivision that it is in, by `step` places. None if it cannot move."""
    blocks = _blocks(zone, link)
    rank = next(rank for rank, block in enumerate(blocks) if position in block)
    # A linked head stays first.
    first_free = 1 if link and segments_of(zone, link)[0].link is not None else 0
    if not (first_free <= rank and first_free <= rank + step < len(blocks)):
        return None
    blocks.insert(rank + step, blocks.pop(rank))
    order = [at for block in blocks for at in block]
    return zone.with_subfields(zone.subfields[at] for at in order), order.index(position)


def places_between(zone: Zone, link: LinkRule | None, position: int, target: int) -> int:
    """The step that `moving` needs to put one subfield where another stands."""
    ranks = {at: rank for rank, block in enumerate(_blocks(zone, link)) for at in block}
    return ranks[target] - ranks[position]


def _after_opening(zone: Zone, link: LinkRule, at: int) -> int:
    """Nothing may come between a subdivision's link and the subfield that gives its kind."""
    for segment in segments_of(zone, link)[1:]:
        if len(segment.positions) > 1 and segment.positions[0] < at <= segment.positions[1]:
            return segment.positions[1] + 1
    return at


def _blocks(zone: Zone, link: LinkRule | None) -> list[range]:
    """The runs of subfields that move together: each linked segment, and each other row."""
    segments = [segment for segment in segments_of(zone, link) if segment.link is not None] if link else []
    ends = {segment.start: segment.positions[-1] + 1 for segment in segments}
    blocks, start = [], 0
    while start < len(zone.subfields):
        blocks.append(range(start, ends.get(start, start + 1)))
        start = blocks[-1].stop
    return blocks


def _place_of_missing(code: str, subfields: list[Subfield], link: LinkRule | None, head_end: int) -> int:
    if link is None:
        return 0 if code == ENTRY_CODE else len(subfields)
    if code == LINK_CODE:
        return 0
    if code in link.own:
        return head_end
    return [subfield.code for subfield in subfields].index(LINK_CODE) + 1
