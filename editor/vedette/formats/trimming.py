"""Text files whose blanks were trimmed or collapsed: restores those that are certain, warns of the others."""

from vedette.i18n import _
from vedette.record import Record, Zone
from vedette.record.dialect import Dialect, dialect_of

CODED_LENGTH = 10  # the length of $w, in which leading and trailing blanks are data
_BIBLIOGRAPHIC_008 = 46
_AUTHORITY_008 = 65  # in nearly all real records, but not all: so it is never padded
_COLLAPSED_008 = 44  # trimming alone leaves 45 characters
_IDENTIFIERS = ("001", "003", "005")


def restored(record: Record) -> Record:
    if record.is_authority or dialect_of(record) is not Dialect.INTERMARC:
        return record
    return Record(record.guide, tuple(map(_padded, record.zones)))


def is_collapsed(record: Record) -> bool:
    """Whether 008 has lost the runs of blanks that it always has, as it does on a web page."""
    coded = (record.control("008") or "").strip()
    short = " " in coded and len(coded) < _COLLAPSED_008
    return short and "  " not in coded and dialect_of(record) is Dialect.INTERMARC


def collapse_warning(record: Record) -> str:
    tags = dict.fromkeys(zone.tag for zone in record.zones if _has_positions(zone))
    if not tags:
        return _("its runs of blanks were collapsed, as on a web page; the Guide has been restored")
    message = _("its runs of blanks were collapsed, as on a web page, so positions may have moved in {tags}")
    return message.format(tags=", ".join(tags))


def _has_positions(zone: Zone) -> bool:
    if zone.text is not None:
        return zone.tag not in _IDENTIFIERS
    return any(len(value) < CODED_LENGTH for value in zone.values("w"))


def doubts(record: Record, guide_trimmed: bool, exported: bool) -> tuple[str, ...]:
    """Warnings about a record none of whose lines ends with a blank."""
    length = _AUTHORITY_008 if record.is_authority else _BIBLIOGRAPHIC_008
    # If the Guide ends with a letter, it cannot show trimming. A short 008 is then the only sign.
    short = not record.guide.endswith(" ") and 0 < len(record.control("008") or "") < length
    if exported and any(zone.subfields for zone in record.zones):  # this style ends each value with a blank
        return (_("its line ends seem trimmed, so blanks may be missing at the end of any zone"),)
    if not (guide_trimmed or (short and dialect_of(record) is Dialect.INTERMARC)):
        return ()
    tags = dict.fromkeys(zone.tag for zone in record.zones if _may_have_lost(zone, length))
    message = _("its line ends seem trimmed, so blanks may be missing at the end of {tags}")
    return (message.format(tags=", ".join(tags)),) if tags else ()


def _padded(zone: Zone) -> Zone:
    return (
        zone._replace(text=zone.text.ljust(_BIBLIOGRAPHIC_008)) if zone.tag == "008" and zone.text else zone
    )


def _may_have_lost(zone: Zone, length_of_008: int) -> bool:
    if zone.text is None:
        return any(code == "w" and len(value) < CODED_LENGTH for code, value in zone.subfields[-1:])
    return len(zone.text) < length_of_008 if zone.tag == "008" else zone.tag not in _IDENTIFIERS
