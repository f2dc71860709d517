"""Finds the work that an editor left when it stopped without closing, and opens it again."""

import zlib
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from vedette.document import backups, journal_format, locks, workspace
from vedette.document.document import Document
from vedette.document.journal_format import Contents, State
from vedette.document.keyed import keyed_zones
from vedette.document.overlay import FIRST_NEW_KEY, Key, Version, unpacked
from vedette.document.workspace import Workspace
from vedette.errors import VedetteError
from vedette.formats import Format
from vedette.formats.atomic import Signature, cause_of, signature_of
from vedette.formats.model import MEGABYTE
from vedette.formats.reading import OnProgress


class LostWork:
    """The unsaved edits of an editor that stopped without closing.

    No other process is offered it until `keep` or `discard` is called.
    """

    def __init__(self, place: Workspace, contents: Contents, state: State) -> None:
        self._place, self._base, self._changes = place, contents.base, contents.changes
        self._state = _after_last_save(state, place)
        self._loaded = contents.loaded
        self.folder, self.damaged = place.folder, contents.damaged
        self.path = Path(self._state.path) if self._state.path else None
        self.time = datetime.fromtimestamp(place.journal.stat().st_mtime)
        self.count = len(self._changes)
        self.key: Key | None = state.key
        # True if the unedited records come from a copy that nothing vouches for.
        self.unverified = False
        self._source = self._find_source()
        # If not, only the edited records can come back.
        self.whole = self._base is None or self._source is not None
        now = signature_of(self.path) if self.path else None
        self.file_vanished = self.path is not None and now is None
        self.file_changed = now is not None and now != self._state.signature

    def restore(self, progress: OnProgress | None = None) -> Document:
        """The document as it was. It does not depend on the old folder, which can then be discarded."""
        if not self.whole:
            document = Document.new()
            for key, stored in sorted(self._changes.items()):
                if record := unpacked(stored):
                    document.put(new := document.new_key(), record)
                    # Without the file, only earlier saves tell what was keyed in one of its records.
                    is_new = key >= FIRST_NEW_KEY
                    if loaded := self._loaded.get(key) if is_new else keyed_zones().loaded_in(record):
                        document.loaded[new] = loaded
            document.format = self._state.format
            return document
        document = (
            Document.open(self._source, self._base.encoding)
            if self._source and self._base
            else Document.new()
        )
        try:
            document.index(progress)
            versions: dict[Key, Version] = {}
            # In the order of the keys, a new ANL comes after the parent that it joins.
            for rank, (key, stored) in enumerate(sorted(self._changes.items())):
                versions[key] = document.version_for(key, unpacked(stored), packed=True)
                if progress:
                    progress(rank / self.count)
            document.store(versions)
        except BaseException:
            document.close()
            raise
        document.loaded.update(self._loaded)
        document.resume(self._state)
        return document

    def keep(self) -> None:
        self._place.release()

    def discard(self) -> None:
        self._place.remove()

    def _find_source(self) -> Path | None:
        if self._base is None:
            return None
        copy, origin = self.folder / self._base.copy, Path(self._base.origin)
        size, expected = self._base.signature.size, self._place.checksum()
        if expected is not None and _scan(copy)[:2] == (size, expected):
            return copy
        # The copy is damaged, or was still being made. A save since then has left the file as a backup.
        for path in (origin, *(version.path for version in backups.versions(origin))):
            if signature_of(path) == self._base.signature:
                return path
        if expected is None and (scan := _scan(copy)).size == size and not scan.has_holes:
            self.unverified = True
            return copy
        return None


class _Scan(NamedTuple):
    size: int
    checksum: int
    has_holes: bool  # blocks that the disk never wrote read as zeros


def _scan(path: Path) -> _Scan:
    size, checksum, has_holes = 0, 0, False
    try:
        with path.open("rb") as stream:
            while chunk := stream.read(MEGABYTE):
                size, checksum = size + len(chunk), zlib.crc32(chunk, checksum)
                has_holes = has_holes or bytes(256) in chunk
    except OSError:
        return _Scan(-1, 0, True)
    return _Scan(size, checksum, has_holes)


class UnreadableWork(NamedTuple):
    """A journal that cannot be read. It stays untouched until the user discards it."""

    folder: Path
    reason: str

    def discard(self) -> None:
        with suppress(OSError):  # another editor is looking at it
            Workspace(self.folder).remove()


class Leftovers(NamedTuple):
    """What a search for lost work found."""

    work: list[LostWork]  # the newest first
    refusals: list[UnreadableWork]


def anything_left() -> bool:
    return any(workspace.root().glob("*"))


def find_lost_work() -> Leftovers:
    """Also removes what dead editors left that holds no unsaved work."""
    found = Leftovers([], [])
    locks.sweep()
    for folder in workspace.root().glob("work-*"):
        try:
            place = Workspace(folder)
        except OSError:
            continue
        try:
            if work := _examine(place):
                found.work.append(work)
        except (VedetteError, OSError) as error:
            reason = f"{folder}: {cause_of(error)}" if isinstance(error, OSError) else str(error)
            found.refusals.append(UnreadableWork(folder, reason))
            place.release()
    found.work.sort(key=lambda work: work.time, reverse=True)
    return found


def _examine(place: Workspace) -> LostWork | None:
    contents = journal_format.read(place.journal) if place.journal.exists() else None
    place.remove_temporary()
    if contents and contents.state and (contents.state.modified or contents.damaged):
        return LostWork(place, contents, contents.state)
    if contents and contents.damaged:
        raise journal_format.damage(place.journal)
    place.remove()
    return None


def _after_last_save(state: State, place: Workspace) -> State:
    """A save may have replaced the file just before the crash. That is not someone else's change."""
    note = place.last_writing()
    if note.get("signature") and signature_of(Path(note["path"])) == Signature(*note["signature"]):
        return state._replace(
            path=note["path"],
            format=Format(note["file_format"]),
            signature=Signature(*note["signature"]),
            saved=True,
        )
    return state
