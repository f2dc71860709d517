"""The authorities of a run of records, fetched together for `vedette check` and barely parsed."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from vedette.authorities.sources import AuthoritySources
from vedette.authorities.store import Store, is_intermarc_authority
from vedette.errors import VedetteError
from vedette.formats.escapes import unescape
from vedette.formats.text import parse_records, parse_zone
from vedette.record import GUIDE_TAG, Record
from vedette.record.numbers import PRACTICE_PREFIX
from vedette.transfer import Authority
from vedette.transfer.authority import authority_facts
from vedette.transfer.linking import NOT_TEXT

_MOST_KEPT = 4000
_GUIDE_START = f"{GUIDE_TAG} "
_new = tuple.__new__


class Digest(NamedTuple):
    """What checking a link reads in an authority that has one heading, or parallel forms of one.

    Two authorities of the same `nature` differ, for a link, by their `text` alone.
    """

    nature: tuple[str, ...]
    # The values of the first form, but for those that are not compared.
    text: list[str]
    has_parallel_forms: bool


class Prefetched:
    """Answers as `AuthoritySources` does, but with authorities abridged to the zones that a check reads.

    A number that was not given to `fetch` is looked up in the usual way.
    """

    def __init__(self, store: Store | None) -> None:
        """Without a store, only the practice set is at hand."""
        self._store, self._sources = store, AuthoritySources(store)
        self._texts: dict[str, str | None] = {}
        self._merged: set[str] = set()
        self._parsed: dict[str, Authority | None] = {}
        facts = authority_facts()
        coded, block = facts["usage"]["tag"], facts["heading_block"]
        advice = [entry["position"] for entry in facts["usage"]["against"]]
        self._linkable = len(_GUIDE_START) + facts["unlinkable"]["position"]
        self._checked_lines = re.compile(rf"\n((?:001|{coded}|{block}[0-9]+) .*)").findall
        # As nearly all are: an authority's Guide, its 0XX zones, then the forms of its heading.
        self._usual = re.compile(
            rf"{_GUIDE_START}[^{{\n]{{6}}[0-9].a[^{{\n]*+(?:\n(?!{coded})0.*+)*+"
            rf"\n{coded} [^{{\n]{{{min(advice)}}}([^{{\n]{{{max(advice) - min(advice) + 1}}}).*+(?:\n0.*+)*+"
            rf"\n({block}[0-9]+) .. \$(.*+)((?:\n\2 .*+)*+)"
        ).match
        self._heading_line = f"\n{block}"

    def trim(self) -> None:
        """Between two runs of records, keep the memory flat."""
        if len(self._texts) > _MOST_KEPT:
            self._texts, self._merged, self._parsed = {}, set(), {}

    def fetch(self, numbers: Iterable[str]) -> None:
        wanted = [number for number in set(numbers).difference(self._texts) if number[:1] != PRACTICE_PREFIX]
        self._texts.update(dict.fromkeys(wanted))
        if self._store and wanted:
            self._texts.update(self._store.texts(wanted))
            self._merged.update(self._store.merged([number for number in wanted if not self._texts[number]]))

    def digest(self, number: str) -> Digest | None:
        """None for an authority that was not fetched, or that is unusual."""
        text = self._texts.get(number)
        if not (text and (found := self._usual(text))) or text.find(self._heading_line, found.end()) >= 0:
            return None
        advice, tag, form, others = found.groups()
        parts = [part for part in form.split(" $") if part[:1] not in NOT_TEXT]
        values = [unescape(part[2:]) for part in parts] if "{" in form else [part[2:] for part in parts]
        nature = (text[self._linkable], advice, tag, *[part[:2] for part in parts])
        return _new(Digest, (nature, values, bool(others)))

    def get(self, number: str) -> Authority | None:
        if number not in self._texts:
            return self._sources.get(number)
        if (text := self._texts[number]) is None:
            return None
        if number not in self._parsed:
            self._parsed[number] = self._abridged(number, text)
        return self._parsed[number]

    def heading(self, number: str) -> Authority | None:
        return self._sources.heading(number)

    def successor(self, number: str) -> Authority | None:
        absent = self._texts.get(number, "") is None
        return None if absent and number not in self._merged else self._sources.successor(number)

    def _abridged(self, number: str, text: str) -> Authority | None:
        try:
            zones = tuple(map(parse_zone, self._checked_lines(text)))
            record = Record(_guide_of(text.partition("\n")[0]), zones)
        except (VedetteError, IndexError):
            # The usual look-up says what is wrong with the store.
            return self._sources.get(number)
        return Authority(record) if is_intermarc_authority(record) else None


@lru_cache(maxsize=4096)
def _guide_of(line: str) -> str:
    return parse_records(line)[0].guide
