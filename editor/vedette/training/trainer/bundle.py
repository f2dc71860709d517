"""A trainer's exercises in one file, with the authorities that they need."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from vedette.authorities import AuthoritySources, Store
from vedette.document import locks
from vedette.document.backups import ChangedOnDisk, replacing
from vedette.errors import VedetteError
from vedette.formats.atomic import Hook, Signature, signature_of
from vedette.formats.text import record_text
from vedette.i18n import _
from vedette.record import Record
from vedette.training.exercise import Exercise
from vedette.training.trainer.envelope import (
    BUNDLE,
    MOST_EXERCISES,
    Envelope,
    digest,
    envelope_bytes,
    write_envelope,
)
from vedette.training.trainer.headings import carried
from vedette.transfer import Authority


class Bundle(NamedTuple):
    """A set of exercises that a trainer hands out, with the authorities that they link to."""

    title: str = ""
    exam: bool = False
    exercises: tuple[Exercise, ...] = ()
    authorities: tuple[Record, ...] = ()

    @property
    def is_sealed(self) -> bool:
        """Whether this is the trainees' copy of an exam."""
        return any(exercise.is_sealed for exercise in self.exercises)

    @property
    def edition(self) -> str:
        """Names what trainees are asked. It owes nothing to the answers, so a corrected model keeps it."""
        return digest([self.title, self.exam, *map(question_of, self.exercises)])

    def packed(self, source: AuthoritySources) -> "Bundle":
        """A copy that holds the authorities that its records link to, and some that resemble them."""
        records = [record for each in self.exercises for record in _records_of(each)]
        return self._replace(authorities=carried(records, source))

    def for_trainees(self) -> "Bundle":
        """An exam loses its answers, and its practice authorities, whose list would give them away."""
        if not self.exam:
            return self
        return self._replace(
            exercises=tuple(exercise.sealed() for exercise in self.exercises),
            authorities=tuple(each for each in self.authorities if not Authority(each).is_practice),
        )

    def to_data(self) -> dict[str, Any]:
        return {
            "title": self.title,
            "exam": self.exam,
            "exercises": [exercise.to_data() for exercise in self.exercises],
            "authorities": list(map(record_text, self.authorities)),
        }

    @classmethod
    def in_file(cls, file: Envelope) -> "Bundle":
        exam, damaged = file.field("exam", bool), _("{file} is damaged: exercise {number} cannot be read.")
        exercises = file.items(
            "exercises", MOST_EXERCISES, lambda data: coherent(Exercise.from_data(data, sealed=exam)), damaged
        )
        return cls(file.field("title", str), exam, exercises, file.authorities())


def question_of(exercise: Exercise) -> str:
    """The same for an exercise and for its sealed copy."""
    start = exercise.record and record_text(exercise.record.settled())
    return digest([exercise.prompt, exercise.given, exercise.options, start])


def sources_of(authorities: Iterable[Record]) -> AuthoritySources:
    """The given authorities and the practice set, without the user's store."""
    source = AuthoritySources(Store())
    source.add(authorities)
    return source


def read_bundle(path: Path) -> Bundle:
    return Bundle.in_file(Envelope(path, BUNDLE))


def read_trainers_copy(path: Path) -> Bundle:
    if (bundle := read_bundle(path)).is_sealed:
        text = _("{file} is the trainees’ copy of an exam, and holds no answers. Open the trainer’s copy.")
        raise VedetteError(text.format(file=path))
    return bundle


def write_bundle(path: Path, bundle: Bundle) -> None:
    """For a copy that can be made again. The trainer's own file goes through `save_bundle`."""
    write_envelope(path, BUNDLE, bundle.to_data())


def save_bundle(
    path: Path, bundle: Bundle, known: Signature | None = None, kept: Hook | None = None
) -> Signature | None:
    """Back the file up, and replace it. Raises ChangedOnDisk unless it still is the `known` one."""
    data = envelope_bytes(path, BUNDLE, bundle.to_data())
    with locks.sole_writer(path), replacing(path, kept=kept) as stream:
        stream.write(data)
        if known and signature_of(path) not in (None, known):
            raise ChangedOnDisk(path)
    return signature_of(path)


def coherent(exercise: Exercise) -> Exercise:
    """Return the exercise. Raises ValueError if it has both options to choose and a record to edit."""
    if exercise.options and (exercise.record or exercise.solution):
        raise ValueError("options")
    return exercise


def _records_of(exercise: Exercise) -> list[Record]:
    accepted = [Record(zones=variant.accepted) for variant in exercise.variants]
    return [record for record in (exercise.solution, exercise.record, *accepted) if record]
