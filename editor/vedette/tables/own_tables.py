"""The user's own tables: storing one, removing one, and telling where each table comes from."""

import os
import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import count
from pathlib import Path

from vedette.i18n import _
from vedette.tables.model import Table
from vedette.tables.spec import Spec, user_folder
from vedette.tables.zone_file import FORMAT_VERSION, SpecError, read_table, read_text
from vedette.tables.zone_writer import table_text

_GUESSED = "# Guessed on import, not stated by the printed table: "


def store(table: Table, guesses: Sequence[str] = ()) -> tuple[Path, list[Path]]:
    """The file written, and the backups of those that it replaces."""
    target = user_folder() / f"{table.tag}.txt"
    comments = [_GUESSED[2:] + ", ".join(guesses)] if guesses else []
    with _explained():
        previous = _files_of(table.tag)
        # The user may have put another zone under this name.
        if target.exists() and target not in previous and _header(target, "zone"):
            target = _free_name(target.parent, table.tag)
        elif target.exists() and target not in previous:
            previous.append(target)
        backups = [_back_up(path) for path in previous]
        target.parent.mkdir(parents=True, exist_ok=True)
        temporary = target.with_suffix(f".{os.getpid()}.tmp")
        temporary.write_text(table_text(table, comments), "utf-8")
        temporary.replace(target)
        for path in set(previous) - {target}:
            path.unlink()
    return target, backups


def remove(tag: str) -> list[Path]:
    """Move the user's table of this zone to the backups."""
    with _explained():
        backups = {path: _back_up(path) for path in _files_of(tag)}
        for path in backups:
            path.unlink()
    return list(backups.values())


def origins(spec: Spec) -> dict[str, Path]:
    """The file of each table in use that comes from the user or the site."""
    found = {}
    for folder in spec.folders:
        for path in sorted(folder.glob("[!.]*.txt"), reverse=True):
            with suppress(SpecError, OSError):
                found[read_table(path, spec.kinds).tag] = path
    return found


def guesses_in(path: Path) -> list[str]:
    """The keys of the link rule that were guessed when this file was imported."""
    with _explained():
        first = read_text(path).partition("\n")[0].strip()
    return first.removeprefix(_GUESSED).split(", ") if first.startswith(_GUESSED) else []


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        message = _("{file} cannot be used: {cause}")
        raise SpecError(message.format(file=error.filename or user_folder(), cause=error.strerror)) from error


def _header(path: Path, key: str) -> str:
    found = re.search(rf"^\s*{key}\s*:\s*(\w+)", read_text(path), re.MULTILINE)
    return found[1] if found else ""


def _files_of(tag: str) -> list[Path]:
    """The files that give this zone, faulty ones included: once mended, they would clash."""
    return [path for path in sorted(user_folder().glob("[!.]*.txt")) if _header(path, "zone") == tag]


def _back_up(path: Path) -> Path:
    version = _header(path, "format")
    if version.isdecimal() and int(version[:9]) > FORMAT_VERSION:
        raise SpecError(_("{file} was written by a newer version of Vedette.").format(file=path))
    folder = user_folder() / "backups"
    folder.mkdir(exist_ok=True)
    return Path(shutil.copyfile(path, _free_name(folder, f"{path.stem}-{datetime.now():%Y-%m-%d}")))


def _free_name(folder: Path, stem: str) -> Path:
    return next(path for number in count(1) if not (path := folder / f"{stem}-{number}.txt").exists())
