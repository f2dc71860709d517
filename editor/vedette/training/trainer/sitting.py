"""An exam that a trainee has begun. It is kept in the user's folder, so that it outlives a crash."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from vedette import paths
from vedette.errors import VedetteError
from vedette.formats.atomic import in_new_folder, remove_quietly
from vedette.training.exercise import Answer, Attempt
from vedette.training.trainer.bundle import Bundle, write_bundle
from vedette.training.trainer.envelope import BUNDLE, RESULTS, digest
from vedette.training.trainer.results import Results, person, read_results, write_results


class Sitting:
    """One trainee at one exam: a result file with the answers so far and, until the end, the exam itself."""

    def __init__(self, trainee: str, bundle: Bundle) -> None:
        self._trainee, self._bundle = trainee, bundle
        self._exam = _folder(trainee) / f"{bundle.edition}.{BUNDLE}"
        self._answers = self._exam.with_suffix(f".{RESULTS}")

    @property
    def is_under_way(self) -> bool:
        return self._exam.exists()

    def answers(self) -> list[Answer]:
        """Raises VedetteError if they cannot be read."""
        begun = self.is_under_way and self._answers.exists()
        return [attempt.answer for attempt in read_results(self._answers).attempts] if begun else []

    def handed_in(self) -> Results | None:
        with suppress(VedetteError):
            return None if self.is_under_way else read_results(self._answers)
        return None

    def keep(self, answers: Sequence[Answer]) -> None:
        now = datetime.now().astimezone()
        pairs = zip(self._bundle.exercises, answers, strict=False)
        attempts = (Attempt(exercise, answer, 0, (), 0, True, now) for exercise, answer in pairs)
        if not self.is_under_way:
            # Those of an earlier sitting must not pass for this one's.
            remove_quietly(self._answers)
            write_bundle(in_new_folder(self._exam), self._bundle)
        write_results(self._answers, Results.of_bundle(self._trainee, self._bundle, attempts))

    def end(self, results: Results) -> None:
        write_results(in_new_folder(self._answers), results)
        remove_quietly(self._exam)


def exams_under_way(trainee: str) -> list[Path]:
    return sorted(_folder(trainee).glob(f"*.{BUNDLE}"))


def _folder(trainee: str) -> Path:
    return paths.home() / "training" / "exams" / digest(person(trainee))
