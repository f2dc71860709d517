"""The desk's own marking of result files, against the bundles that the trainer handed out."""

from collections.abc import Mapping
from contextlib import suppress
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from vedette import paths
from vedette.errors import VedetteError
from vedette.formats.atomic import in_new_folder
from vedette.formats.reading import OnProgress
from vedette.i18n import _
from vedette.record import Record
from vedette.tables import Spec
from vedette.training.exercise import Attempt, Exercise
from vedette.training.marking import mark
from vedette.training.trainer.bundle import Bundle, read_bundle, read_trainers_copy, sources_of, write_bundle
from vedette.training.trainer.envelope import BUNDLE
from vedette.training.trainer.results import Results


class Basis(Enum):
    """What a paper was marked against."""

    # The trainer's own bundle. Only such marks count towards a pass.
    KEY = auto()
    # The models in the trainee's file, which the trainee could have changed.
    FILE = auto()
    # An exam whose bundle is not at hand: it is not marked.
    NOTHING = auto()


class Review(NamedTuple):
    """What the trainer says of one answer: a mark from 0 to 1 in place of the desk's, and a comment."""

    score: float | None = None
    comment: str = ""


class Paper(NamedTuple):
    """A result file, with the desk's marks in place of those that it came with."""

    name: str
    results: Results
    basis: Basis
    exam: bool
    # By the attempt's rank: the file's own score, where it is not the desk's.
    claimed: Mapping[int, float]
    reviews: Mapping[int, Review] = {}

    @property
    def reviewed(self) -> Results:
        """With the marks that the trainer has changed."""
        attempts = list(self.results.attempts)
        for rank, (score, _comment) in self.reviews.items():
            if score is not None and rank < len(attempts):
                missed = () if score == 1 else attempts[rank].missed or attempts[rank].exercise.skills
                attempts[rank] = attempts[rank]._replace(score=score, missed=missed)
        return self.results._replace(attempts=tuple(attempts))


def keep_key(bundle: Bundle) -> None:
    """Keep a bundle with its answers, so that results can be marked whatever becomes of its file."""
    write_bundle(in_new_folder(_folder() / f"{bundle.edition}.{BUNDLE}"), bundle)


def add_key(path: Path) -> None:
    """A file that came in with the results never changes the answers that are already kept."""
    bundle = read_trainers_copy(path)
    kept = key_for(Results.of_bundle("", bundle, ()))
    if kept is None:
        keep_key(bundle)
    elif kept.exercises != bundle.exercises:
        text = _(
            "{file} has other models than those used for marking. "
            "To use its own, open it at the desk and save it."
        )
        raise VedetteError(text.format(file=path))


def has_key(bundle: Bundle) -> bool:
    return (_folder() / f"{bundle.edition}.{BUNDLE}").exists()


def key_for(results: Results) -> Bundle | None:
    """A file of version 1 does not name its bundle, which must be looked for."""
    for path in sorted(_folder().glob(f"*.{BUNDLE}")):
        if results.edition in ("", path.stem):
            with suppress(VedetteError):
                if results.answers(key := read_bundle(path)):
                    return key
    return None


def marked_again(
    name: str,
    results: Results,
    key: Bundle | None,
    spec: Spec,
    progress: OnProgress = lambda _share: None,
) -> Paper:
    """With a key, nothing is taken from the file but the trainee's name, answers, hints and times."""
    given = results.attempts
    exercises = [attempt.exercise for attempt in given]
    exam = any(attempt.exam for attempt in given)
    basis = Basis.NOTHING if any(each.is_sealed for each in exercises) else Basis.FILE
    if key:
        exercises, exam, basis = list(key.exercises), key.exam, Basis.KEY
        results = results._replace(
            title=key.title or results.title,
            total=len(exercises),
            authorities=key.authorities,
            edition=key.edition,
        )
    sources, attempts, claimed = sources_of(results.authorities), [], {}
    for rank, (attempt, exercise) in enumerate(zip(given, exercises, strict=False)):
        progress(rank / len(given))
        answer = attempt.answer if _suits(attempt, exercise) else None
        marked = mark(exercise, answer, spec, sources)
        attempts.append(
            attempt._replace(exercise=exercise, answer=answer, score=marked.score, missed=marked.missed)
        )
        # The trainees' copy of an exam gives every answer 0.
        if round(100 * attempt.score) != round(0 if attempt.exercise.is_sealed else 100 * marked.score):
            claimed[rank] = attempt.score
    return Paper(name, results._replace(attempts=tuple(attempts)), basis, exam, claimed)


def _suits(attempt: Attempt, exercise: Exercise) -> bool:
    if isinstance(attempt.answer, Record):
        return exercise.record is not None
    return attempt.answer in range(len(exercise.options))


def _folder() -> Path:
    return paths.home() / "training" / "keys"
