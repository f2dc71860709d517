"""Turns a piece of a file into records, and names each flaw that was met."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from vedette.formats import double_encoding, guessing, iso2709, text
from vedette.formats.charsets import listed, spelt
from vedette.formats.decoding import UTF8, display_name
from vedette.formats.guessing import DecodedText, UsualEncoding
from vedette.formats.model import Damaged, Decoded, Entry, Foreign, Format, Piece, Problem, excerpt
from vedette.i18n import _
from vedette.record import Record, Zone

_MOST_WARNINGS = 20  # of one record
_CONTROLS = bytes(set(range(0x20)) - set(b"\t\n\r"))
_CONTROL = re.compile(f"[{_CONTROLS.decode()}]")
# Deleting the ordinary bytes is the quickest way to look for the others.
_ORDINARY = bytes(set(range(256)) - set(_CONTROLS))
_ORDINARY_IN_ISO2709 = _ORDINARY + b"\x1d\x1e\x1f"
_SAVED_AS = {Foreign.INTERXMARC: Format.MARCXCHANGE, Foreign.YAZ: Format.TEXT, Foreign.ALEPH: Format.TEXT}


class Codec(NamedTuple):
    """All that is needed to decode a file's pieces, in this process or another."""

    syntax: Format | Foreign
    usual: UsualEncoding = UsualEncoding()
    remark: str = ""  # about the whole file; it is given with the first record

    @property
    def format(self) -> Format:
        """The file's own format, or the nearest that Vedette writes."""
        return _SAVED_AS[self.syntax] if isinstance(self.syntax, Foreign) else self.syntax

    def entries(self, number: int, piece: Piece) -> list[Entry]:
        """The piece's record, then those embedded in it."""
        try:
            (records, warnings), reading = self._decode(piece)
        except Damaged as error:
            message = _("Record {number}, at byte {offset}, cannot be read: {reason}.")
            problem = Problem(message.format(number=number, offset=piece.offset, reason=error), fatal=True)
            return [Entry(number, piece.offset, None, (problem,))]
        entries = [tuple.__new__(Entry, (number, piece.offset, record, ())) for record in records]
        if reading.warning or reading.unread or self._may_have_controls(piece.data):
            warnings = (*_text_flaws(records, reading), *warnings)
        if warnings:
            reasons = list(dict.fromkeys(warnings))[:_MOST_WARNINGS]
            entries[0] = _warned(entries[0], *reasons)
        if self._may_be_doubled(piece.data):
            entries = list(map(_checked_for_doubling, entries))
        if self.remark and number == 1:
            entries[0] = entries[0]._replace(problems=(Problem(self.remark, False), *entries[0].problems))
        return entries

    def undecoded(self, piece: Piece) -> iso2709.Undecoded | None:
        """The record with its zones left unparsed, for the fast check.

        None unless it is in ISO 2709 or plain XML, and `entries` would have no flaw to name.
        """
        data = piece.data
        if piece.fault or self.remark or self._may_have_controls(data) or self._may_be_doubled(data):
            return None
        warnings: list[str] = []
        raw: iso2709.Undecoded | None
        if self.syntax is Format.ISO2709:
            try:
                raw, reading = iso2709.cut(data, self.usual, warnings)
            except Damaged:
                return None
        elif self.syntax is Format.MARCXCHANGE:
            from vedette.formats import plain_xml

            reading = guessing.read(data, self.usual)
            raw = plain_xml.cut(reading.text)
        else:
            return None
        return None if warnings or reading.warning or reading.unread else raw

    def legacy_encoding(self, data: bytes) -> str | None:
        """The encoding that saving turns into UTF-8, if these bytes have one. In a UTF-8 file, none do."""
        if self.usual.name == UTF8 or (data.isascii() and b"\x1b" not in data):
            return None
        encoding = guessing.read(data, self.usual).encoding
        return None if encoding == UTF8 else encoding

    def in_utf8(self, data: bytes) -> bytes:
        """A stretch of a textual file, as saving copies it. ISO 2709 counts bytes, and is written anew."""
        if self.syntax is Format.ISO2709 or not self.legacy_encoding(data):
            return data
        return guessing.read(data, self.usual).text.encode()

    def _decode(self, piece: Piece) -> tuple[Decoded, DecodedText]:
        if piece.fault:
            raise Damaged(piece.fault)
        if self.syntax is Format.ISO2709:
            warnings: list[str] = []
            raw, reading = iso2709.cut(piece.data, self.usual, warnings)
            return Decoded([raw.record(warnings)], tuple(warnings)), reading
        reading = guessing.read(piece.data, self.usual)
        if self.format in (Format.JSON, Format.JSONL):
            from vedette.formats import marcjson

            return marcjson.decode(reading.text), reading
        if self.format is not Format.MARCXCHANGE:
            return _line_reader(self.syntax)(reading.text, piece.line), reading
        from vedette.formats import plain_xml

        if not self._may_have_controls(piece.data) and (plain := plain_xml.cut(reading.text)):
            return Decoded([plain.record([])]), reading
        from vedette.formats import marcxchange

        return marcxchange.decode(reading.text), reading

    def _may_have_controls(self, data: bytes) -> bool:
        if self.syntax is Format.ISO2709:
            return bool(data.translate(None, _ORDINARY_IN_ISO2709))
        return bool(data.translate(None, _ORDINARY)) or self._has_references(data)

    def _may_be_doubled(self, data: bytes) -> bool:
        if self.syntax is Format.ISO2709:
            return bool(double_encoding.may_be_in(data))
        return self._has_references(data) or bool(double_encoding.may_be_in(data))

    def _has_references(self, data: bytes) -> bool:
        """Whether some characters are given by their number, so that the bytes do not show them."""
        if self.syntax in (Format.JSON, Format.JSONL):
            return b"\\" in data and b"\\u00" in data
        return b"&" in data and b"&#" in data


@cache
def _line_reader(syntax: Format | Foreign) -> Callable[[str, int], Decoded]:
    from vedette.formats import aleph, mrk, yaz_lines

    readers = {
        Format.TEXT: text.decode,
        Format.MRK: mrk.decode,
        Foreign.YAZ: yaz_lines.decode,
        Foreign.ALEPH: aleph.decode,
    }
    return readers[syntax]


def _warned(entry: Entry, *reasons: str, repairable: bool = False) -> Entry:
    message = _("Record {number}, at byte {offset}: {reason}.")
    texts = (message.format(number=entry.number, offset=entry.offset, reason=reason) for reason in reasons)
    return entry._replace(problems=(*entry.problems, *(Problem(text, False, repairable) for text in texts)))


def _checked_for_doubling(entry: Entry) -> Entry:
    message = _("its text looks encoded twice: zone {tag} has “{found}” for “{meant}”, which can be repaired")
    for zone in entry.record.zones if entry.record else ():
        if words := double_encoding.example(zone):
            reason = message.format(tag=excerpt(zone.tag), found=words[0], meant=words[1])
            return _warned(entry, reason, repairable=True)
    return entry


def _text_flaws(records: list[Record], reading: DecodedText) -> Iterator[str]:
    if reading.warning:
        yield reading.warning
    encoding, unplaced = display_name(reading.encoding), dict.fromkeys(reading.unread)
    for zone in (zone for record in records for zone in record.zones):
        content, tag = _content(zone), excerpt(zone.tag)
        if "{0x" in content:
            own = bytes(byte for byte in dict.fromkeys(reading.unread) if spelt(bytes([byte])) in content)
            if own:
                unplaced = {byte: None for byte in unplaced if byte not in own}
                message = _(
                    "zone {tag} has bytes that {encoding} does not define ({bytes}); "
                    "they are kept in the text"
                )
                yield message.format(tag=tag, encoding=encoding, bytes=listed(own))
        for control in dict.fromkeys(_CONTROL.findall(content)):
            message = _("zone {tag} has the control character U+{code:04X}")
            yield message.format(tag=tag, code=ord(control))
    if unplaced:
        message = _("it has bytes that {encoding} does not define ({bytes})")
        yield message.format(encoding=encoding, bytes=listed(bytes(unplaced)))


def _content(zone: Zone) -> str:
    return "".join([zone.indicators, zone.text or "", *map("".join, zone.subfields)])
