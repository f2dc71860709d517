"""What a save replaces is kept beside the file."""

import os
import shutil
from datetime import datetime
from itertools import count
from pathlib import Path

from vedette.errors import VedetteError
from vedette.formats.atomic import remove_quietly, spare_for
from vedette.i18n import _

_LONGEST_NAME = 220  # bytes, leaving room for our suffix within the usual 255


class ChangedOnDisk(VedetteError):
    """Saving would replace a version that this document has never seen."""

    def __init__(self, path: Path) -> None:
        message = _("{file} was changed by someone else since it was opened or last saved here.")
        super().__init__(message.format(file=path))


def usual_backup(file: Path) -> Path:
    """The path of the ordinary backup, which each save replaces."""
    return _beside(file, "vedette")


def lasting_backup(file: Path) -> Path:
    """A new path, for a backup that no later save will replace."""
    stamp = f"{datetime.now():%Y-%m-%d-%H%M%S}"
    names = (_beside(file, f"{stamp}-{rank}" if rank > 1 else stamp) for rank in count(1))
    return next(name for name in names if not name.exists())


def keep(file: Path, backup: Path, temporary: Path) -> None:
    """Back the file up, by a hard link if the disk allows. `temporary` is this save's temporary file."""
    file, spare = Path(os.path.realpath(file)), spare_for(temporary)
    try:
        try:
            os.link(file, spare)
        except OSError:
            shutil.copy(file, spare)
        spare.replace(backup)
    finally:
        remove_quietly(spare)


def _beside(file: Path, mark: str) -> Path:
    file = Path(os.path.realpath(file))
    name = file.name
    while len(os.fsencode(name)) > _LONGEST_NAME:
        name = name[:-1]
    return file.with_name(f"{name}.{mark}.bak")
