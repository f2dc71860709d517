"""The available authorities: the user's store and the practice set, which are kept apart."""

import threading
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import TypeVar

from vedette import paths
from vedette.authorities.importing import ImportReport, importable
from vedette.authorities.practice import practice_authority, practice_store
from vedette.authorities.store import Hit, Store, StoreUnusable
from vedette.errors import VedetteError
from vedette.formats.atomic import cause_of
from vedette.i18n import _
from vedette.record import Record
from vedette.record.numbers import LOCAL_PREFIX, PRACTICE_PREFIX, number_of, parse_number
from vedette.tables import LinkRule
from vedette.transfer import Authority, LinkRefused
from vedette.transfer.authority import authority_facts

__all__ = ["HIT_LIMIT", "AuthoritySources", "for_place", "practice_store", "store_path"]

T = TypeVar("T")
HIT_LIMIT = 30


def store_path() -> Path:
    return paths.home() / "authorities.sqlite"


class AuthoritySources:
    """Looks up and searches authorities in the user's store and in the practice set."""

    def __init__(self, store: Store | None = None) -> None:
        """`store` defaults to the user's own, which is created when something is first added to it."""
        self._store, self._is_users = store, store is None
        self._lock = threading.Lock()
        # If set, an unusable store reads as empty, and this is called once with the reason, on any thread.
        self.on_fault: Callable[[str], object] | None = None
        self.fault: str | None = None
        self._forget()

    @classmethod
    def from_files(cls, files: Iterable[Path]) -> "AuthoritySources":
        """The authorities of these files instead of the user's, if there is any file."""
        if not (files := list(files)):
            return cls()
        sources = cls(Store())
        for file in files:
            sources.load(file)
        return sources

    def add(self, records: Iterable[Record]) -> int:
        """Store or update authorities, and return how many. Practice ones never enter the user's store."""
        if self._is_users:
            records = (one for one in records if (number_of(one.identifier) or "")[:1] != PRACTICE_PREFIX)
        return self._opened().add(records, lambda _count: self._forget())

    def load(
        self, file: Path, progress: Callable[[float], None] | None = None, report: ImportReport | None = None
    ) -> int:
        """Import a file. `progress` is given the share read, and cancels by raising."""
        tally = report or ImportReport()

        def committed(count: int) -> None:
            tally.stored += count
            self._forget()

        practice = tally.practice
        records = importable(file, tally, progress, with_practice=not self._is_users)
        added = self._opened().add(records, committed)
        if not added and tally.practice == practice:
            raise VedetteError(_("{file} holds no authority record.").format(file=file))
        return added

    def remove(self, number: str) -> None:
        self._opened().remove(number)
        self._forget()

    def local_authorities(self) -> list[Authority]:
        return self._read(lambda store: store.starting_with(LOCAL_PREFIX)) or []

    def get(self, number: str) -> Authority | None:
        return self._cached(number)

    def required(self, text: str) -> Authority:
        """The authority that a user asks to link, by its number, 001 or ark."""
        number = parse_number(text)
        if number is None:
            raise VedetteError(_("“{value}” is not a record number, which has 8 digits.").format(value=text))
        if authority := self.get(number):
            return authority
        raise LinkRefused(_("Authority {value} is not among the authorities at hand.").format(value=number))

    def successor(self, number: str) -> Authority | None:
        found = self._read(lambda store: store.by_other_number("merged", number))
        if found is None and number.startswith(PRACTICE_PREFIX):
            return practice_store().by_other_number("merged", number)
        return found

    def by_former_number(self, former: str) -> Authority | None:
        found = self._read(lambda store: store.by_other_number("former", former))
        return found or practice_store().by_other_number("former", former)

    def search(self, text: str, tags: Sequence[str] = (), limit: int = HIT_LIMIT) -> list[Hit]:
        """Authorities with one of these headings, or with any, best first."""
        tags = tags or list(authority_facts()["headings"])
        if number := parse_number(text):
            authority = self.get(number) or self.successor(number)
            return [Hit(authority, authority.display)] if authority and authority.tag in tags else []
        hits = self._read(lambda store: store.search(text, tags, limit)) or []
        held = {hit.authority.number for hit in hits}
        hits += [
            hit for hit in practice_store().search(text, tags, limit) if hit.authority.number not in held
        ]
        return sorted(hits, key=lambda hit: (hit.rank, hit.rejected, hit.authority.is_practice))[:limit]

    def _forget(self) -> None:
        # Replace the cache rather than clear it: a look-up still running could put an old answer back.
        self._cached = lru_cache(maxsize=4096)(self._find)

    def _find(self, number: str) -> Authority | None:
        found = self._read(lambda store: store.get(number))
        return practice_authority(number) if found is None and number.startswith(PRACTICE_PREFIX) else found

    def _read(self, question: Callable[[Store], T]) -> T | None:
        if self._store is None and (self.fault or not store_path().exists()):
            return None
        try:
            return question(self._opened())
        except StoreUnusable as error:
            if self.on_fault is None:
                raise
            with self._lock:
                told, self.fault = self.fault, str(error)
            if not told:
                self.on_fault(str(error))
            return None

    def _opened(self) -> Store:
        with self._lock:
            if self._store is None:
                path = store_path()
                try:
                    path.parent.mkdir(parents=True, exist_ok=True)
                except OSError as error:
                    message = _("{file} cannot be used: {cause}")
                    raise StoreUnusable(message.format(file=path, cause=cause_of(error))) from error
                self._store = Store(path)
            return self._store


def for_place(hits: Iterable[Hit], rule: LinkRule, place: int) -> list[Hit]:
    """The hits that may be linked, with those advised against for that place last."""
    linkable = (hit for hit in hits if hit.authority.linkable)
    return sorted(linkable, key=lambda hit: bool(hit.authority.advises_against(rule.use, not place)))
