"""A document's records: those of its snapshot, overlaid with the changes."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from vedette.document.snapshot import Snapshot
from vedette.formats import Entry
from vedette.record import Record

Key = int
# A record of the file has its row at opening as its key. New ones start here, within Qt's 32-bit integers.
FIRST_NEW_KEY = 1 << 30


class Row(NamedTuple):
    """One record of a document, with its key and its number in the file."""

    key: Key
    number: int
    record: Record | None  # None if damaged


class View(NamedTuple):
    """The document at one moment. Later edits do not reach it, so a worker thread may walk it."""

    snapshot: Snapshot | None
    units: int
    changes: Mapping[Key, Record | None]  # None is a deletion

    def rows(self) -> Iterator[Row]:
        if self.snapshot:
            key = 0
            for unit in range(self.units):
                entries = self.snapshot.entries(unit)
                yield from self.current(key, entries)
                key += len(entries)
        yield from self.new_rows()

    def current(self, first: Key, entries: list[Entry]) -> Iterator[Row]:
        """What has become of one unit's records."""
        for key, entry in enumerate(entries, first):
            if key not in self.changes:
                yield Row(key, entry.number, entry.record)
            elif (record := self.changes[key]) is not None:
                yield Row(key, entry.number, record)

    def new_rows(self) -> Iterator[Row]:
        keys = sorted(key for key, record in self.changes.items() if key >= FIRST_NEW_KEY and record)
        return (Row(key, number, self.changes[key]) for number, key in enumerate(keys, self.units + 1))
