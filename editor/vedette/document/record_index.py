"""An open file's records by number and by title, and the links between them."""

import json
import sqlite3
import threading
import weakref
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from vedette.authorities.sources import HIT_LIMIT
from vedette.document.document import Document
from vedette.document.overlay import Key
from vedette.errors import VedetteError
from vedette.formats.reading import OnProgress
from vedette.i18n import _
from vedette.record import Record
from vedette.record.display import folded, title_of
from vedette.record.numbers import is_number, parse_number
from vedette.tables import LinkRule, Spec
from vedette.transfer import Authority, LinkRefused, Lookup
from vedette.transfer.linking import fits
from vedette.transfer.records import RecordTarget, SeenRecord, record_links, target_of

# So many edited records are indexed on the spot; more wait for `update`.
_FEW = 50
_BATCH = 200
# So many records are read in about a second.
_QUICKLY_READ = 2000
_READ_UNASKED = 20_000
_MOST_WORDS = 16
_SCHEMA = """
PRAGMA journal_mode = OFF;
CREATE TABLE records (key INTEGER PRIMARY KEY, number TEXT, type TEXT, words TEXT);
CREATE INDEX records_by_number ON records (number);
CREATE TABLE links (key INTEGER, tag TEXT, number TEXT, words TEXT, texts TEXT);
CREATE INDEX links_by_key ON links (key);
CREATE INDEX links_by_number ON links (number, key);
"""


class Backlink(NamedTuple):
    """A record that links to another, and the zone by which it does."""

    key: Key
    tag: str


class RecordIndex:
    """Finds the targets of links in one document. It knows nothing until `update` has read the file.

    It lives in a temporary database, so that a large file costs no memory. Any thread may use it.
    """

    def __init__(self, document: Document, spec: Spec) -> None:
        self._document, self._spec = document, spec
        self._db: sqlite3.Connection | None = None
        self._using, self._updating = threading.RLock(), threading.Lock()
        self._read = False
        self._edited: set[Key] = set()
        self._fetched: dict[str, RecordTarget] = {}

    @property
    def is_current(self) -> bool:
        """Whether it can answer without `update`."""
        return self._read and len(self._edited) <= _FEW

    @property
    def is_quick(self) -> bool:
        """Whether `update` is short enough for a search to wait for it."""
        return self.is_current or (self._document.complete and len(self._document) <= _QUICKLY_READ)

    @property
    def is_affordable(self) -> bool:
        """Whether to `update` just to judge links. A larger file waits for a search, or a link to follow."""
        return self._document.complete and len(self._document) <= _READ_UNASKED

    @property
    def has_inner_links(self) -> bool:
        """Whether any record links to another of the file."""
        return bool(self._answer("SELECT 1 FROM links JOIN records USING (number) LIMIT 1"))

    def remember(self, targets: Iterable[RecordTarget]) -> None:
        """Keep records that came from a server, so that `get` finds them while this file is open."""
        self._fetched.update((target.number, target) for target in targets)

    def note(self, keys: Iterable[Key]) -> None:
        """These records were changed, added or deleted."""
        with self._using:
            if self._db:
                self._edited.update(keys)

    def update(self, progress: OnProgress = lambda share: None) -> None:
        """Read the file, or what was edited since. `progress` cancels by raising."""
        while not self._updating.acquire(timeout=0.05):
            progress(0)
        try:
            if not self._read:
                self._rows("SELECT 1")  # opens the database: edits are noted from here on
                rows = self._document.walk(progress)
                while batch := list(islice(rows, _BATCH)):
                    self._write(batch)
                self._read = True
            total = len(self._edited)
            while left := len(self._edited):
                progress(max(0, 1 - left / max(total, left)))
                self._take_edits()
        finally:
            self._updating.release()

    def key_of(self, number: str) -> Key | None:
        """The first record that has this number."""
        rows = self._answer("SELECT key FROM records WHERE number = ? ORDER BY key", number)
        return next((key for (key,) in rows if key in self._document), None)

    def get(self, number: str) -> RecordTarget | None:
        key = self.key_of(number)
        target = None if key is None else self._target(key)
        return target if target and target.number == number else self._fetched.get(number)

    def links_to(self, number: str) -> list[Backlink]:
        rows = self._answer("SELECT DISTINCT key, tag FROM links WHERE number = ? ORDER BY key", number)
        return [Backlink(*row) for row in rows]

    def count_links_to(self, number: str) -> int:
        rows = self._answer("SELECT count(DISTINCT key) FROM links WHERE number = ?", number)
        return int(rows[0][0]) if rows else 0

    def search(self, text: str, rule: LinkRule, limit: int = HIT_LIMIT) -> list[RecordTarget]:
        """What a zone can link to, by words of the title, ISSN, ISBN or number.

        The file's records come first, then those that it only links to, the most used first.
        """
        if number := parse_number(text):
            where, values = "(number = ? OR words LIKE ?)", [number, f"% {number}%"]
        else:
            values = [f"% {word}%" for word in folded(text).split()[:_MOST_WORDS]]
            where = " AND ".join(["words LIKE ?"] * len(values)) or "1"
        types = ", ".join("?" * len(rule.head_from))
        query = f"""SELECT min(key) FROM records WHERE {where} AND type IN ({types})
            GROUP BY number ORDER BY words NOT LIKE ?, words LIMIT ?"""
        rows = self._answer(query, *values, *rule.head_from, f" {folded(text)}%", limit)
        found = [target for (key,) in rows if (target := self._target(key)) and fits(target, rule, 0)]
        return [*found, *islice(self._seen(where, values, rule), limit - len(found))]

    def _seen(self, where: str, values: list[str], rule: LinkRule) -> Iterator[SeenRecord]:
        """Of several texts for one number, the one that most links hold is taken."""
        tags = [tag for (tag,) in self._rows("SELECT DISTINCT tag FROM links") if self._serves(tag, rule)]
        query = f"""SELECT number, tag, texts FROM links
            WHERE {where} AND words != '' AND tag IN ({", ".join("?" * len(tags))})
            AND number NOT IN (SELECT number FROM records)
            GROUP BY number, texts ORDER BY count(*) DESC, length(texts) DESC, words LIMIT 1000"""
        given = set()
        for number, tag, texts in self._rows(query, *values, *tags):
            if number not in given and (seen := self._rule_of(tag)):
                given.add(number)
                yield SeenRecord(number, seen.head_from[0], json.loads(texts))

    def _serves(self, tag: str, rule: LinkRule) -> bool:
        """Whether a link in that zone tells enough of its target for this rule: its type, and its texts."""
        seen = self._rule_of(tag)
        if seen is None or not set(seen.head_from) <= set(rule.head_from):
            return False
        return set(rule.mapped.values()) <= set(seen.mapped.values())

    def _rule_of(self, tag: str) -> LinkRule | None:
        return table.link if (table := self._spec.bibliographic.get(tag)) else None

    def _target(self, key: Key) -> RecordTarget | None:
        record = self._document.record(key)
        return target_of(record, self._spec) if record else None

    def _take_edits(self) -> None:
        with self._using:
            keys = [self._edited.pop() for _each in range(min(len(self._edited), _BATCH))]
            self._write([(key, self._document.record(key)) for key in keys])

    def _write(self, batch: list[tuple[Key, Record | None]]) -> None:
        records, links = [], []
        for key, record in batch:
            if record and (target := target_of(record, self._spec)):
                names = [target.display, title_of(record)]
                numbers = [target.text(name).text for name in ("issn", "isbn")]
                records.append((key, target.number, target.tag, _words([*names, *numbers])))
            for _at, zone, rule, number in record_links(record, self._spec) if record else ():
                texts = {name: zone.first(code) or "" for code, name in rule.mapped.items()}
                words = _words(texts.values()) if next(iter(texts.values())) and is_number(number) else ""
                links.append((key, zone.tag, number, words, json.dumps(texts)))
        with self._using, self._opened() as db:
            for table in ("records", "links"):
                db.executemany(f"DELETE FROM {table} WHERE key = ?", ((key,) for key, _record in batch))
            db.executemany("INSERT INTO records VALUES (?, ?, ?, ?)", records)
            db.executemany("INSERT INTO links VALUES (?, ?, ?, ?, ?)", links)

    def _answer(self, query: str, *values: object) -> list[Any]:
        if self._db is None:
            return []
        if self._edited and self.is_current:
            self._take_edits()
        return self._rows(query, *values)

    def _rows(self, query: str, *values: object) -> list[Any]:
        with self._using:
            return self._opened().execute(query, values).fetchall()

    def _opened(self) -> sqlite3.Connection:
        if self._db is None:
            # SQLite deletes a database that has no name when it is closed, or when the program dies.
            self._db = sqlite3.connect("", check_same_thread=False)
            self._db.executescript(_SCHEMA)
            weakref.finalize(self, self._db.close)
        return self._db


@contextmanager
def records_in(files: Iterable[Path], spec: Spec) -> Iterator[Lookup]:
    """Looks records up by number in these files, the first file first."""
    with ExitStack() as opened:
        indexes = [RecordIndex(opened.enter_context(closing(Document.open(file))), spec) for file in files]
        for index in indexes:
            index.update()
        yield lambda number: next(filter(None, (index.get(number) for index in indexes)), None)


def required_records(texts: Iterable[str], files: Iterable[Path], spec: Spec) -> list[Authority]:
    """The records that a user asks to link, each by its number, 001 or ark."""
    targets = []
    with records_in(files, spec) as lookup:
        for text in texts:
            if (number := parse_number(text)) is None:
                raise VedetteError(
                    _("“{value}” is not a record number, which has 8 digits.").format(value=text)
                )
            if (target := lookup(number)) is None:
                raise LinkRefused(
                    _("Record {number} is in none of the files of records given.").format(number=number)
                )
            targets.append(target)
    return targets


def _words(texts: Iterable[str]) -> str:
    """Folded words, each after a space. A standard number is found with or without its hyphens."""
    words = [folded(text) for text in texts]
    joined = [word.replace(" ", "") for word in words if word[:1].isdigit()]
    return "".join(f" {word}" for word in dict.fromkeys(words + joined) if word)
