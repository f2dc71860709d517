"""The authorities of a run of records, fetched together. `vedette check` needs thousands a second."""

from collections.abc import Iterable

from vedette.authorities.sources import AuthoritySources
from vedette.authorities.store import Store
from vedette.record.numbers import PRACTICE_PREFIX
from vedette.transfer import Authority

_MOST_KEPT = 4000


class Prefetched:
    """Answers as `AuthoritySources` does, but with authorities abridged to what a check reads.

    A number that was not given to `fetch` is looked up in the usual way.
    """

    def __init__(self, store: Store | None) -> None:
        """Without a store, only the practice set is at hand."""
        self._store, self._sources = store, AuthoritySources(store)
        self._known: dict[str, Authority | None] = {}
        self._merged: set[str] = set()

    def fetch(self, numbers: Iterable[str]) -> None:
        if len(self._known) > _MOST_KEPT:
            self._known, self._merged = {}, set()
        wanted = [number for number in set(numbers) - self._known.keys() if number[:1] != PRACTICE_PREFIX]
        found = self._store.abridged(wanted) if self._store else {}
        if self._store:
            self._merged.update(self._store.merged([number for number in wanted if number not in found]))
        self._known.update(dict.fromkeys(wanted), **found)

    def get(self, number: str) -> Authority | None:
        return self._known[number] if number in self._known else self._sources.get(number)

    def heading(self, number: str) -> Authority | None:
        return self._sources.heading(number)

    def successor(self, number: str) -> Authority | None:
        absent = number in self._known and self._known[number] is None
        return None if absent and number not in self._merged else self._sources.successor(number)
