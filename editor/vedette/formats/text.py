"""The text form: a zone a line. Writes the manuals' style; reads that and the export style."""

import re
from collections.abc import Iterable
from urllib.parse import quote, unquote

from vedette.errors import VedetteError
from vedette.formats import guides
from vedette.formats.double_encoding import stripped
from vedette.formats.escapes import END, ESCAPE, braced, escape, escape_control, unescape
from vedette.formats.lines import Line, loose_text, missing_guide, no_zone, numbered, unpadded, unwrapped
from vedette.formats.model import Damaged, Decoded, excerpt
from vedette.formats.text_split import split
from vedette.formats.trimming import CODED_LENGTH, collapse_warning, doubts, is_collapsed, restored
from vedette.i18n import _
from vedette.record import Record, Subfield, Zone

__all__ = ["decode", "escape", "parse_records", "parse_zone", "record_text", "zone_line"]

_LINE = re.compile(r"[\s\ufeff]*(?:([0-9]{3})(?![0-9])|\{([\w%.~-]*)\}|\[([\w%.~-]*)\])(.*)", re.DOTALL)
_INDICATOR = re.compile(rf"{ESCAPE}|.")
_CODE = r"(\{[\w%.~-]*\}|[^\s$])"
_AFTER_BLANK = re.compile(rf"(?:\A|\s)\${_CODE}")
_SPACED = re.compile(rf"(?:\A|\s|(?=\$[a-z]\s))\${_CODE}")
_COMPACT = re.compile(rf"\${_CODE}")
_GLUED = re.compile(r"(?:\A|\s)\$[^\s${]\S")
# Fast paths for the most common kinds of line. They give the same result as the full parser.
_PLAIN = re.compile(r"(?!00)[0-9]{3} [#0-9]{2}(?: \$\w [^\s$][^$]*(?<!\s))+")
_PLAIN_CONTROL = re.compile(r"00[1-9] [!-z][ -z]*")
_ODD_BLANK = re.compile(r"[^\S ]")
_new = tuple.__new__  # builds a named tuple twice as fast as its own constructor
_EXPORT_GAP = "    "
_GUIDE_LENGTH = guides.LENGTH
# The end of a wrapped line may pass for a tag and indicators: `120 p. $d 21 cm`, or `120 cm`.
_ABBREVIATION = re.compile(r"\s*(?!00)[0-9]{3} [a-z]\.")
_NO_INDICATORS = re.compile(r"\s*[0-9]{3}(?: [^\W\d_]{1,2})?(?: \$|\s*\Z)")
_NO_CODE = re.compile(r"\s*(?!00)([0-9]{3})\s+([0-9]#|#[0-9#])\s+([^$]+)(.*)")


def zone_line(zone: Zone) -> str:
    """
    >>> zone_line(Zone("245", "1 ", (Subfield("a", "Le port"),)))
    '245 1# $a Le port'
    """
    numeric = len(zone.tag) == 3 and zone.tag.isascii() and zone.tag.isdigit()
    if zone.text is not None:
        if numeric and "000" < zone.tag < "010":
            return f"{zone.tag} {_control_text(zone.text)}"
        return f"{{{_quoted(zone.tag)}}} {escape_control(zone.text)}"
    tag = zone.tag if numeric and zone.tag >= "010" else f"[{_quoted(zone.tag)}]"
    words = [tag, "".join(map(_indicator_text, zone.indicators.ljust(2)))]
    for code, value in zone.subfields:
        words.append("$" + (code if len(code) == 1 and code.isalnum() else f"{{{_quoted(code)}}}"))
        if value:
            words.append(escape(value))
    return " ".join(words)


def record_text(record: Record) -> str:
    """The Guide and the zones, each line ended."""
    guide = _control_text(record.guide).replace("#", braced("#"))
    if len(record.guide) != _GUIDE_LENGTH:
        guide += END
    return "\n".join([f"000 {guide}", *map(zone_line, record.zones), ""])


def parse_zone(line: str) -> Zone:
    line = line.strip("\r\n")
    zone = None if "\n" in line or "\r" in line else _zone(line, exported=False)
    if zone is None:
        raise VedetteError(_("“{text}” is not a zone.").format(text=excerpt(line)))
    return zone


def parse_records(text: str) -> list[Record]:
    """The records of a text, typed or pasted. A line that is no zone is refused by its number."""
    pieces = [piece for piece in split([text.encode(errors="replace")]) if piece.data]
    try:
        if text.strip() and not pieces:
            raise no_zone(1, text.strip())
        return [decode(piece.data.decode(), piece.line, strict=True).records[0] for piece in pieces]
    except Damaged as error:
        raise VedetteError(_("The text cannot be read: {reason}.").format(reason=error)) from None


def decode(text: str, first_line: int, *, strict: bool = False) -> Decoded:
    """One record. Unless `strict`, a line that is no zone is joined to the one above, with a warning."""
    warnings: list[str] = []
    lines = numbered(text, first_line)
    match = _LINE.match(lines[0][1]) if lines else None
    if not match or match[1] != "000":
        record = Record(missing_guide(warnings), _zones(lines, False, strict, warnings))
        return Decoded([record], tuple(warnings))
    guide, surplus, shifted = _guide(match[4])
    guides.checked(guide, warnings)
    lines = unpadded(lines[1:], surplus)
    exported = _blanks(match[4]).startswith(_EXPORT_GAP)
    record = Record(guide, _zones(lines, exported, strict, warnings))
    if shifted or is_collapsed(record):
        return Decoded([record], (*warnings, collapse_warning(record)))
    if surplus < 0:
        record = restored(record)
    if not (any(line[-1].isspace() for _number, line in lines) or match[4][-1:].isspace()):
        warnings += doubts(record, surplus < 0, exported)
    return Decoded([record], tuple(warnings))


def _zones(lines: list[Line], exported: bool, strict: bool, warnings: list[str]) -> tuple[Zone, ...]:
    def read(line: str, warnings: list[str]) -> Zone | None:
        if _ABBREVIATION.match(line):
            return None
        return _zone(line, exported) or _without_code(line, exported, warnings)

    found = [_zone(line, exported) for _number, line in lines]
    if not strict and not all(zone and not zone.indicators.islower() for zone in found):
        lines = unwrapped(lines, lambda line: read(line, []), warnings)
        found = [read(line, warnings) for _number, line in lines]
    zones: list[Zone] = []
    for (number, line), zone in zip(lines, found, strict=True):
        if zone is None:
            raise no_zone(number, line)
        if zones and zone.tag < zones[-1].tag and _NO_INDICATORS.match(line):
            message = _("line {line} was read as zone {tag}, but may be the end of the line above")
            warnings.append(message.format(line=number, tag=zone.tag))
        zones.append(zone)
    return tuple(zones)


def _without_code(line: str, exported: bool, warnings: list[str]) -> Zone | None:
    match = _NO_CODE.match(line)
    zone = match and _zone(f"{match[1]} {match[2]} {match[4]}", exported)
    if not (match and zone):
        return None
    return zone.with_subfields((*loose_text(zone.tag, unescape(match[3]), warnings), *zone.subfields))


def _quoted(name: str) -> str:
    return quote(name, safe="", errors="surrogatepass")


def _control_text(value: str) -> str:
    text = escape_control(value)
    # A first blank would be taken for the gap after the tag.
    return braced(" ") + text[1:] if text.startswith(" ") else text


def _indicator_text(indicator: str) -> str:
    if indicator == " ":
        return "#"
    return indicator if indicator.isalnum() or indicator in "|-" else braced(indicator)


def _blanks(text: str) -> str:
    return text if text.isprintable() else _ODD_BLANK.sub(" ", text)


def _guide(rest: str) -> tuple[str, int, bool]:
    """The Guide; how many blanks too many its line had, negative if trimmed; whether it was shifted."""
    rest = _blanks(rest).replace("#", " ")
    text = rest.lstrip(" ")
    if len(rest) - len(text) > 5:  # the record's length, five positions, was left blank
        text = " " * 5 + text
    if text.rstrip(" ").endswith(END):
        return unescape(text.rstrip(" ")), 0, False
    text = unescape(text)
    guide = text.rstrip(" ").ljust(_GUIDE_LENGTH)
    if len(guide) > _GUIDE_LENGTH:
        raise Damaged(_("its Guide has {count} characters instead of 24").format(count=len(guide)))
    whole = guides.realigned(text).ljust(_GUIDE_LENGTH) if len(text) < _GUIDE_LENGTH else guide
    return whole, len(text) - _GUIDE_LENGTH, whole != guide


def _zone(line: str, exported: bool) -> Zone | None:
    if _PLAIN.fullmatch(line):
        subfields = [_new(Subfield, (part[0], unescape(part[2:]))) for part in line[8:].split(" $")]
        return _new(Zone, (line[:3], line[4:6].replace("#", " "), tuple(subfields), None, False))
    if _PLAIN_CONTROL.fullmatch(line):
        return _new(Zone, (line[:3], "  ", (), line[4:], False))
    match = _LINE.match(line)
    if not match or match[1] == "000":
        return None
    tag, control_tag, data_tag, rest = match.groups()
    if control_tag is not None:
        return Zone(unquote(control_tag), text=unescape(_blanks(rest)[1:]))
    if tag is None:
        return _data_zone(unquote(data_tag), rest, exported)
    if tag >= "010":
        return _data_zone(tag, rest, exported)
    rest = _blanks(rest)
    if rest[:1].strip():
        return None
    return Zone(tag, text=unescape(rest[4:] if rest.startswith(_EXPORT_GAP) else rest.lstrip(" ")))


def _data_zone(tag: str, rest: str, exported: bool) -> Zone | None:
    head, dollar, body = rest.partition("$")
    indicators = _indicators(_blanks(head))
    if indicators is None:
        return None
    if not dollar:
        return Zone(tag, indicators)
    body = dollar + body
    glued, padded = bool(_GLUED.search(body)), body[-1].isspace()
    exported = exported or (glued and "  " in head)
    if "#" not in head and glued + padded + exported >= 2:
        parts = _AFTER_BLANK.split(body[:-1] if padded else body)
        values: Iterable[str] = parts[2::2]
    else:
        parts = (_COMPACT if _GLUED.match(body) else _SPACED).split(body)
        values = map(_typed_value, parts[1::2], parts[2::2])
    if parts[0]:
        return None
    codes = (unquote(code[1:-1]) if len(code) > 1 else code for code in parts[1::2])
    return Zone(tag, indicators, tuple(map(Subfield, codes, map(unescape, values))))


def _typed_value(code: str, text: str) -> str:
    if code == "w" and len(text) == 1 + CODED_LENGTH and text[0].isspace() and "{" not in text:
        return text[1:]
    return stripped(text)


def _indicators(head: str) -> str | None:
    marks = _INDICATOR.findall(head.replace(" ", ""))
    # Only one indicator is written: its column tells whether it is the first or the second.
    if len(marks) == 1:
        marks = [" ", *marks] if head.startswith("  ") else [*marks, " "]
    if len(marks) > 2:
        return None
    return "".join(" " if mark in ("#", "_", "\\", ".") else unescape(mark) for mark in marks).ljust(2)
