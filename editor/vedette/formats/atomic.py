"""Writes a file whole or not at all."""

import errno
import os
import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from vedette.errors import VedetteError
from vedette.formats.permissions import copy_permissions
from vedette.i18n import N_, _

_CAUSES = {
    errno.ENOSPC: N_("the disk is full"),
    errno.EDQUOT: N_("the disk is full"),
    errno.EACCES: N_("permission is refused, or another program is using it"),
    errno.EPERM: N_("permission is refused, or another program is using it"),
    errno.EBUSY: N_("permission is refused, or another program is using it"),
    errno.EROFS: N_("the disk is read-only"),
    errno.ENOENT: N_("there is no such file or folder"),
    errno.EISDIR: N_("it is a folder"),
}
_TEMPORARY = re.compile(r"\..*\.[0-9a-f]{12}\.tmp", re.DOTALL)
# Seconds between two tries, while an antivirus, an indexer or a colleague's reader holds the file.
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.5)
Hook = Callable[[Path], object]


class Signature(NamedTuple):
    """What tells one version of a file from another."""

    size: int
    modified_ns: int

    @classmethod
    def of(cls, status: os.stat_result) -> "Signature":
        return cls(status.st_size, status.st_mtime_ns)


def signature_of(path: Path) -> Signature | None:
    try:
        return Signature.of(path.stat())
    except OSError:
        return None


class WriteFailed(VedetteError):
    """A file could not be written. The old file is intact, and `__cause__` is the OSError."""

    @classmethod
    def of(cls, path: str | os.PathLike[str], error: OSError) -> "WriteFailed":
        return cls(_("{file} cannot be written: {reason}.").format(file=path, reason=cause_of(error)))


def read_failure(path: str | os.PathLike[str], error: OSError) -> VedetteError:
    return VedetteError(_("{file} cannot be read: {reason}.").format(file=path, reason=cause_of(error)))


def cause_of(error: OSError) -> str:
    """Why the system refused, in the user's language where we can."""
    cause = _CAUSES.get(error.errno or 0)
    return _(cause) if cause else error.strerror or str(error)


@contextmanager
def atomic_write(
    path: str | os.PathLike[str], *, starting: Hook | None = None, written: Hook | None = None
) -> Iterator[BinaryIO]:
    """A stream whose content replaces the file's when the block ends without an exception.

    The hooks are given the temporary file: before it is made, and before it takes the file's place.
    """
    try:
        if Path(path).exists() and not Path(path).is_file():  # a pipe or a device cannot be replaced
            with Path(path).open("wb") as stream:
                yield stream
        else:
            with _replacing(Path(os.path.realpath(path)), starting, written) as replacement:
                yield replacement
    except BrokenPipeError:
        raise
    except OSError as error:
        raise WriteFailed.of(path, error) from error


def in_new_folder(path: Path) -> Path:
    """The path, once its folder exists."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise WriteFailed.of(path, error) from error
    return path


def spare_for(temporary: Path) -> Path:
    """The path where a hook may put a backup while writing. `remove_temporary` deletes it too."""
    return temporary.with_suffix(".old")


def remove_temporary(temporary: Path) -> None:
    """Delete what a killed write left behind. A file that is not named like our temporary files is kept."""
    if _TEMPORARY.fullmatch(temporary.name):
        remove_quietly(temporary)
        remove_quietly(spare_for(temporary))


def patiently(act: Callable[[], object]) -> None:
    """Do something to a file, trying again for three seconds while another program holds it."""
    for pause in _PAUSES:
        try:
            act()
            return
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EBUSY):
                raise
        time.sleep(pause)
    act()


def remove_quietly(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


@contextmanager
def _replacing(target: Path, starting: Hook | None, written: Hook | None) -> Iterator[BinaryIO]:
    old = target.exists()
    if old and not os.access(target, os.W_OK):  # renaming would get round a read-only file
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    temporary = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.tmp")
    if starting:
        starting(temporary)
    try:
        with temporary.open("xb") as stream:
            if old:
                copy_permissions(target, temporary)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if written:
            written(temporary)
        patiently(lambda: temporary.replace(target))
    except BaseException:
        remove_quietly(temporary)
        raise
    _sync_folder(target.parent)


def _sync_folder(folder: Path) -> None:
    with suppress(OSError):  # Windows cannot open a folder
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
