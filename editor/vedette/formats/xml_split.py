"""Finds the records in a collection, an SRU response or any other XML envelope.

Only the envelope is walked here. Each record is parsed by itself, so a malformed one costs no other.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from vedette.errors import VedetteError
from vedette.formats.model import (
    NAMESPACE,
    NESTING_LIMIT,
    RECORD_LIMIT,
    RECORD_SIGN,
    Diagnostic,
    Piece,
    excerpt,
    other_format,
    too_large,
)
from vedette.i18n import _

_MARC = {NAMESPACE.encode(), b"info:lc/xmlns/marcxchange-v1", b"http://www.loc.gov/MARC21/slim"}
_OPAQUE = rb"<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<!(?i:DOCTYPE)[^<>\[]*+>"
_MARKUP = re.compile(
    _OPAQUE + rb"""|<(/?)((?:[\w.-]++:)?([\w.-]++))((?:[^<>"']++|"[^<"]*+"|'[^<']*+')*+)>""", re.DOTALL
)
_OPENER = re.compile(rb"<!--|<!\[CDATA\[")
_RECORD_TAG = re.compile(rb"<(?:/((?:[\w.-]+:)?record)\s*>|(?:[\w.-]+:)?record[\s>/])")
_XMLNS = re.compile(rb"""\sxmlns(?::([\w.-]+))?\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_FIELDS = (b"leader", b"controlfield", b"datafield", b"subfield")
_FIELD_NEXT = re.compile(rb"\s*<(?:[\w.-]+:)?(?:leader|controlfield|datafield)[\s>/]")
_DETAIL = re.compile(rb"<(?:[\w.-]+:)?(message|details|uri)(?:\s[^<>]*)?>([^<]*)")
# Elements of the envelope that hold only text, such as SRU's recordPosition, need no attention.
_LEAVES = re.compile(
    rb"(?:\s*+<(?![\w.:-]*?(?:record(?:Data)?|diagnostic|leader|field)[\s>])"
    rb"([\w.:-]++)(?:\s[^<>/]*+)?>[^<]*+</\1>)+"
)
_RESPONSE = b"searchRetrieveResponse"
_RESUMING = re.compile(rb"<\?xml|</?(?:[\w.-]+:)?collection[\s>]")
_SHORTEST_RECORD = 24
_LOOKAHEAD = 4096
_UNCLOSED_LIMIT = 8  # comments that never end: each costs a search to the end of the file


class _Element(NamedTuple):
    name: bytes
    local: bytes
    namespaces: dict[bytes, bytes]
    start: int  # of its content, in the file
    pieces_before: int


class XmlSplitter:
    """Cuts a stream of XML into pieces, one for each top-level record."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self.root = b""
        self.namespace = NAMESPACE  # of the records
        self._chunks = iter(chunks)
        self._data = b""
        self._base = 0  # the offset of `_data` in the file
        self._kept = 0  # where, in `_data`, the next piece's lead starts
        self._open: list[_Element] = []
        self._count = 0
        self._diagnostic = ""
        self._cut_short = False
        self._unclosed = 0
        self._absent: set[bytes] = set()  # closing marks that the rest of the file lacks

    @property
    def is_collection(self) -> bool:
        return self.root == b"collection"

    @property
    def is_response(self) -> bool:
        return self.root == _RESPONSE

    def __iter__(self) -> Iterator[Piece]:
        at = 0
        while markup := self._next_markup(at):
            at = markup.end()
            if markup[2] and (piece := self._closing(markup) if markup[1] else self._opening(markup)):
                self._count += 1
                at = self._kept
                # The long leads of a server's response are its own: searching each would slow reading.
                yield from (piece,) if self.is_response and b"<?" not in piece.lead else _with_strays(piece)
        for piece in self._ending():
            yield from _with_strays(piece)

    def _more(self) -> bool:
        if len(self._data) - self._kept > RECORD_LIMIT:
            raise too_large(self._base + self._kept)
        chunk = next(self._chunks, None)
        self._data += chunk or b""
        return chunk is not None

    def _next_markup(self, at: int) -> re.Match[bytes] | None:
        if self._kept > 1 << 18:
            self._data, self._base, at = self._data[self._kept :], self._base + self._kept, at - self._kept
            self._kept = 0
        while True:
            if self._open and (leaves := _LEAVES.match(self._data, at)):
                at = leaves.end()
            start = self._data.find(b"<", at)
            if (start < 0 or len(self._data) - start < _LOOKAHEAD) and self._more():
                continue
            if start < 0:
                return None
            if markup := _MARKUP.match(self._data, start):
                return markup
            if self._data[start : start + 9].upper() == b"<!DOCTYPE":
                raise VedetteError(_("XML with a DOCTYPE that defines entities is refused."))
            if self._data.find(b"<", start + 1) < 0 or self._data.startswith((b"<!-", b"<![", b"<?"), start):
                if self._more():
                    continue
                self._unclosed += 1
                if self._unclosed > _UNCLOSED_LIMIT or not self._record_tag(start):
                    self._cut_short = True
                    return None
            at = start + 1

    def _opening(self, tag: re.Match[bytes]) -> Piece | None:
        name, local, attributes = tag[2], tag[3], tag[4]
        self.root = self.root or local
        if self.root.lower() == b"html":
            raise VedetteError(
                _("No record was found. This looks like a web page (“html”): copy its text, and paste it.")
            )
        inherited = self._open[-1].namespaces if self._open else {}
        declared = _XMLNS.findall(attributes) if b"xmlns" in attributes else ()
        own = {prefix: double or single for prefix, double, single in declared}
        namespaces = inherited | own if own else inherited
        namespace = namespaces.get(name.rpartition(b":")[0], b"")
        if local in _FIELDS:  # the record's own start tag is broken
            return self._cut(tag.start(), self._end_of(name.removesuffix(local) + b"record", tag.end()))
        if local == b"record" and (
            namespace in _MARC
            or self.is_collection
            or b"format=" in attributes
            or _FIELD_NEXT.match(self._data, tag.end())
        ):
            return self._record(tag, namespace, {key: inherited[key] for key in inherited if key not in own})
        if not attributes.endswith(b"/"):
            if len(self._open) >= NESTING_LIMIT:
                raise VedetteError(
                    _("Its XML is nested over {limit} levels deep.").format(limit=NESTING_LIMIT)
                )
            self._open.append(_Element(name, local, namespaces, self._base + tag.end(), self._count))
        return None

    def _record(self, tag: re.Match[bytes], namespace: bytes, inherited: dict[bytes, bytes]) -> Piece:
        piece = self._cut(
            tag.start(), tag.end() if tag[4].endswith(b"/") else self._end_of(tag[2], tag.end())
        )
        if self.is_collection or namespace in _MARC:
            self.namespace = namespace.decode(errors="replace")
        if self.is_collection:
            return piece
        # The record may be saved without its envelope, so copy in the namespace declarations that it uses.
        declarations = b"".join(
            b' xmlns%b="%b"' % (prefix and b":" + prefix, address)
            for prefix, address in inherited.items()
            if (prefix + b":" in piece.data if prefix else b":" not in tag[2])
        )
        cut = 1 + len(tag[2])
        return piece._replace(data=piece.data[:cut] + declarations + piece.data[cut:])

    def _end_of(self, name: bytes, at: int) -> int:
        """Just past the record's end tag; without one, where the next record starts or the parent ends."""
        start, found = at, self._record_tag(at)
        while True:
            end = found.start() if found else len(self._data)
            if self._data.find(b"!", at, end) >= 0 and (opener := _OPENER.search(self._data, at, end)):
                at = self._past(opener)
                if at <= end and (found or end == len(self._data)):
                    continue
            elif found or not self._more():
                break
            found = self._record_tag(at)
        if found and found[1] == name:
            return found.end()
        parent = self._data.find(b"</" + self._open[-1].name, start, end) if self._open else -1
        if parent < 0 and not found:
            self._open.clear()  # this record is reported as cut short, so do not report the file as well
        return end if parent < 0 else parent

    def _record_tag(self, at: int) -> re.Match[bytes] | None:
        """The next start or end tag of a record, with any prefix. Finding the word first is faster."""
        word = at
        while (word := self._data.find(b"record", word + 1)) >= 0:
            start = self._data.rfind(b"<", max(at, word - 64), word)
            if start >= 0 and (tag := _RECORD_TAG.match(self._data, start)):
                return tag
        return None

    def _past(self, opener: re.Match[bytes]) -> int:
        """The end of a comment or a CDATA section; of its opening, if nothing closes it."""
        closer = b"-->" if opener[0] == b"<!--" else b"]]>"
        while closer not in self._absent:
            if (end := self._data.find(closer, opener.end())) >= 0:
                return end + len(closer)
            if not self._more():
                self._absent.add(closer)
        return opener.end()

    def _closing(self, tag: re.Match[bytes]) -> Piece | None:
        if tag[2] not in [element.name for element in self._open]:
            return None
        while (element := self._open.pop()).name != tag[2]:
            pass
        if element.pieces_before != self._count or element.local not in (b"diagnostic", b"recordData"):
            return None
        start = element.start - self._base
        content = self._data[start : tag.start()]
        if element.local == b"diagnostic":
            self._diagnostic = _diagnostic_text(content)
            return None
        piece = self._cut(start, tag.end())._replace(data=b"")
        if content.lstrip().startswith((b"&lt;", b"<![CDATA[")):  # recordPacking=string
            content = _unpacked(content.strip())
            if re.match(rb"<(?:[\w.-]+:)?record[\s>]", content):
                return piece._replace(data=content)
        self._diagnostic = ""
        if b"diagnostic" in content and (text := _diagnostic_text(content)):
            return piece._replace(
                fault=_("the server sent an SRU diagnostic in its place: {text}").format(text=text)
            )
        return piece._replace(fault=_("the server sent something that is not a MARC record"))

    def _cut(self, start: int, end: int) -> Piece:
        lead, self._kept = self._data[self._kept : start], end
        return Piece(self._base + start, lead, self._data[start:end])

    def _ending(self) -> Iterator[Piece]:
        if self._diagnostic and not self._count:
            message = _("This is an SRU diagnostic, with no record: {text}")
            raise Diagnostic(message.format(text=self._diagnostic))
        if not self._count and not self.is_collection and not self.is_response:
            message = _("This XML holds no MARC record: its root is “{name}”.")
            raise VedetteError(message.format(name=excerpt(self.root.decode(errors="replace"))))
        end = self._base + len(self._data)
        if self._open or self._cut_short:
            rest = self._cut(self._kept, len(self._data))
            data = rest.data.strip() if self.is_collection else b""
            yield rest._replace(data=data, fault=_("the file is cut short"))
        closers = b"".join(b"\n</%b>" % element.name for element in reversed(self._open))
        yield Piece(end + len(closers), self._data[self._kept :] + closers, b"")


def _with_strays(piece: Piece) -> tuple[Piece, ...]:
    """The piece, after any records of another format that stand in its lead."""
    lead = piece.lead
    if len(lead) < _SHORTEST_RECORD or not RECORD_SIGN.search(lead) or not (signs := _stray_signs(lead)):
        return (piece,)
    start = lead.rfind(b">", 0, signs[0]) + 1
    end = after.start() if (after := _RESUMING.search(lead, signs[-1])) else len(lead)
    stray = Piece(piece.offset - len(lead) + start, lead[:start], lead[start:end], other_format())
    if b"</" in stray.lead:  # the end of the collection must outlive the deletion of these records
        return stray._replace(lead=b""), piece._replace(lead=stray.lead + lead[end:])
    return stray, piece._replace(lead=lead[end:])


def _stray_signs(lead: bytes) -> list[int]:
    visible = re.sub(_OPAQUE, lambda match: b" " * len(match[0]), lead, flags=re.DOTALL)
    return [sign.start() for sign in RECORD_SIGN.finditer(visible)]


def _unescaped(content: bytes) -> bytes:
    from xml.etree.ElementTree import ParseError, fromstring

    try:
        return (fromstring(b"<a>%b</a>" % content).text or "").encode()
    except ParseError:
        return content


def _unpacked(content: bytes) -> bytes:
    return re.sub(rb"\A\s*(?:<\?xml.*?\?>\s*)?", b"", _unescaped(content))


def _diagnostic_text(content: bytes) -> str:
    parts = dict(_DETAIL.findall(content))
    texts = (_unescaped(parts.get(name, b"")).strip() for name in (b"message", b"details", b"uri"))
    return " — ".join(" ".join(text.decode(errors="replace").split())[:300] for text in texts if text)
