"""An exercise and an attempt at it, and the plain data that files hold for them."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import Any, NamedTuple, TypeVar

from vedette.errors import VedetteError
from vedette.formats.text import parse_records, record_text
from vedette.i18n import N_, Label, _
from vedette.record import Record

T = TypeVar("T")


class Kind(StrEnum):
    """What an exercise asks the trainee to do."""

    STATUS = "status"
    REPAIR = "repair"
    BUILD = "build"
    PREDICT = "predict"
    ADAPT = "adapt"
    CONVERT = "convert"
    # Made by a trainer from a record.
    CUSTOM = "custom"

    @property
    def word(self) -> str:
        return _(_KINDS[self])


class Topic(StrEnum):
    """The sort of rule that an exercise practises."""

    ZONE = "zone"
    INDICATORS = "indicators"
    MANDATORY = "mandatory"
    FORBIDDEN = "forbidden"
    REPETITION = "repetition"
    LINK = "link"
    TRANSFER = "transfer"

    @property
    def word(self) -> str:
        return _(_TOPICS[self])


_KINDS = {
    Kind.STATUS: N_("Read the table"),
    Kind.REPAIR: N_("Repair a record"),
    Kind.BUILD: N_("Build a zone"),
    Kind.PREDICT: N_("Predict a transfer"),
    Kind.ADAPT: N_("Adapt to another material"),
    Kind.CONVERT: N_("Link an uncontrolled subject"),
    Kind.CUSTOM: N_("Trainer’s exercise"),
}
_TOPICS = {
    Topic.ZONE: N_("Zone allowed"),
    Topic.INDICATORS: N_("Indicators"),
    Topic.MANDATORY: N_("Mandatory"),
    Topic.FORBIDDEN: N_("Forbidden"),
    Topic.REPETITION: N_("Repetition"),
    Topic.LINK: N_("Links"),
    Topic.TRANSFER: N_("Transfer"),
}


class Skill(NamedTuple):
    """One topic in one zone. Progress is counted by skill, and each is a cell of the chart."""

    zone: str
    topic: Topic


# The rank of an option, or a record. None if the trainee gave up.
Answer = int | Record | None


@dataclass(frozen=True)
class Exercise:
    """A question with `options` and the rank of the `right` one, or a `record` to turn into `solution`."""

    kind: Kind
    zone: str
    material: str
    record_type: str
    prompt: Label
    skills: tuple[Skill, ...] = ()
    # The row of the zone's table that it is about.
    element: str = "zone"
    # Lines shown with the prompt, such as the headings of authorities.
    given: tuple[str, ...] = ()
    options: tuple[Label, ...] = ()
    right: int | None = None
    record: Record | None = None
    solution: Record | None = None
    # Elements, such as `710 $4` or `606 ~1`, for which any valid value is as good as the model's.
    free: tuple[str, ...] = ()
    # Whether a link must be in the model's script.
    same_script: bool = False
    explanation: Label = field(default_factory=Label)

    @property
    def model(self) -> Answer:
        return self.solution if self.right is None else self.right

    def to_data(self) -> dict[str, Any]:
        data = {name: getattr(self, name) for name in _PLAIN}
        data |= {name: getattr(self, name)._asdict() for name in ("prompt", "explanation")}
        data |= {name: _text(getattr(self, name)) for name in ("record", "solution")}
        return data | {"options": [option._asdict() for option in self.options]}

    @classmethod
    def from_data(cls, data: Any) -> "Exercise":
        """Raises one of DATA_FAULTS for what is not an exercise."""
        exercise = cls(
            Kind(data["kind"]),
            zone=_typed(data["zone"], str),
            material=_typed(data["material"], str),
            record_type=_typed(data["record_type"], str),
            prompt=_label(data["prompt"]),
            skills=_skills(data["skills"]),
            element=_typed(data["element"], str),
            given=_texts(data["given"]),
            options=tuple(map(_label, data["options"])),
            right=None if data["right"] is None else _typed(data["right"], int),
            record=_record(data["record"]),
            solution=_record(data["solution"]),
            free=_texts(data["free"]),
            same_script=_typed(data["same_script"], bool),
            explanation=_label(data["explanation"]),
        )
        in_form = exercise.right is None and exercise.record and exercise.solution
        if not in_form and exercise.right not in range(len(exercise.options)):
            raise ValueError("right")
        return exercise


class Attempt(NamedTuple):
    """A trainee's answer to one exercise, with its score and the skills that it missed."""

    exercise: Exercise
    answer: Answer
    # From 0 to 1.
    score: float
    missed: tuple[Skill, ...]
    hints: int
    exam: bool
    when: datetime

    def to_data(self) -> dict[str, Any]:
        answer = _text(self.answer) if isinstance(self.answer, Record) else self.answer
        return self._asdict() | {
            "exercise": self.exercise.to_data(),
            "answer": answer,
            "when": self.when.isoformat(),
        }

    @classmethod
    def from_data(cls, data: Any) -> "Attempt":
        """Raises one of DATA_FAULTS for what is not an attempt."""
        answer, exercise = data["answer"], Exercise.from_data(data["exercise"])
        if not 0 <= data["score"] <= 1 or not (
            answer is None or isinstance(answer, str) or answer in range(len(exercise.options))
        ):
            raise ValueError("answer")
        return cls(
            exercise,
            _record(answer) if isinstance(answer, str) else answer,
            float(data["score"]),
            _skills(data["missed"]),
            _typed(data["hints"], int),
            _typed(data["exam"], bool),
            datetime.fromisoformat(data["when"]).astimezone(),
        )


DATA_FAULTS = (KeyError, TypeError, ValueError, OverflowError, RecursionError, VedetteError)
_PLAIN = (
    "kind",
    "zone",
    "material",
    "record_type",
    "skills",
    "element",
    "given",
    "right",
    "free",
    "same_script",
)


def _typed(value: Any, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise TypeError(repr(value)[:40])
    return value


def _texts(values: Any) -> tuple[str, ...]:
    return tuple(_typed(value, str) for value in values)


def _label(data: Any) -> Label:
    return Label(*_texts((data["fr"], data["en"])))


def _skills(pairs: Any) -> tuple[Skill, ...]:
    return tuple(Skill(_typed(zone, str), Topic(topic)) for zone, topic in pairs)


def _text(record: Record | None) -> str | None:
    return record_text(record.settled()) if record else None


def _record(text: Any) -> Record | None:
    if text is None:
        return None
    [record] = parse_records(_typed(text, str))
    return record
