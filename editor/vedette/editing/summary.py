"""What tells records apart in a list, and what a search of the list looks through."""

import re

from vedette.record import Record, Zone
from vedette.record.display import shown, title_of

_MAIN_AUTHORS, _OTHER_AUTHORS = ("100", "110", "101", "111"), ("700", "710")
# Main headings, subjects and added headings; in an authority, also the rejected forms.
_HEADING_BLOCKS, _AUTHORITY_BLOCKS = "167", "14"
_NUMBERS = ("010", "039")  # the first and last tags of standard numbers
_FIRST_DATE = slice(8, 12)  # in 008
_YEAR = re.compile(r"(?<!\d)[12]\d{3}(?!\d)")


def author_of(record: Record) -> str:
    """The main author, or else the first one named: `Verne, Jules`."""
    zone = next(filter(None, map(record.first, (*_MAIN_AUTHORS, *_OTHER_AUTHORS))), None)
    if zone is None or record.is_authority:
        return ""
    return ", ".join(shown(part) for part in (zone.first("a"), zone.first("m")) if part)


def year_of(record: Record) -> str:
    """The year of publication, from the coded data or else from the imprint."""
    if record.is_authority:
        return ""
    coded = (record.control("008") or "")[_FIRST_DATE]
    imprint = record.first("260")
    found = _YEAR.search(" ".join([coded, *(imprint.values("d") if imprint else ())]))
    return found[0] if found else ""


def filing_title(record: Record) -> str:
    """The title without the article that its filing bar sets aside: `Le |port` files as `port`."""
    zone = None if record.is_authority else record.first("245")
    _article, bar, rest = ((zone and zone.first("a")) or "").partition("|")
    return shown(rest) if bar else title_of(record)


def access_words(record: Record) -> str:
    """The words of the title, the authors and the subjects."""
    blocks = _AUTHORITY_BLOCKS if record.is_authority else _HEADING_BLOCKS
    zones = (zone for zone in record.zones if zone.tag[:1] in blocks or zone.tag == "245")
    return " ".join([title_of(record), *(value for zone in zones for value in _words(zone))])


def standard_numbers(record: Record) -> list[str]:
    """ISBN, ISSN and their like, as `compact` writes them."""
    zones = (zone for zone in record.zones if _NUMBERS[0] <= zone.tag <= _NUMBERS[1])
    return [compact(value) for zone in zones for _code, value in zone.subfields]


def compact(number: str) -> str:
    return number.replace("-", "").replace(" ", "").upper()


def _words(zone: Zone) -> list[str]:
    return [value for code, value in zone.subfields if code.isalpha() and code != "w"]
