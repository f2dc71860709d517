"""Which row each record of a document has, once some are deleted and others added."""

from bisect import bisect_left, insort
from collections.abc import Iterable
from typing import TypeVar

from vedette.document.overlay import FIRST_NEW_KEY, Key
from vedette.document.snapshot import Snapshot

_Sorted = TypeVar("_Sorted", Key, tuple[Key, Key])


class RowOrder:
    """Turns keys into rows and back. It holds only the deleted and the new keys, whatever the file's size.

    A new ANL's anchor is the record that its row follows: the last of its family in the file, or its new
    parent. Any other new record is its own anchor, which puts it at the end.
    """

    def __init__(self, snapshot: Snapshot | None) -> None:
        self._snapshot = snapshot
        self.deleted: list[Key] = []  # sorted, as is the next
        self.added: list[Key] = []
        self.anchors: dict[Key, Key] = {}
        self._anchored: list[tuple[Key, Key]] = []  # the anchor and key of each of `added`, sorted

    def __len__(self) -> int:
        return self._file_rows() + len(self.added)

    def key_at(self, row: int) -> Key:
        deleted, new = self.deleted, self._anchored
        if not 0 <= row < len(self):
            raise IndexError(row)
        new_before = bisect_left(range(len(new)), row, key=lambda i: i + self._rows_to(new[i][0]))
        if new_before < len(new) and new_before + self._rows_to(new[new_before][0]) == row:
            return new[new_before][1]
        row -= new_before
        # `deleted[i] - i` rows are left before the i-th deleted record.
        return row + bisect_left(range(len(deleted)), row + 1, key=lambda i: deleted[i] - i)

    def row_of(self, key: Key) -> int:
        anchor = self.anchors.get(key, key)
        in_file = self._rows_to(anchor if key >= FIRST_NEW_KEY else key - 1)
        return in_file + bisect_left(self._anchored, (anchor, key))

    def set_deleted(self, keys: Iterable[Key]) -> None:
        """These are all the records of the file that have no row."""
        self.deleted = sorted(keys)

    def set_added(self, key: Key, present: bool) -> None:
        """Gives a new record its row, or takes it away. It must have an anchor."""
        _include(self.added, key, present)
        _include(self._anchored, (self.anchors[key], key), present)

    def _rows_to(self, key: Key) -> int:
        """How many of the file's own records are left up to this key, itself included."""
        return self._file_rows() if key >= FIRST_NEW_KEY else key + 1 - bisect_left(self.deleted, key + 1)

    def _file_rows(self) -> int:
        return (self._snapshot.rows if self._snapshot else 0) - len(self.deleted)


def _include(keys: list[_Sorted], key: _Sorted, wanted: bool) -> None:
    at = bisect_left(keys, key)
    present = keys[at : at + 1] == [key]
    if wanted and not present:
        insort(keys, key)
    elif present and not wanted:
        del keys[at]
