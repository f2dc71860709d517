"""A set of authorities in SQLite, searched by the beginnings of words."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import NamedTuple

from vedette.authorities import index
from vedette.authorities.searching import EXACT, has_words, matches
from vedette.authorities.seen import SeenHeadings
from vedette.authorities.store_file import StoreFile
from vedette.record import Record
from vedette.record.dialect import Dialect, dialect_of
from vedette.record.display import folded
from vedette.transfer import Authority

# A transaction's size, in records and in characters: it bounds an import's memory.
BATCH, _BATCH_TEXT = 25_000, 8_000_000
_NUMBERS_A_QUERY = 500
_WRITER_CACHE_KB = 48_000


class Hit(NamedTuple):
    """An authority that a search has found."""

    authority: Authority
    # The form that matched, which may be a parallel or a rejected one.
    text: str
    rejected: bool = False
    # Lower is better: an exact form, one that begins with the text, one that has its words.
    rank: int = 0
    # How many bibliographic records were seen to link to it.
    uses: int = 0


class Store:
    """A SQLite database of authorities, to look up by number or to search by words."""

    def __init__(self, path: Path | None = None) -> None:
        """Without a path, the store is temporary."""
        self._file = StoreFile(path)
        self.seen = SeenHeadings(self._file)

    def close(self) -> None:
        self._file.close()

    def revision(self) -> int:
        """Goes up whenever an authority is added, changed or removed, by any process."""
        with self._file.reader.use() as db:
            return int(db.execute("SELECT number FROM revision").fetchone()[0])

    def count(self) -> int:
        with self._file.searcher.use() as db:
            return int(db.execute("SELECT count(*) FROM authorities").fetchone()[0])

    def add(self, records: Iterable[Record], committed: Callable[[int], object] | None = None) -> int:
        """Store or update the authorities among the records. Returns how many there were.

        They are written in batches, each whole or not at all; `committed` is given the size of each.
        If the records stop with an error, those that came before it are kept.
        """
        added = 0
        for batch in _batches(records):
            with self._file.writing(_WRITER_CACHE_KB) as db:
                index.write(db, batch)
            added += len(batch)
            if committed:
                committed(len(batch))
        if added > BATCH:
            self._merge_index()
        return added

    def remove(self, number: str) -> None:
        with self._file.writing() as db:
            index.erase(db, [number])

    def starting_with(self, prefix: str) -> list[Authority]:
        query = "SELECT record FROM authorities WHERE number >= ? AND number < ? ORDER BY number"
        with self._file.searcher.use() as db:
            rows = db.execute(query, (prefix, f"{prefix}~")).fetchall()
        return [self._file.parsed(text) for (text,) in rows]

    def get(self, number: str) -> Authority | None:
        with self._file.reader.use() as db:
            row = db.execute("SELECT record FROM authorities WHERE number = ?", (number,)).fetchone()
        found = self._file.parsed(row[0]) if row else None
        # Release 1 let in the authorities of other MARC formats, whose zones mean something else.
        return found if found and is_intermarc_authority(found.record) else None

    def texts(self, numbers: Sequence[str]) -> dict[str, str]:
        """The records of those of these numbers that the store has, in the text form."""
        query = "SELECT number, record FROM authorities WHERE number IN ({})"
        return {row[0]: row[1] for row in self._rows(query, numbers)}

    def merged(self, numbers: Sequence[str]) -> list[str]:
        """Those of these numbers that an authority lists as merged into it."""
        query = "SELECT other FROM other_numbers WHERE kind = 'merged' AND other IN ({})"
        return [number for (number,) in self._rows(query, numbers)]

    def _rows(self, query: str, numbers: Sequence[str]) -> Iterator[tuple[str, ...]]:
        # In order, neighbours share the pages of the index.
        numbers = sorted(numbers)
        for start in range(0, len(numbers), _NUMBERS_A_QUERY):
            some = numbers[start : start + _NUMBERS_A_QUERY]
            with self._file.reader.use() as db:
                rows = db.execute(query.format(",".join("?" * len(some))), some).fetchall()
            yield from rows

    def by_other_number(self, kind: str, other: str) -> Authority | None:
        with self._file.reader.use() as db:
            query = "SELECT number FROM other_numbers WHERE kind = ? AND other = ? LIMIT 1"
            row = db.execute(query, (kind, other)).fetchone()
        return self.get(row[0]) if row else None

    def search(self, text: str, tags: Sequence[str], limit: int) -> list[Hit]:
        key = folded(text)
        with self._file.searcher.use() as db:
            found = matches(db, key, tags, limit) if key else []
        hits = []
        for match in found:
            if authority := self.get(match.number):
                hit = Hit(authority, match.text, bool(match.rejected), match.rank)
                # Show the heading rather than “See …” when the heading itself matches the words.
                if hit.rejected and hit.rank != EXACT and has_words(folded(authority.display), key.split()):
                    hit = Hit(authority, authority.display, False, match.rank)
                hits.append(hit)
        return hits

    def _merge_index(self) -> None:
        """In short transactions, so that another writer need not wait and freed pages are used again."""
        for step in count():
            with self._file.writing(_WRITER_CACHE_KB) as db:
                if not index.merge_step(db, first=not step):
                    return


def is_intermarc_authority(record: Record) -> bool:
    return record.is_authority and dialect_of(record) == Dialect.INTERMARC


def _batches(records: Iterable[Record]) -> Iterator[list[index.Prepared]]:
    batch: list[index.Prepared] = []
    size = 0
    try:
        for record in records:
            if is_intermarc_authority(record) and (authority := Authority(record)).number:
                batch.append(index.prepare(authority))
                size += len(batch[-1].record)
            if len(batch) >= BATCH or size >= _BATCH_TEXT:
                yield batch
                batch, size = [], 0
    except Exception:
        if batch:
            yield batch
        raise
    if batch:
        yield batch
