"""A stream of bytes: unpacked, recognised by its content, and cut into pieces."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING

from vedette.errors import VedetteError
from vedette.formats import archives, iso2709, text_split
from vedette.formats.codec import Codec
from vedette.formats.decoding import UTF8, as_utf8, canonical, declared_encoding, extends_ascii, wide_encoding
from vedette.formats.detection import HEAD, is_iso2709, textual_format
from vedette.formats.guessing import Evidence, UsualEncoding, usual_encoding
from vedette.formats.model import Foreign, Format, Piece
from vedette.i18n import _

if TYPE_CHECKING:
    from vedette.formats.xml_split import XmlSplitter

# In the formats that go by lines, nothing shows that the last record is whole.
_UNCLOSED = (Format.TEXT, Format.MRK)


class Source:
    """Detects a stream's format and encoding, and cuts it into pieces. It can be iterated only once.

    An empty stream is given the format `empty`.
    """

    def __init__(
        self, chunks: Iterable[bytes], encoding: str | None = None, empty: Format = Format.ISO2709
    ) -> None:
        self.xml: XmlSplitter | None = None
        self.tail = b""  # what follows the last record, known at the end
        # UTF-16 and its like, which are turned into UTF-8 before the file is cut.
        self.recoded_from: str | None = None
        self._cut_short = False
        head, stream = _peek(chunks)
        self.packing, remark = archives.packing_of(head), ""
        if self.packing == archives.GZIP:
            head, stream = _peek(archives.gunzipped(stream, self._note_cut))
        elif self.packing:
            members, remark = archives.unzipped(stream, _kind_of)
            head, stream = _peek(members)
        usual = _stated_encoding(head, encoding)
        if usual and usual.name and not extends_ascii(usual.name):
            self.recoded_from = usual.name
            head, stream = _peek(as_utf8(stream, usual.name))
            usual = UsualEncoding(UTF8, Evidence.CHOSEN)
        try:
            syntax = _syntax_of(head)
        except VedetteError:
            if self._cut_short:
                raise archives.damaged() from None
            raise
        self.codec = Codec(syntax or empty, usual or usual_encoding(_samples(head, syntax)), remark)
        self._pieces: Iterable[Piece]
        if syntax in (Format.MARCXCHANGE, Foreign.INTERXMARC):
            from vedette.formats import xml_split

            self._pieces = self.xml = xml_split.XmlSplitter(stream)
        else:
            self._pieces = _splitter(syntax or Format.TEXT)(stream)
        if self.packing == archives.GZIP:
            self._pieces = self._with_cut_marked(self._pieces)

    @property
    def encoding(self) -> str:
        """The file's encoding, as its start shows it."""
        return self.recoded_from or self.codec.usual.name or UTF8

    def __iter__(self) -> Iterator[Piece]:
        for piece in self._pieces:
            if piece.data or piece.fault:
                yield piece
            else:
                self.tail = piece.lead

    def _note_cut(self) -> None:
        self._cut_short = True

    def _with_cut_marked(self, pieces: Iterable[Piece]) -> Iterator[Piece]:
        """A cut archive ends with a damaged record, so that it never passes for a whole file."""
        last: Piece | None = None
        tail: list[Piece] = []
        try:
            for piece in pieces:
                if not (piece.data or piece.fault):
                    tail = [piece]
                    continue
                if last:
                    yield last
                last = piece
        except VedetteError:
            if last:
                yield last
            raise
        if not self._cut_short:
            yield from filter(None, [last, *tail])
            return
        if last is None:
            raise archives.damaged()
        fault, format = _("the archive is cut short here"), self.codec.format
        closed = last.data.endswith(b"\x1d") if format is Format.ISO2709 else format not in _UNCLOSED
        if closed and self.codec.entries(1, last)[0].record:
            yield last
            yield Piece(last.offset + len(last.data), b"", b"", fault)
        else:
            yield last._replace(fault=fault)
        yield from tail


def _splitter(syntax: Format | Foreign) -> Callable[[Iterable[bytes]], Iterator[Piece]]:
    if syntax is Format.ISO2709:
        return iso2709.split
    from vedette.formats import aleph, marcjson, mrk, yaz_lines

    splitters: dict[Format | Foreign, Callable[[Iterable[bytes]], Iterator[Piece]]] = {
        Format.TEXT: text_split.split,
        Format.JSON: marcjson.split,
        Format.JSONL: marcjson.split,
        Format.MRK: mrk.split,
        Foreign.YAZ: yaz_lines.split,
        Foreign.ALEPH: aleph.split,
    }
    return splitters[syntax]


def _peek(chunks: Iterable[bytes]) -> tuple[bytes, Iterator[bytes]]:
    stream, head = iter(chunks), b""
    while len(head) < HEAD and (chunk := next(stream, None)) is not None:
        head += chunk
    return head, chain([head], stream)


def _stated_encoding(head: bytes, chosen: str | None) -> UsualEncoding | None:
    chosen = canonical(chosen) if chosen else None
    if (wide := wide_encoding(head)) and (not chosen or chosen.startswith("utf")):
        return UsualEncoding(wide, Evidence.CHOSEN)
    if chosen:
        return UsualEncoding(chosen, Evidence.CHOSEN)
    declared = declared_encoding(head)
    if declared and not head.isascii() and usual_encoding(_samples(head, None)).name == UTF8:
        return None  # it was converted, and its declaration left as it was
    return UsualEncoding(declared, Evidence.DECLARED) if declared else None


def _syntax_of(head: bytes) -> Format | Foreign | None:
    return Format.ISO2709 if is_iso2709(head) else textual_format(head)


def _samples(head: bytes, syntax: Format | Foreign | None) -> list[bytes]:
    """The first records or lines, without the last if it may be cut."""
    start = head[:HEAD]
    parts = (
        start.split(b"\x1d") if syntax is Format.ISO2709 else start.replace(b"record>", b"\n").splitlines()
    )
    if len(head) >= HEAD and parts:
        # Cut at a byte of ASCII, so that no character is left in half.
        parts[-1] = parts[-1].rstrip(bytes(range(128, 256))) if len(parts) == 1 else b""
    return parts


def _kind_of(head: bytes) -> object:
    """What the files of an archive must share, to be read as one. None if this one has no record."""
    wide = wide_encoding(head)
    text = head.decode(wide, "replace").encode() if wide else head
    try:
        syntax = _syntax_of(text)
    except VedetteError:
        return None
    if syntax is Format.MARCXCHANGE and b"record" not in text:
        return None
    # Files in UTF-16 cannot be joined by bytes, so each is a kind of its own.
    return syntax and (syntax, object() if wide else declared_encoding(head))
