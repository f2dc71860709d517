"""A record's earlier states, found in the backups of its file."""

from contextlib import closing, suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from vedette.document import backups
from vedette.document.document import Document
from vedette.document.overlay import Key
from vedette.errors import VedetteError
from vedette.formats.reading import OnProgress
from vedette.record import Record
from vedette.record.display import title_of


class EarlierState(NamedTuple):
    """A record as a version of its file held it. `record` is None if that version did not."""

    time: datetime
    file: Path
    record: Record | None


def earlier_states(document: Document, key: Key, progress: OnProgress) -> list[EarlierState]:
    """One state for the file on disk and for each backup that can be read, the newest first."""
    if document.path is None:
        return []
    versions = [(version.time, version.path) for version in backups.versions(document.path)]
    with suppress(OSError):
        versions.insert(0, (datetime.fromtimestamp(document.path.stat().st_mtime), document.path))
    known = [record for record in (document.record(key), document.original(key)) if record]
    states = []
    for rank, (time, file) in enumerate(versions):

        def report(share: float, rank: int = rank) -> None:
            progress((rank + share) / len(versions))

        report(0)
        with suppress(VedetteError), closing(Document.open(file)) as version:
            states.append(
                EarlierState(time, file, _counterpart(version, known, document.row_of(key), report))
            )
    return states


def same_content(one: Record | None, other: Record | None) -> bool:
    """Apart from the two lengths in the Guide, which each save works out again."""
    first, second = (
        record and (record.guide[5:12], record.guide[17:], record.settled().zones) for record in (one, other)
    )
    return first == second


def _counterpart(version: Document, known: list[Record], row: int, progress: OnProgress) -> Record | None:
    """A record is known by its 001. One without is known by its title, or else by its place."""
    numbers = {record.identifier for record in known}
    titles = {title_of(record) for record in known if not record.identifier} - {""}

    def matches(record: Record) -> bool:
        return record.identifier in numbers if record.identifier else title_of(record) in titles

    version.index(lambda share: progress(share / 2), cancelled=lambda: len(version) > row)
    in_place = version.record(version.key_at(row)) if row < len(version) else None
    if in_place and matches(in_place):
        return in_place
    found = next((record for _key, record in version.walk(progress) if record and matches(record)), None)
    return found or (in_place if in_place and not in_place.identifier and "" in numbers else None)
