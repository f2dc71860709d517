"""A trainer's exercises in one file, with the authorities that they need."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from vedette.authorities import AuthoritySources, Store
from vedette.checks.links import AuthoritySource
from vedette.formats.text import record_text
from vedette.i18n import _
from vedette.record import Record
from vedette.tables.model import LINK_CODE
from vedette.training.exercise import Exercise
from vedette.training.trainer.envelope import BUNDLE, MOST_EXERCISES, Envelope, too_large, write_envelope


class Bundle(NamedTuple):
    """A set of exercises that a trainer hands out, with the authorities that they link to."""

    title: str = ""
    exam: bool = False
    exercises: tuple[Exercise, ...] = ()
    authorities: tuple[Record, ...] = ()

    def packed(self, source: AuthoritySource) -> "Bundle":
        """A copy that holds exactly the authorities that its records link to."""
        records = (record for each in self.exercises for record in (each.solution, each.record) if record)
        return self._replace(authorities=linked_authorities(records, source))


def linked_authorities(records: Iterable[Record], source: AuthoritySource) -> tuple[Record, ...]:
    numbers = {
        value.strip() for record in records for zone in record.zones for value in zone.values(LINK_CODE)
    }
    found = (source.get(number) or source.successor(number) for number in sorted(numbers))
    return tuple({authority.number: authority.record for authority in found if authority}.values())


def sources_of(authorities: Iterable[Record]) -> AuthoritySources:
    """The given authorities and the practice set, without the user's store."""
    source = AuthoritySources(Store())
    source.add(authorities)
    return source


def read_bundle(path: Path) -> Bundle:
    file = Envelope(path, BUNDLE)
    damaged = _("{file} is damaged: exercise {number} cannot be read.")
    exercises = file.items("exercises", MOST_EXERCISES, _exercise, damaged)
    return Bundle(file.field("title", str), file.field("exam", bool), exercises, file.authorities())


def write_bundle(path: Path, bundle: Bundle) -> None:
    if len(bundle.exercises) > MOST_EXERCISES:
        raise too_large(path)
    fields = {
        "title": bundle.title,
        "exam": bundle.exam,
        "exercises": [exercise.to_data() for exercise in bundle.exercises],
        "authorities": list(map(record_text, bundle.authorities)),
    }
    write_envelope(path, BUNDLE, fields)


def coherent(exercise: Exercise) -> Exercise:
    """Return the exercise. Raises ValueError if it has both options to choose and a record to edit."""
    if exercise.options and (exercise.record or exercise.solution):
        raise ValueError("options")
    return exercise


def _exercise(data: Any) -> Exercise:
    return coherent(Exercise.from_data(data))
