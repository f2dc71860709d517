"""Trainees' progress. Each has one file of JSON lines, to which lines are only appended."""

import json
import re
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from vedette import paths
from vedette.errors import VedetteError
from vedette.formats.atomic import WriteFailed, atomic_write, read_failure
from vedette.i18n import _, ngettext
from vedette.training.exercise import DATA_FAULTS, Attempt, Skill
from vedette.training.mastery import Standing

FORMAT_VERSION = 1
_ENTRY = re.compile(rb'{"(attempt|lesson|practised)"')
_NAME = re.compile(rb'"name": *("(?:[^"\\]|\\.)+")')
# What a trainee who has given no name is stored as, in each language.
_UNNAMED = ("Trainee", "Stagiaire")


class Transcript:
    """One trainee's stored history: attempts, finished stages, and the standing of each skill."""

    def __init__(self, name: str) -> None:
        """Reads the trainee of that name, or starts one."""
        self.name = name
        self.lessons: set[str] = set()
        # The lessons whose exercises are done, and the cases.
        self.practised: set[str] = set()
        self.attempts: list[Attempt] = []
        self.standings: dict[Skill, Standing] = {}
        self.unread_lines = 0
        # Entries that a failed write left over. They go with the next one.
        self._unwritten: list[dict[str, Any]] = []
        self._path = trainees().get(name) or _folder() / f"{uuid.uuid4().hex}.jsonl"
        if self._path.exists():
            self._read()

    @property
    def is_anonymous(self) -> bool:
        """Nobody has given a name yet, or the file has lost it."""
        return self.name in (*_UNNAMED, _nameless(self._path))

    def rename(self, name: str) -> None:
        """Keep this progress under a name that no other trainee has."""
        if self._path.exists():
            with self._writing():
                content = self._path.read_bytes()
                # A file that has lost its header may begin with an entry.
                entries = content if _ENTRY.match(content) else content.partition(b"\n")[2]
                with atomic_write(self._path) as stream:
                    stream.write(_header(name) + b"\n" + entries)
        self.name = name

    def finish_lesson(self, lesson: str) -> None:
        if lesson not in self.lessons:
            self.lessons.add(lesson)
            self._append({"lesson": lesson})

    def finish_practice(self, stage: str) -> None:
        if stage not in self.practised:
            self.practised.add(stage)
            self._append({"practised": stage})

    def record(self, attempt: Attempt) -> None:
        # A trainer's pictures would make the file grow by megabytes.
        attempt = attempt._replace(exercise=replace(attempt.exercise, pages=()))
        if not attempt.exercise.is_sealed:
            self.count(attempt)
            self._append({"attempt": attempt.to_data()})

    def count(self, attempt: Attempt) -> None:
        """Take an attempt into account without storing it. Only a first try tells what the trainee knows."""
        self.attempts.append(attempt)
        for skill in attempt.exercise.skills if attempt.tries == 1 else ():
            old = self.standings.get(skill, Standing())
            self.standings[skill] = old.after(
                attempt.when, missed=skill in attempt.missed, helped=attempt.helped
            )

    def due(self, now: datetime) -> list[Skill]:
        """The rules whose turn has come again, mastered or not, the longest waiting first."""
        dates = sorted((each.card.due, skill) for skill, each in self.standings.items() if each.card)
        return [skill for due, skill in dates if due <= now]

    def damage(self) -> list[str]:
        """What to tell the trainee about progress that could not be read as it was written."""
        name = _("A progress file has lost its trainee’s name. Choose “{name}” in the list to go on with it.")
        notes = [
            name.format(name=each)
            for each, path in trainees().items()
            if each == _nameless(path) != self.name
        ]
        if self.unread_lines:
            text = ngettext(
                "{count} line of {file} is damaged. The rest of the progress has been read.",
                "{count} lines of {file} are damaged. The rest of the progress has been read.",
                self.unread_lines,
            )
            notes.append(text.format(count=self.unread_lines, file=self._path))
        return notes

    def _read(self) -> None:
        try:
            lines = self._path.read_bytes().splitlines()
        except OSError as error:
            raise read_failure(self._path, error) from error
        newer = False
        for line in filter(bytes.strip, lines):
            # A line that a crash has cut short must not hide the others.
            try:
                entry = json.loads(line)
                if "format" in entry:
                    newer = newer or entry["format"] > FORMAT_VERSION
                elif "lesson" in entry:
                    self.lessons.add(entry["lesson"])
                elif "practised" in entry:
                    self.practised.add(entry["practised"])
                else:
                    self.count(Attempt.from_data(entry["attempt"]))
            except DATA_FAULTS:
                self.unread_lines += 1
        if newer:
            raise VedetteError(_("{file} was written by a newer version of Vedette.").format(file=self._path))

    def _append(self, entry: dict[str, Any]) -> None:
        self._unwritten.append(entry)
        lines = "".join(f"\n{json.dumps(each)}" for each in self._unwritten).encode()
        with self._writing():
            self._path.parent.mkdir(parents=True, exist_ok=True)
            if not self._path.exists():
                # The header is there whole or not at all: without it, nobody's name leads to the file.
                with atomic_write(self._path) as stream:
                    stream.write(_header(self.name))
            with self._path.open("ab", buffering=0) as file:
                size = file.tell()
                try:
                    while lines:
                        lines = lines[file.write(lines) :]
                except OSError:
                    file.truncate(size)
                    raise
        self._unwritten.clear()

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise WriteFailed.of(self._path, error) from error


def unnamed_trainee() -> str:
    """The name of one who has given none. Their progress follows them when the language changes."""
    stored = [name for name in trainees() if name in _UNNAMED]
    return stored[0] if len(stored) == 1 else _("Trainee")


def trainees() -> dict[str, Path]:
    """Each progress file by its trainee's name. One whose header no longer tells it gets a name of ours."""
    found: dict[str, Path] = {}
    for path in sorted(_folder().glob("*.jsonl")):
        with suppress(OSError), path.open("rb") as stream:
            header = stream.readline()
            if header:
                name = _name_in(header)
                found[name if name and name not in found else _nameless(path)] = path
    return dict(sorted(found.items()))


def _header(name: str) -> bytes:
    return json.dumps({"format": FORMAT_VERSION, "name": name}).encode()


def _name_in(header: bytes) -> str | None:
    match = _NAME.search(header[:2000])
    with suppress(ValueError):
        return str(json.loads(match[1])) if match else None
    return None


def _nameless(path: Path) -> str:
    return _("Recovered progress {code}").format(code=path.stem[:4])


def _folder() -> Path:
    return paths.home() / "training"
