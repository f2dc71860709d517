"""The available headings: the user's authorities, the headings seen in records, and the practice set."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import TypeVar

from vedette import paths
from vedette.authorities.importing import Conflict, ImportReport, importable
from vedette.authorities.practice import practice_authority, practice_store
from vedette.authorities.searching import EXACT, rank_of
from vedette.authorities.seen import SeenFile, SeenHeadings, Sighting
from vedette.authorities.store import Hit, Store
from vedette.authorities.store_file import StoreUnusable
from vedette.errors import VedetteError
from vedette.formats.reading import OnProgress
from vedette.i18n import _
from vedette.record import Record
from vedette.record.display import folded
from vedette.record.numbers import LOCAL_PREFIX, PRACTICE_PREFIX, number_of, parse_number
from vedette.tables import LinkRule
from vedette.transfer import Authority, LinkRefused, Origin
from vedette.transfer.authority import authority_facts
from vedette.transfer.linking import fits

__all__ = ["HIT_LIMIT", "AuthoritySources", "for_place", "practice_store", "store_path"]

T = TypeVar("T")
HIT_LIMIT = 30


def store_path() -> Path:
    return paths.home() / "authorities.sqlite"


class _Access:
    """A store opened on first use, with the cache of its look-ups. All the windows share one."""

    def __init__(self, store: Store | None) -> None:
        self._store, self.is_users = store, store is None
        self._lock = threading.Lock()
        self.on_fault: Callable[[str], object] | None = None
        self._fault: str | None = None
        # The store's revision when the cache was last known to be true.
        self.revision = store.revision() if store else 0
        self.drop_cache()

    def drop_cache(self) -> None:
        # Replace the cache rather than clear it: a look-up still running could put an old answer back.
        self.cached = lru_cache(maxsize=4096)(self._find)

    def read(self, question: Callable[[Store], T]) -> T | None:
        if self._store is None and (self._fault or not store_path().exists()):
            return None
        try:
            return question(self.opened())
        except StoreUnusable as error:
            if self.on_fault is None:
                raise
            with self._lock:
                told, self._fault = self._fault, str(error)
            if not told:
                self.on_fault(str(error))
            return None

    def opened(self) -> Store:
        with self._lock:
            if self._store is None:
                self._store = Store(store_path())
                # If nothing was looked up yet, nothing can be out of date.
                if not self.cached.cache_info().currsize:
                    self.revision = self._store.revision()
            return self._store

    def close(self) -> None:
        with self._lock:
            if self._store:
                self._store.close()

    def _find(self, number: str) -> Authority | None:
        found = self.read(lambda store: store.get(number))
        return practice_authority(number) if found is None and number.startswith(PRACTICE_PREFIX) else found


class AuthoritySources:
    """Looks up and searches the user's store and the practice set.

    `get` gives authority records alone, and serves whatever judges or refreshes a link. `heading` and
    `search` also give the headings that were only seen, which are enough to make a link.
    """

    def __init__(self, store: Store | None = None, *, sharing: "AuthoritySources | None" = None) -> None:
        """`store` defaults to the user's own, which is created when something is first added to it."""
        self._access: _Access = sharing._access if sharing else _Access(store)
        # Whether a search offers the practice set. A look-up always finds it.
        self.offers_practice = True

    @classmethod
    def from_files(cls, files: Iterable[Path]) -> "AuthoritySources":
        """The authorities of these files instead of the user's, if there is any file."""
        if not (files := list(files)):
            return cls()
        sources = cls(Store())
        try:
            for file in files:
                sources.load(file)
        except BaseException:
            sources.close()
            raise
        return sources

    @property
    def on_fault(self) -> Callable[[str], object] | None:
        """If set, an unusable store reads as empty, and this is given the reason once, on any thread."""
        return self._access.on_fault

    @on_fault.setter
    def on_fault(self, report: Callable[[str], object] | None) -> None:
        self._access.on_fault = report

    @property
    def seen(self) -> SeenHeadings:
        """To learn or forget seen headings."""
        return self._access.opened().seen

    def learnt(self, file: SeenFile) -> int:
        """How many of the file's records have had their headings learnt."""
        return self._access.read(lambda store: store.seen.learnt(file)) or 0

    def close(self) -> None:
        self._access.close()

    def add(self, records: Iterable[Record]) -> int:
        """Store or update authorities, and return how many. Practice ones never enter the user's store.

        The record of a seen heading is stored as that, and not as an authority.
        """
        return self._add(records, lambda _count: None)

    def load(self, file: Path, progress: OnProgress | None = None, report: ImportReport | None = None) -> int:
        """Import a file. `progress` is given the share read, and cancels by raising.

        A local authority that differs from the user's own is not stored, but listed in the report.
        """
        outcome = report or ImportReport()

        def committed(count: int) -> None:
            outcome.stored += count

        def held_back() -> int:
            return outcome.practice + len(outcome.conflicts)

        before, foreign, is_users = held_back(), outcome.other_dialects, self._access.is_users
        records = importable(file, outcome, progress, with_practice=not is_users)
        added = self._add(self._without_conflicts(records, outcome) if is_users else records, committed)
        if not added and held_back() == before:
            message = (
                _("{file} holds no INTERMARC authority record: it is in another MARC format.")
                if outcome.other_dialects > foreign
                else _("{file} holds no authority record.")
            )
            raise VedetteError(message.format(file=file))
        return added

    def remove(self, number: str) -> None:
        self._access.opened().remove(number)
        self.catch_up()

    def catch_up(self) -> bool:
        """Whether the authorities have changed since the last call. If so, look-ups are made afresh."""
        access = self._access
        revision = access.read(Store.revision) or 0
        if changed := revision != access.revision:
            access.revision = revision
            access.drop_cache()
        return changed

    def counts(self) -> tuple[int, int]:
        """How many authorities, and how many seen headings, the store holds."""
        return self._access.read(lambda store: (store.count(), store.seen.count())) or (0, 0)

    def local_authorities(self) -> list[Authority]:
        return self._access.read(lambda store: store.starting_with(LOCAL_PREFIX)) or []

    def get(self, number: str) -> Authority | None:
        """The authority record of that number. Never a heading that was only seen."""
        return self._access.cached(number)

    def heading(self, number: str) -> Authority | None:
        """The authority of that number, or else the heading seen with it."""
        return self.get(number) or self._access.read(lambda store: store.seen.get(number))

    def origin(self, number: str) -> Origin | None:
        """What a link to that number rests on. None if nothing at hand has it."""
        if number.startswith(LOCAL_PREFIX):
            return Origin.LOCAL
        return found.origin if (found := self.heading(number)) else None

    def required(self, text: str) -> Authority:
        """The authority or seen heading that a user asks to link, by its number, 001 or ark."""
        number = parse_number(text)
        if number is None:
            raise VedetteError(_("“{value}” is not a record number, which has 8 digits.").format(value=text))
        if authority := self.heading(number):
            return authority
        raise LinkRefused(_("Authority {value} is not among the authorities at hand.").format(value=number))

    def successor(self, number: str) -> Authority | None:
        found = self._access.read(lambda store: store.by_other_number("merged", number))
        if found is None and number.startswith(PRACTICE_PREFIX):
            return practice_store().by_other_number("merged", number)
        return found

    def by_former_number(self, former: str) -> Authority | None:
        found = self._access.read(lambda store: store.by_other_number("former", former))
        if found is None and self.offers_practice:
            return practice_store().by_other_number("former", former)
        return found

    def search(self, text: str, tags: Sequence[str] = (), limit: int = HIT_LIMIT) -> list[Hit]:
        """Headings of these kinds, or of any: the exact ones, then the most used, then the best matches.

        An empty text gives the most used.
        """
        tags = tags or list(authority_facts()["headings"])
        if number := parse_number(text):
            found = self.get(number) or self.successor(number) or self.heading(number)
            offered = found and found.tag in tags and (self.offers_practice or not found.is_practice)
            return [Hit(found, found.display)] if found and offered else []
        hits = self._access.read(lambda store: self._search(store, text, tags, limit)) or {}
        for hit in practice_store().search(text, tags, limit) if self.offers_practice else ():
            hits.setdefault(hit.authority.number, hit)
        return sorted(hits.values(), key=_best_first)[:limit]

    def _search(self, store: Store, text: str, tags: Sequence[str], limit: int) -> dict[str, Hit]:
        hits = {hit.authority.number: hit for hit in store.search(text, tags, limit)}
        key = folded(text)
        for number in store.seen.search(key, tags, limit) if key or not text.strip() else ():
            if number in hits:
                continue
            # A seen heading gives way to its authority, even if that now reads otherwise.
            found = self.get(number) or self.successor(number) or store.seen.get(number)
            if found and found.tag in tags:
                hits.setdefault(
                    found.number, Hit(found, found.display, rank=rank_of(folded(found.display), key))
                )
        return hits | {
            number: hits[number]._replace(uses=uses) for number, uses in store.seen.uses(list(hits)).items()
        }

    def _add(self, records: Iterable[Record], committed: Callable[[int], object]) -> int:
        store, seen = self._access.opened(), []

        def authorities() -> Iterator[Record]:
            for record in records:
                authority = Authority(record)
                if authority.is_seen:
                    seen.append(Sighting(authority))
                elif not (authority.is_practice and self._access.is_users):
                    yield record

        def written(count: int) -> None:
            self.catch_up()
            committed(count)

        added = store.add(authorities(), written)
        if seen:
            store.seen.add(seen)
        return added + len(seen)

    def _without_conflicts(self, records: Iterable[Record], report: ImportReport) -> Iterator[Record]:
        self.catch_up()
        for record in records:
            number = number_of(record.identifier) or ""
            mine = self.get(number) if number.startswith(LOCAL_PREFIX) else None
            if mine and mine.record.zones != record.zones:
                report.conflicts.append(Conflict(mine, Authority(record)))
            else:
                yield record


def _best_first(hit: Hit) -> tuple[int, ...]:
    return hit.rank != EXACT, -hit.uses, hit.rank, hit.rejected, hit.authority.is_practice


def for_place(hits: Iterable[Hit], rule: LinkRule, place: int) -> list[Hit]:
    """The hits that may be linked, with those advised against for that place last."""
    linkable = (hit for hit in hits if fits(hit.authority, rule, place))
    return sorted(linkable, key=lambda hit: bool(hit.authority.advises_against(rule.use, not place)))
