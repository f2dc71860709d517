"""Text files whose trailing blanks were trimmed: restores those that are certain, warns of the others."""

from vedette.i18n import _
from vedette.record import Record, Zone
from vedette.record.dialect import Dialect, dialect_of

CODED_LENGTH = 10  # the length of $w, in which leading and trailing blanks are data
_BIBLIOGRAPHIC_008 = 46
_AUTHORITY_008 = 65  # in nearly all real records, but not all: so it is never padded
_IDENTIFIERS = ("001", "003", "005")


def restored(record: Record) -> Record:
    if record.is_authority or dialect_of(record) is not Dialect.INTERMARC:
        return record
    return Record(record.guide, tuple(map(_padded, record.zones)))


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
