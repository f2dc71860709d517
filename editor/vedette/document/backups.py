"""What a save replaces is kept beside the file."""

import filecmp
import glob
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date, datetime
from itertools import count
from pathlib import Path
from typing import BinaryIO, NamedTuple

from vedette.errors import VedetteError
from vedette.formats.atomic import Hook, atomic_write, patiently, remove_quietly, spare_for
from vedette.formats.permissions import copy_permissions
from vedette.i18n import _

# Of the versions before the usual backup, the latest few stay, and the last of each of some earlier days.
LATEST, DAYS, MOST_BYTES = 10, 10, 1 << 30
OLDER_FOLDER = ".vedette-versions"
_LONGEST_NAME = 220  # bytes, leaving room for our suffix within the usual 255
_STAMP, _STAMPED = "%Y-%m-%d-%H%M%S", "[0-9]" * 4 + "-??-??-*.bak"


class Backup(NamedTuple):
    """An earlier state of a whole file, and when it was written."""

    time: datetime
    path: Path
    size: int


class ChangedOnDisk(VedetteError):
    """Saving would replace a version that this document has never seen."""

    def __init__(self, path: Path) -> None:
        message = _("{file} was changed by someone else since it was opened or last saved here.")
        super().__init__(message.format(file=path))


def usual_backup(file: Path) -> Path:
    """The path of the latest backup. What it held moves to the folder of older versions."""
    return _beside(file, "vedette")


def lasting_backup(file: Path) -> Path:
    """A new path, for a backup that no later save will replace."""
    return next(path for mark in _marks(datetime.now()) if not (path := _beside(file, mark)).exists())


def keep(file: Path, backup: Path, temporary: Path) -> bool:
    """Back the file up before `temporary` replaces it. False if there is no need: they are the same."""
    file, spare = Path(os.path.realpath(file)), spare_for(temporary)
    if _same_bytes(file, temporary):
        return False
    try:
        patiently(lambda: _duplicate(file, spare))
        if backup.exists() and not _same_bytes(backup, file):
            # The history is a convenience. A folder that cannot be written must not stop the save.
            with suppress(OSError):
                _move_to_older(backup, file)
        patiently(lambda: spare.replace(backup))
    finally:
        remove_quietly(spare)
    return True


@contextmanager
def replacing(
    path: str | os.PathLike[str], *, starting: Hook | None = None, kept: Hook | None = None
) -> Iterator[BinaryIO]:
    """Like `atomic_write`, but a file that it replaces is backed up. `kept` is then given the backup."""
    file, made = Path(path), []

    def written(temporary: Path) -> None:
        if file.is_file() and file.stat().st_size and keep(file, usual_backup(file), temporary):
            made.append(usual_backup(file))

    with atomic_write(path, starting=starting, written=written) as stream:
        yield stream
    if made and kept:
        kept(made[0])


def kept_text(backup: Path) -> str:
    return _("The file that was replaced is kept as {file}.").format(file=backup)


def versions(file: Path) -> list[Backup]:
    """Every backup of the file, the newest first."""
    usual = usual_backup(file)
    lasting = _beside(file, "").name.removesuffix(".bak")
    beside = usual.parent.glob(glob.escape(lasting) + _STAMPED)
    return _described([usual, *beside, *_older_folder(file).glob(_STAMPED)])


def _described(paths: list[Path]) -> list[Backup]:
    found = []
    for path in paths:
        with suppress(OSError):
            status = path.stat()
            found.append(Backup(datetime.fromtimestamp(status.st_mtime), path, status.st_size))
    return sorted(found, reverse=True)


def _duplicate(file: Path, copy: Path) -> None:
    # On Windows, while a program holds a file, no hard link to it can be renamed or removed.
    if sys.platform != "win32":
        with suppress(OSError):
            os.link(file, copy)
            return
    shutil.copy2(file, copy)
    copy_permissions(file, copy)


def _move_to_older(backup: Path, file: Path) -> None:
    folder = _older_folder(file)
    for level in (folder.parent, folder):
        if not level.exists():
            level.mkdir()
            copy_permissions(level.parent, level)  # colleagues who save the file must get in too
    marks = _marks(datetime.fromtimestamp(backup.stat().st_mtime))
    backup.rename(next(path for mark in marks if not (path := folder / f"{mark}.bak").exists()))
    days: set[date] = set()
    room = MOST_BYTES
    for rank, version in enumerate(_described(list(folder.glob(_STAMPED)))):
        first_of_day = rank >= LATEST and version.time.date() not in days and len(days) < DAYS
        if (rank < LATEST or first_of_day) and version.size <= room:
            room -= version.size
            if first_of_day:
                days.add(version.time.date())
        else:
            remove_quietly(version.path)


def _older_folder(file: Path) -> Path:
    file = Path(os.path.realpath(file))
    return file.parent / OLDER_FOLDER / file.name


def _marks(moment: datetime) -> Iterator[str]:
    stamp = moment.strftime(_STAMP)
    return (f"{stamp}-{rank}" if rank > 1 else stamp for rank in count(1))


def _same_bytes(one: Path, other: Path) -> bool:
    filecmp.clear_cache()  # it trusts sizes and times, which two quick saves can share
    try:
        return filecmp.cmp(one, other, shallow=False)
    except OSError:
        return False


def _beside(file: Path, mark: str) -> Path:
    file = Path(os.path.realpath(file))
    name = file.name
    while len(os.fsencode(name)) > _LONGEST_NAME:
        name = name[:-1]
    return file.with_name(f"{name}.{mark}.bak")
