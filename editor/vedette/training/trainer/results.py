"""What a trainee hands back: their attempts at a bundle, or their progress."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from vedette.formats.text import record_text
from vedette.i18n import _
from vedette.record import Record
from vedette.training.exercise import Attempt
from vedette.training.progress import Transcript
from vedette.training.trainer.bundle import Bundle, coherent, question_of
from vedette.training.trainer.envelope import MOST_EXERCISES, RESULTS, Envelope, write_envelope

MOST_ATTEMPTS = 5000


class Results(NamedTuple):
    """One trainee's attempts, as handed back to the trainer. The desk believes none of their scores."""

    trainee: str
    title: str
    # How many exercises the bundle has; the trainee may have stopped before its end.
    total: int
    attempts: tuple[Attempt, ...]
    # The bundle's, so that the answers can be explained without it.
    authorities: tuple[Record, ...] = ()
    # The bundle's. Empty in a file of version 1.
    edition: str = ""
    # If so, the attempts are the trainee's own practice, and `lessons` those that they have finished.
    is_progress: bool = False
    lessons: tuple[str, ...] = ()

    @classmethod
    def of_bundle(cls, trainee: str, bundle: Bundle, attempts: Iterable[Attempt]) -> "Results":
        light = tuple(each._replace(exercise=replace(each.exercise, pages=())) for each in attempts)
        authorities = () if bundle.is_sealed else bundle.authorities
        return cls(trainee, bundle.title, len(bundle.exercises), light, authorities, bundle.edition)

    @classmethod
    def of_progress(cls, progress: Transcript) -> "Results":
        """Only a first try tells what the trainee knows."""
        attempts = tuple(each for each in progress.attempts if each.tries == 1)[-MOST_ATTEMPTS:]
        return cls(progress.name, "", 0, attempts, is_progress=True, lessons=tuple(sorted(progress.lessons)))

    @property
    def score(self) -> float:
        """From 0 to 1. An exercise that was not reached counts for nothing."""
        return sum(attempt.score for attempt in self.attempts) / max(self.total, len(self.attempts), 1)

    def answers(self, bundle: Bundle) -> bool:
        """Whether these are attempts at that bundle."""
        if self.edition or self.is_progress:
            return self.edition == bundle.edition
        pairs = zip(self.attempts, bundle.exercises, strict=False)
        return len(bundle.exercises) == self.total and all(
            question_of(attempt.exercise) == question_of(exercise) for attempt, exercise in pairs
        )

    def to_data(self) -> dict[str, Any]:
        return self._asdict() | {
            "attempts": [attempt.to_data() for attempt in self.attempts],
            "authorities": list(map(record_text, self.authorities)),
        }


def person(name: str) -> str:
    """The same for two spellings of a name that differ by case or blanks alone."""
    return " ".join(name.casefold().split())


def read_results(path: Path) -> Results:
    file = Envelope(path, RESULTS)
    damaged = _("{file} is damaged: exercise {number} cannot be read.")
    is_progress = file.field("is_progress", bool)
    return Results(
        file.field("trainee", str),
        file.field("title", str),
        min(file.field("total", int), MOST_EXERCISES),
        file.items("attempts", MOST_ATTEMPTS if is_progress else MOST_EXERCISES, _attempt, damaged),
        file.authorities(),
        file.field("edition", str),
        is_progress,
        file.parsed("lessons", lambda names: tuple(name.strip() for name in names)),
    )


def write_results(path: Path, results: Results) -> None:
    write_envelope(path, RESULTS, results.to_data())


def _attempt(data: Any) -> Attempt:
    attempt = Attempt.from_data(data, sealed=True)
    expected = int if coherent(attempt.exercise).options else Record
    if attempt.answer is not None and not isinstance(attempt.answer, expected):
        raise TypeError("answer")
    return attempt
