"""The store's tables of authorities, and how authorities are written into them."""

import re
import sqlite3
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from vedette.formats.text import record_text
from vedette.record.display import folded
from vedette.transfer import Authority
from vedette.transfer.display import heading_text

# FTS5 indexes every prefix of a word up to this length, so a search can stop once it has enough hits.
LONGEST_PREFIX = 12
_TAG_LENGTH = 3
_MERGED_PAGES = 2000
_PREFIXES = " ".join(str(_TAG_LENGTH + length) for length in range(1, LONGEST_PREFIX + 1))
_APOSTROPHE = re.compile("['’‘ʼ`´]")
SCHEMA = f"""
CREATE TABLE IF NOT EXISTS authorities (number TEXT PRIMARY KEY, record TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS forms (
    id INTEGER PRIMARY KEY, number TEXT, tag TEXT, key TEXT, joined TEXT, text TEXT, rejected INTEGER
);
CREATE INDEX IF NOT EXISTS forms_by_key ON forms (tag, key, rejected);
CREATE INDEX IF NOT EXISTS forms_by_number ON forms (number);
CREATE VIRTUAL TABLE IF NOT EXISTS words USING fts5 (
    text, content='', detail=none, columnsize=0, tokenize=ascii, prefix='{_PREFIXES}'
);
INSERT INTO words (words, rank) VALUES ('hashsize', 33554432);
CREATE TABLE IF NOT EXISTS other_numbers (
    kind TEXT, other TEXT, number TEXT, PRIMARY KEY (kind, other, number)
) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS other_numbers_by_number ON other_numbers (number);
"""


class IndexedForm(NamedTuple):
    """A heading or a rejected form, as a row of the search index. `key` is its folded text."""

    tag: str
    key: str
    # The words that differ when apostrophes are dropped, so that `oneill` finds O'Neill.
    joined: str
    text: str
    rejected: int


class Prepared(NamedTuple):
    """An authority ready to be written, so that the store is locked for the writing alone."""

    number: str
    record: str
    forms: list[IndexedForm]
    others: list[tuple[str, str]]


def prepare(authority: Authority) -> Prepared:
    tag = authority.tag or ""
    kinds = (authority.headings, authority.rejected_forms) if tag else ()
    forms = [
        indexed_form(tag, heading_text(zone.subfields, tag), rejected)
        for rejected, zones in enumerate(kinds)
        for zone in zones
    ]
    others = [(kind, other) for kind in ("former", "merged") for other in authority.other_numbers(kind)]
    return Prepared(authority.number, record_text(authority.record), forms, others)


def write(db: sqlite3.Connection, batch: Iterable[Prepared]) -> None:
    """Of two records with one number, the later is kept. An unchanged record is not written again."""
    changed, outdated = [], []
    for entry in {entry.number: entry for entry in batch}.values():
        held = db.execute("SELECT record FROM authorities WHERE number = ?", (entry.number,)).fetchone()
        if held is None or held[0] != entry.record:
            changed.append(entry)
            if held:
                outdated.append(entry.number)
    if not changed:
        return
    erase(db, outdated)
    first = db.execute("SELECT coalesce(max(id), 0) + 1 FROM forms").fetchone()[0]
    forms = list(enumerate(((entry.number, form) for entry in changed for form in entry.forms), first))
    db.executemany("INSERT INTO authorities VALUES (?, ?)", (entry[:2] for entry in changed))
    db.executemany(
        "INSERT INTO forms VALUES (?, ?, ?, ?, ?, ?, ?)",
        ((at, number, *form) for at, (number, form) in forms),
    )
    db.executemany(
        "INSERT OR IGNORE INTO other_numbers VALUES (?, ?, ?)",
        ((*other, entry.number) for entry in changed for other in entry.others),
    )
    db.executemany(
        "INSERT INTO words (rowid, text) VALUES (?, ?)", ((at, _words(*form[:3])) for at, (_n, form) in forms)
    )


def erase(db: sqlite3.Connection, numbers: Sequence[str]) -> None:
    """Every change of authorities passes here, and is counted so that other processes notice it."""
    query = "SELECT id, tag, key, joined FROM forms WHERE number = ?"
    # FTS5 writes a new segment whenever a rowid goes down.
    forms = sorted(form for number in numbers for form in db.execute(query, (number,)))
    db.execute("UPDATE revision SET number = number + 1")
    for table in ("forms", "other_numbers", "authorities"):
        db.executemany(f"DELETE FROM {table} WHERE number = ?", ((number,) for number in numbers))
    db.executemany(
        "INSERT INTO words (words, rowid, text) VALUES ('delete', ?, ?)",
        ((at, _words(*form)) for at, *form in forms),
    )


def merge_step(db: sqlite3.Connection, first: bool) -> bool:
    """Merge part of the index of words, and return whether more is left.

    An import leaves it in several segments, and a search has to cross each word's list in every one.
    """
    before = db.total_changes
    # A negative count of pages starts a merge of all the segments; a positive one carries it on.
    db.execute(
        "INSERT INTO words (words, rank) VALUES ('merge', ?)", (-_MERGED_PAGES if first else _MERGED_PAGES,)
    )
    return db.total_changes - before > 1


def indexed_form(tag: str, text: str, rejected: int) -> IndexedForm:
    key, joined = folded(text), ""
    if _APOSTROPHE.search(text):
        joined = " ".join(sorted(set(folded(_APOSTROPHE.sub("", text)).split()) - set(key.split())))
    return IndexedForm(tag, key, joined, text, rejected)


def _words(tag: str, key: str, joined: str) -> str:
    """The words to index, each prefixed with the heading's tag so that a search reads only its own kind."""
    return tag + f" {tag}".join(f"{key} {joined}".split())
