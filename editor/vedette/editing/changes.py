"""Proposed changes to zones, which the user reviews before any is made."""

from collections.abc import Iterable
from typing import NamedTuple

from vedette.record import Record, Zone


class Change(NamedTuple):
    """A proposed change to one zone.

    `at` is the zone's index in the record. `after` is None to remove the zone.
    """

    at: int
    before: Zone
    after: Zone | None
    note: str = ""
    # Whether it starts ticked.
    advised: bool = True


def applied(record: Record, changes: Iterable[Change]) -> Record:
    """A zone whose tag changes goes to its new place; the others stay where they are."""
    by_index = {change.at: change.after for change in changes}
    kept: list[Zone] = []
    moved: list[Zone] = []
    for index, zone in enumerate(record.zones):
        after = by_index.get(index, zone)
        if after:
            (kept if after.tag == zone.tag else moved).append(after)
    record = record.with_zones(kept)
    for zone in moved:
        record = record.adding(zone)
    return record
