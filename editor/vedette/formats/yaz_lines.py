"""Reads what `yaz-marcdump` prints: the Guide alone on a line, then `245 1  $a Title`. Nothing is escaped."""

import re
from collections.abc import Iterable, Iterator

from vedette.formats import guides, lines
from vedette.formats.model import Decoded, Piece
from vedette.record import Record, Subfield, Zone

GUIDE_LINE = re.compile(rb"(?:\xef\xbb\xbf|[ \t])*+[0-9]{5}[a-z ].{1,7}22[0-9 ]{5}.{1,6}45.{0,3}\s*\Z")
_REMARK = re.compile(rb"\(.*\)\s*\Z|<!--.*-->\s*\Z")
_CONTROL = re.compile(r"\s*(00[0-9])(?:\s|\Z)(.*)", re.DOTALL)
_DATA = re.compile(r"\s*([0-9A-Z]{3})\s([0-9a-z#|\s]{0,2}?)(?:\s(?=\$)|\Z)(\$.*|)", re.DOTALL)
_SUBFIELD = re.compile(r"(?:\A|\s)\$(00|\S)(?:\s|\Z)")
_AFTER_GUIDE = re.compile(r"\A[0-9][^\r\n]{23}([ \t]+)(?:[\r\n]|\Z)")


def split(chunks: Iterable[bytes]) -> Iterator[Piece]:
    return lines.split(chunks, _opens, _REMARK)


def _opens(line: bytes, first: bytes, apart: bool) -> bool:
    # A record whose Guide is damaged must not run into the one before it.
    return bool(GUIDE_LINE.match(line) or (first and apart and line[:5].isdigit()))


def decode(text: str, first_line: int) -> Decoded:
    warnings: list[str] = []
    (_number, first), *rest = lines.zone_lines(text, first_line, _AFTER_GUIDE)
    guide = guides.checked(first.lstrip("\ufeff \t").replace("\xa0", " "), warnings)
    zones = [_zone(line, warnings) for _number, line in lines.unwrapped(rest, _is_zone, warnings)]
    return Decoded([Record(guide, tuple(zones))], tuple(warnings))


def _is_zone(line: str) -> object:
    return _CONTROL.match(line) or _DATA.match(line)


def _zone(line: str, warnings: list[str]) -> Zone:
    if control := _CONTROL.match(line):
        return Zone(control[1], text=control[2])
    # A line that was joined to a zone with no subfield no longer matches.
    tag, marks, body = (
        match.groups() if (match := _DATA.match(line)) else (line.lstrip()[:3], "", line.lstrip()[3:])
    )
    before, *parts = _SUBFIELD.split(body)
    subfields = (*lines.loose_text(tag, before, warnings), *map(Subfield, parts[::2], parts[1::2]))
    return Zone(tag, re.sub(r"[#\s]", " ", marks).ljust(2), subfields)
