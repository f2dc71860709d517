"""Fetching the authorities that records link to."""

import re
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial

from vedette.authorities import AuthoritySources
from vedette.authorities.sru import address
from vedette.authorities.sru.client import Busy, Check, Client
from vedette.authorities.sru.response import ResultPage
from vedette.formats.reading import OnProgress
from vedette.record import Record
from vedette.record.dialect import Dialect, dialect_of
from vedette.record.numbers import LOCAL_PREFIX, PRACTICE_PREFIX, is_number
from vedette.tables.model import LINK_CODE
from vedette.transfer import Authority

BATCH = 50
# In a bibliographic record, these zones link to other bibliographic records.
_RECORD_LINKS = re.compile("4..|7[678].|790")
_MOST_TRIES = 4
_LONGEST_WAIT = 60


@dataclass
class FetchReport:
    """What a fetch stored and did not find. It is updated as it goes, so it stays true after a cancel."""

    fetched: int = 0
    missing: list[str] = field(default_factory=list)


def linked_numbers(records: Iterable[Record]) -> list[str]:
    numbers = {
        value
        for record in records
        if dialect_of(record) == Dialect.INTERMARC
        for zone in record.zones
        if record.is_authority or not _RECORD_LINKS.fullmatch(zone.tag)
        for value in zone.values(LINK_CODE)
    }
    return sorted(number for number in numbers if is_number(number) and number[0] != PRACTICE_PREFIX)


def is_users_own(number: str, sources: AuthoritySources) -> bool:
    """Whether this is one of the user's local authorities, which a server's must never replace."""
    return number.startswith(LOCAL_PREFIX) and sources.get(number) is not None


def worth_asking(client: Client, numbers: Iterable[str], sources: AuthoritySources) -> list[str]:
    if client.address == address.BNF:
        return [number for number in numbers if not number.startswith(LOCAL_PREFIX)]
    return [number for number in numbers if not is_users_own(number, sources)]


def fetch(
    client: Client,
    numbers: Sequence[str],
    sources: AuthoritySources,
    report: FetchReport,
    progress: OnProgress,
) -> None:
    """Store or update these authorities, a batch at a time. `progress` cancels by raising."""
    for done in range(0, len(numbers), BATCH):
        batch = numbers[done : done + BATCH]
        found = _batch(client, batch, partial(progress, done / len(numbers)))
        if kept := [one.record for one in found.values() if not is_users_own(one.number, sources)]:
            sources.add(kept)
        report.fetched += len(found)
        report.missing += [number for number in batch if number not in found]


def _batch(client: Client, numbers: Sequence[str], check: Check) -> dict[str, Authority]:
    found: dict[str, Authority] = {}
    page = _patiently(partial(client.numbered, numbers, check), check)
    while True:
        for authority in page.authorities:
            own = (authority.number, *authority.other_numbers("merged"))
            found |= {number: authority for number in own if number in numbers}
        # A server may send fewer records at a time than it is asked for.
        if not page.following or page.following > 2 * len(numbers):
            return found
        page = _patiently(partial(client.page, page.query, check, page.following, len(numbers)), check)


def _patiently(ask: Callable[[], ResultPage], check: Check) -> ResultPage:
    for _try in range(_MOST_TRIES - 1):
        try:
            return ask()
        except Busy as busy:
            if busy.seconds > _LONGEST_WAIT:
                raise
            until = time.monotonic() + busy.seconds
        while time.monotonic() <= until:
            check()
            time.sleep(0.02)
    return ask()
