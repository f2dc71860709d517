"""Reads the lessons. A file's name gives the lesson's rank, then the id that progress keeps."""

import tomllib
from functools import cache
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from vedette import paths
from vedette.formats.text import parse_records
from vedette.i18n import Label
from vedette.record import Record
from vedette.training import written
from vedette.training.exercise import Exercise
from vedette.training.lessons.conditions import Condition, Pattern, Place
from vedette.training.workshop import coded_data


class Step(NamedTuple):
    """One step of a lesson: what it explains, what to do, where to point, and when it is done."""

    say: Label
    do: Label
    point: Place | None
    # None for a step that only explains, or asks.
    until: Condition | None
    question: Exercise | None = None


class Lesson(NamedTuple):
    """A guided lesson: the record that it starts from, its steps, and the exercises that follow it."""

    id: str
    title: Label
    summary: Label
    material: str
    record: Record
    # The records that the first can be linked to.
    others: tuple[Record, ...]
    steps: tuple[Step, ...]
    # Its own written questions, then orders for more: `brief TITLE`, or a kind, a zone and perhaps a topic.
    questions: tuple[dict[str, Any], ...]
    practice: tuple[str, ...]


@cache
def course() -> tuple[Lesson, ...]:
    return tuple(_lesson(path) for path in sorted((paths.RESOURCES / "lessons").glob("*.toml")))


def _lesson(path: Path) -> Lesson:
    data, name = tomllib.loads(path.read_text("utf-8")), path.stem.partition("-")[2]
    record, *others = (each.adding(coded_data()) for each in parse_records(data["record"]))
    return Lesson(
        name,
        Label(**data["title"]),
        Label(**data["summary"]),
        data["material"],
        record,
        tuple(others),
        tuple(_step(step, Random(name)) for step in data["step"]),
        tuple(data.get("question", ())),
        tuple(data["practice"]),
    )


def _step(data: dict[str, Any], random: Random) -> Step:
    if "ask" in data:
        question = written.question(data, random)
        return Step(question.prompt, Label(), None, None, question)
    until = _condition(**data["until"]) if "until" in data else None
    return Step(Label(**data["say"]), Label(**data.get("do", {})), Place.parse(data["point"]), until)


def _condition(
    has: tuple[str, ...] = (), lacks: tuple[str, ...] = (), caret: str = "", **others: str
) -> Condition:
    return Condition(
        tuple(map(Pattern.parse, has)),
        tuple(map(Pattern.parse, lacks)),
        caret=Place.parse(caret) if caret else None,
        **others,
    )
