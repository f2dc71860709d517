"""Locks that the system lets go of when their process ends, however it ends."""

import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from vedette import paths
from vedette.formats.atomic import WriteFailed
from vedette.i18n import _


class Held(OSError):
    """A living process, perhaps this one, has the lock."""


class Lock:
    """A lock on a file, held until `release`. Raises `Held` if it is already taken."""

    def __init__(self, path: Path) -> None:
        self._path, self._file = path, path.open("ab", buffering=0)
        try:
            _seize(self._file.fileno())
            # Its last holder may have removed it since we opened it.
            if not (path.exists() and os.path.samestat(os.fstat(self._file.fileno()), path.stat())):
                raise Held
        except OSError:
            self._file.close()
            raise

    def release(self) -> None:
        if self._file.closed:
            return
        if sys.platform == "win32":  # an open file cannot be removed there
            self._file.close()
        with suppress(OSError):
            self._path.unlink()
        self._file.close()


def _seize(descriptor: int) -> None:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise Held from None


def claim(file: Path) -> Lock | None:
    """Lets other processes know that this one has the file open. It keeps nobody out."""
    try:
        return _lock(f"{_digest(file)}.open.{os.getpid()}.{os.urandom(4).hex()}")
    except OSError:
        return None


def claimed_elsewhere(file: Path) -> bool:
    claims = _folder().glob(f"{_digest(file)}.open.*")
    return any(path.name.split(".")[2] != str(os.getpid()) and _is_held(path) for path in claims)


@contextmanager
def sole_writer(file: Path) -> Iterator[None]:
    """Raises `WriteFailed` while another window is saving the file."""
    try:
        lock = _lock(f"{_digest(file)}.saving")
    except Held:
        raise WriteFailed(_("Another window is saving {file}.").format(file=file)) from None
    except OSError:  # a locked-down profile must not keep a file from being saved
        lock = None
    try:
        yield
    finally:
        if lock:
            lock.release()


def sweep() -> None:
    for path in _folder().glob("*.open.*"):
        _is_held(path)


def _is_held(path: Path) -> bool:
    """Whether some process holds this lock. If none does, its file is removed."""
    try:
        Lock(path).release()
    except OSError as error:
        return isinstance(error, Held)
    return False


def _lock(name: str) -> Lock:
    _folder().mkdir(parents=True, exist_ok=True)
    return Lock(_folder() / name)


def _folder() -> Path:
    return paths.home() / "locks"


def _digest(file: Path) -> str:
    # Two checksums tell paths apart well enough, and hashlib is slow to import.
    name = os.fsencode(os.path.normcase(os.path.realpath(file)))
    return f"{zlib.crc32(name):08x}{zlib.crc32(name[::-1]):08x}"
