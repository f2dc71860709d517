"""Reads the lessons. A file's name gives the lesson's rank, then the id that progress keeps."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from vedette import paths
from vedette.formats.text import parse_records
from vedette.i18n import Label
from vedette.record import Record
from vedette.training.lessons.conditions import Condition, Pattern, Place


class Step(NamedTuple):
    """One step of a lesson: what it explains, what to do, where to point, and when it is done."""

    say: Label
    do: Label
    point: Place
    # None for a step that only explains.
    until: Condition | None


class Lesson(NamedTuple):
    """A guided lesson: the record that it starts from, and its steps."""

    id: str
    title: Label
    summary: Label
    material: str
    record: Record
    steps: tuple[Step, ...]


@cache
def course() -> tuple[Lesson, ...]:
    return tuple(_lesson(path) for path in sorted((paths.RESOURCES / "lessons").glob("*.toml")))


def next_lesson(done: set[str]) -> Lesson | None:
    return next((lesson for lesson in course() if lesson.id not in done), None)


def _lesson(path: Path) -> Lesson:
    data = tomllib.loads(path.read_text("utf-8"))
    return Lesson(
        path.stem.partition("-")[2],
        Label(**data["title"]),
        Label(**data["summary"]),
        data["material"],
        parse_records(data["record"])[0],
        tuple(_step(step) for step in data["step"]),
    )


def _step(data: dict[str, Any]) -> Step:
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
