"""An open file of records."""

import os
import threading
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import chain
from pathlib import Path

from vedette.checks.loaded import LoadedData
from vedette.document import backups, locks
from vedette.document.journal import Journal
from vedette.document.journal_format import Base, State
from vedette.document.overlay import AS_OPENED, FIRST_NEW_KEY, Changes, Key, Stored, Version, View, unpacked
from vedette.document.packing import pack, unpack
from vedette.document.row_order import RowOrder
from vedette.document.saving import conversion_notice, write_view
from vedette.document.snapshot import Snapshot
from vedette.document.workspace import Workspace
from vedette.errors import VedetteError
from vedette.formats import Entry, Format, Problem
from vedette.formats.atomic import Signature, atomic_write, remove_quietly, signature_of
from vedette.formats.decoding import UTF8
from vedette.formats.reading import OnProgress
from vedette.i18n import _
from vedette.record import Record
from vedette.record.family import belongs_to, is_analytic
from vedette.record.numbers import number_of

_CACHED_UNITS = 512


class Document:
    """An open file of records, with the user's edits.

    One thread edits it. `index`, `save` and the iterator from `items` may run on others meanwhile.

    The changes are always counted from the file as it was opened, so keys and undo outlive a save.
    """

    def __init__(self, snapshot: Snapshot | None = None) -> None:
        self.path: Path | None = snapshot.origin if snapshot else None
        self.format: Format = snapshot.source.codec.format if snapshot else Format.ISO2709
        # The version of the file that was opened or last saved.
        self.signature: Signature | None = snapshot.signature if snapshot else None
        self.journal: Journal | None = None
        # What was not keyed in a record, beyond what the file held. `Loads` keeps it; the journal saves it.
        self.loaded: dict[Key, LoadedData] = {}
        self._workspace = snapshot.workspace if snapshot else None
        self._last_edited: Key | None = None
        self._snapshot = snapshot
        self._entries = lru_cache(_CACHED_UNITS)(snapshot.entries) if snapshot else None
        self._changes: dict[Key, Stored] = {}
        self._unpack = lru_cache(_CACHED_UNITS)(unpack)
        self._rows = RowOrder(snapshot)
        self._next_key = FIRST_NEW_KEY
        self._saved = False
        self._saving = threading.Lock()

    @classmethod
    def new(cls) -> "Document":
        return cls()

    @classmethod
    def open(cls, path: str | os.PathLike[str], encoding: str | None = None) -> "Document":
        """Reads about a megabyte. Unless that makes it `complete`, `index` reads the rest."""
        snapshot = Snapshot(Path(path).absolute(), encoding)
        try:
            snapshot.advance()
        except BaseException:
            snapshot.close()
            raise
        return cls(snapshot)

    @property
    def complete(self) -> bool:
        return self._snapshot is None or self._snapshot.complete

    @property
    def encoding(self) -> str:
        """The file's encoding, as far as it has been read. Saving makes it UTF-8."""
        return self._snapshot.encoding if self._snapshot and not self._saved else UTF8

    @property
    def forced_encoding(self) -> str | None:
        """The encoding that the user chose for reading the file as it is on disk, if any."""
        return self._snapshot.forced_encoding if self._snapshot and not self._saved else None

    @property
    def unreadable(self) -> bool:
        """Reading stopped part-way for good, so the whole file can no longer be saved."""
        return self._snapshot is not None and self._snapshot.failed

    def index(self, progress: OnProgress | None = None, cancelled: Callable[[], bool] | None = None) -> None:
        """Reads on; rows appear as it goes. After a cancellation, another call resumes."""
        snapshot = self._snapshot
        while snapshot and not snapshot.complete and not (cancelled and cancelled()):
            try:
                snapshot.advance()
            except VedetteError:
                if snapshot.closed:
                    return
                raise
            if progress:
                progress(snapshot.share_read)

    def close(self) -> None:
        """Waits for a save under way, then removes the private copy and the journal."""
        with self._saving:
            if self.journal:
                self.journal.close()
            if self._workspace:
                remove_quietly(self._workspace.journal)
            if self._snapshot:
                self._snapshot.close()
            if self._workspace:
                self._workspace.release()

    def start_journal(self, failed: Callable[[str], object]) -> None:
        """From now on, what is given to `note` outlives a crash. Raises OSError if there is no room."""
        snapshot, base = self._snapshot, None
        if snapshot:
            base = Base(
                str(snapshot.origin), snapshot.signature, snapshot.forced_encoding, snapshot.exact_copy.name
            )
        self.journal = Journal(self._own_workspace(), base, self.loaded, failed)
        self.note(self._changes, modified=True)

    def note(self, keys: Collection[Key], *, modified: bool) -> None:
        """Journals these records as they now are, and whether there is unsaved work."""
        if self.journal:
            self._last_edited = next(iter(keys), self._last_edited)
            path = str(self.path) if self.path else None
            state = State(path, self.format, self.signature, modified, self._last_edited, self._saved)
            self.journal.note(keys, self._changes, state)

    def resume(self, state: State) -> None:
        """Takes up the file that a journal names, as it was last opened or saved."""
        self.path, self.format = Path(state.path) if state.path else None, state.format
        self.signature, self._saved = state.signature, state.saved

    def note_temporary(self, temporary: Path, **facts: object) -> None:
        """If a crash leaves this file behind, the next start removes it."""
        with suppress(OSError):
            self._own_workspace().note_writing(temporary, **facts)

    def __len__(self) -> int:
        return len(self._rows)

    def __bool__(self) -> bool:
        return True  # even with no record

    def __contains__(self, key: Key) -> bool:
        """False of a deleted record, and of a new key under which nothing was put."""
        return self._changes[key] is not None if key in self._changes else self._in_file(key)

    def key_at(self, row: int) -> Key:
        return self._rows.key_at(row)

    def row_of(self, key: Key) -> int:
        """For a deleted record, the row to which it would come back."""
        return self._rows.row_of(key)

    def joined_a_family(self, key: Key) -> bool:
        """Whether a new record was put under a parent, which may since have been deleted."""
        return self._rows.anchors.get(key, key) != key

    def number(self, key: Key) -> int:
        """The record's place in the file as opened, from 1. An embedded ANL has its parent's."""
        if self._snapshot and key < FIRST_NEW_KEY:
            return self._snapshot.unit_of(key) + 1
        return (self._snapshot.units if self._snapshot else 0) + bisect_left(self._rows.added, key) + 1

    def keys_numbered(self, number: int) -> list[Key]:
        """The reverse of `number`."""
        units = self._snapshot.units if self._snapshot else 0
        if self._snapshot and number <= units:
            return [key for key in self._snapshot.rows_of(number - 1) if key in self]
        return self._rows.added[number - units - 1 : number - units]

    def record(self, key: Key) -> Record | None:
        version = self.version(key)
        if version is AS_OPENED:
            return self.original(key)
        return self._unpack(version) if isinstance(version, bytes) else version

    def version(self, key: Key) -> Version:
        """What `store` needs to bring the record back to its present state. Nothing is decoded."""
        return self._changes.get(key, AS_OPENED)

    def original(self, key: Key) -> Record | None:
        entry = self._entry(key)
        return entry.record if entry else None

    @property
    def opened_from(self) -> tuple[Path, Signature, str | None] | None:
        """The file as it was opened, and the encoding that was forced on it. A save does not change this."""
        snapshot = self._snapshot
        return (snapshot.origin, snapshot.signature, snapshot.forced_encoding) if snapshot else None

    @property
    def rows_read(self) -> int:
        """How many records the file as it was opened has shown so far. Their keys count from 0."""
        return self._snapshot.rows if self._snapshot else 0

    def originals(self, keys: range) -> Iterator[Record]:
        """Records of the file as it was opened, one at a time, but for damaged ones. Nothing is cached."""
        if not (keys and (snapshot := self._snapshot)):
            return
        for unit in range(snapshot.unit_of(keys[0]), snapshot.unit_of(keys[-1]) + 1):
            for key, entry in zip(snapshot.rows_of(unit), snapshot.entries(unit), strict=False):
                if key in keys and entry.record:
                    yield entry.record

    def is_modified(self, key: Key) -> bool:
        """Whether the record differs from the file as it was opened. A save does not reset this."""
        return key in self._changes

    def present(self, keys: Sequence[Key]) -> Sequence[Key]:
        """Those of these keys that have a row. It walks them only if some have gone."""
        doubtful = [*self._rows.deleted, *range(FIRST_NEW_KEY, self._next_key)]
        gone = {key for key in doubtful if key not in self}
        return [key for key in keys if key not in gone] if gone else keys

    def problems(self, key: Key) -> tuple[Problem, ...]:
        """What was wrong with the record in the file; nothing once a damaged record is replaced."""
        entry = self._entry(key)
        return () if entry is None or (entry.record is None and self._changes.get(key)) else entry.problems

    def new_key(self, under: Key | None = None) -> Key:
        """The record gets its row when it is first put: at the end or, for an ANL, after its family.

        `under` names an ANL's parent, which spares looking for it.
        """
        key, self._next_key = self._next_key, self._next_key + 1
        if under is not None:
            self._rows.anchors[key] = self._end_of_family(under)
        return key

    def put(self, key: Key, record: Record | None) -> None:
        """None deletes."""
        self.store({key: self.version_for(key, record)})

    def version_for(self, key: Key, record: Record | None, *, packed: bool = False) -> Version:
        """What `store` needs to make this the record. An edit of many has them `packed` by a worker."""
        if record is None:
            return None if key < FIRST_NEW_KEY else AS_OPENED
        original = self.original(key)
        if record == original:
            return AS_OPENED
        # `_find_parent` looks for a packed record under the number that it has in the file.
        renumbered = key < FIRST_NEW_KEY and (original is None or original.identifier != record.identifier)
        return pack(record) if packed and not renumbered else record

    def store(self, versions: Mapping[Key, Version]) -> None:
        """Makes an edit, or undoes it. No record of the file is decoded, so even a large one is quick."""
        changes, deletions_differ = self._changes, False
        for key, version in versions.items():
            if key >= FIRST_NEW_KEY:
                self._place_new(key, version)
            elif not self._in_file(key):
                raise KeyError(key)
            elif (version is None) != (changes.get(key, AS_OPENED) is None):
                deletions_differ = True
            if version is AS_OPENED:
                changes.pop(key, None)
            else:
                changes[key] = version
        if deletions_differ:
            self._rows.set_deleted(key for key, stored in changes.items() if stored is None)

    def changes(self) -> Changes:
        """All that differs from the file as opened. Putting each in a fresh opening restores this state."""
        return Changes(self._changes.copy())

    def items(self) -> Iterator[tuple[Key, Record | None]]:
        """The rows as they are at this call; while indexing goes on, those found so far."""
        return ((row.key, row.record) for row in self._view(self.changes()).rows())

    def walk(self, progress: OnProgress) -> Iterator[tuple[Key, Record | None]]:
        """Every row, once the file is read to its end. The share stays below 1, so it can be cancelled."""
        start = 0.0 if self.complete else 0.1
        self.index(lambda share: progress(start * share))
        total = max(len(self), 1)
        for rank, row in enumerate(self.items()):
            progress(start + (1 - start) * min(rank, total - 1) / total)
            yield row

    def conversion_notice(self) -> str | None:
        """What to tell the user before the first save changes the file's form."""
        return conversion_notice(self._snapshot) if self._snapshot and not self._saved else None

    def is_file_untouched(self) -> bool:
        """Whether the file is still as it was when opened or last saved."""
        return (
            self.path is not None and self.signature is not None and signature_of(self.path) == self.signature
        )

    def save(
        self,
        path: str | os.PathLike[str] | None = None,
        format: Format | None = None,
        progress: OnProgress | None = None,
        *,
        overwrite: bool = False,
    ) -> Path | None:
        """Saves the state at this call. If it fails, the old file and the document are as they were.

        Returns the backup of what it replaced, if that differed. Someone else's version is replaced only
        with `overwrite`.
        """
        changes = self.changes()
        report = progress or (lambda share: None)
        with self._saving:
            target = self.path if path is None else Path(path).absolute()
            if target is None:
                raise VedetteError(_("This file has no name yet."))
            chosen = Format(format or self.format)
            start = 0.0 if self.complete else 0.5
            while self._snapshot and not self._snapshot.complete:
                self._snapshot.advance()
                report(start * self._snapshot.share_read)
            if self.journal:
                self.journal.flush()  # or a crash could bring back less than was saved
            view = self._view(changes)
            with locks.sole_writer(target):
                backup = self._replace(
                    view, target, chosen, overwrite, lambda share: report(start + (1 - start) * share)
                )
            self.path, self.format, self._saved = target, chosen, True
        report(1.0)
        return backup

    def _replace(
        self, view: View, target: Path, format: Format, overwrite: bool, progress: OnProgress
    ) -> Path | None:
        found = signature_of(target)
        own = self.path is not None and same_file(self.path, target)
        if own and not overwrite and found not in (None, self.signature):
            raise backups.ChangedOnDisk(target)
        backup = None
        if target.is_file():
            backup = (
                backups.usual_backup(target)
                if own and found == self.signature
                else backups.lasting_backup(target)
            )

        def written(temporary: Path) -> None:
            nonlocal backup
            if backup and signature_of(target) == found and not backups.keep(target, backup, temporary):
                backup = None
            if signature_of(target) != found:
                raise backups.ChangedOnDisk(target)
            self.note_temporary(
                temporary, path=str(target), file_format=format, signature=signature_of(temporary)
            )

        with atomic_write(target, starting=self.note_temporary, written=written) as stream:
            write_view(view, stream, format, progress)
        # Asked again, since some shares stamp a file anew when it is renamed.
        self.signature = signature_of(target)
        return backup

    def _own_workspace(self) -> Workspace:
        self._workspace = self._workspace or Workspace.create()
        return self._workspace

    def _view(self, changes: Changes) -> View:
        added = sorted((self._rows.anchors[key], key) for key in changes if key >= FIRST_NEW_KEY)
        return View(self._snapshot, self._snapshot.units if self._snapshot else 0, changes, added)

    def _place_new(self, key: Key, version: Version) -> None:
        """Gives a new record its row, or takes it away."""
        self._next_key = max(self._next_key, key + 1)
        if key not in self._rows.anchors:
            record = None if version is AS_OPENED else unpacked(version)
            parent = self._find_parent(record) if record else None
            self._rows.anchors[key] = key if parent is None else self._end_of_family(parent)
        self._rows.set_added(key, version is not AS_OPENED)

    def _find_parent(self, record: Record) -> Key | None:
        """The parent of an ANL that is pasted or recovered, by its number."""
        number, snapshot = number_of(record.identifier), self._snapshot
        if number is None or not is_analytic(record):
            return None
        units = snapshot.units_holding(record.identifier[:13].encode()) if snapshot else ()
        in_file = (snapshot.rows_of(unit).start for unit in units if snapshot)
        edited = (
            key
            for key, stored in reversed(self._changes.items())
            if key >= FIRST_NEW_KEY or isinstance(stored, Record)
        )
        for key in chain(edited, in_file):
            if (other := self.record(key)) and number_of(other.identifier) and belongs_to(record, other):
                return key
        return None

    def _end_of_family(self, parent: Key) -> Key:
        """The last row that a parent's family had in the file as opened. A new parent is its own."""
        last, record = parent, self.original(parent)
        while record and self._in_file(last + 1):
            if not ((child := self.original(last + 1)) and belongs_to(child, record)):
                break
            last += 1
        return last

    def _in_file(self, key: Key) -> bool:
        return self._snapshot is not None and 0 <= key < self._snapshot.rows

    def _entry(self, key: Key) -> Entry | None:
        if key >= FIRST_NEW_KEY:
            return None
        if not (self._snapshot and self._entries and self._in_file(key)):
            raise KeyError(key)
        unit = self._snapshot.unit_of(key)
        return self._entries(unit)[key - self._snapshot.rows_of(unit).start]


def same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return one.absolute() == other.absolute()
