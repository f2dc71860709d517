"""The positions of the Guide that describe the record's structure, and Guides that have lost blanks."""

import re

from vedette.i18n import _
from vedette.record import Record
from vedette.record.dialect import Dialect, dialect_of

LENGTH = 24
# `22` at 10-11 and `45` at 20-21 are in every Guide, so they show where blanks have gone.
_ANCHORED = re.compile(r"([0-9]{5}| {0,5})([a-z].{0,4}?)22([0-9]{5}| {1,5})(.{0,3}?)45(.{0,2}?) *")


def realigned(guide: str) -> str:
    """The Guide with the blanks that were collapsed or trimmed. Unchanged if they cannot be placed.

    >>> realigned("00400c0 m 2200027 45a")
    '00400c0 m 2200027   45a '
    """
    match = None if len(guide) == LENGTH else _ANCHORED.fullmatch(guide)
    if not match:
        return guide
    size, kind, base, choices, material = match.groups()
    return f"{size:5}{_widened(kind, 5)}22{base:5}{_widened(choices, 3)}45{material:2}"


def _widened(part: str, width: int) -> str:
    before, blank, after = part.partition(" ")
    return before + blank + " " * (width - len(part)) + after


def checked(guide: str, warnings: list[str]) -> str:
    """The Guide as it is to be read. What is wrong with it is added to `warnings`."""
    if is_regular(guide) or not guide:  # Intermarc-NG has none
        return guide
    whole = realigned(guide)
    if len(whole) != LENGTH:
        warnings.append(_("its Guide has {count} characters instead of 24").format(count=len(guide)))
    elif whole != guide:
        message = _("its Guide has {count} characters instead of 24, and was read as “{guide}”")
        warnings.append(message.format(count=len(guide), guide=whole.replace(" ", "#")))
    elif whole[10:12] + whole[20:22] != "2245":
        warnings.append(_("its Guide should have 22 at positions 10-11, and 45 at 20-21"))
    else:
        warnings.append(_("its Guide has 0 in place of the material (position 22): MARC 21 tools do this"))
    return whole


# A 0 at position 22 is right in MARC 21 and UNIMARC (a letter at 06), and may be in an authority (`a` at 08).
is_regular = re.compile(r"(?:(?!.{22}0)|(?=.{6}[a-z]|.{8}a)).{10}22.{8}45..", re.DOTALL).fullmatch


def for_iso2709(record: Record) -> str:
    """The Guide, made to describe what we write: two indicators, codes of one character, and UTF-8."""
    guide = realigned(record.guide).ljust(LENGTH)
    coding, last = guide[9], guide[22]
    if (dialect := dialect_of(record)) is not Dialect.INTERMARC and last.isdigit():
        last = "0"
    if dialect is Dialect.MARC21 and coding == " " and not _is_ascii(record):
        coding = "a"  # a blank would announce MARC-8
    return f"{guide[:9]}{coding}22{guide[12:20]}45{last}{guide[23]}"


def _is_ascii(record: Record) -> bool:
    return all(value.isascii() for zone in record.zones for _code, value in zone.subfields)
