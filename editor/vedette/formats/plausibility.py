"""How unlikely some bytes are in each encoding, judging by the text that they would give.

A cost grows as the text gets rarer in a French catalogue: 1 for é, 10 for an accent that no language puts on
that letter. Costs add up. They are estimates, which the tests try on real records.
"""

import re
from functools import lru_cache
from itertools import repeat

from vedette.formats.decoding import DOS, ISO5426, ISO6937, LATIN9, MAC, MARC8, UTF8, WINDOWS, decode

# What each encoding costs before any text is seen: the rarer ones need more evidence.
RARITY = {UTF8: 0, ISO5426: 0, WINDOWS: 0, MARC8: 3, ISO6937: 3, LATIN9: 4, DOS: 5, MAC: 5}
_BY_COST = {
    1: "é",
    2: "èàçÉ’",
    3: "âêîôûëïùœÀ«»°\xa0\x98\x9c",
    4: "áíóúñäöüßāīūōčšžʿʾʻʼʹ…–‘“”©€",
    5: "ãõåøæòìłćřěşğǧēḥṣṭḍẓġńśżęąățșýőı—£§ºª²¿¡®",
}
_COSTS = {letter: cost for cost, letters in _BY_COST.items() for letter in letters}
_COSTS[" \u030a"] = 3  # the BnF's degree sign in ISO 5426: a ring over a space
_UNDEFINED = 10
_OTHER_LETTER, _SIGN, _LOOSE_ACCENT, _NONSENSE = 7, 8, 10, 16
_TRANSLITERATING = ("\u0323", "\u0331", "\u0332")  # a dot or a line below, which any letter may take
_INSIDE_WORDS = "‘·–—…\xa0\xad"
_RUN = re.compile(rb"[\x80-\xff][\x80-\xff]*+(?:[ -~][ -~]?)?")
_LONGEST_RUN = 12
_CLUSTER = re.compile(".[\u0300-\u036f\ufe20-\ufe2f]*", re.DOTALL)
_CUT_UTF8 = re.compile(rb"(?:[\xc3\xc5]|\xe2\x80)(?:\Z|[<\"]| \$)")
# Of the character before a run, only its kind matters.
_KINDS = "".join(
    "a" if byte.islower() else "A" if byte.isupper() else "0" if byte.isdigit() else " "
    for byte in (bytes([code]) for code in range(256))
)


def costs(data: bytes) -> tuple[dict[str, int], int]:
    """The cost of the data in each encoding, and how many runs of bytes outside ASCII it has."""
    rows = []
    for run in _RUN.finditer(data):
        at = run.start()
        # The letter before may be a subfield's code, which is no part of the word.
        before = " " if at < 2 or data[at - 2] in b"\x1f$" else _KINDS[data[at - 1]]
        rows.append(_run_costs(before, run[0][:_LONGEST_RUN]))
    totals = map(sum, zip(*rows, strict=True)) if rows else [0] * len(RARITY)
    return dict(zip(RARITY, totals, strict=True)), len(rows)


def is_plainly(data: bytes, encoding: str) -> bool:
    """A quick test, for a file whose encoding is known: no run of bytes reads better in another."""
    return all(map(_is_plainly, _RUN.findall(data), repeat(encoding)))


@lru_cache(maxsize=8192)
def _is_plainly(run: bytes, encoding: str) -> bool:
    rank, rows = list(RARITY).index(encoding), [_run_costs(kind, run[:_LONGEST_RUN]) for kind in " aA0"]
    return rows[0][rank] <= _OTHER_LETTER and all(row[rank] == min(row) for row in rows)


@lru_cache(maxsize=8192)
def _run_costs(before: str, run: bytes) -> tuple[int, ...]:
    return tuple(_utf8_cost(run) if name == UTF8 else _cost(before, *decode(run, name)) for name in RARITY)


def _utf8_cost(run: bytes) -> int:
    # Other encodings hardly ever give valid UTF-8 by chance, so any character is plausible.
    unread = decode(run, UTF8)[1]
    if unread and _CUT_UTF8.search(run):
        return 4  # a value cut in the middle of a character
    return 1 + _NONSENSE * len(unread)


@lru_cache(maxsize=8192)
def _cost(before: str, text: str, unread: bytes) -> int:
    clusters = [before, *_CLUSTER.findall(text), " ", " "]
    return _UNDEFINED * len(unread) + sum(
        _alone(cluster)
        + _in_context(clusters[at - 1][0], cluster[0], clusters[at + 1][0], clusters[at + 2][0])
        for at, cluster in enumerate(clusters)
        if not cluster.isascii()
    )


def _alone(cluster: str) -> int:
    if cluster in _COSTS:
        return _COSTS[cluster]
    if not cluster[0].isalpha():
        return _SIGN if len(cluster) == 1 and cluster.isprintable() else _NONSENSE
    if len(cluster) > 1:
        return 5 if cluster[1:] in _TRANSLITERATING else _LOOSE_ACCENT
    return _COSTS.get(cluster.lower(), _OTHER_LETTER) + cluster.isupper()


def _in_context(before: str, letter: str, after: str, later: str) -> int:
    if letter.isupper():
        odd_case = before.islower() or before.isdigit() or (after.isupper() and later.islower())
        return 6 * odd_case + 3 * (before.isupper() and after.islower()) + _hiatus(letter, after)
    if letter.islower():
        return 4 * after.isupper() + 3 * (before.isalpha() and not before.isascii()) + _hiatus(letter, after)
    if letter.isalpha():  # the marks of transliteration, such as ʻ
        return 4 * before.isdigit() + 2 * (not after.isalpha())
    if letter == "’":
        return 2 * (not after.isalpha())
    return 5 * (before.isalpha() and after.isalpha() and letter not in _INSIDE_WORDS)


def _hiatus(letter: str, after: str) -> int:
    """`âe` and `Áa` are rare, and are what an accent placed before its vowel looks like in Windows-1252."""
    rare = (
        letter.lower() in "àáâãäèöùúû"
        and after.lower() in "aeiou"
        and (letter + after).lower() not in ("ão", "äu")
    )
    return 4 * rare
