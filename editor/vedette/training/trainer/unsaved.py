"""The desk's unsaved work, kept in the user's folder so that it outlives a crash."""

import os
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from vedette import paths
from vedette.document.locks import Lock
from vedette.formats.atomic import Signature, in_new_folder, remove_quietly
from vedette.training.exercise import Exercise
from vedette.training.trainer.bundle import Bundle, coherent
from vedette.training.trainer.envelope import DESK, Envelope, write_envelope


class ExerciseDraft(NamedTuple):
    """An exercise being edited, as it was and as it is."""

    # Its place in the bundle, or the bundle's length if it is new.
    rank: int
    old: Exercise
    new: Exercise


class Work(NamedTuple):
    """All that is on the desk. `signature` is the file's, when it was opened or last saved."""

    bundle: Bundle
    path: Path | None = None
    signature: Signature | None = None
    draft: ExerciseDraft | None = None


class DeskJournal:
    """The file that holds one desk's work. It is locked while that desk is open."""

    def __init__(self, path: Path | None = None) -> None:
        """Takes over the file of a desk that has crashed, if given. Raises OSError if that desk is open."""
        self.path = path or _folder() / f"{os.urandom(8).hex()}.{DESK}"
        self._lock = Lock(path.with_suffix(".lock")) if path else None
        self._writing = threading.Lock()
        self._wanted: Work | None = None

    def read(self) -> Work:
        file = Envelope(self.path, DESK)
        bundle = Bundle.in_file(file)
        return Work(
            bundle,
            file.parsed("path", lambda name: Path(name) if name else None),
            file.parsed("signature", lambda pair: Signature(*pair) if pair else None),
            file.parsed("draft", lambda data: _draft(data, bundle) if data else None),
        )

    def note(self, work: Work | None) -> None:
        """None once nothing is unsaved. It touches no file."""
        self._wanted = work

    def flush(self) -> None:
        """Write what was last noted. It is safe on any thread."""
        with self._writing:
            if (work := self._wanted) is None:
                remove_quietly(self.path)
                return
            in_new_folder(self.path)
            with suppress(OSError):
                self._lock = self._lock or Lock(self.path.with_suffix(".lock"))
            draft = work.draft and [work.draft.rank, work.draft.old.to_data(), work.draft.new.to_data()]
            fields = {"path": str(work.path or ""), "signature": work.signature, "draft": draft}
            write_envelope(self.path, DESK, work.bundle.to_data() | fields)

    def release(self) -> None:
        """The file stays, for the next desk to offer."""
        if self._lock:
            self._lock.release()
        self._lock = None

    def discard(self) -> None:
        self.note(None)
        self.flush()
        self.release()


def lost_journals() -> list[DeskJournal]:
    """Those of desks that stopped without closing. No other desk is offered them until they are released."""
    found = []
    for path in sorted(_folder().glob(f"*.{DESK}")):
        with suppress(OSError):
            found.append(DeskJournal(path))
    return found


def has_lost_work() -> bool:
    journals = lost_journals()
    for journal in journals:
        journal.release()
    return bool(journals)


def _draft(data: Any, bundle: Bundle) -> ExerciseDraft:
    rank, *states = data
    # A question may have no right answer ticked yet.
    old, new = (coherent(Exercise.from_data(state, sealed=True)) for state in states)
    return ExerciseDraft(max(0, min(int(rank), len(bundle.exercises))), old, new)


def _folder() -> Path:
    return paths.home() / "training" / "desk"
