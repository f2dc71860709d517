"""Reads a file for the store, and accounts for every record that is left out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from vedette import formats
from vedette.formats import Entry, Problem
from vedette.formats.reading import OnProgress
from vedette.formats.repeats import Repeats
from vedette.formats.text import zone_line
from vedette.i18n import _, ngettext
from vedette.record import Record
from vedette.record.dialect import Dialect, dialect_of
from vedette.record.numbers import PRACTICE_PREFIX, number_of
from vedette.transfer import Authority

_MOST_DETAILS = 200


class Conflict(NamedTuple):
    """One of the user's local authorities, and a different one that a file gives under its number."""

    mine: Authority
    theirs: Authority

    def summary(self) -> str:
        text = _("Local authority {number}: yours is “{mine}”, the file’s is “{theirs}”.")
        return text.format(number=self.mine.number, mine=self.mine.display, theirs=self.theirs.display)

    def differences(self) -> list[str]:
        """The zones that only one of them has, after `-` for the user's and `+` for the file's."""
        mine, theirs = self.mine.record.zones, self.theirs.record.zones
        return [
            *(f"- {zone_line(zone)}" for zone in mine if zone not in theirs),
            *(f"+ {zone_line(zone)}" for zone in theirs if zone not in mine),
        ]


@dataclass
class ImportReport:
    """The counts and problems of an import. It is updated as it goes, so it stays true after a cancel."""

    stored: int = 0
    damaged: int = 0
    not_authorities: int = 0
    other_dialects: int = 0
    unnumbered: int = 0
    practice: int = 0
    # Local authorities that differ from the user's own of the same number. They are not stored yet.
    conflicts: list[Conflict] = field(default_factory=list)
    # The first problems, each with its place.
    details: list[str] = field(default_factory=list)

    def summary(self) -> str:
        text = ngettext("{count} authority loaded.", "{count} authorities loaded.", self.stored)
        return text.format(count=self.stored)

    def left_out(self) -> list[str]:
        counts = (
            (_("Damaged records left out: {count}."), self.damaged),
            (_("Records left out because they are not authorities: {count}."), self.not_authorities),
            (_("Records left out because they are not in INTERMARC: {count}."), self.other_dialects),
            (_("Authorities left out because their 001 holds no number: {count}."), self.unnumbered),
            (_("Practice authorities left out: {count}."), self.practice),
        )
        return [text.format(count=count) for text, count in counts if count]

    def note(self, file: Path, message: str) -> None:
        if len(self.details) < _MOST_DETAILS:
            self.details.append(_("{file}: {message}").format(file=file.name, message=message))


def importable(
    file: Path, report: ImportReport, progress: OnProgress | None, *, with_practice: bool
) -> Iterator[Record]:
    repeats = Repeats()

    def note(problem: Problem) -> None:
        if repeats.admits(problem):
            report.note(file, problem.message)

    try:
        yield from _sorted_out(formats.read(file, progress=progress), report, note, with_practice)
    finally:
        for line in repeats.folded():
            report.note(file, line)


def _sorted_out(
    entries: Iterator[Entry], report: ImportReport, note: Callable[[Problem], None], with_practice: bool
) -> Iterator[Record]:
    for entry in entries:
        record = entry.record
        if record is None:
            report.damaged += 1
        elif (dialect := dialect_of(record)) != Dialect.INTERMARC:
            report.other_dialects += 1
            message = _("record {number} is in {dialect}, not in INTERMARC")
            note(Problem(message.format(number=entry.number, dialect=dialect.value), fatal=False))
        elif not record.is_authority:
            report.not_authorities += 1
            continue
        elif not (number := number_of(record.identifier)):
            report.unnumbered += 1
            note(
                Problem(
                    _("record {number} has no number in its 001").format(number=entry.number), fatal=False
                )
            )
        elif number.startswith(PRACTICE_PREFIX) and not with_practice:
            report.practice += 1
        else:
            yield record
        for problem in entry.problems:
            note(problem)
