"""What bundles and result files share: one JSON object, with its kind and its version. It is only data."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from vedette.errors import VedetteError
from vedette.formats.atomic import atomic_write, cause_of
from vedette.formats.text import parse_records
from vedette.i18n import N_, _
from vedette.record import Record
from vedette.training.exercise import DATA_FAULTS
from vedette.transfer import Authority

T = TypeVar("T")
FORMAT_VERSION = 1
BUNDLE, RESULTS = "vedette-bundle", "vedette-results"
MOST_MEGABYTES = 20
MOST_EXERCISES = 500
MOST_AUTHORITIES = 5000
_OTHER_KIND = {
    BUNDLE: N_("{file} is not a bundle of exercises."),
    RESULTS: N_("{file} is not a result file."),
}


class Envelope:
    """A bundle or result file being read. Its kind, its version and each field's type are checked."""

    def __init__(self, path: Path, kind: str) -> None:
        self._path = path
        self._data = _json_of(path)
        if not isinstance(self._data, dict) or self._data.get("kind") != kind:
            raise VedetteError(_(_OTHER_KIND[kind]).format(file=path))
        if self.field("format", int) > FORMAT_VERSION:
            raise VedetteError(_("{file} was written by a newer version of Vedette.").format(file=path))

    def field(self, name: str, kind: type[T]) -> T:
        value = self._data.get(name)
        if type(value) is not kind:
            message = _("{file} is damaged: its entry “{name}” is missing or wrong.")
            raise VedetteError(message.format(file=self._path, name=name))
        return value

    def items(self, name: str, most: int, read: Callable[[Any], T], damaged: str) -> tuple[T, ...]:
        """`damaged` is the message for an item that cannot be read."""
        entries, found = self.field(name, list), []
        if len(entries) > most:
            message = _("{file} is too large: “{name}” has more than {count} entries.")
            raise VedetteError(message.format(file=self._path, name=name, count=most))
        for number, entry in enumerate(entries, 1):
            try:
                found.append(read(entry))
            except DATA_FAULTS as error:
                raise VedetteError(damaged.format(file=self._path, number=number)) from error
        return tuple(found)

    def authorities(self) -> tuple[Record, ...]:
        damaged = _("{file} is damaged: authority record {number} cannot be read.")
        return self.items("authorities", MOST_AUTHORITIES, _authority, damaged)


def write_envelope(path: Path, kind: str, fields: dict[str, Any]) -> None:
    """Write a bundle or result file. One that could not be read back is refused."""
    text = json.dumps({"kind": kind, "format": FORMAT_VERSION, **fields}, ensure_ascii=False, indent=1)
    data = f"{text}\n".encode(errors="backslashreplace")
    if len(data) > MOST_MEGABYTES * 1_000_000 or len(fields["authorities"]) > MOST_AUTHORITIES:
        raise too_large(path)
    with atomic_write(path) as stream:
        stream.write(data)


def too_large(path: Path) -> VedetteError:
    message = _(
        "{file} is too large: the limits are {size} MB, {exercises} exercises and {authorities} authorities."
    )
    return VedetteError(
        message.format(file=path, size=MOST_MEGABYTES, exercises=MOST_EXERCISES, authorities=MOST_AUTHORITIES)
    )


def _json_of(path: Path) -> Any:
    try:
        with path.open("rb") as stream:
            data = stream.read(MOST_MEGABYTES * 1_000_000 + 1)
    except OSError as error:
        message = _("{file} cannot be read: {reason}.")
        raise VedetteError(message.format(file=path, reason=cause_of(error))) from error
    if len(data) > MOST_MEGABYTES * 1_000_000:
        raise too_large(path)
    try:
        return json.loads(data)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        message = _("{file} is damaged: line {line} is not in UTF-8.")
        raise VedetteError(message.format(file=path, line=line)) from error
    except (ValueError, RecursionError) as error:
        message = _("{file} is damaged, or is not a training file: line {line} cannot be read.")
        raise VedetteError(message.format(file=path, line=getattr(error, "lineno", 1))) from error


def _authority(text: Any) -> Record:
    if not isinstance(text, str):
        raise TypeError("authority")
    [record] = parse_records(text)
    if not (record.is_authority and Authority(record).number):
        raise ValueError("authority")
    return record
