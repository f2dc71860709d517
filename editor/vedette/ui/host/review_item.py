"""One line of a review."""

from typing import NamedTuple

from vedette.document import Key
from vedette.editing.changes import Change
from vedette.record import Record


class Item(NamedTuple):
    """A proposed change, with the record that it is for and that record's number in the file."""

    key: Key
    number: int
    record: Record
    change: Change

    @property
    def changes_something(self) -> bool:
        return self.change.after != self.change.before
