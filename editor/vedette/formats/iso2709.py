"""Reads ISO 2709. Records are found by their terminators, so one bad length costs no other record."""

import re
import struct
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import pairwise, repeat
from typing import NamedTuple

from vedette.formats import guessing, guides
from vedette.formats.charsets import listed, spelt
from vedette.formats.decoding import display_name
from vedette.formats.guessing import DecodedText, UsualEncoding
from vedette.formats.lines import loose_text
from vedette.formats.model import RECORD_LIMIT, RECORD_SIGN, Damaged, Piece, excerpt, other_format, too_large
from vedette.i18n import _
from vedette.record import Record, Subfield, Zone

_RECORD_END, _ZONE_END = b"\x1d", b"\x1e"
_GUIDE, _ENTRY = 24, 12
_PADDING = re.compile(rb"(?:[\r\n\t\x00\x1a\x1d]|\xef\xbb\xbf| ++(?=[0-9]{5}|[\r\n\x1d]|\Z))*+")
_RECORD_START = re.compile(rb"[0-9]{5}[a-z][ -~]{4}22[0-9]{5}[ -~]{3}45[ -~]{2}(?:[0-9]{12})++\x1e")
_TAGS = re.compile("(...).{9}", re.DOTALL).findall
_HASH_INDICATORS = re.compile("(?<![^\x1e])(?:#[^\x1e\x1f]|[^\x1e\x1f]#)\x1f")
_UNPRINTABLE = re.compile(rb"[^ -~]")
_SUBFIELDS = re.compile("\x1f([^\x1f])([^\x1f]*)").findall
# Builds a named tuple twice as fast as its own constructor. Reading spends most of its time on this.
_new = tuple.__new__
_AS_SUBFIELD = repeat(Subfield)


def split(chunks: Iterable[bytes]) -> Iterator[Piece]:
    offset, lead, rest, held = 0, b"", b"", b""
    for chunk in chunks:
        *parts, rest = (rest + chunk).split(_RECORD_END)
        for part in parts:
            data = part + _RECORD_END
            if held:
                if len(held) + len(data) <= _stated_length(held) and not _RECORD_START.search(data):
                    data = held + data
                else:
                    pieces, lead = _irregular(offset, lead, held)
                    yield from pieces
                    offset += len(held)
                held = b""
            if data.startswith(b"%05d" % len(data)):
                yield _new(Piece, (offset, lead, data, "", 0))
                lead = b""
            elif len(data) < _stated_length(data) and not part.endswith(_ZONE_END):
                held = data  # this end mark may be a stray byte in a value
                continue
            else:
                pieces, lead = _irregular(offset, lead, data)
                yield from pieces
            offset += len(data)
            if len(lead) > 4096:  # very long padding is dropped, so that it does not fill the memory
                lead = b""
        if len(rest) > RECORD_LIMIT:
            raise too_large(offset)
    for data in (held, rest):
        pieces, lead = _irregular(offset, lead, data)
        yield from pieces
        offset += len(data)
    yield Piece(offset, lead, b"")


def _stated_length(data: bytes) -> int:
    return int(data[:5]) if data[:5].isdigit() else 0


def _irregular(offset: int, lead: bytes, data: bytes) -> tuple[list[Piece], bytes]:
    """Separate a record from the padding before it, and split two records if the first lost its end mark.

    Returns the pieces, and the padding that belongs to none of them.
    """
    padding = _PADDING.match(data)
    assert padding
    start = padding.end()
    lead += data[:start]
    if start == len(data):
        return [], lead
    cuts = [start, len(data)]
    if not data.startswith(b"%05d" % (len(data) - start), start):
        cuts[1:1] = [match.start() for match in _RECORD_START.finditer(data, start + 1)]
        # A few stray bytes are not a record of their own: they are reported with the record that follows.
        if len(cuts) > 2 and cuts[1] - start < _GUIDE and not _stated_length(data[start : cuts[1]].ljust(5)):
            del cuts[1]
    return [Piece(offset + a, lead if a == start else b"", data[a:b]) for a, b in pairwise(cuts)], b""


class Undecoded(NamedTuple):
    """A record whose zones are not parsed yet, as ISO 2709 holds them. The fast check works on this.

    `body` is the text of all the zones, each with its end mark.
    """

    guide: str
    tags: list[str]
    texts: list[str]
    body: str
    attributes: tuple[tuple[str, str], ...] = ()  # of a record in XML

    def zone(self, index: int) -> Zone | None:
        """Parse one zone. None if `record` would give a warning for it."""
        warnings: list[str] = []
        zone = _zone(self.tags[index], self.texts[index], warnings)
        return None if warnings else zone

    def record(self, warnings: list[str]) -> Record:
        # The usual kind of zone is built in place, which spares a call for each.
        zones = [
            _new(Zone, (tag, text[:2], (*map(_new, _AS_SUBFIELD, _SUBFIELDS(text)),), None, False))
            if tag >= "010" and text.find("\x1f") == 2
            else _zone(tag, text, warnings)
            for tag, text in zip(self.tags, self.texts, strict=True)
        ]
        return Record(self.guide, tuple(zones), self.attributes)


def cut(data: bytes, usual: UsualEncoding, warnings: list[str]) -> tuple[Undecoded, DecodedText]:
    """Cut a record into zones and decode their text. Raises `Damaged` if they cannot be found."""
    guide, tags, fields = _fields(data, warnings)
    reading = guessing.read(_ZONE_END.join(fields), usual, data)
    body = reading.text
    if "#" in body:
        body = _HASH_INDICATORS.sub(lambda match: match[0].replace("#", " "), body)
    texts = body.split("\x1e") if fields else []
    if len(texts) != len(tags):
        raise Damaged(_("it is not in {encoding}").format(encoding=display_name(reading.encoding)))
    return _new(Undecoded, (guides.checked(guide, warnings), tags, texts, body + "\x1e", ())), reading


def _zone(tag: str, text: str, warnings: list[str]) -> Zone:
    if tag < "010" and tag.isdigit():
        return _new(Zone, (tag, "  ", (), text, False))
    subfields = (*map(_new, _AS_SUBFIELD, _SUBFIELDS(text)),)
    if text.find("\x1f") == 2:
        return _new(Zone, (tag, text[:2], subfields, None, False))
    head = text.partition("\x1f")[0]
    if len(head) < 2:
        warnings.append(_("zone {tag} lacks an indicator; a blank is used").format(tag=excerpt(tag)))
    elif len(head) > 2 and head[:2].strip("0123456789 #|"):
        head = "  " + head  # words, with no indicators before them
    return Zone(tag, head[:2].ljust(2), loose_text(tag, head[2:], warnings) + subfields)


def _fields(data: bytes, warnings: list[str]) -> tuple[str, list[str], list[bytes]]:
    if not data.startswith(b"%05d" % len(data)) or data[-1] != _RECORD_END[0]:
        data = _of_wrong_length(data, warnings)
    head, *fields = data.split(_ZONE_END)
    if not fields:
        is_other = not data[:5].isdigit() and RECORD_SIGN.search(data.rstrip(_RECORD_END))
        raise Damaged(other_format()) if is_other else _broken()
    if (last := fields.pop()) != _RECORD_END and last.strip(b"\x1d\r\n"):
        if not last.endswith(_RECORD_END) or not 0 <= _stated_length(data) - len(data) <= 1:
            raise Damaged(_("it is cut short"))
        warnings.append(_("its last zone has no end mark"))
        fields.append(last[:-1])
    if len(head) < _GUIDE or (len(head) - _GUIDE) % _ENTRY or not head.isascii():
        head = _mended_head(head, fields, warnings)
    text = head.decode()
    tags = _TAGS(text, _GUIDE)
    if len(tags) != len(fields):
        fields = _by_directory(text, data[len(head) + 1 :], len(fields), warnings)
    elif not _is_in_step(head, fields):
        fields = _in_directory_order(text, fields, warnings)
    if data.find(_RECORD_END, 0, -1) >= 0:
        fields = [_without_marks(field, warnings) for field in fields]
    return text[:_GUIDE], tags, fields


def _is_in_step(head: bytes, fields: list[bytes]) -> bool:
    """Whether the directory gives each zone the length and start that it has, in the order stored."""
    start = 0
    try:
        for field, place in zip(fields, _places(len(fields))(head, _GUIDE), strict=True):
            size = len(field) + 1
            if int(place) != size * 100_000 + start:
                return False
            start += size
    except ValueError:
        return False
    return True


@lru_cache(maxsize=256)
def _places(count: int) -> Callable[[bytes, int], tuple[bytes, ...]]:
    return struct.Struct("3x9s" * count).unpack_from


def _broken() -> Damaged:
    return Damaged(_("its Guide or its directory is broken"))


def _of_wrong_length(data: bytes, warnings: list[str]) -> bytes:
    """The record without what has slipped into it."""
    if not _stated_length(data) and (start := _RECORD_START.search(data, 1)) and start.start() < _GUIDE:
        stray, data = data[: start.start()], data[start.start() :]
        warnings.append(_("stray bytes stand before it ({bytes})").format(bytes=listed(stray)))
    stated, whole = _stated_length(data), data.endswith(_RECORD_END)
    if len(data) != stated and _has_break(data):
        # A transfer as text doubles the line breaks of values; a mail or an export adds its own.
        undoubled, joined = data.replace(b"\r\n", b"\n"), data.translate(None, b"\r\n")
        wrapped = len(joined) == _stated_length(joined) or _has_break(data.partition(_ZONE_END)[0])
        if len(undoubled) == stated or wrapped:
            warnings.append(_("line breaks had been put into it, and were taken out"))
            data = undoubled if len(undoubled) == stated else joined
    if not whole:
        warnings.append(_("its end-of-record mark is missing"))
    elif len(data) != _stated_length(data):
        message = _("its Guide gives a length of “{stated}”, but it has {count} bytes")
        warnings.append(message.format(stated=excerpt(data[:5].decode("latin-1")), count=len(data)))
    return data


def _has_break(data: bytes) -> bool:
    return b"\n" in data or b"\r" in data


def _mended_head(head: bytes, fields: list[bytes], warnings: list[str]) -> bytes:
    """The Guide and directory of a record whose Guide is not 24 plain characters."""
    length = len(head) - _ENTRY * len(fields)
    guide, directory = head[:length], head[length:]
    sizes = [directory[at + 3 : at + 7] for at in range(0, len(directory), _ENTRY)]
    tags_sound = directory.isalnum() and directory[:3].isdigit()
    if length < 12 or not tags_sound or sizes != [b"%04d" % (len(field) + 1) for field in fields]:
        raise _broken()
    if stray := b"".join(_UNPRINTABLE.findall(guide)):
        warnings.append(_("its Guide has stray bytes ({bytes})").format(bytes=listed(stray)))
        guide = guide.replace("\xa0".encode(), b" ")
        guide = _UNPRINTABLE.sub(b" " if len(guide) <= _GUIDE else b"", guide)
    text = guide.decode()
    if len(text) != _GUIDE:
        text = guides.checked(text, warnings)
    if len(text) != _GUIDE:
        raise _broken()
    return text.encode() + directory


def _by_directory(head: str, body: bytes, found: int, warnings: list[str]) -> list[bytes]:
    """The zones of a record that has lost an end mark, or gained one. Its directory must cover it exactly."""
    entries = [head[at + 3 : at + _ENTRY] for at in range(_GUIDE, len(head), _ENTRY)]
    if all(entry.isdigit() for entry in entries):
        spans = [(int(entry[4:]), int(entry[4:]) + int(entry[:4])) for entry in entries]
        starts, ends = [0, *sorted(end for _start, end in spans)], [*sorted(dict(spans)), len(body) - 1]
        if starts == ends:
            warnings.append(_("its end marks are misplaced; the zones were read by its directory"))
            fields = [body[start:end].removesuffix(_ZONE_END) for start, end in spans]
            return [_without_marks(field, warnings) for field in fields]
    message = _("its directory and its zones disagree (listed: {listed}, found: {found})")
    raise Damaged(message.format(listed=len(entries), found=found))


def _without_marks(field: bytes, warnings: list[str]) -> bytes:
    for mark in (_RECORD_END, _ZONE_END):
        if mark in field:
            warnings.append(_("a value holds an end mark, kept as {text}").format(text=spelt(mark)))
            field = field.replace(mark, spelt(mark).encode())
    return field


def _in_directory_order(head: str, fields: list[bytes], warnings: list[str]) -> list[bytes]:
    """Zones may be stored out of order; and some tools count characters where bytes are meant."""
    entries = [head[at + 3 : at + _ENTRY] for at in range(_GUIDE, len(head), _ENTRY)]
    stored, start = {}, 0
    for field in fields:
        stored[f"{len(field) + 1:04d}{start:05d}"] = field
        start += len(field) + 1
    if set(entries) == set(stored):
        return [stored[entry] for entry in entries]
    starts = [entry[4:].replace(" ", "0") for entry in entries]
    if not all(map(str.isdigit, starts)) or any(a >= b for a, b in pairwise(starts)):
        raise _broken()
    warnings.append(_("its directory gives wrong lengths; the zones were read by their end marks"))
    return fields
