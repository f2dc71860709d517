"""Shows what some records of a file become in each encoding."""

from collections import deque
from typing import NamedTuple

from vedette.formats.codec import Codec
from vedette.formats.guessing import Evidence, UsualEncoding
from vedette.formats.model import Entry, Piece
from vedette.formats.reading import FilePath, OnProgress, read_batches

_RECORDS = 30


class EncodingSample(NamedTuple):
    """Some records of a file that have bytes outside ASCII, each with its number."""

    codec: Codec
    pieces: list[tuple[int, Piece]]

    def entries(self, encoding: str | None) -> list[Entry]:
        """The records in this encoding. With none, each is judged by its text."""
        codec = (
            self.codec._replace(usual=UsualEncoding(encoding, Evidence.CHOSEN)) if encoding else self.codec
        )
        return [entry for number, piece in self.pieces for entry in codec.entries(number, piece)]


def preview_of(path: FilePath, first: int, progress: OnProgress | None = None) -> EncodingSample | None:
    """The records from number `first` on, then those before it if they are few. None if all are ASCII."""
    before: deque[tuple[int, Piece]] = deque(maxlen=_RECORDS)
    after: list[tuple[int, Piece]] = []
    codec = None
    for batch in read_batches(path, progress=progress):
        codec = batch.codec
        for number, piece in enumerate(batch.pieces, batch.first):
            if not piece.data.isascii() or b"\x1b" in piece.data:
                (before if number < first else after).append((number, piece))
        if len(after) >= _RECORDS:
            break
    pieces = [*after, *before][:_RECORDS]
    return EncodingSample(codec, pieces) if codec and pieces else None
