"""Tells INTERMARC from the other MARC formats, which our tables must not judge."""

from enum import StrEnum
from functools import lru_cache

from vedette.record.model import Record


class Dialect(StrEnum):
    """The MARC format that a record is written in."""

    INTERMARC = "INTERMARC"
    UNIMARC = "UNIMARC"
    MARC21 = "MARC 21"
    NG = "Intermarc-NG"


_DECLARED = {"INTERMARC": Dialect.INTERMARC, "UNIMARC": Dialect.UNIMARC, "MARC21": Dialect.MARC21}


@lru_cache(maxsize=32)
def _declared(name: str) -> str:
    return name.upper().replace(" ", "").replace("-", "")


def dialect_of(record: Record) -> Dialect:
    declared = _declared(dict(record.attributes).get("format", "")) if record.attributes else ""
    if declared.endswith("NG") or (not record.guide and record.zones):
        return Dialect.NG
    if declared in _DECLARED:
        return _DECLARED[declared]
    # Guide/06 is a digit in INTERMARC, and a letter, the type of record, in the others.
    if not record.guide[6:7].isalpha():
        return Dialect.INTERMARC
    if record.first("008") is None and (record.first("200") or record.guide[20:24] in ("450 ", "45  ")):
        return Dialect.UNIMARC
    return Dialect.MARC21
