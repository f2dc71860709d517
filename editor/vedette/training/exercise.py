"""An exercise and an attempt at it, and the plain data that files hold for them."""

from base64 import b64decode, b64encode
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import StrEnum
from typing import Any, NamedTuple, TypeVar

from vedette.checks import FixKind
from vedette.errors import VedetteError
from vedette.formats.text import parse_records, parse_zone, record_text, zone_line
from vedette.i18n import N_, Label, _
from vedette.record import Record, Zone

T = TypeVar("T")


class Kind(StrEnum):
    """What an exercise asks the trainee to do."""

    STATUS = "status"
    REPAIR = "repair"
    BUILD = "build"
    PREDICT = "predict"
    ADAPT = "adapt"
    CONVERT = "convert"
    # A whole document to catalogue.
    CASE = "case"
    # A question with options, written in a lesson or by a trainer.
    QUESTION = "question"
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


# What a trainee practises by making each kind of correction.
FIX_TOPICS = {
    FixKind.ADD_ZONE: Topic.ZONE,
    FixKind.REMOVE_ZONE: Topic.ZONE,
    FixKind.SET_INDICATOR: Topic.INDICATORS,
    FixKind.ADD_SUBFIELD: Topic.MANDATORY,
    FixKind.REMOVE_SUBFIELD: Topic.FORBIDDEN,
    FixKind.REFRESH: Topic.TRANSFER,
    FixKind.RELINK: Topic.LINK,
}
_KINDS = {
    Kind.STATUS: N_("Read the table"),
    Kind.REPAIR: N_("Repair a record"),
    Kind.BUILD: N_("Build a zone"),
    Kind.PREDICT: N_("Predict a transfer"),
    Kind.ADAPT: N_("Adapt to another material"),
    Kind.CONVERT: N_("Link an uncontrolled subject"),
    Kind.CASE: N_("Catalogue a document"),
    Kind.QUESTION: N_("Question"),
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


class Variant(NamedTuple):
    """Zones that are as right as some of the model's.

    With no `model`, the `accepted` zones may be added. With none `accepted`, the model's may be left out.
    """

    model: tuple[Zone, ...]
    accepted: tuple[Zone, ...]

    @classmethod
    def between(cls, solution: Record, other: Record) -> "Variant":
        """What makes another right answer differ from the model."""
        models, others = solution.settled().zones, other.settled().zones
        return cls(
            tuple(zone for zone in models if zone not in others),
            tuple(zone for zone in others if zone not in models),
        )

    def applied(self, record: Record) -> Record | None:
        """None if the record does not hold the zones that this replaces."""
        if any(zone not in record.zones for zone in self.model):
            return None
        record = record.with_zones(zone for zone in record.zones if zone not in self.model)
        for zone in self.accepted:
            record = record.adding(zone)
        return record


class Reason(NamedTuple):
    """Why the model is as it is at one place. It is shown beside a mistake made there, and with the model.

    A place is `606`, `606 ~1`, `606 $n`, `606 90000003`, or `000` for the material and the record type.
    """

    place: str
    text: Label


class Page(NamedTuple):
    """One face of the document to catalogue: lines of text, or a picture.

    A line that starts with `# ` is set large, `## ` medium, and `- ` small.
    """

    caption: Label
    text: Label = Label()
    # A PNG or JPEG file.
    picture: bytes = b""
    # What the cataloguer notes with the document in hand, as against what is printed on it.
    observed: bool = False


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
    # Zones or elements, such as `300`, `710 $4` or `606 ~1`, where anything valid is as good as the model.
    free: tuple[str, ...] = ()
    # Whether a link must be in the model's script.
    same_script: bool = False
    explanation: Label = field(default_factory=Label)
    # For each option, what is wrong with it. It may be left empty.
    objections: tuple[Label, ...] = ()
    variants: tuple[Variant, ...] = ()
    reasons: tuple[Reason, ...] = ()
    pages: tuple[Page, ...] = ()

    @property
    def is_sealed(self) -> bool:
        return self.right is None and self.solution is None

    def sealed(self) -> "Exercise":
        """A copy that can be answered but not marked: nothing in it tells the answer."""
        return replace(
            self,
            # Only a question on a table names its zone anyway.
            zone=self.zone if self.kind == Kind.STATUS else "",
            material=self.material if self.kind == Kind.STATUS else "",
            record_type="",
            skills=(),
            element="zone",
            right=None,
            solution=None,
            free=(),
            same_script=False,
            explanation=Label(),
            objections=(),
            variants=(),
            reasons=(),
        )

    @property
    def model(self) -> Answer:
        return self.solution if self.right is None else self.right

    def to_data(self) -> dict[str, Any]:
        data = {name: getattr(self, name) for name in _PLAIN}
        data |= {name: getattr(self, name)._asdict() for name in ("prompt", "explanation")}
        data |= {name: _text(getattr(self, name)) for name in ("record", "solution")}
        data |= {name: [each._asdict() for each in getattr(self, name)] for name in ("options", "objections")}
        return data | {
            "variants": [[list(map(zone_line, zones)) for zones in variant] for variant in self.variants],
            "reasons": [[place, text._asdict()] for place, text in self.reasons],
            "pages": list(map(_page_data, self.pages)),
        }

    @classmethod
    def from_data(cls, data: Any, *, sealed: bool = False) -> "Exercise":
        """Raises one of DATA_FAULTS for what is not an exercise, or lacks its answer unless `sealed`."""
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
            objections=tuple(map(_label, data.get("objections", ()))),
            variants=tuple(Variant(*map(_zones, sides)) for sides in data.get("variants", ())),
            reasons=tuple(Reason(_typed(at, str), _label(text)) for at, text in data.get("reasons", ())),
            pages=tuple(map(_page, data.get("pages", ()))),
        )
        if sealed and exercise.is_sealed and (exercise.record or exercise.options):
            return exercise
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
    # 2 for an answer given after the first was marked.
    tries: int = 1

    @property
    def helped(self) -> bool:
        return self.hints > 0 or self.tries > 1

    def to_data(self) -> dict[str, Any]:
        answer = _text(self.answer) if isinstance(self.answer, Record) else self.answer
        return self._asdict() | {
            "exercise": self.exercise.to_data(),
            "answer": answer,
            "when": self.when.isoformat(),
        }

    @classmethod
    def from_data(cls, data: Any, *, sealed: bool = False) -> "Attempt":
        """Raises one of DATA_FAULTS for what is not an attempt."""
        answer, exercise = data["answer"], Exercise.from_data(data["exercise"], sealed=sealed)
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
            _typed(data.get("tries", 1), int),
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


def _zones(lines: Any) -> tuple[Zone, ...]:
    return tuple(map(parse_zone, _texts(lines)))


def _page_data(page: Page) -> dict[str, Any]:
    texts = {"caption": page.caption._asdict(), "text": page.text._asdict()}
    return texts | {"picture": b64encode(page.picture).decode(), "observed": page.observed}


def _page(data: Any) -> Page:
    picture = b64decode(_typed(data["picture"], str), validate=True)
    return Page(_label(data["caption"]), _label(data["text"]), picture, _typed(data["observed"], bool))


def _text(record: Record | None) -> str | None:
    return record_text(record.settled()) if record else None


def _record(text: Any) -> Record | None:
    if text is None:
        return None
    [record] = parse_records(_typed(text, str))
    return record
