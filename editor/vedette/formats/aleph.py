"""Reads Aleph sequential: `000000001 2451  L $$aTitle`, the system number being on every line."""

import re
from collections.abc import Iterable, Iterator

from vedette.formats import guides, lines
from vedette.formats.model import Decoded, Piece
from vedette.record import Record, Subfield, Zone

ZONE_LINE = re.compile(
    rb"(?:\xef\xbb\xbf|\s)*+([0-9]{9})(?:\s|\xc2\xa0)[0-9A-Z]{3}.{1,6}?[A-Z](?:\s|\xc2\xa0|\Z)"
)
_LINE = re.compile(r"[\s\ufeff]*[0-9]{9}\s([0-9A-Z]{3})(.{0,2}?)\s[A-Z](?:\s|\Z)(.*)", re.DOTALL)
_SUBFIELD = re.compile(r"\$\$([^$])")
_AFTER_GUIDE = re.compile(r"LDR   L [^\r\n]{24}([ \t]+)(?:[\r\n]|\Z)")


def split(chunks: Iterable[bytes]) -> Iterator[Piece]:
    return lines.split(chunks, _opens)


def _opens(line: bytes, first: bytes, _apart: bool) -> bool:
    match, opening = ZONE_LINE.match(line), ZONE_LINE.match(first)
    # Two files that were joined may use the same number: the tag that opened a record opens the next too.
    again = match and opening and match[0] == opening[0] and (b"FMT" in match[0] or b"LDR" in match[0])
    return bool(match and (not opening or match[1] != opening[1] or again))


def decode(text: str, first_line: int) -> Decoded:
    warnings: list[str] = []
    guide: str | None = None
    zones = []
    for _number, line in lines.unwrapped(
        lines.zone_lines(text, first_line, _AFTER_GUIDE), _LINE.match, warnings
    ):
        match = _LINE.match(line)
        assert match
        tag, marks, rest = match.groups()
        if tag == "LDR" and guide is None:
            guide = guides.checked(rest.replace("^", " "), warnings)
        elif tag < "010":
            zones.append(Zone(tag, text=rest.replace("^", " ")))
        else:
            before, *parts = _SUBFIELD.split(rest)
            # Aleph's own zones, such as FMT, have no subfields: that is no flaw.
            loose = lines.loose_text(tag, before, warnings if tag.isdigit() else [])
            indicators = re.sub(r"[#^\s]", " ", marks).ljust(2)
            zones.append(Zone(tag, indicators, (*loose, *map(Subfield, parts[::2], parts[1::2]))))
    guide = lines.missing_guide(warnings) if guide is None else guide
    return Decoded([Record(guide, tuple(zones))], tuple(warnings))
