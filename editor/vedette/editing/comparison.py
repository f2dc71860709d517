"""What differs between two states of a record."""

from collections.abc import Iterator
from difflib import SequenceMatcher

from vedette.record import GUIDE_TAG, Record, Zone

Pair = tuple[Zone | None, Zone | None]


def compared(before: Record | None, after: Record) -> list[Pair]:
    """Every zone before and after, the Guide first, as a file would hold them."""
    old, new = _zones(before) if before else [], _zones(after)
    # The Guide's two lengths are worked out again by each save: they are no difference.
    if before and (before.guide[5:12], before.guide[17:]) == (after.guide[5:12], after.guide[17:]):
        old[0] = new[0]
    pairs: list[Pair] = []
    for _kind, start, end, new_start, new_end in SequenceMatcher(
        None, old, new, autojunk=False
    ).get_opcodes():
        pairs += _by_tag(old[start:end], new[new_start:new_end])
    return pairs


def _zones(record: Record) -> list[Zone]:
    return [Zone(GUIDE_TAG, text=record.guide), *record.settled().zones]


def _by_tag(old: list[Zone], new: list[Zone]) -> Iterator[Pair]:
    matcher = SequenceMatcher(None, [zone.tag for zone in old], [zone.tag for zone in new], autojunk=False)
    for kind, start, end, new_start, new_end in matcher.get_opcodes():
        if kind == "equal":
            yield from zip(old[start:end], new[new_start:new_end], strict=True)
        else:
            yield from ((zone, None) for zone in old[start:end])
            yield from ((None, zone) for zone in new[new_start:new_end])
