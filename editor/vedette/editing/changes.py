"""Proposed changes to zones, which the user reviews before any is made."""

from collections.abc import Iterable
from typing import NamedTuple

from vedette.record import Record, Zone


class Change(NamedTuple):
    """A proposed change to one zone.

    `at` is its index in the record. `after` is None to remove the zone, and `before` None to add one.
    """

    at: int
    before: Zone | None
    after: Zone | None
    note: str = ""
    # Whether it starts ticked.
    advised: bool = True


def applied(record: Record, changes: Iterable[Change]) -> Record:
    """A new zone, or one whose tag changes, goes to the place for its tag; the others stay where they are."""
    changes = list(changes)
    by_index = {change.at: change.after for change in changes if change.before}
    kept: list[Zone] = []
    moved = [change.after for change in changes if change.after and not change.before]
    for index, zone in enumerate(record.zones):
        after = by_index.get(index, zone)
        if after:
            (kept if after.tag == zone.tag else moved).append(after)
    record = record.with_zones(kept)
    for zone in moved:
        record = record.adding(zone)
    return record
