"""Streams the records of a file, whatever its format."""

import os
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from vedette.errors import VedetteError
from vedette.formats.archives import packing_of
from vedette.formats.atomic import read_failure
from vedette.formats.codec import Codec
from vedette.formats.model import Diagnostic, Entry, Format, Piece, format_name
from vedette.formats.source import Source
from vedette.i18n import _
from vedette.record import Record

CHUNK = 1 << 18
# It is given the share done, and cancels by raising.
OnProgress = Callable[[float], object]
FilePath = str | os.PathLike[str]


class Batch(NamedTuple):
    """A run of records not yet decoded. It can be pickled and decoded in another process."""

    codec: Codec
    first: int  # the number of its first record
    pieces: list[Piece]


def read(path: FilePath, encoding: str | None = None, progress: OnProgress | None = None) -> Iterator[Entry]:
    """Every record, damaged ones too. `progress` is given the share read, from 0 to 1."""
    with naming(path):
        yield from _entries(Source(_chunks(path, progress), encoding))


def read_bytes(data: bytes, encoding: str | None = None) -> Iterator[Entry]:
    yield from _entries(Source((data[at : at + CHUNK] for at in range(0, len(data), CHUNK)), encoding))


def read_records(path: FilePath, encoding: str | None = None) -> Iterator[Record]:
    """The records that can be read. To tell the user of the others, use `read`."""
    return (entry.record for entry in read(path, encoding) if entry.record is not None)


def read_batches(
    path: FilePath, encoding: str | None = None, progress: OnProgress | None = None, size: int = 2 * CHUNK
) -> Iterator[Batch]:
    """The file in batches of about `size` bytes."""
    with naming(path):
        source = Source(_chunks(path, progress), encoding)
        batch, filled = Batch(source.codec, 1, []), 0
        try:
            for piece in source:
                batch.pieces.append(piece)
                filled += len(piece.lead) + len(piece.data)
                if filled >= size:
                    yield batch
                    batch, filled = Batch(source.codec, batch.first + len(batch.pieces), []), 0
        except VedetteError:
            yield batch  # the records before the fault still count
            raise
        if batch.pieces:
            yield batch


def detect(path: FilePath, encoding: str | None = None) -> Format:
    with naming(path):
        return Source(_chunks(path, None), encoding).codec.format


def other_form(path: FilePath, format: Format) -> str | None:
    """The name of the form that a file is in, if writing `format` over it would change that."""
    try:
        with closing(_chunks(path, None)) as chunks:
            start = next(chunks, b"")
        if packing := packing_of(start):
            return packing
        syntax = Source([start], empty=format).codec.syntax
    except (OSError, VedetteError):
        return None
    same = syntax is format or (syntax, format) == (Format.MARCXCHANGE, Format.FLAT_XML)
    return None if same else format_name(syntax)


@contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Add the file's name to any reading error raised in the block."""
    try:
        yield
    except OSError as error:
        raise read_failure(path, error) from error
    except VedetteError as error:
        kind = Diagnostic if isinstance(error, Diagnostic) else VedetteError
        raise kind(_("{file}: {message}").format(file=path, message=error)) from error


def _entries(source: Source) -> Iterator[Entry]:
    for number, piece in enumerate(source, 1):
        yield from source.codec.entries(number, piece)


def _chunks(path: FilePath, progress: OnProgress | None) -> Generator[bytes, None, None]:
    with Path(path).open("rb") as stream:
        size, done = os.fstat(stream.fileno()).st_size, 0
        while chunk := stream.read(CHUNK):
            done += len(chunk)
            yield chunk
            if progress and size:
                progress(min(done / size, 1.0))
