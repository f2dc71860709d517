"""Writes a document's edits to disk as they are made, on a thread of its own."""

import os
import threading
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from vedette.checks.loaded import LoadedData
from vedette.document.journal_format import Base, Edits, State, change_line, header_line, state_line
from vedette.document.overlay import Key
from vedette.document.workspace import Workspace
from vedette.formats.atomic import WriteFailed, atomic_write, cause_of
from vedette.i18n import _

_PAUSE = 0.2  # seconds between two batches, so that fast typing is written a few keys at a time
_SPARE_LINES = 2000  # superseded lines that may pile up before the journal is rewritten


class Journal:
    """Keeps a document's unsaved edits on disk, so that they outlive a crash."""

    def __init__(
        self,
        workspace: Workspace,
        base: Base | None,
        loaded: Mapping[Key, LoadedData],
        failed: Callable[[str], object],
    ) -> None:
        """`failed` is called, on any thread, with the reason whenever writing stops working.

        `loaded` is the document's own, read as each record is written: it only ever grows.
        """
        self._loaded = loaded
        self._workspace, self._base, self._failed = workspace, base, failed
        self._noting, self._writing = threading.Lock(), threading.Lock()
        self._wanted, self._closed = threading.Event(), threading.Event()
        self._keys: set[Key] = set()  # this and the next two wait for the writer thread
        self._noted: Edits = {}
        self._state: State | None = None
        self._changes: Edits = {}  # from here on, fields belong to the writer thread
        self._written: State | None = None
        self._lines = 0  # 0 while the file is absent, or may end in a torn line
        self._failing = self._base_synced = False
        threading.Thread(target=self._run, name="journal", daemon=True).start()

    def note(self, keys: Collection[Key], changes: Edits, state: State) -> None:
        """Takes what `changes` now says of these keys. It touches no file."""
        with self._noting:
            self._keys.update(keys)
            for key in keys:
                if key in changes:
                    self._noted[key] = changes[key]
                else:
                    self._noted.pop(key, None)
            self._state = state
        self._wanted.set()

    def flush(self) -> bool:
        """Whether all that was noted is now on disk."""
        with self._writing:
            keys, state = self._take()
            if self._closed.is_set() or state is None:
                return False
            try:
                if keys or state != self._written or self._failing:
                    self._write(keys, state)
            except (OSError, WriteFailed) as error:
                self._fail(error)
            else:
                self._written, self._failing = state, False
            return not self._failing

    def close(self) -> None:
        self._closed.set()
        self._wanted.set()
        with self._writing:
            pass

    def _run(self) -> None:
        while not self._closed.is_set():
            self._wanted.wait()
            self._wanted.clear()
            self.flush()
            self._sync_base()
            self._closed.wait(10 * _PAUSE if self._failing else _PAUSE)

    def _take(self) -> tuple[set[Key], State | None]:
        with self._noting:
            keys, noted, state = self._keys, self._noted, self._state
            self._keys, self._noted = set(), {}
        for key in keys.difference(noted):
            self._changes.pop(key, None)
        self._changes.update(noted)
        return keys, state

    def _write(self, keys: set[Key], state: State) -> None:
        if not self._workspace.recoverable:
            raise WriteFailed(_("permission is refused, or another program is using it"))
        if 0 < self._lines < 2 * len(self._changes) + _SPARE_LINES:
            with self._workspace.journal.open("ab") as stream:
                self._write_batch(stream, keys, state)
                stream.flush()
                os.fsync(stream.fileno())
            self._lines += len(keys) + 1
        else:
            with atomic_write(self._workspace.journal) as replacement:
                replacement.write(header_line(self._base))
                self._write_batch(replacement, self._changes, state)
            self._lines = len(self._changes) + 2

    def _write_batch(self, stream: BinaryIO, keys: Iterable[Key], state: State) -> None:
        for key in keys:
            if self._closed.is_set():
                raise InterruptedError
            stream.write(change_line(key, self._changes, self._loaded))
        stream.write(state_line(state))

    def _fail(self, error: Exception) -> None:
        cause = error.__cause__ or error
        if not (self._failing or self._closed.is_set()):
            self._failed(cause_of(cause) if isinstance(cause, OSError) else str(cause))
        self._failing, self._lines = True, 0
        self._wanted.set()

    def _sync_base(self) -> None:
        """The edits are of little use after a power cut if the copy that they apply to is lost."""
        if self._base and not self._base_synced:
            copy = self._workspace.folder / self._base.copy
            with suppress(OSError):
                self._base_synced = copy.stat().st_size == self._base.signature.size
            if self._base_synced:
                threading.Thread(target=_sync, args=[copy], daemon=True).start()


def _sync(path: Path) -> None:
    with suppress(OSError), path.open("r+b") as stream:
        os.fsync(stream.fileno())
