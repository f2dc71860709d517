"""The headings seen in bibliographic records, as the store keeps them: apart from the authorities."""

import sqlite3
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from vedette.authorities.index import indexed_form
from vedette.authorities.store_file import StoreFile
from vedette.formats.text import record_text
from vedette.transfer import Authority

_MOST_WORDS = 16
_REMEMBER = """INSERT INTO seen VALUES (?, ?, ?, ?, ?, ?, 0) ON CONFLICT (number) DO UPDATE SET
    tag = excluded.tag, key = excluded.key, words = excluded.words, record = excluded.record,
    precedence = excluded.precedence
    WHERE excluded.precedence >= precedence AND (excluded.precedence, excluded.record) != (precedence, record)
"""
_COUNT_IN_FILE = """INSERT INTO seen_uses VALUES (?, ?, ?)
    ON CONFLICT (file, number) DO UPDATE SET uses = uses + excluded.uses"""
_UNCOUNT_FILE = """UPDATE seen
    SET uses = max(0, uses - (SELECT uses FROM seen_uses WHERE file = ?1 AND number = seen.number))
    WHERE number IN (SELECT number FROM seen_uses WHERE file = ?1)"""


@dataclass
class Sighting:
    """A heading that records hold, and how many of them do.

    Of two texts for one number, that with the higher `precedence` is kept.
    """

    heading: Authority
    precedence: str = ""
    uses: int = 0


class SeenFile(NamedTuple):
    """A file that headings are learnt from. `stamp` changes whenever its content does."""

    path: str
    stamp: str


class SeenHeadings:
    """The part of a store that holds seen headings, and how far each file has been learnt."""

    def __init__(self, file: StoreFile) -> None:
        self._file = file

    def add(self, sightings: Iterable[Sighting]) -> None:
        """Remember headings that come from no file of the user's, such as those of an exercise."""
        rows = list(map(_row, sightings))
        with self._file.writing() as db:
            db.executemany(_REMEMBER, rows)

    def learnt(self, file: SeenFile) -> int:
        """How many records of this version of the file have been learnt."""
        with self._file.searcher.use() as db:
            return _learnt(db, file)

    def learn(self, file: SeenFile, records: range, sightings: Sequence[Sighting]) -> None:
        """Remember what these records of a file hold. Starting a file again replaces its earlier counts."""
        rows = list(map(_row, sightings))
        with self._file.writing() as db:
            # Another process may be learning the same file, or the user may have had it all forgotten.
            if records.start and _learnt(db, file) != records.start:
                return
            db.execute("INSERT OR IGNORE INTO seen_files (path) VALUES (?)", (file.path,))
            (at,) = db.execute("SELECT id FROM seen_files WHERE path = ?", (file.path,)).fetchone()
            db.execute(
                "UPDATE seen_files SET stamp = ?, done = ? WHERE id = ?", (file.stamp, records.stop, at)
            )
            if not records.start:
                db.execute(_UNCOUNT_FILE, (at,))
                db.execute("DELETE FROM seen_uses WHERE file = ?", (at,))
            counts = [(one.uses, one.heading.number) for one in sightings]
            db.executemany(_REMEMBER, rows)
            db.executemany("UPDATE seen SET uses = uses + ? WHERE number = ?", counts)
            db.executemany(_COUNT_IN_FILE, ((at, number, uses) for uses, number in counts))

    def forget(self, number: str | None = None) -> None:
        """Forget one heading, or all of them and the files that they came from."""
        with self._file.writing() as db:
            if number is None:
                for table in ("seen", "seen_uses", "seen_files"):
                    db.execute(f"DELETE FROM {table}")
            else:
                db.execute("DELETE FROM seen WHERE number = ?", (number,))
                db.execute("DELETE FROM seen_uses WHERE number = ?", (number,))

    def count(self) -> int:
        with self._file.searcher.use() as db:
            return int(db.execute("SELECT count(*) FROM seen").fetchone()[0])

    def get(self, number: str) -> Authority | None:
        with self._file.reader.use() as db:
            row = db.execute("SELECT record FROM seen WHERE number = ?", (number,)).fetchone()
        return self._file.parsed(row[0]) if row else None

    def uses(self, numbers: Sequence[str]) -> dict[str, int]:
        query = f"SELECT number, uses FROM seen WHERE number IN ({', '.join('?' * len(numbers))})"
        with self._file.searcher.use() as db:
            return dict(db.execute(query, numbers))

    def search(self, key: str, tags: Sequence[str], limit: int) -> list[str]:
        """The numbers of the exact headings, then of the most used that have these words. `key` is folded.

        It walks an index from the most used down, and stops once it has enough.
        """
        words = [f" {word}" for word in sorted(set(key.split()), key=len, reverse=True)[:_MOST_WORDS]]
        query = (
            f"SELECT -uses, key, number FROM seen WHERE tag = ? {'AND instr(words, ?) ' * len(words)}"
            "ORDER BY uses DESC, key LIMIT ?"
        )
        with self._file.searcher.use() as db:
            exact = db.execute("SELECT number, tag FROM seen WHERE key = ?", (key,)).fetchall()
            found = sorted(row for tag in tags for row in db.execute(query, (tag, *words, limit)))
        numbers = [number for number, tag in exact if tag in tags] + [row[-1] for row in found]
        return list(dict.fromkeys(numbers))[:limit]


def _learnt(db: sqlite3.Connection, file: SeenFile) -> int:
    row = db.execute("SELECT done FROM seen_files WHERE path = ? AND stamp = ?", file).fetchone()
    return int(row[0]) if row else 0


def _row(sighting: Sighting) -> tuple[str, ...]:
    heading = sighting.heading
    form = indexed_form(heading.tag or "", heading.display, False)
    words = f" {form.key} {form.joined}"
    return heading.number, form.tag, form.key, words, record_text(heading.record), sighting.precedence
