"""Finds text by zone and subfield, however its accents are encoded."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.record import Record

# Seconds that a regular expression may spend on one value.
TIME_LIMIT = 1.0


class TextMatch(NamedTuple):
    """The occurrences in one subfield, or in a control zone (`position` is None)."""

    zone: int
    position: int | None
    spans: list[tuple[int, int]]


class Search:
    """A search for text, or for a regular expression (`pattern`), in some zones and subfields.

    No tags or no codes means any. No text finds every such subfield.
    """

    def __init__(
        self,
        text: str,
        tags: str = "",
        codes: str = "",
        *,
        match_case: bool = False,
        words: bool = False,
        pattern: bool = False,
    ) -> None:
        self.text, self._match_case, self._words = text, match_case, words
        self._tags, self._codes = _tag_pattern(tags), _code_set(codes)
        self._expression = _Expression(text, match_case) if pattern and text else None
        self._wanted = self._folded(text)

    def matches(self, record: Record) -> Iterator[TextMatch]:
        for index, zone in enumerate(record.zones):
            if self._tags and not self._tags.fullmatch(zone.tag):
                continue
            if zone.text and not self._codes and (spans := self.spans(zone.text)):
                yield TextMatch(index, None, spans)
            for position, (code, value) in enumerate(zone.subfields):
                if value and (not self._codes or code in self._codes) and (spans := self.spans(value)):
                    yield TextMatch(index, position, spans)

    def spans(self, value: str) -> list[tuple[int, int]]:
        """Where the text stands in the value. A match never separates a letter from its accents."""
        return [(start, end) for start, end, _new in self._found(value, "")]

    def replaced(self, value: str, replacement: str) -> str:
        """After a regular expression, `\\1` in the replacement stands for its first group."""
        for start, end, new in reversed(self._found(value, replacement)):
            value = value[:start] + new + value[end:]
        return value

    def _found(self, value: str, replacement: str) -> list[tuple[int, int, str]]:
        if not self._wanted:
            return [(0, len(value), replacement)]
        whole_value = self._folded(value)
        if not (self._expression.find(whole_value, "") if self._expression else self._wanted in whole_value):
            return []
        starts = [at for at, letter in enumerate(value) if not (at and _is_mark(letter))]
        folded, places = "", {0: 0}
        for start, end in pairwise([*starts, len(value)]):
            folded += self._folded(value[start:end])
            places[len(folded)] = end
        if self._expression:
            found = self._expression.find(folded, replacement)
        else:
            openings = (at for at in places if folded.startswith(self._wanted, at))
            found = [(at, at + len(self._wanted), replacement) for at in openings]
        kept: list[tuple[int, int, str]] = []
        for start, end, new in found:
            whole = start in places and end in places and self._stands_apart(folded, start, end)
            if whole and not (kept and places[start] < kept[-1][1]):
                kept.append((places[start], places[end], new))
        return kept

    def _stands_apart(self, text: str, start: int, end: int) -> bool:
        cuts = (text[at - 1 : at + 1] for at in (start, end) if 0 < at < len(text))
        return not (self._words and any(all(c.isalnum() or _is_mark(c) for c in cut) for cut in cuts))

    def _folded(self, text: str) -> str:
        if self._expression:
            # To a regular expression, é is one letter.
            return unicodedata.normalize("NFC", text)
        text = unicodedata.normalize("NFD", text)
        return text if self._match_case else unicodedata.normalize("NFD", text.casefold())


class _Expression:
    """Some expressions take years on one value. Python's own `re` cannot be stopped; `regex` can."""

    def __init__(self, text: str, match_case: bool) -> None:
        import regex

        self._text, self._faults = text, (regex.error, IndexError)
        try:
            self._compiled = regex.compile(
                unicodedata.normalize("NFC", text), 0 if match_case else regex.IGNORECASE
            )
        except (regex.error, RecursionError, OverflowError) as error:
            message = _("“{text}” is not a regular expression: check it near character {place}.")
            raise VedetteError(message.format(text=text, place=getattr(error, "pos", None) or 1)) from None

    def find(self, value: str, replacement: str) -> list[tuple[int, int, str]]:
        try:
            matches = list(self._compiled.finditer(value, concurrent=True, timeout=TIME_LIMIT))
            return [(*match.span(), match.expand(replacement)) for match in matches]
        except TimeoutError:
            message = _(
                "“{text}” takes too long on “{value}”, and was stopped. Nothing has changed. Simplify it."
            )
            raise VedetteError(message.format(text=self._text, value=value[:60])) from None
        except self._faults:
            message = _(
                "The replacement “{text}” names a group that the expression lacks, or has a stray backslash."
            )
            raise VedetteError(message.format(text=replacement)) from None


def _is_mark(letter: str) -> bool:
    return unicodedata.category(letter).startswith("M")


def _tag_pattern(text: str) -> re.Pattern[str] | None:
    tags = re.findall(r"[^\s,;]+", text)
    for tag in tags:
        if not re.fullmatch("[0-9A-Za-z]{3}", tag):
            message = _("“{text}” is not a tag. Give three characters, with X for any digit, as in 6XX.")
            raise VedetteError(message.format(text=tag))
    return re.compile("|".join(tags).upper().replace("X", "."), re.IGNORECASE) if tags else None


def _code_set(text: str) -> set[str]:
    codes = re.findall(r"[^\s,;$]+", text)
    for code in codes:
        if not re.fullmatch("[0-9A-Za-z]", code):
            message = _(
                "“{text}” is not a subfield code. Give single letters or digits, with spaces between."
            )
            raise VedetteError(message.format(text=code))
    return set(codes)
