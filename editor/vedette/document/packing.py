"""Records and zones as compressed JSON, for edits of many records.

A decoded record weighs about 12 kB, in 150 objects that each garbage collection visits. Packed, it is one
object of less than 1 kB. The JSON is the journal's, so a packed record is journalled without being decoded.
"""

import json
import zlib
from typing import Any, NewType

from vedette.record import Record, Subfield, Zone
from vedette.record.model import Embedding

Packed = NewType("Packed", bytes)
# Builds a named tuple twice as fast as its own constructor.
_new = tuple.__new__
_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def as_json(item: object) -> bytes:
    """Zones and subfields become lists."""
    return _encode(item).encode("ascii")


def record_json(record: Record | Packed) -> bytes:
    if isinstance(record, Record):
        return as_json((record.guide, record.zones, record.attributes, record.embedding))
    return zlib.decompress(record)


def pack(record: Record) -> Packed:
    return Packed(zlib.compress(record_json(record), 1))


def unpack(packed: Packed) -> Record:
    return record_from(*json.loads(record_json(packed)))


def record_from(guide: str, zones: list[Any], attributes: list[Any], embedding: list[Any] | None) -> Record:
    return Record(
        guide,
        tuple(zone_from(*zone) for zone in zones),
        tuple((name, value) for name, value in attributes),
        Embedding(embedding[0], zone_from(*embedding[1])) if embedding else None,
    )


def zone_from(tag: str, indicators: str, subfields: list[Any], text: str | None, draft: bool) -> Zone:
    made = [_new(Subfield, (code, value)) for code, value in subfields]
    return _new(Zone, (tag, indicators, tuple(made), text, draft))
