"""The only module that knows pymarc. It decodes MARC-8, and writes ISO 2709 where that is safe."""

import re
from typing import TYPE_CHECKING

from vedette.formats import guides
from vedette.formats.model import Unfit
from vedette.i18n import _
from vedette.record import Record, Subfield, Zone

if TYPE_CHECKING:
    import pymarc

ZONE_LIMIT, RECORD_LIMIT = 9_999, 99_999
_RESERVED = re.compile("[\x1d-\x1f\ud800-\udfff]")


def to_pymarc(record: Record) -> "pymarc.Record":
    import pymarc

    # Set up so, and with the Guide assigned afterwards, pymarc leaves positions 09 and 20-23 alone.
    result = pymarc.Record(to_unicode=False, force_utf8=True)
    result.leader = pymarc.Leader(record.guide.ljust(24))
    for zone in record.zones:
        if zone.text is not None:
            result.fields.append(pymarc.Field(zone.tag, data=zone.text))
        else:
            subfields = [pymarc.Subfield(*subfield) for subfield in zone.subfields]
            result.fields.append(pymarc.Field(zone.tag, pymarc.Indicators(*zone.indicators), subfields))
    return result


def from_pymarc(record: "pymarc.Record") -> Record:
    return Record(str(record.leader), tuple(map(_zone_of, record.fields)))


def marc8_latin() -> dict[int, str]:
    """The upper half of MARC-8's usual character set, by byte."""
    from pymarc.marc8_mapping import CODESETS

    return {byte: chr(code) for byte, (code, _combines) in CODESETS[0x45].items()}


def marc8_text(data: bytes) -> str | None:
    """A value that switches between scripts. None if pymarc cannot read all of it."""
    import pymarc

    try:
        text: str = pymarc.marc8_to_unicode(data, hide_utf8_warnings=True)
    except UnicodeDecodeError:
        return None
    # pymarc puts a space for each character that it does not know.
    return text if text.count(" ") <= data.count(b" ") else None


def encode(record: Record) -> bytes:
    if not record.guide or len(record.guide) > 24 or not _plain(record.guide):
        raise Unfit(record, None, _("ISO 2709 needs a Guide of 24 plain characters"))
    size = 26
    for zone in record.zones:
        if reason := _fault(zone):
            raise Unfit(record, zone.tag, reason)
        size += 12 + _size(record, zone)
        if size > RECORD_LIMIT:
            raise Unfit(record, zone.tag, _("here the record passes the 99,999 bytes that ISO 2709 allows"))
    return to_pymarc(record.with_guide(guides.for_iso2709(record))).as_marc()


def _zone_of(field: "pymarc.Field") -> Zone:
    if not all(
        isinstance(value, str) for value in (field.data or "", *(each.value for each in field.subfields))
    ):
        raise TypeError(f"zone {field.tag} holds bytes: let pymarc decode it, with to_unicode=True")
    if field.control_field:
        return Zone(field.tag, text=field.data or "")
    subfields = tuple(Subfield(code, value) for code, value in field.subfields)
    return Zone(field.tag, field.indicator1 + field.indicator2, subfields)


def _plain(text: str) -> bool:
    return text.isascii() and text.isprintable()


def holds_code(code: str) -> bool:
    return len(code) == 1 and " " <= code <= "~"


def _fault(zone: Zone) -> str | None:
    if len(zone.tag) != 3 or not _plain(zone.tag):
        return _("ISO 2709 needs a tag of three plain characters")
    if zone.is_control != (zone.tag < "010" and zone.tag.isdigit()):
        return _("in ISO 2709, zones 000 to 009 are control zones, and no others are")
    if len(zone.indicators) != 2 or not _plain(zone.indicators):
        return _("ISO 2709 needs two plain characters as indicators")
    for code, _value in zone.subfields:
        if not holds_code(code):
            return _("ISO 2709 cannot hold the subfield code “{code}”").format(code=code)
    return None


def _size(record: Record, zone: Zone) -> int:
    text = zone.text if zone.text is not None else "".join([value for _code, value in zone.subfields])
    if reserved := _RESERVED.search(text):
        reason = _("ISO 2709 cannot hold the character U+{code:04X}")
        raise Unfit(record, zone.tag, reason.format(code=ord(reserved[0])))
    size = len(text.encode()) + (1 if zone.is_control else 3 + 2 * len(zone.subfields))
    if size > ZONE_LIMIT:
        reason = _("the zone has {count} bytes, and ISO 2709 allows 9,999")
        raise Unfit(record, zone.tag, reason.format(count=size))
    return size
