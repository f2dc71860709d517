"""A stream of bytes, recognised by its content and cut into pieces."""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from vedette.errors import VedetteError
from vedette.formats import iso2709, marcjson, text, text_split, xml_split
from vedette.formats.decoding import UTF8, Transcoder, canonical, marked
from vedette.formats.model import Damaged, Decoded, Entry, Format, Piece, Problem
from vedette.i18n import _

_HEAD = 1 << 16
_PACKED = (b"PK\x03\x04", b"\x1f\x8b", b"%PDF", b"\xd0\xcf\x11\xe0", b"{\\rtf", b"7z\xbc\xaf")
_JSON = re.compile(rb'(?:\[\s*)?\{\s*"|\[\s*(?:\{\s*\}\s*)?\]\s*\Z')
_XML = re.compile(rb"<(?:[?!]|[\w.:-]+(?:\s+[\w.:-]+\s*=|\s*/>|\s*>\s*<))")
_BURIED = re.compile(rb'"leader"\s*:|[<:]leader>')
_DIRECTORY_END = re.compile(rb"[0-9]{9}\x1e|\A\s*[0-9]{5}[ -~]{19}(?:\x1e|[0-9]{12})")


class Codec(NamedTuple):
    """All that is needed to decode a file's pieces, in this process or another."""

    format: Format
    encoding: str | None = None  # of ISO 2709; pieces of the other formats are already UTF-8
    forced: bool = False

    def entries(self, number: int, piece: Piece) -> list[Entry]:
        """The piece's record, then those embedded in it."""
        try:
            records, warnings = self._decode(piece)
        except Damaged as error:
            message = _("Record {number}, at byte {offset}, cannot be read: {reason}.")
            problem = Problem(message.format(number=number, offset=piece.offset, reason=error), fatal=True)
            return [Entry(number, piece.offset, None, (problem,))]
        entries = [Entry(number, piece.offset, record) for record in records]
        if warnings:
            message = _("Record {number}, at byte {offset}: {reason}.")
            texts = (message.format(number=number, offset=piece.offset, reason=reason) for reason in warnings)
            entries[0] = entries[0]._replace(problems=tuple(Problem(text, fatal=False) for text in texts))
        return entries

    def undecoded(self, piece: Piece) -> iso2709.Undecoded | None:
        """The record with its zones left unparsed, for the fast check. None unless it is regular ISO 2709."""
        if self.format is not Format.ISO2709 or piece.fault:
            return None
        return iso2709.undecoded(piece.data, self.encoding, self.forced)

    def _decode(self, piece: Piece) -> Decoded:
        if piece.fault:
            raise Damaged(piece.fault)
        if self.format is Format.ISO2709:
            return iso2709.decode(piece.data, self.encoding, self.forced)
        if self.format is Format.MARCXCHANGE:
            from vedette.formats import marcxchange

            return marcxchange.decode(piece.data)
        return text.decode(piece) if self.format is Format.TEXT else marcjson.decode(piece.data)


class Source:
    """Detects a stream's format and cuts it into pieces. It can be iterated only once.

    An empty stream is given the format `empty`.
    """

    def __init__(
        self, chunks: Iterable[bytes], encoding: str | None = None, empty: Format = Format.ISO2709
    ) -> None:
        self.xml: xml_split.Splitter | None = None
        self.tail = b""  # what follows the last record, known at the end
        self._transcoder: Transcoder | None = None
        encoding = canonical(encoding) if encoding else None
        head, stream = _peek(chunks)
        if head.startswith(_PACKED):
            raise VedetteError(
                _("This is an archive or an office document. Unpack it, or save it as plain text.")
            )
        if _is_iso2709(head):
            self.codec = Codec(Format.ISO2709, encoding or iso2709.usual_encoding(head), bool(encoding))
            self._pieces: Iterable[Piece] = iso2709.split(stream)
            return
        self._transcoder = Transcoder(head, encoding)
        head, stream = _peek(self._transcoder(stream))
        self.codec = Codec(_textual_format(head) or empty)
        if not head.removeprefix(codecs.BOM_UTF8).strip():
            self._pieces = text_split.split(stream)
        elif self.codec.format is Format.MARCXCHANGE:
            self._pieces = self.xml = xml_split.Splitter(stream)
        else:
            self._pieces = (text_split.split if self.codec.format is Format.TEXT else marcjson.split)(stream)

    @property
    def encoding(self) -> str:
        """The file's encoding, as far as it has been read."""
        return (self._transcoder.encoding if self._transcoder else self.codec.encoding) or UTF8

    def __iter__(self) -> Iterator[Piece]:
        for piece in self._pieces:
            if piece.data or piece.fault:
                yield piece
            else:
                self.tail = piece.lead


def _peek(chunks: Iterable[bytes]) -> tuple[bytes, Iterator[bytes]]:
    stream, head = iter(chunks), b""
    while len(head) < _HEAD and (chunk := next(stream, None)) is not None:
        head += chunk
    return head, chain([head], stream)


def _is_iso2709(head: bytes) -> bool:
    start = head.removeprefix(codecs.BOM_UTF8).lstrip()
    if marked(head) not in (None, UTF8) or _XML.match(start) or _JSON.match(start):
        return False
    return bool(_DIRECTORY_END.search(start[:_HEAD]))


def _textual_format(head: bytes) -> Format | None:
    start = head.removeprefix(codecs.BOM_UTF8).lstrip()
    if not start:
        return None
    if _XML.match(start):
        return Format.MARCXCHANGE
    if _JSON.match(start) and (b'"fields"' in start or b'"leader"' in start or b'"' not in start):
        return Format.JSON
    if b"\0" not in start[:1024] and any(map(text_split.ZONE_LINE.match, start[:_HEAD].splitlines())):
        return Format.TEXT
    if _BURIED.search(start):
        raise VedetteError(_("Other text stands before the XML or JSON. Remove it, and try again."))
    raise VedetteError(
        _("No record was found. Vedette reads ISO 2709, MarcXchange, MARC-in-JSON and the text form.")
    )
