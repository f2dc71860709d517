"""Reads pasted text, which holds either whole records or zones for the open record."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from vedette import formats
from vedette.errors import VedetteError
from vedette.formats.detection import textual_format
from vedette.formats.text import parse_records
from vedette.i18n import _
from vedette.record import Record, Zone

# In the text form, a zone with an odd tag also starts with a bracket or a brace: `[ABC]`, `{00A}`.
_XML_OR_JSON = re.compile(r'[\s\ufeff]*(<|\{\s*"|\[\s*(\{|\]\s*\Z))')
_GUIDE_LINE = re.compile(r"(?:\A|[\r\n])(?:[^\S\r\n]|\ufeff)*000(?![0-9])")
# A Guide whose blanks a web page has collapsed.
_WEB_GUIDE = re.compile(r"(?m)^000 \d{5}.{2,5}22\d{5}.{1,2}45")
_FIRST_LINE = re.compile(r"\s*(?:000 [0-9]{5}[a-z]|[0-9]{3} [#0-9 ]{2} \$[a-z0-9] )")
_MOST_PROBLEMS = 10


class Pasted(NamedTuple):
    """What a pasted text holds.

    `zones` is filled when the text is one run of zones with no Guide: they belong in the open record.
    Otherwise, or when no record is open, `records` are to be added to the file.
    """

    records: list[Record]
    zones: tuple[Zone, ...] = ()
    warnings: tuple[str, ...] = ()  # the flaws that were met, and read past


def is_zone_text(text: str) -> bool:
    """Whether it plainly starts as a zone or a record does, rather than as a subfield's value."""
    return _FIRST_LINE.match(text) is not None


def read_pasted(text: str) -> Pasted:
    """Read any textual format. Raises VedetteError if it is damaged or holds no zone."""
    data = text.encode(errors="replace")
    if structured := _XML_OR_JSON.match(text) or _is_from_another_tool(data) or _WEB_GUIDE.search(text):
        records, warnings = _as_a_file(data)
    else:
        records, warnings = parse_records(text), ()
    if not any(record.zones for record in records):
        raise VedetteError(_("The clipboard holds no zone and no record."))
    # The Guide's value cannot tell: a whole OBJ or HIS record may have the same one as a blank record.
    if structured or len(records) > 1 or _GUIDE_LINE.search(text):
        return Pasted(records, (), warnings)
    return Pasted(records, records[0].zones)


def with_pasted_zones(record: Record, zones: Sequence[Zone]) -> tuple[Record, int]:
    """The record with each zone at the place for its tag, and the index of the last one pasted."""
    index = 0
    for zone in zones:
        index = record.place_for(zone.tag)
        record = record.inserting(index, zone)
    return record, index


def _is_from_another_tool(data: bytes) -> bool:
    try:
        return textual_format(data) not in (None, formats.Format.TEXT)
    except VedetteError:
        return False


def _as_a_file(data: bytes) -> tuple[list[Record], tuple[str, ...]]:
    entries = list(formats.read_bytes(data, "utf-8"))
    problems = [problem for entry in entries for problem in entry.problems]
    if damaged := [problem.message for problem in problems if problem.fatal]:
        raise VedetteError("\n".join(damaged[:_MOST_PROBLEMS]))
    warnings = tuple(problem.message for problem in problems[:_MOST_PROBLEMS])
    return [entry.record for entry in entries if entry.record], warnings
