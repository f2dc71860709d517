"""Trainees' progress. Each has one file of JSON lines, to which lines are only appended."""

import json
import uuid
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from vedette import paths
from vedette.errors import VedetteError
from vedette.formats.atomic import cause_of
from vedette.i18n import _
from vedette.training.exercise import DATA_FAULTS, Attempt, Skill

FORMAT_VERSION = 1
# When a missed rule comes back, after 0, 1 and 2 successes in a row: (exercises since, time since).
_GAPS = ((2, timedelta(hours=1)), (5, timedelta(days=1)), (12, timedelta(days=3)))
MASTERY = len(_GAPS)


class Standing(NamedTuple):
    """How well a trainee knows one skill, and when it last came up."""

    # Successes in a row without a hint.
    streak: int
    ever_missed: bool
    last_rank: int
    last_time: datetime

    @property
    def mastered(self) -> bool:
        return self.streak >= MASTERY


class Transcript:
    """One trainee's stored history: attempts, finished lessons, and the standing of each skill."""

    def __init__(self, name: str) -> None:
        """Reads the trainee of that name, or starts one."""
        self.name = name
        self.lessons: set[str] = set()
        self.attempts: list[Attempt] = []
        self.standings: dict[Skill, Standing] = {}
        self._path = trainees().get(name) or _folder() / f"{uuid.uuid4().hex}.jsonl"
        if self._path.exists():
            self._read()

    def finish_lesson(self, lesson: str) -> None:
        if lesson not in self.lessons:
            self.lessons.add(lesson)
            self._append({"lesson": lesson})

    def record(self, attempt: Attempt) -> None:
        self._count(attempt)
        self._append({"attempt": attempt.to_data()})

    def due(self, now: datetime) -> list[Skill]:
        """The missed rules whose turn has come again, the longest waiting first."""

        def is_due(standing: Standing) -> bool:
            exercises, time = _GAPS[standing.streak]
            return len(self.attempts) - standing.last_rank >= exercises or now - standing.last_time >= time

        waiting = [item for item in self.standings.items() if item[1].ever_missed and not item[1].mastered]
        return [
            skill
            for skill, standing in sorted(waiting, key=lambda item: item[1].last_rank)
            if is_due(standing)
        ]

    def _count(self, attempt: Attempt) -> None:
        self.attempts.append(attempt)
        for skill in attempt.exercise.skills:
            old, missed = self.standings.get(skill), skill in attempt.missed
            streak = 0 if missed else (old.streak if old else 0) + (not attempt.hints)
            shaky = missed or bool(attempt.hints) or bool(old and old.ever_missed)
            self.standings[skill] = Standing(streak, shaky, len(self.attempts), attempt.when)

    def _read(self) -> None:
        header, *lines = self._path.read_bytes().splitlines()
        if json.loads(header).get("format") != FORMAT_VERSION:
            raise VedetteError(_("{file} was written by a newer version of Vedette.").format(file=self._path))
        for line in lines:
            # A line that a crash has cut short must not hide the others.
            with suppress(*DATA_FAULTS):
                entry = json.loads(line)
                if "lesson" in entry:
                    self.lessons.add(entry["lesson"])
                else:
                    self._count(Attempt.from_data(entry["attempt"]))

    def _append(self, entry: dict[str, Any]) -> None:
        header = "" if self._path.exists() else json.dumps({"format": FORMAT_VERSION, "name": self.name})
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open("ab") as stream:
                stream.write(f"{header}\n{json.dumps(entry)}".encode())
        except OSError as error:
            message = _("{file} cannot be written: {reason}.")
            raise VedetteError(message.format(file=self._path, reason=cause_of(error))) from error


def trainees() -> dict[str, Path]:
    found = {}
    for path in sorted(_folder().glob("*.jsonl")):
        with suppress(OSError, *DATA_FAULTS), path.open("rb") as stream:
            found[str(json.loads(stream.readline())["name"])] = path
    return dict(sorted(found.items()))


def _folder() -> Path:
    return paths.home() / "training"
