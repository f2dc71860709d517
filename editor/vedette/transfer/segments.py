"""Splits a linked zone into its head and its subdivisions."""

from bisect import bisect_left
from typing import NamedTuple

from vedette.record import Zone
from vedette.tables import LinkRule
from vedette.tables.model import ENTRY_CODE, LINK_CODE

HEAD = ""
MALFORMED = "?"


class Segment(NamedTuple):
    """The head or one subdivision of a linked zone.

    `kind` is HEAD, the code that opens a subdivision, or MALFORMED. Positions index the zone's subfields.
    """

    kind: str
    start: int
    end: int
    link: int | None
    number: str | None
    # Everything in the range but the record's own subfields and a draft's empty rows.
    positions: tuple[int, ...]


def segments_of(zone: Zone, rule: LinkRule) -> list[Segment]:
    """The head, always there even if empty, then each subdivision."""
    subfields = zone.subfields
    present = [
        position
        for position, (code, value) in enumerate(subfields)
        if code not in rule.own and (value or not zone.draft)
    ]
    links = [position for position in present if subfields[position][0] == LINK_CODE]
    head_link = links.pop(0) if links and not _follows_unlinked_head(zone, rule, present, links[0]) else None
    starts = [0, *links] if rule.subdivisions else [0]
    segments = []
    for rank, (start, end) in enumerate(zip(starts, [*starts[1:], len(subfields)], strict=True)):
        positions = tuple(present[bisect_left(present, start) : bisect_left(present, end)])
        kind = HEAD
        if rank:
            opening = subfields[positions[1]].code if len(positions) > 1 else None
            kind = opening if opening in rule.subdivisions else MALFORMED
        link = start if rank else head_link
        number = None if link is None else subfields[link].value.strip()
        segments.append(Segment(kind or HEAD, start, end, link, number, positions))
    return segments


def _follows_unlinked_head(zone: Zone, rule: LinkRule, present: list[int], link: int) -> bool:
    """In `$a Ports $3 … $y Bretagne` the first link is a subdivision's, not the head's."""
    if not (link and rule.subdivisions):
        return False
    following = next((zone.subfields[at].code for at in present if at > link), None)
    before = {code for code, _value in zone.subfields[:link]}
    # A link that stands before the first one is a draft's empty row.
    return following in rule.subdivisions and bool(before & {ENTRY_CODE, LINK_CODE})


def structural_positions(zone: Zone, rule: LinkRule | None) -> set[int]:
    """The subfields that shape a chain: each link, and the code that gives a subdivision its kind."""
    segments = segments_of(zone, rule) if rule else []
    if len(segments) < 2:
        return set()
    links = {segment.link for segment in segments if segment.link is not None}
    return links | {segment.positions[1] for segment in segments[1:] if segment.kind != MALFORMED}
