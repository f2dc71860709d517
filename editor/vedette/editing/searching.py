"""Finds text by zone and subfield, however its accents are encoded."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.record import Record


class TextMatch(NamedTuple):
    """The occurrences in one subfield, or in a control zone (`position` is None)."""

    zone: int
    position: int | None
    spans: list[tuple[int, int]]


class Search:
    """A search for text in some zones and subfields.

    No tags or no codes means any. No text finds every such subfield.
    """

    def __init__(
        self, text: str, tags: str = "", codes: str = "", *, match_case: bool = False, words: bool = False
    ) -> None:
        self.text, self._match_case, self._words = text, match_case, words
        self._tags, self._codes = _tag_pattern(tags), _code_set(codes)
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
        if not self._wanted:
            return [(0, len(value))]
        if self._wanted not in self._folded(value):
            return []
        starts = [at for at, letter in enumerate(value) if not (at and _is_mark(letter))]
        folded, places = "", {0: 0}
        for start, end in pairwise([*starts, len(value)]):
            folded += self._folded(value[start:end])
            places[len(folded)] = end
        spans, at = [], folded.find(self._wanted)
        while at >= 0:
            end = at + len(self._wanted)
            found = at in places and end in places and self._stands_apart(folded, at, end)
            if found:
                spans.append((places[at], places[end]))
            at = folded.find(self._wanted, end if found else at + 1)
        return spans

    def _stands_apart(self, text: str, start: int, end: int) -> bool:
        cuts = (text[at - 1 : at + 1] for at in (start, end) if 0 < at < len(text))
        return not (self._words and any(all(c.isalnum() or _is_mark(c) for c in cut) for cut in cuts))

    def _folded(self, text: str) -> str:
        text = unicodedata.normalize("NFD", text)
        return text if self._match_case else unicodedata.normalize("NFD", text.casefold())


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
