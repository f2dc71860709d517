"""A document's records: those of its snapshot, overlaid with the changes."""

from collections.abc import Iterator, Mapping, Sequence
from enum import Enum
from typing import Final, NamedTuple

from vedette.document.packing import Packed, unpack
from vedette.document.snapshot import Snapshot
from vedette.formats import Entry
from vedette.record import Record

Key = int
# A record of the file has its row at opening as its key. New ones start here, within Qt's 32-bit integers.
FIRST_NEW_KEY = 1 << 30
# A changed record as a document holds it. None is a deletion.
Stored = Record | Packed | None


class Unchanged(Enum):
    """Stands for a record as it was when the file was opened: absent, if it is new."""

    AS_OPENED = 0


AS_OPENED: Final = Unchanged.AS_OPENED
# What an edit, or its undo, makes of one record.
Version = Stored | Unchanged


def unpacked(stored: Stored) -> Record | None:
    return unpack(stored) if isinstance(stored, bytes) else stored


class Changes(Mapping[Key, Record | None]):
    """Changed records, each unpacked only when it is asked for."""

    def __init__(self, stored: Mapping[Key, Stored]) -> None:
        self._stored = stored

    def __getitem__(self, key: Key) -> Record | None:
        return unpacked(self._stored[key])

    def __contains__(self, key: object) -> bool:
        return key in self._stored

    def __iter__(self) -> Iterator[Key]:
        return iter(self._stored)

    def __len__(self) -> int:
        return len(self._stored)


class RecordRow(NamedTuple):
    """One record of a document, with its key and its number in the file."""

    key: Key
    number: int
    record: Record | None  # None if damaged


class View(NamedTuple):
    """The document at one moment. Later edits do not reach it, so a worker thread may walk it."""

    snapshot: Snapshot | None
    units: int
    changes: Changes  # None is a deletion
    # Each new record, in the order of the rows, after the key of the record that it follows.
    added: Sequence[tuple[Key, Key]]

    def rows(self) -> Iterator[RecordRow]:
        new = self.new_rows()
        if self.snapshot:
            key = 0
            for unit in range(self.units):
                entries = self.snapshot.entries(unit)
                yield from self.current(key, entries)
                yield from new.pop(unit, ())
                key += len(entries)
        for rows in new.values():
            yield from rows

    def current(self, first: Key, entries: list[Entry]) -> Iterator[RecordRow]:
        """What has become of one unit's records."""
        for key, entry in enumerate(entries, first):
            if key not in self.changes:
                yield RecordRow(key, entry.number, entry.record)
            elif (record := self.changes[key]) is not None:
                yield RecordRow(key, entry.number, record)

    def new_rows(self) -> dict[int | None, list[RecordRow]]:
        """The new records, by the unit that they follow. Those at the end of the file are under None."""
        keys = sorted(key for _anchor, key in self.added)
        numbers = {key: number for number, key in enumerate(keys, self.units + 1)}
        rows: dict[int | None, list[RecordRow]] = {}
        for anchor, key in self.added:
            unit = self.snapshot.unit_of(anchor) if self.snapshot and anchor < FIRST_NEW_KEY else None
            rows.setdefault(unit, []).append(RecordRow(key, numbers[key], self.changes[key]))
        return rows
