"""What a trainee hands back, and what a group's results say together."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from vedette.formats.text import record_text
from vedette.i18n import _
from vedette.record import Record
from vedette.training.exercise import Attempt, Skill
from vedette.training.trainer.bundle import coherent
from vedette.training.trainer.envelope import MOST_EXERCISES, RESULTS, Envelope, write_envelope


class Results(NamedTuple):
    """One trainee's attempts at a bundle, as handed back to the trainer."""

    trainee: str
    title: str
    # How many exercises the bundle has; the trainee may have stopped before its end.
    total: int
    attempts: tuple[Attempt, ...]
    # The bundle's, so that the answers can be explained without it.
    authorities: tuple[Record, ...] = ()

    @property
    def score(self) -> float:
        """From 0 to 1. An exercise that was not reached counts for nothing."""
        return sum(attempt.score for attempt in self.attempts) / max(self.total, len(self.attempts), 1)


class Missed(NamedTuple):
    """How often a group missed one skill, and who did."""

    skill: Skill
    missed: int
    tried: int
    trainees: tuple[str, ...]


def read_results(path: Path) -> Results:
    file = Envelope(path, RESULTS)
    damaged = _("{file} is damaged: exercise {number} cannot be read.")
    return Results(
        file.field("trainee", str),
        file.field("title", str),
        min(file.field("total", int), MOST_EXERCISES),
        file.items("attempts", MOST_EXERCISES, _attempt, damaged),
        file.authorities(),
    )


def write_results(path: Path, results: Results) -> None:
    fields = results._asdict() | {
        "attempts": [attempt.to_data() for attempt in results.attempts],
        "authorities": list(map(record_text, results.authorities)),
    }
    write_envelope(path, RESULTS, fields)


def most_missed(group: Iterable[Results]) -> list[Missed]:
    """The rules that someone missed: by number of misses, then by share of the tries."""
    tried: Counter[Skill] = Counter()
    by_whom = defaultdict(list)
    for results in group:
        for attempt in results.attempts:
            tried.update({*attempt.exercise.skills, *attempt.missed})
            for skill in set(attempt.missed):
                by_whom[skill].append(results.trainee)
    rows = (Missed(skill, len(who), tried[skill], tuple(sorted(set(who)))) for skill, who in by_whom.items())
    return sorted(rows, key=lambda row: (-row.missed, row.tried, row.skill))


def _attempt(data: Any) -> Attempt:
    attempt = Attempt.from_data(data)
    expected = int if coherent(attempt.exercise).options else Record
    if attempt.answer is not None and not isinstance(attempt.answer, expected):
        raise TypeError("answer")
    return attempt
