"""Reads ISO 2709. Records are found by their terminators, so one bad length costs no other record."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise, repeat
from typing import NamedTuple

from vedette.formats import iso5426
from vedette.formats.decoding import ISO5426, UTF8, display_name, is_utf8, legacy_encoding, mostly_utf8
from vedette.formats.model import RECORD_LIMIT, Damaged, Decoded, Piece, excerpt, too_large, utf8
from vedette.i18n import _
from vedette.record import Record, Subfield, Zone

_RECORD_END, _ZONE_END = b"\x1d", b"\x1e"
_GUIDE, _ENTRY = 24, 12
_PADDING = re.compile(rb"(?:[\r\n\t\x00\x1a\x1d]|\xef\xbb\xbf| ++(?=[0-9]{5}|[\r\n\x1d]|\Z))*+")
_RECORD_START = re.compile(rb"[0-9]{5}[a-z][ -~]{4}22[0-9]{5}[ -~]{3}45[ -~]{2}(?:[0-9]{12})++\x1e")
_SUBFIELDS = re.compile("\x1f([^\x1f])([^\x1f]*)").findall
# Builds a named tuple twice as fast as its own constructor. Reading spends most of its time on this.
_new = tuple.__new__
_AS_SUBFIELD = repeat(Subfield)


def split(chunks: Iterable[bytes]) -> Iterator[Piece]:
    offset, lead, rest = 0, b"", b""
    for chunk in chunks:
        *parts, rest = (rest + chunk).split(_RECORD_END)
        for part in parts:
            data = part + _RECORD_END
            if data.startswith(b"%05d" % len(data)):
                yield _new(Piece, (offset, lead, data, "", 0))
                lead = b""
            else:
                pieces, lead = _irregular(offset, lead, data)
                yield from pieces
            offset += len(data)
            if len(lead) > 4096:  # very long padding is dropped, so that it does not fill the memory
                lead = b""
        if len(rest) > RECORD_LIMIT:
            raise too_large(offset)
    pieces, lead = _irregular(offset, lead, rest)
    yield from pieces
    yield Piece(offset + len(rest), lead, b"")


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
    return [Piece(offset + a, lead if a == start else b"", data[a:b]) for a, b in pairwise(cuts)], b""


def decode(data: bytes, encoding: str | None, forced: bool) -> Decoded:
    """Decode one record.

    If `forced`, the user chose `encoding`. Otherwise it was guessed from the start of the file, and this
    record may turn out to be in another.
    """
    warnings: list[str] = []
    guide, tags, fields = _fields(data, warnings)
    texts = _texts(data, fields, encoding, forced, warnings)
    zones = tuple(map(_zone, tags, texts, repeat(warnings)))
    return Decoded([Record(guide, zones)], tuple(warnings))


class Undecoded(NamedTuple):
    """A well-formed record whose zones are not parsed yet, for the fast check.

    `body` is the text of all the zones, each with its end mark.
    """

    guide: str
    tags: list[str]
    texts: list[str]
    body: str

    def zone(self, index: int) -> Zone | None:
        """Parse one zone. None if `decode` would give an error or a warning for it."""
        warnings: list[str] = []
        try:
            zone = _zone(self.tags[index], self.texts[index], warnings)
        except Damaged:
            return None
        return None if warnings else zone


def undecoded(data: bytes, encoding: str | None, forced: bool) -> Undecoded | None:
    """Cut a record into zones without parsing them. None if it is irregular or damaged."""
    warnings: list[str] = []
    try:
        guide, tags, fields = _fields(data, warnings)
        texts = _texts(data, fields, encoding, forced, warnings)
    except Damaged:
        return None
    return None if warnings else Undecoded(guide, tags, texts, "\x1e".join(texts) + "\x1e")


def _zone(tag: str, text: str, warnings: list[str]) -> Zone:
    if tag < "010" and tag.isdigit():
        return _new(Zone, (tag, "  ", (), text, False))
    indicators = text[:2] if text.find("\x1f") == 2 else _odd_indicators(tag, text, warnings)
    return _new(Zone, (tag, indicators, tuple(map(_new, _AS_SUBFIELD, _SUBFIELDS(text))), None, False))


def _fields(data: bytes, warnings: list[str]) -> tuple[str, list[str], list[bytes]]:
    head, *fields = data.split(_ZONE_END)
    if not fields or len(head) < _GUIDE or (len(head) - _GUIDE) % _ENTRY or not head.isascii():
        raise Damaged(_("its Guide or its directory is broken"))
    if fields.pop().strip(b"\x1d\r\n"):
        raise Damaged(_("it is cut short"))
    text = head.decode()
    if not data.endswith(_RECORD_END):
        warnings.append(_("its end-of-record mark is missing"))
    elif not data.startswith(b"%05d" % len(data)):
        message = _("its Guide gives a length of “{stated}”, but it has {count} bytes")
        warnings.append(message.format(stated=excerpt(text[:5]), count=len(data)))
    tags = [text[at : at + 3] for at in range(_GUIDE, len(text), _ENTRY)]
    if len(tags) != len(fields):
        message = _("its directory and its zones disagree (listed: {listed}, found: {found})")
        raise Damaged(message.format(listed=len(tags), found=len(fields)))
    at, start = _GUIDE + 3, 0
    try:
        for field in fields:
            size = len(field) + 1
            if int(text[at : at + 9]) != size * 100_000 + start:
                raise ValueError
            at += _ENTRY
            start += size
    except ValueError:
        fields = _in_directory_order(text, fields, warnings)
    return text[:_GUIDE], tags, fields


def _in_directory_order(head: str, fields: list[bytes], warnings: list[str]) -> list[bytes]:
    """Zones may be stored out of order; and some tools count characters where bytes are meant."""
    entries = [head[at + 3 : at + _ENTRY] for at in range(_GUIDE, len(head), _ENTRY)]
    stored, start = {}, 0
    for field in fields:
        stored[f"{len(field) + 1:04d}{start:05d}"] = field
        start += len(field) + 1
    if set(entries) == set(stored):
        return [stored[entry] for entry in entries]
    if not all(entry.isdigit() for entry in entries) or any(a[4:] >= b[4:] for a, b in pairwise(entries)):
        raise Damaged(_("its Guide or its directory is broken"))
    warnings.append(_("its directory gives wrong lengths; the zones were read by their end marks"))
    return fields


def _texts(
    data: bytes, fields: list[bytes], usual: str | None, forced: bool, warnings: list[str]
) -> list[str]:
    if not fields:
        return []
    body = _ZONE_END.join(fields)
    if not forced or usual == UTF8:
        try:
            return body.decode().split("\x1e")
        except UnicodeDecodeError:
            if forced or mostly_utf8(body):
                utf8(data)
    encoding = usual if usual and (forced or usual != UTF8) else legacy_encoding(body)
    if encoding == ISO5426:
        text, unread = iso5426.decode(body)
    else:
        text = body.decode(encoding, "backslashreplace")
        unread = b"" if text == body.decode(encoding, "ignore") else body
        if unread or text.count("\x1e") != len(fields) - 1:
            raise Damaged(_("it is not in {encoding}").format(encoding=display_name(encoding)))
    if usual == UTF8:
        if unread:
            utf8(data)
        warnings.append(
            _("it is not in UTF-8, and was read as {encoding}").format(encoding=display_name(encoding))
        )
    texts = text.split("\x1e")
    if unread:
        warnings.extend(_unread(data, fields))
    return texts


def _unread(data: bytes, fields: list[bytes]) -> Iterator[str]:
    message = _("zone {tag} has bytes that ISO 5426 does not define ({bytes}); they are kept in the text")
    for index, field in enumerate(fields):
        if unread := iso5426.decode(field)[1]:
            tag = data[_GUIDE + index * _ENTRY :][:3].decode()
            yield message.format(tag=tag, bytes=" ".join(f"0x{byte:02X}" for byte in dict.fromkeys(unread)))


def _odd_indicators(tag: str, text: str, warnings: list[str]) -> str:
    indicators = text.partition("\x1f")[0]
    if len(indicators) > 2:
        raise Damaged(_("zone {tag} has text outside its subfields").format(tag=excerpt(tag)))
    if len(indicators) < 2:
        warnings.append(_("zone {tag} lacks an indicator; a blank is used").format(tag=excerpt(tag)))
    return indicators.ljust(2)


def usual_encoding(head: bytes) -> str | None:
    """What most of a file's first records are in; None while all are ASCII."""
    records = [part for part in head.split(_RECORD_END)[:-1] or [head] if not part.isascii()]
    if not records:
        return None
    others = [part for part in records if not is_utf8(part) and not mostly_utf8(part)]
    return legacy_encoding(b"".join(others)) if len(others) > len(records) / 2 else UTF8
