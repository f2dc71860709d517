"""A store of two million authorities: its search against a small one's and a ranked one, and its import."""

import random
import sqlite3
import time
from contextlib import closing
from functools import cache
from itertools import accumulate

from tests.benchmarks.harness import Ratio
from tests.benchmarks.harness.processes import VEDETTE, require_memory, run_command
from vedette.authorities import Store
from vedette.authorities.sources import HIT_LIMIT, store_path
from vedette.record.numbers import identifier_for
from vedette.transfer.authority import authority_facts

_ONSETS = "m l d s c b p r t g f v n h ch br tr j k gr st w z"
_RHYMES = "a e i o ou an é on ar u er in ai el is au or"
_GUIDE = "00848c0 am2200217   45  "
_VOCABULARY = 300_000
# Persons are most of a national file.
_TAGS = ["100"] * 14 + ["110"] * 3 + ["166", "167", "145"]
_RANKED = "SELECT rowid FROM plain WHERE plain MATCH ? ORDER BY rank LIMIT ?"


def run(bench):
    require_memory()
    few, many = bench.size(20_000, 100), bench.size(2_000_000, 1000)
    small, _peak = _imported(bench, few)
    large, peak = _imported(bench, many)
    yield Ratio(f"Importing {many:,} authorities: peak memory", "the limit", peak, 300, "MB", at_most=1)
    queries = _queries(bench.size(1200, 24))
    with closing(Store(small)) as small_store, closing(Store(large)) as large_store:
        searches = [_search(store) for store in (small_store, large_store)]
        what = f"Searching {many:,} authorities, slowest 5%"
        for name, chosen in ((what, queries), ("The same, 2 to 4 words of 1 to 3 letters", _short(queries))):
            before, after = _slowest(searches, chosen)
            yield Ratio(name, f"{few:,} authorities", after, before, "ms", at_most=3)
        with closing(_plain_index(large, bench.folder / "plain.sqlite")) as plain:
            ranked, ours = _slowest([_ranked(plain), searches[1]], queries[:96])
    yield Ratio("A ranked FTS5 query, slowest 5%", "the store's search", ranked, ours, "ms", at_least=20)


@cache
def _vocabulary():
    chance, words, firsts, lasts = random.Random(0), {}, _ONSETS.split(), _RHYMES.split()
    onsets, rhymes = (_zipf(len(sounds)) for sounds in (firsts, lasts))
    while len(words) < _VOCABULARY:
        count = chance.randint(1, 5)
        starts = chance.choices(firsts, cum_weights=onsets, k=count)
        words["".join(map(str.__add__, starts, chance.choices(lasts, cum_weights=rhymes, k=count)))] = None
    return list(words)


def _headings(seed):
    """Endless headings of two to five words, which follow Zipf's law."""
    vocabulary, weights, chance = _vocabulary(), _zipf(_VOCABULARY), random.Random(seed)
    while True:
        yield chance.choices(vocabulary, cum_weights=weights, k=chance.choice((2, 2, 2, 3, 3, 5)))


def _zipf(count):
    return list(accumulate(1 / rank for rank in range(1, count + 1)))


def _imported(bench, count):
    file, headings = bench.folder / "authorities.txt", _headings(1)
    with file.open("w", encoding="utf-8") as stream:
        for at in range(count):
            tag = _TAGS[at % len(_TAGS)]
            stream.write(f"000 {_GUIDE}\n001 {identifier_for(str(10_000_000 + at))}\n")
            stream.write(f"{tag} ## $a {' '.join(next(headings)).title()}\n")
            stream.write("\n" if at % 3 else f"4{tag[1:]} ## $a {' '.join(next(headings))}\n\n")
    peak = run_command(*VEDETTE, "authorities", "import", file, memory=True).peak
    file.unlink()
    with closing(sqlite3.connect(store_path())) as db:
        assert db.execute("SELECT count(*) FROM authorities").fetchone() == (count,)
    return store_path().rename(bench.folder / f"{count}.sqlite"), peak


def _queries(count):
    """The first 1 to 12 letters of headings drawn afresh; in half of them, every word is cut short."""
    chance, headings, queries = random.Random(3), _headings(2), []
    for at in range(count):
        words = [word[: chance.randint(1, 6) if at // 12 % 2 else None] for word in next(headings)]
        text = " ".join(words)
        ends = [end for end, letter in enumerate(text, 1) if letter != " "]
        queries.append((text[: ends[: at % 12 + 1][-1]], chance.choice((["100"], ["166", "167"], None))))
    return queries


def _short(queries):
    chance, headings = random.Random(4), _headings(5)
    return [
        (" ".join(word[: chance.randint(1, 3)] for word in next(headings)[:4]), tags)
        for _text, tags in queries
    ]


def _search(store):
    return lambda text, tags: store.search(text, tags or list(authority_facts()["headings"]), HIT_LIMIT)


def _plain_index(store, path):
    db = sqlite3.connect(path)
    db.execute("ATTACH ? AS store", (str(store),))
    db.execute("CREATE VIRTUAL TABLE plain USING fts5 (key, content='', prefix='1 2 3')")
    with db:
        db.execute("INSERT INTO plain (rowid, key) SELECT id, key FROM store.forms")
    return db


def _ranked(db):
    def search(text, _tags):
        return db.execute(_RANKED, (" ".join(f'"{word}"*' for word in text.split()), HIT_LIMIT)).fetchall()

    return search


def _slowest(searches, queries):
    """For each search, the 95th percentile in ms of processor time. They take each query in turn."""
    times = [[] for _search in searches]
    for query in queries:
        for search, taken in zip(searches, times, strict=True):
            start = time.thread_time()
            search(*query)
            taken.append(1000 * (time.thread_time() - start))
    return [sorted(taken)[len(taken) * 95 // 100] for taken in times]
