"""A record as lines that are being typed, and those lines as a record."""

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import chain, compress, count
from operator import attrgetter, ne
from typing import NamedTuple

from vedette.checks.unfinished import FOR_GUIDE, fingerprint, held, holder
from vedette.errors import VedetteError
from vedette.formats.escapes import END, braced, unescape
from vedette.formats.text import parse_records, parse_zone, record_text, zone_line
from vedette.i18n import _
from vedette.record import BLANK_GUIDE, GUIDE_TAG, Record, Zone

CODE = re.compile(r"\$(?:\{[\w%.~-]*\}|[^\s$])")
_GUIDE_START = f"{GUIDE_TAG} "
# Direction marks, and what a text box would swallow or break a line on.
_UNSEEN = re.compile(r"[\x00-\x08\x0a-\x1f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufdd0\ufdd1\ufffc]")
_BARE_TAG = re.compile(r"\s*([0-9]{3})(?: ?([#0-9]{2}))?[\s$3]*")
_EMPTY_VALUE = re.compile(r"(\$\w)(?= \$|\Z)")


class TextLine(NamedTuple):
    """One line of the text view, and the zone or Guide that it stands for.

    An unfinished line has the zones, or the Guide, that stood on it when it could last be read.
    """

    text: str
    zones: tuple[Zone, ...] = ()
    guide: str | None = None
    unfinished: bool = False

    @property
    def stored(self) -> tuple[Zone, ...]:
        """What the record holds for this line."""
        if not self.unfinished:
            return self.zones
        replaces = fingerprint(self.zones) if self.guide is None else FOR_GUIDE
        return (*self.zones, holder(self.text, replaces))


def spelt_out(text: str) -> str:
    return _UNSEEN.sub(lambda match: braced(match[0]), text)


def lines_of(record: Record) -> list[TextLine]:
    guide = record_text(Record(record.guide)).rstrip("\n").removeprefix(_GUIDE_START)
    guide = guide.replace(braced(" "), " ").replace(" ", "#")
    lines = [TextLine(spelt_out(_GUIDE_START + guide), guide=record.guide)]
    for zone in record.zones:
        if unfinished := held(zone):
            _add_unfinished(lines, *unfinished)
        else:
            lines.append(line_of(zone))
    return lines


def line_of(zone: Zone) -> TextLine:
    # Put a space after the code of an empty subfield, ready for its value.
    return TextLine(spelt_out(_EMPTY_VALUE.sub(r"\1 ", zone_line(zone))), (zone,))


def record_of(lines: Sequence[TextLine], record: Record) -> Record:
    """A record always has a Guide: without a line for it, it keeps its own."""
    guide = next((line.guide for line in lines if line.guide is not None), record.guide)
    return replace(record, guide=guide, zones=tuple(chain.from_iterable(stored_by_line(lines))))


def stored_by_line(lines: Sequence[TextLine]) -> list[tuple[Zone, ...]]:
    return [line.stored if line.unfinished else line.zones for line in lines]


def changed_lines(old: Sequence[str], new: Sequence[str]) -> tuple[int, int, int]:
    """Where two texts first differ, then where they stop differing in the old one and in the new."""
    shortest = min(len(old), len(new))
    start = next(compress(count(), map(ne, old, new)), shortest)
    kept = min(next(compress(count(), map(ne, reversed(old), reversed(new))), shortest), shortest - start)
    return start, len(old) - kept, len(new) - kept


def bare_tag(line: TextLine) -> tuple[str, str] | None:
    """The tag and the indicators, if any, of an unfinished line that holds nothing else yet."""
    match = _BARE_TAG.fullmatch(line.text) if line.unfinished and line.guide is None else None
    return (match[1], (match[2] or "").replace("#", " ")) if match else None


def retyped(lines: Sequence[TextLine], texts: Sequence[str]) -> list[TextLine]:
    """The lines once they read `texts`. Only those that differ are read again."""
    before = list(map(attrgetter("text"), lines))
    first, last, new_last = changed_lines(before, texts)
    result, touched, typed = list(lines[:first]), lines[first:last], texts[first:new_last]
    matcher = SequenceMatcher(None, before[first:last], typed, autojunk=False)
    for kind, start, end, new_start, new_end in matcher.get_opcodes():
        old = touched[start:end]
        result += old if kind == "equal" else _read_all(old, typed[new_start:new_end])
    result += lines[last:]
    # A second Guide, as in a second pasted record, must not vanish.
    guides = [at for at, line in enumerate(result) if line.guide is not None]
    for at in guides[1:]:
        result[at] = TextLine(result[at].text, result[at].zones, unfinished=True)
    return result


def trouble(line: TextLine) -> str:
    """Why a line is unfinished, and what is kept meanwhile."""
    if line.guide is not None:
        return _("Unfinished line: the Guide is 000 and 24 characters. Until then it stays as it was.")
    if line.text.startswith(_GUIDE_START):
        return _("Unfinished line: a record has one Guide, of 24 characters.")
    text = _("Unfinished line: type a tag, two indicators, then $, a code and a value.")
    kept = [_("Kept meanwhile: {zone}").format(zone=zone_line(zone)[:90]) for zone in line.zones[:2]]
    return "\n".join([text, *kept])


def _add_unfinished(lines: list[TextLine], text: str, replaces: str) -> None:
    line = TextLine(spelt_out(text), unfinished=True)
    if replaces == FOR_GUIDE and len(lines) == 1 and not lines[0].unfinished:
        lines[0] = line._replace(guide=lines[0].guide)
        return
    counted = re.match("[0-9]{1,5}(?=-)", replaces)
    start = len(lines) - int(counted[0]) if counted else 0
    if start > 0 and not any(other.unfinished for other in lines[start:]):
        zones = tuple(zone for other in lines[start:] for zone in other.zones)
        if fingerprint(zones) == replaces:
            lines[start:] = [line._replace(zones=zones)]
            return
    lines.append(line)


def _read_all(old: Sequence[TextLine], texts: Sequence[str]) -> list[TextLine]:
    """Read changed lines. Each replaces the old line of the same rank; the last replaces the rest."""
    old, rank, lines = [line for line in old if line.text.strip()], 0, []
    last = sum(bool(text.strip()) for text in texts) - 1
    for text in texts:
        if text.strip():
            lines.append(_read(text, old[rank:] if rank == last else old[rank : rank + 1]))
            rank += 1
        else:
            lines.append(TextLine(text))
    return lines


def _read(text: str, old: Sequence[TextLine]) -> TextLine:
    kept = tuple(zone for line in old for zone in line.zones)
    if (guide := _guide(text)) is not None:
        return TextLine(text, guide=guide)
    if zone := _zone(text, kept):
        return TextLine(text, (zone,))
    return TextLine(text, kept, next((line.guide for line in old if line.guide is not None), None), True)


def _guide(text: str) -> str | None:
    if not text.startswith(_GUIDE_START):
        return None
    # Padding a Guide that lacks a character would shift its positions, unless only end blanks were cut.
    rest = text.removeprefix(_GUIDE_START)
    missing = len(BLANK_GUIDE) - len(unescape(rest))
    if not rest.endswith(END) and missing > (2 if " " in rest and "#" not in rest else 0):
        return None
    try:
        return parse_records(text)[0].guide
    except VedetteError:
        return None


def _zone(text: str, kept: Sequence[Zone]) -> Zone | None:
    try:
        zone = parse_zone(text)
    except VedetteError:
        return None
    draft = any(old.draft for old in kept)
    # A tag with no text is still being typed, so it must not replace the zone that was there.
    if _has_text(zone) or (draft and zone.subfields and not any(map(_has_text, kept))):
        return zone._replace(draft=draft)
    return None


def _has_text(zone: Zone) -> bool:
    return bool(zone.text) or any(value for _code, value in zone.subfields)
