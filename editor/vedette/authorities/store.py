"""A set of authorities in SQLite, searched by the beginnings of words."""

import sqlite3
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from vedette.authorities import index
from vedette.authorities.searching import EXACT, has_words, matches
from vedette.errors import VedetteError
from vedette.formats.text import parse_records
from vedette.i18n import _
from vedette.record import Record
from vedette.record.display import folded
from vedette.transfer import Authority

# A transaction's size, in records and in characters: it bounds an import's memory.
BATCH, _BATCH_TEXT = 25_000, 8_000_000
_WRITER_CACHE_KB = 48_000
_PATIENCE = 30  # seconds that a writer waits for another


class Hit(NamedTuple):
    """An authority that a search has found."""

    authority: Authority
    # The form that matched, which may be a parallel or a rejected one.
    text: str
    rejected: bool = False
    # Lower is better: an exact form, one that begins with the text, one that has its words.
    rank: int = 0


class StoreUnusable(VedetteError):
    """The store is damaged, out of reach, or written by a newer version."""


class _Connection:
    """A SQLite connection that threads take turns to use."""

    def __init__(self, path: Path | None) -> None:
        self._path, self._lock = path, threading.RLock()
        self._db: sqlite3.Connection | None = None

    @contextmanager
    def use(self) -> Iterator[sqlite3.Connection]:
        try:
            with self._lock:
                if self._db is None:
                    self._db = sqlite3.connect(self._path or "", timeout=_PATIENCE, check_same_thread=False)
                yield self._db
        except sqlite3.Error as error:
            message = _("{file} cannot be used: {cause}")
            raise StoreUnusable(message.format(file=self._path or ":memory:", cause=error)) from error

    def close(self) -> None:
        with self._lock:
            if self._db:
                self._db.close()


class Store:
    """A SQLite database of authorities, to look up by number or to search by words."""

    def __init__(self, path: Path | None = None) -> None:
        """Without a path, the store is temporary."""
        self._path = path
        # With a write-ahead log, a look-up waits neither for a search nor for an import.
        self._reader = _Connection(path)
        self._searcher = _Connection(path) if path else self._reader
        self._writer = _Connection(path) if path else self._reader
        try:
            self._open()
        except StoreUnusable:
            self.close()
            raise

    def close(self) -> None:
        for connection in (self._writer, self._searcher, self._reader):
            connection.close()

    def add(self, records: Iterable[Record], committed: Callable[[int], object] | None = None) -> int:
        """Store or update the authorities among the records. Returns how many there were.

        They are written in batches, each whole or not at all; `committed` is given the size of each.
        If the records stop with an error, those that came before it are kept.
        """
        added = 0
        for batch in _batches(records):
            with self._writing() as db:
                index.write(db, batch)
            added += len(batch)
            if committed:
                committed(len(batch))
        return added

    def remove(self, number: str) -> None:
        with self._writing() as db:
            index.erase(db, [number])

    def starting_with(self, prefix: str) -> list[Authority]:
        query = "SELECT record FROM authorities WHERE number >= ? AND number < ? ORDER BY number"
        with self._searcher.use() as db:
            rows = db.execute(query, (prefix, f"{prefix}~")).fetchall()
        return [self._parsed(text) for (text,) in rows]

    def get(self, number: str) -> Authority | None:
        with self._reader.use() as db:
            row = db.execute("SELECT record FROM authorities WHERE number = ?", (number,)).fetchone()
        return self._parsed(row[0]) if row else None

    def by_other_number(self, kind: str, other: str) -> Authority | None:
        with self._reader.use() as db:
            query = "SELECT number FROM other_numbers WHERE kind = ? AND other = ? LIMIT 1"
            row = db.execute(query, (kind, other)).fetchone()
        return self.get(row[0]) if row else None

    def search(self, text: str, tags: Sequence[str], limit: int) -> list[Hit]:
        key = folded(text)
        with self._searcher.use() as db:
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

    def _open(self) -> None:
        with self._reader.use() as db:
            version = db.execute("PRAGMA user_version").fetchone()[0]
            if version > index.FORMAT_VERSION:
                message = _("{file} was written by a newer version of Vedette.")
                raise StoreUnusable(message.format(file=self._path))
            if version == 0:
                db.execute("PRAGMA journal_mode = WAL").fetchall()
                db.executescript(index.SCHEMA)

    @contextmanager
    def _writing(self) -> Iterator[sqlite3.Connection]:
        with self._writer.use() as db, db:
            db.execute(f"PRAGMA cache_size = -{_WRITER_CACHE_KB}")
            db.execute("PRAGMA journal_size_limit = 16000000").fetchall()
            db.execute("BEGIN IMMEDIATE")
            yield db

    def _parsed(self, text: str) -> Authority:
        try:
            return Authority(parse_records(text)[0])
        except (VedetteError, IndexError) as error:
            message = _("{file} cannot be used: {cause}")
            raise StoreUnusable(message.format(file=self._path, cause=error)) from error


def _batches(records: Iterable[Record]) -> Iterator[list[index.Prepared]]:
    batch: list[index.Prepared] = []
    size = 0
    try:
        for record in records:
            if record.is_authority and (authority := Authority(record)).number:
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
