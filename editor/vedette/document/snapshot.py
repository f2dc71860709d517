"""A private copy of a file's records, with their offsets. Nothing that happens to the file reaches it."""

import os
import re
import threading
import weakref
import zlib
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from vedette.document.workspace import Workspace
from vedette.errors import VedetteError
from vedette.formats import Entry, Format, format_for_name
from vedette.formats.atomic import Signature, cause_of
from vedette.formats.model import MEGABYTE, Piece
from vedette.formats.reading import naming
from vedette.formats.source import Source
from vedette.i18n import _


class Snapshot:
    """The private copy of a file as it was opened, with an index of its records.

    A unit is a top-level record, counted from 0. It has one row, and one more for each embedded ANL.
    """

    def __init__(self, origin: Path, encoding: str | None) -> None:
        self.origin = origin
        self.complete = False
        self.rows = 0  # set last, so that other threads see only rows that can be read
        self.faults: dict[int, str] = {}
        self._bounds = array("Q", [0])  # in the copy: each unit's lead, then its data, then the end
        self._offsets = array("Q")
        self._lines = array("Q")
        self._units = array("L")  # by row
        self._failure: str | None = None
        self._advancing, self._seeking = threading.Lock(), threading.Lock()
        self._read = self._checksum = 0
        self.forced_encoding = encoding
        self._uncopied: list[bytes] = []
        with naming(origin):
            with origin.open("rb") as stream:
                self.signature = Signature.of(os.fstat(stream.fileno()))
            self.source = Source(self._chunks(), encoding, format_for_name(origin) or Format.ISO2709)
            self.workspace = Workspace.create()
            self.path = self.workspace.snapshot
            self._file = self.path.open("w+b")
        # Recovery needs the file's own bytes. The pieces of ISO 2709 are those; the others' may differ.
        source = self.source
        as_read = source.codec.format is Format.ISO2709 and not (source.packing or source.recoded_from)
        self.exact_copy = self.path if as_read else self.workspace.source
        self._late_encoding: str | None = None
        self._pieces = iter(self.source)
        self._discard = weakref.finalize(self, _discard, self._file, self.workspace)

    @property
    def share_read(self) -> float:
        return 1.0 if self.complete else self._read / max(self.signature.size, self._read, 1)

    @property
    def failed(self) -> bool:
        return self._failure is not None

    @property
    def closed(self) -> bool:
        return self._file.closed

    @property
    def units(self) -> int:
        return self._units[self.rows - 1] + 1 if self.rows else 0

    @property
    def encoding(self) -> str:
        return self._late_encoding or self.source.encoding

    def unit_of(self, row: int) -> int:
        return self._units[row]

    def rows_of(self, unit: int) -> range:
        return range(bisect_left(self._units, unit), bisect_right(self._units, unit))

    def advance(self) -> None:
        """Copies and indexes about another megabyte. A failure is final, and is raised at each call."""
        with self._advancing:
            if self._failure:
                raise VedetteError(self._failure)
            try:
                if not self.complete:
                    self._advance()
            except BaseException as error:
                # The records just read are lost, so reading on would silently leave them out.
                self._failure = str(error) or _("The file was not read to its end.")
                raise

    def _advance(self) -> None:
        parts: list[bytes] = []
        start = end = self._bounds[-1]
        bounds, offsets, lines, units = self._bounds, self._offsets, self._lines, self._units
        codec, ended = self.source.codec, False
        xml, undecided = codec.format is Format.MARCXCHANGE, codec.usual.name is None
        with naming(self.origin):
            for piece in self._pieces:
                offset, lead, data, fault, line = piece
                unit = len(offsets)
                parts += lead, data
                end += len(lead)
                bounds.append(end)
                end += len(data)
                bounds.append(end)
                offsets.append(offset)
                lines.append(line)
                units.append(unit)
                if fault:
                    self.faults[unit] = fault
                elif xml and b"embedded" in data:
                    units.extend([unit] * (len(codec.entries(unit + 1, piece)) - 1))
                if undecided and not self._late_encoding:
                    self._late_encoding = codec.legacy_encoding(data)
                if end - start > MEGABYTE:
                    break
            else:
                ended = True
                parts.append(self.source.tail)
        self._append(b"".join(parts))
        if ended:
            self.workspace.note_checksum(self._checksum)
        self.rows = len(units)
        self.complete = ended

    def piece(self, unit: int) -> Piece:
        start, middle, end = self._bounds[2 * unit : 2 * unit + 3]
        with self._seeking:
            self._check_open()
            self._file.seek(start)
            both = self._file.read(end - start)
        lead, data = both[: middle - start], both[middle - start :]
        return Piece(self._offsets[unit], lead, data, self.faults.get(unit, ""), self._lines[unit])

    def entries(self, unit: int) -> list[Entry]:
        return self.source.codec.entries(unit + 1, self.piece(unit))

    def units_holding(self, text: bytes) -> Iterator[int]:
        """The units whose bytes hold this text, in order. It is far quicker than decoding them."""
        last = -1
        for start in range(0, self._bounds[2 * self.units], MEGABYTE):
            with self._seeking:
                self._check_open()
                self._file.seek(start)
                chunk = self._file.read(MEGABYTE + len(text))
            for found in re.finditer(re.escape(text), chunk):
                unit = (bisect_right(self._bounds, start + found.start()) - 1) // 2
                if last < unit < self.units:
                    yield (last := unit)

    def close(self) -> None:
        with self._seeking:
            self._discard()

    def _append(self, data: bytes) -> None:
        with self._seeking:
            self._check_open()
            try:
                self._file.seek(0, os.SEEK_END)
                self._file.write(data)
                self._file.flush()
                self._copy_chunks()
            except OSError as error:
                message = _("The working copy in {folder} cannot be written: {reason}.")
                raise VedetteError(message.format(folder=self.path.parent, reason=cause_of(error))) from error

    def _copy_chunks(self) -> None:
        if self.exact_copy != self.path:
            with self.exact_copy.open("ab") as stream:
                stream.writelines(self._uncopied)
        self._uncopied.clear()

    def _check_open(self) -> None:
        if self.closed:
            raise VedetteError(_("The file has been closed."))

    def _chunks(self) -> Iterator[bytes]:
        # Opened anew for each chunk: Windows lets nobody replace a file that is held open.
        while self._read < self.signature.size:
            with self.origin.open("rb") as stream:
                stream.seek(self._read)
                chunk = stream.read(MEGABYTE)
                if not chunk or Signature.of(os.fstat(stream.fileno())) != self.signature:
                    raise VedetteError(
                        _("Another program changed it while it was being read. Open it again.")
                    )
            self._read += len(chunk)
            self._checksum = zlib.crc32(chunk, self._checksum)
            self._uncopied.append(chunk)
            yield chunk


def _discard(file: BinaryIO, workspace: Workspace) -> None:
    with suppress(OSError):
        file.close()
    workspace.release()
