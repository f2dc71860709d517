"""One line of a review."""

import json
import zlib
from typing import NamedTuple

from vedette.document import Key
from vedette.document.packing import as_json, zone_from
from vedette.editing.changes import Change
from vedette.record import Record
from vedette.record.display import title_of


class Item(NamedTuple):
    """A proposed change, with the number in the file and the title of the record that it is for.

    A review may have a hundred thousand, so it holds no record, and its zones are decoded only when shown.
    """

    key: Key
    number: int
    title: str
    note: str
    advised: bool
    changes_something: bool
    zones: bytes

    @property
    def change(self) -> Change:
        at, before, after = json.loads(zlib.decompress(self.zones))
        return Change(at, before and zone_from(*before), after and zone_from(*after), self.note, self.advised)


def items_for(key: Key, number: int, record: Record, changes: list[Change]) -> list[Item]:
    title = title_of(record) if changes else ""
    return [
        Item(
            key, number, title, note, advised, after != before, zlib.compress(as_json((at, before, after)), 1)
        )
        for at, before, after, note, advised in changes
    ]
