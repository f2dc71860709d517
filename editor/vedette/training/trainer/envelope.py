"""What the trainer's files share: one JSON object, with its kind and its version. It is only data."""

import json
from collections.abc import Callable
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar

from vedette.errors import VedetteError
from vedette.formats.atomic import atomic_write, read_failure
from vedette.formats.text import parse_records
from vedette.i18n import N_, _
from vedette.record import Record
from vedette.training.exercise import DATA_FAULTS
from vedette.transfer import Authority

T = TypeVar("T")
BUNDLE, RESULTS, GROUP, DESK = "vedette-bundle", "vedette-results", "vedette-group", "vedette-desk"
VERSIONS = {BUNDLE: 2, RESULTS: 2, GROUP: 1, DESK: 1}
MOST_MEGABYTES = 50
MOST_EXERCISES = 500
MOST_AUTHORITIES = 5000
# The entries that version 2 added, as they read in a file of version 1.
_ADDED_IN_2 = {RESULTS: {"edition": "", "is_progress": False, "lessons": []}}
_OTHER_KIND = {
    BUNDLE: N_("{file} is not a bundle of exercises."),
    RESULTS: N_("{file} is not a result file."),
}


class Envelope:
    """A file being read. Its kind, its version and each field's type are checked."""

    def __init__(self, path: Path, kind: str) -> None:
        self.path = path
        self._data = _json_of(path)
        if not isinstance(self._data, dict) or self._data.get("kind") != kind:
            other = _OTHER_KIND.get(kind, N_("{file} is damaged, or is not a training file."))
            raise VedetteError(_(other).format(file=path))
        version = self.field("format", int)
        if version > VERSIONS[kind]:
            raise VedetteError(_("{file} was written by a newer version of Vedette.").format(file=path))
        if version == 1:
            self._data |= _ADDED_IN_2.get(kind, {})

    def field(self, name: str, kind: type[T]) -> T:
        value = self._data.get(name)
        if type(value) is not kind:
            raise self._wrong(name)
        return value

    def parsed(self, name: str, read: Callable[[Any], T]) -> T:
        try:
            return read(self._data[name])
        except (*DATA_FAULTS, AttributeError) as error:
            raise self._wrong(name) from error

    def items(self, name: str, most: int, read: Callable[[Any], T], damaged: str) -> tuple[T, ...]:
        """`damaged` is the message for an item that cannot be read."""
        entries, found = self.field(name, list), []
        if len(entries) > most:
            message = _("{file} is too large: “{name}” has more than {count} entries.")
            raise VedetteError(message.format(file=self.path, name=name, count=most))
        for number, entry in enumerate(entries, 1):
            try:
                found.append(read(entry))
            except DATA_FAULTS as error:
                raise VedetteError(damaged.format(file=self.path, number=number)) from error
        return tuple(found)

    def authorities(self) -> tuple[Record, ...]:
        damaged = _("{file} is damaged: authority record {number} cannot be read.")
        return self.items("authorities", MOST_AUTHORITIES, _authority, damaged)

    def _wrong(self, name: str) -> VedetteError:
        message = _("{file} is damaged: its entry “{name}” is missing or wrong.")
        return VedetteError(message.format(file=self.path, name=name))


def envelope_bytes(path: Path, kind: str, fields: dict[str, Any]) -> bytes:
    """What to write in `path`. A file that could not be read back is refused."""
    text = json.dumps({"kind": kind, "format": VERSIONS[kind], **fields}, ensure_ascii=False, indent=1)
    data = f"{text}\n".encode(errors="backslashreplace")
    if (
        len(data) > MOST_MEGABYTES * 1_000_000
        or len(fields.get("authorities", ())) > MOST_AUTHORITIES
        or len(fields.get("exercises", ())) > MOST_EXERCISES
    ):
        raise _too_large(path)
    return data


def write_envelope(path: Path, kind: str, fields: dict[str, Any]) -> None:
    data = envelope_bytes(path, kind, fields)
    with atomic_write(path) as stream:
        stream.write(data)


def digest(data: object) -> str:
    """A name for plain data, which can serve as a file's."""
    return sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:20]


def _too_large(path: Path) -> VedetteError:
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
        raise read_failure(path, error) from error
    if len(data) > MOST_MEGABYTES * 1_000_000:
        raise _too_large(path)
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
