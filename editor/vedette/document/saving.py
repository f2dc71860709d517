"""Writes a document. In its own format, whatever was not edited is copied and not rewritten."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile
from typing import BinaryIO

from vedette.document.overlay import FIRST_NEW_KEY, RecordRow, View
from vedette.document.snapshot import Snapshot
from vedette.errors import VedetteError
from vedette.formats import Format, Unwritable
from vedette.formats.archives import ZIP
from vedette.formats.decoding import UTF8, display_name
from vedette.formats.model import NAMESPACE, Foreign, Piece, format_name
from vedette.formats.reading import OnProgress
from vedette.formats.writing import FRAMES, Frame, encode, write_numbered
from vedette.i18n import _, ngettext
from vedette.record import Record

_DECLARED_ENCODING = re.compile(rb"""(<\?xml[^>]*?encoding\s*=\s*["'])(?!(?i:utf-8)["'])[^"']*""")
_LINE_END = re.compile(rb"\r\n|\r|\n")
_BY_LINES = (Format.TEXT, Format.MRK, Format.JSONL)
_UNITS_A_REPORT = 500


def write_view(view: View, stream: BinaryIO, format: Format, progress: OnProgress) -> None:
    if view.snapshot and view.units and _can_copy(view.snapshot, format):
        _Copier(view, view.snapshot).write(stream, progress)
    else:
        write_numbered(_converted(view, progress), stream, format)


def _can_copy(snapshot: Snapshot, format: Format) -> bool:
    source = snapshot.source
    # A zip may hold several files, each with an envelope of its own.
    enveloped = source.packing == ZIP and format in (Format.MARCXCHANGE, Format.JSON)
    return format is source.codec.syntax and not enveloped


def conversion_notice(snapshot: Snapshot) -> str | None:
    """How saving will change the file's form, if it will."""
    notices, xml = [], snapshot.source.xml
    if snapshot.encoding != UTF8:
        message = _("This file is in {encoding}. It will be saved in UTF-8.")
        notices.append(message.format(encoding=display_name(snapshot.encoding)))
    if packing := snapshot.source.packing:
        notices.append(
            _("This file is packed with {packing}. It will be saved unpacked.").format(packing=packing)
        )
    if (syntax := snapshot.source.codec.syntax) is Foreign.INTERXMARC:
        notices.append(
            _(
                "This file is in InterXMarc. Only its records will be saved: "
                "not the copies, nor the system’s data."
            )
        )
    elif isinstance(syntax, Foreign):
        message = _("This file is in a format that Vedette reads but does not write: {format}.")
        notices.append(message.format(format=format_name(syntax)))
    elif xml and xml.is_response:
        notices.append(_("This file is an SRU response. It will be saved as a collection of its records."))
    elif xml and not xml.is_collection:
        notices.append(_("This file will be saved as an XML collection that holds only its records."))
    if xml and not xml.is_collection and (count := len(snapshot.faults)):
        message = ngettext(
            "{count} entry that holds no record will be left out.",
            "{count} entries that hold no record will be left out.",
            count,
        )
        notices.append(message.format(count=count))
    return " ".join(notices) or None


def _converted(view: View, progress: OnProgress) -> Iterator[tuple[int, Record]]:
    for key, number, record in view.rows():
        if number % _UNITS_A_REPORT == 0:
            progress(number / max(view.units, number))
        if record is not None:
            yield number, record
        elif view.snapshot and view.snapshot.piece(view.snapshot.unit_of(key)).data:
            if not _can_copy(view.snapshot, view.snapshot.source.codec.format):
                message = _("Record {number} is damaged, and cannot be saved. Delete it first.")
                raise VedetteError(message.format(number=number))
            message = _(
                "Record {number} is damaged, so only the file's own format can keep it. "
                "Keep that format, or delete the record first."
            )
            raise Unwritable(message.format(number=number), number, view.snapshot.source.codec.format)


class _Copier:
    def __init__(self, view: View, snapshot: Snapshot) -> None:
        self._view, self._snapshot = view, snapshot
        self._codec, xml = snapshot.source.codec, snapshot.source.xml
        self._format = self._codec.format
        self._namespace = xml.namespace if xml else None
        self._unwrapping = xml is not None and not xml.is_collection
        self._touched = {snapshot.unit_of(key) for key in view.changes if key < FIRST_NEW_KEY}
        first = snapshot.piece(0)
        line_end = _LINE_END.search(first.data + snapshot.source.tail)
        self._newline = line_end[0] if line_end and self._format in _BY_LINES else b"\n"
        self._frame = self._own_frame(self._codec.in_utf8(first.lead))

    def _own_frame(self, start: bytes) -> Frame:
        usual = FRAMES[self._format]
        if self._unwrapping:
            return usual._replace(
                start=usual.start.replace(NAMESPACE.encode(), str(self._namespace).encode())
            )
        if self._format is Format.MARCXCHANGE:
            start = _DECLARED_ENCODING.sub(rb"\1UTF-8", start, count=1)
        separator = b"\n" if self._format is Format.JSON and b"[" not in start else usual.separator
        tail = self._codec.in_utf8(self._snapshot.source.tail)
        return Frame(start, separator.replace(b"\n", self._newline), tail)

    def write(self, stream: BinaryIO, progress: OnProgress) -> None:
        last = b""
        for lead, data in self._parts(progress):
            if not last:
                lead = self._frame.start
            elif lead is None or self._unwrapping:
                lead = self._frame.separator
                if self._format is Format.ISO2709 and not last.endswith(b"\x1d"):
                    lead = b"\x1d"  # or the record that lost its end would swallow this one
            stream.write(lead + data)
            last = data
        stream.write(self._frame.end if last else FRAMES[self._format].start + FRAMES[self._format].end)

    def _parts(self, progress: OnProgress) -> Iterator[tuple[bytes | None, bytes]]:
        """Each record's bytes, after what stood before it in the file; None if it is new there."""
        new = self._view.new_rows()
        for unit in range(self._view.units):
            if unit % _UNITS_A_REPORT == 0:
                progress(unit / self._view.units)
            piece = self._snapshot.piece(unit)
            legacy = self._format is Format.ISO2709 and bool(self._codec.legacy_encoding(piece.data))
            following = new.pop(unit, [])
            embedded = self._embedded_in(unit, following) if following else []
            changed = legacy or embedded or unit in self._touched
            if data := self._rewritten(unit, piece, legacy, embedded) if changed else self._copied(piece):
                yield (self._codec.in_utf8(piece.lead) if piece.data else None), data
            if following:
                yield from self._new_parts(following[len(embedded) :])
        for rows in new.values():
            yield from self._new_parts(rows)

    def _copied(self, piece: Piece) -> bytes:
        return self._codec.in_utf8(piece.data)

    def _new_parts(self, rows: list[RecordRow]) -> Iterator[tuple[None, bytes]]:
        return ((None, self._encoded([record], number)) for _key, number, record in rows if record)

    def _embedded_in(self, unit: int, following: list[RecordRow]) -> list[Record]:
        """The new ANL that go inside a parent: in XML, where the parent is one that embeds its ANL."""
        if self._format is not Format.MARCXCHANGE:
            return []
        from vedette.formats.marcxchange import belongs_in

        first = self._snapshot.rows_of(unit).start
        parent = self._view.changes.get(first, self._snapshot.entries(unit)[0].record)
        records = (row.record for row in following if row.record)
        return list(takewhile(lambda child: belongs_in(child, parent), records)) if parent else []

    def _rewritten(self, unit: int, piece: Piece, legacy: bool, embedded: list[Record]) -> bytes:
        entries = self._codec.entries(unit + 1, piece)
        first = self._snapshot.rows_of(unit).start
        rows = list(self._view.current(first, entries))
        settled = [row.record and row.record.settled() for row in rows]
        same = settled == [entry.record for entry in entries] and not embedded
        if same and (not legacy or settled == [None]):
            return self._copied(piece)
        family = []
        for row in rows:
            assert row.record
            # An edit made through the text form does not carry these.
            original = entries[row.key - first].record or row.record
            attributes = row.record.attributes or original.attributes
            family.append(replace(row.record, attributes=attributes, embedding=original.embedding))
        if rows and rows[0].key == first:
            kept = _closed_up(family, [row.key - first for row in rows])
            return self._encoded([*kept, *(replace(child, embedding=None) for child in embedded)], unit + 1)
        # The parent is deleted: its ANL records stand by themselves.
        return self._frame.separator.join(self._encoded([record], unit + 1) for record in family)

    def _encoded(self, family: list[Record], number: int) -> bytes:
        data = encode(family, self._format, number, self._namespace)
        return data if self._newline == b"\n" else data.replace(b"\n", self._newline)


def _closed_up(family: list[Record], ranks: list[int]) -> list[Record]:
    """Correct the position of each embedded record, after some before it were deleted."""
    result = []
    for place, (record, rank) in enumerate(zip(family, ranks, strict=True)):
        if embedding := record.embedding:
            record = replace(record, embedding=embedding._replace(position=embedding.position - rank + place))
        result.append(record)
    return result
