"""A document's own folder: its private copy and its journal. It is locked while the document is open."""

import json
import tempfile
import weakref
from contextlib import suppress
from pathlib import Path
from typing import Any

from vedette import paths
from vedette.document.locks import Lock
from vedette.formats.atomic import remove_temporary

_ATTEMPTS = 3


def root() -> Path:
    return paths.home() / "recovery"


class Workspace:
    """The folder that holds an open document's private copy and journal."""

    def __init__(self, folder: Path) -> None:
        """Raises `Held` if the folder belongs to an open document."""
        self.folder = folder
        self.journal, self.snapshot, self.source = folder / "journal", folder / "snapshot", folder / "source"
        self._note = folder / "writing"
        self._lock = Lock(folder / "lock")
        self._leave = weakref.finalize(self, _leave, folder, self.journal, self._lock)

    @classmethod
    def create(cls) -> "Workspace":
        for _attempt in range(_ATTEMPTS):  # a process that is starting may sweep it before it is locked
            with suppress(OSError):
                root().mkdir(parents=True, exist_ok=True)
                return cls(Path(tempfile.mkdtemp(prefix="work-", dir=root())))
        # A locked-down profile must not keep a file from opening.
        return cls(Path(tempfile.mkdtemp(prefix="vedette-")))

    @property
    def recoverable(self) -> bool:
        return self.folder.parent == root()

    def note_writing(self, temporary: Path, **facts: object) -> None:
        """So that the next start can tidy up after a crash, and tell whether a save went through."""
        draft = self._note.with_suffix(".new")  # a crash must not leave the note empty
        with suppress(OSError):
            draft.write_text(json.dumps({"temporary": str(temporary), **facts}), "ascii")
            draft.replace(self._note)

    def note_checksum(self, checksum: int) -> None:
        """The CRC-32 of the file as opened. After a power cut, a copy can have its size and not its bytes."""
        with suppress(OSError):
            (self.folder / "checksum").write_text(f"{checksum}\n", "ascii")

    def checksum(self) -> int | None:
        try:
            return int((self.folder / "checksum").read_text("ascii"))
        except (OSError, ValueError):
            return None

    def last_writing(self) -> dict[str, Any]:
        with suppress(OSError, ValueError):
            if isinstance(note := json.loads(self._note.read_bytes()), dict):
                return note
        return {}

    def remove_temporary(self) -> None:
        if name := self.last_writing().get("temporary"):
            remove_temporary(Path(str(name)))

    def release(self) -> None:
        """The folder stays if it has a journal."""
        self._leave()

    def remove(self) -> None:
        if self._leave.alive:
            with suppress(OSError):
                self.journal.unlink()
            self._leave()


def _leave(folder: Path, journal: Path, lock: Lock) -> None:
    if not journal.exists():
        for path in folder.glob("*"):
            if path.name != "lock":
                with suppress(OSError):
                    path.unlink()
    lock.release()
    with suppress(OSError):
        folder.rmdir()
