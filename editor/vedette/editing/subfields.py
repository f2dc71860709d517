"""Edits inside a zone. Those that move the caret return its new position too."""

from vedette.record import Subfield, Zone
from vedette.tables import LinkRule, Rules
from vedette.tables.model import ENTRY_CODE, LINK_CODE
from vedette.transfer import segments_of
from vedette.transfer.segments import structural_positions


def new_zone(tag: str, rules: Rules | None) -> Zone:
    if tag < "010":
        return Zone(tag, text="", draft=True)
    allowed = [rules.allowed_indicators(number) if rules else [] for number in (1, 2)]
    indicators = "".join(" " if " " in values or not values else values[0] for values in allowed)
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
        # Do not reuse an empty row beyond a filled one: the subfield would land away from the caret.
        waiting = [position for position in waiting if position >= at - 1]
        waiting = [
            position for position in waiting if not any(value for _code, value in subfields[at:position])
        ]
    if waiting:
        return with_value(zone, waiting[0], new.value), waiting[0]
    if link and new.code in link.own and (after is None or subfields[after].code not in link.own):
        at = segments_of(zone, link)[0].end
    elif link and new.code not in link.own:
        at = _after_opening(zone, link, at)
    return zone.with_subfields((*subfields[:at], new, *subfields[at:])), at


def can_remove(zone: Zone, link: LinkRule | None, position: int) -> bool:
    """False where removing the subfield alone would turn a subdivision into something else."""
    if link is None or position not in structural_positions(zone, link):
        return True
    return any(segment.link == position for segment in segments_of(zone, link)[1:])


def removing(zone: Zone, link: LinkRule | None, position: int) -> Zone:
    """Remove a subfield. The link of a subdivision takes its text with it."""
    gone = {position} if can_remove(zone, link, position) else set()
    for segment in segments_of(zone, link)[1:] if link else ():
        if segment.link == position:
            gone = set(segment.positions)
    return zone.with_subfields(subfield for at, subfield in enumerate(zone.subfields) if at not in gone)


def moving(zone: Zone, link: LinkRule | None, position: int, step: int) -> tuple[Zone, int] | None:
    """Move a row, or the whole subdivision that it is in, by one place. None if it cannot move."""
    blocks = _blocks(zone, link)
    rank = next(rank for rank, block in enumerate(blocks) if position in block)
    # A linked head stays first.
    first_free = 1 if link and segments_of(zone, link)[0].link is not None else 0
    if not (first_free <= rank and first_free <= rank + step < len(blocks)):
        return None
    blocks[rank], blocks[rank + step] = blocks[rank + step], blocks[rank]
    order = [at for block in blocks for at in block]
    return zone.with_subfields(zone.subfields[at] for at in order), order.index(position)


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
