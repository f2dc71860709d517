"""Searches the store. It reads forms in index order and stops at the limit, without ranking them all."""

import heapq
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from itertools import chain
from typing import NamedTuple

from vedette.authorities.index import LONGEST_PREFIX

EXACT, BEGINS, HAS_WORDS = range(3)
_MOST_WORDS = 16
_BEGINNING = """SELECT key, rejected, number, text FROM forms
    WHERE tag = ? AND key >= ? AND key < ? ORDER BY key, rejected"""
_WITH_WORDS = """SELECT key, rejected, number, forms.text, joined
    FROM words CROSS JOIN forms ON id = words.rowid WHERE words MATCH ?"""


class RankedForm(NamedTuple):
    """A form that matches a search. These tuples sort best first."""

    rank: int
    rejected: int
    key: str
    number: str
    text: str


def matches(db: sqlite3.Connection, key: str, tags: Sequence[str], limit: int) -> list[RankedForm]:
    """One form for each authority, best first. `key` is folded."""
    best: dict[str, RankedForm] = {}
    with ExitStack() as cursors:
        for match in chain(_beginning(db, cursors, key, tags), _with_words(db, cursors, key, tags)):
            best[match.number] = min(match, best.get(match.number, match))
            if len(best) >= limit:
                break
    return sorted(best.values())[:limit]


def rank_of(form: str, key: str) -> int:
    """How well a form matches a search that it has answered. Both are folded."""
    return EXACT if form == key else BEGINS if form.startswith(key) else HAS_WORDS


def has_words(key: str, words: Sequence[str]) -> bool:
    return all(f" {word}" in f" {key}" for word in words)


def _beginning(
    db: sqlite3.Connection, cursors: ExitStack, key: str, tags: Sequence[str]
) -> Iterator[RankedForm]:
    end = key + "\U0010ffff"
    by_tag = [cursors.enter_context(closing(db.execute(_BEGINNING, (tag, key, end)))) for tag in tags]
    for found, rejected, number, text in heapq.merge(*by_tag):
        yield RankedForm(rank_of(found, key), rejected, found, number, text)


def _with_words(
    db: sqlite3.Connection, cursors: ExitStack, key: str, tags: Sequence[str]
) -> Iterator[RankedForm]:
    words = sorted(set(key.split()), key=lambda word: (-len(word), word))
    starts = [word[:LONGEST_PREFIX] for word in words[:_MOST_WORDS]]
    query = " OR ".join(
        "(" + " AND ".join(f'"{tag}{start}"*' for start in starts) + ")" for tag in tags if tag.isalnum()
    )
    rows = cursors.enter_context(closing(db.execute(_WITH_WORDS, (query,)))) if query else ()
    for found, rejected, number, text, joined in rows:
        if has_words(f"{found} {joined}", words):
            yield RankedForm(HAS_WORDS, rejected, found, number, text)
