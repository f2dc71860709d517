"""The store's SQLite file: creating it, bringing it up to date, and sharing it between threads."""

import os
import sqlite3
import sys
import threading
import weakref
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import lru_cache
from pathlib import Path

from vedette.authorities import index
from vedette.errors import VedetteError
from vedette.formats.atomic import cause_of
from vedette.formats.text import parse_records
from vedette.i18n import _
from vedette.transfer import Authority

# The script at index N turns a store of version N into one of version N + 1.
# Two processes may start at once, so each script must bear being run twice.
_MIGRATIONS = (
    index.SCHEMA,
    """
    CREATE TABLE IF NOT EXISTS revision (id INTEGER PRIMARY KEY, number INTEGER NOT NULL);
    INSERT OR IGNORE INTO revision VALUES (1, 0);
    CREATE TABLE IF NOT EXISTS seen (
        number TEXT PRIMARY KEY, tag TEXT, key TEXT, words TEXT, record TEXT, precedence TEXT, uses INTEGER
    ) WITHOUT ROWID;
    CREATE INDEX IF NOT EXISTS seen_by_use ON seen (tag, uses DESC, key, words);
    CREATE INDEX IF NOT EXISTS seen_by_key ON seen (key);
    CREATE TABLE IF NOT EXISTS seen_files (
        id INTEGER PRIMARY KEY, path TEXT UNIQUE, stamp TEXT, done INTEGER
    );
    CREATE TABLE IF NOT EXISTS seen_uses (
        file INTEGER, number TEXT, uses INTEGER, PRIMARY KEY (file, number)
    ) WITHOUT ROWID;
    """,
)
FORMAT_VERSION = len(_MIGRATIONS)
_PATIENCE = 30  # seconds that a writer waits for another
_HEADER_BYTES = 100
_WINDOWS_REMOTE_DRIVE = 4
_NETWORK_SYSTEMS = ("nfs", "cifs", "smb", "9p", "afs", "ceph", "fuse.sshfs", "fuse.gvfsd", "fuse.gluster")
_MOUNTS = Path("/proc/mounts")


class StoreUnusable(VedetteError):
    """The store is damaged, out of reach, or written by a newer version."""


@lru_cache(maxsize=64)
def _authority(text: str) -> Authority:
    """Each keystroke in a linked zone asks several times for the same few headings."""
    return Authority(parse_records(text)[0])


def _unusable(path: Path | None, cause: object) -> StoreUnusable:
    return StoreUnusable(_("{file} cannot be used: {cause}").format(file=path or ":memory:", cause=cause))


class _Connection:
    """A SQLite connection that threads take turns to use."""

    def __init__(self, path: Path | None) -> None:
        self._path, self._lock = path, threading.RLock()
        self._db: sqlite3.Connection | None = None

    @contextmanager
    def use(self) -> Iterator[sqlite3.Connection]:
        try:
            with self._lock:
                if self._db is None:
                    self._db = sqlite3.connect(self._path or "", timeout=_PATIENCE, check_same_thread=False)
                    # A store that is simply dropped is closed too. Not at exit: a worker may still use it.
                    weakref.finalize(self, self._db.close).atexit = False
                yield self._db
        except sqlite3.Error as error:
            raise _unusable(self._path, error) from error

    def close(self) -> None:
        with self._lock:
            if self._db:
                self._db.close()


class StoreFile:
    """The connections to one store. Without a path, the store is temporary."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        # With a write-ahead log, a look-up waits neither for a search nor for an import.
        self.reader = _Connection(path)
        self.searcher = _Connection(path) if path else self.reader
        self._writer = _Connection(path) if path else self.reader
        try:
            self._open()
        except StoreUnusable:
            self.close()
            raise

    def close(self) -> None:
        for connection in (self._writer, self.searcher, self.reader):
            connection.close()

    @contextmanager
    def writing(self, cache_kb: int = 2000) -> Iterator[sqlite3.Connection]:
        """A transaction, written whole or not at all."""
        with self._writer.use() as db, db:
            db.execute(f"PRAGMA cache_size = -{cache_kb}")
            db.execute("PRAGMA journal_size_limit = 16000000").fetchall()
            db.execute("BEGIN IMMEDIATE")
            yield db

    def parsed(self, text: str) -> Authority:
        try:
            return _authority(text)
        except (VedetteError, IndexError) as error:
            raise _unusable(self._path, error) from error

    def _open(self) -> None:
        path = self._path
        remote = path is not None and is_on_network(path)
        if path:
            _make_sure_of(path, remote)
        with self.reader.use() as db:
            if remote:
                _leave_write_ahead_log(db)
            version = db.execute("PRAGMA user_version").fetchone()[0]
            if version > FORMAT_VERSION:
                raise StoreUnusable(_("{file} was written by a newer version of Vedette.").format(file=path))
            _migrate(db, version)


def is_on_network(path: Path) -> bool:
    """Whether the file is on a network drive, as far as Windows or Linux says."""
    with suppress(OSError):
        path = path.resolve()
        if sys.platform == "win32":
            import ctypes

            return bool(ctypes.windll.kernel32.GetDriveTypeW(path.anchor) == _WINDOWS_REMOTE_DRIVE)
        mounts = (line.split() for line in _MOUNTS.read_text("utf-8", "replace").splitlines())
        systems = {Path(mount[1].replace("\\040", " ")): mount[2] for mount in mounts}
        return next((systems[at] for at in path.parents if at in systems), "").startswith(_NETWORK_SYSTEMS)
    return False


def _leave_write_ahead_log(db: sqlite3.Connection) -> None:
    """The log needs shared memory, which a network drive lacks. An exclusive lock lets it be read without."""
    for pragma in ("locking_mode = EXCLUSIVE", "journal_mode = DELETE", "locking_mode = NORMAL"):
        db.execute(f"PRAGMA {pragma}").fetchall()


def _migrate(db: sqlite3.Connection, version: int) -> None:
    if scripts := "".join(_MIGRATIONS[version:]):
        db.executescript(f"BEGIN IMMEDIATE; {scripts} PRAGMA user_version = {FORMAT_VERSION}; COMMIT;")


def _make_sure_of(path: Path, remote: bool) -> None:
    """A new store appears whole, so that an empty file can only be one that has lost its content."""
    try:
        if not path.exists():
            _create(path, remote)
        elif path.stat().st_size < _HEADER_BYTES:
            raise _unusable(path, _("it has been cut to nothing"))
    except OSError as error:
        raise _unusable(path, cause_of(error)) from error
    except sqlite3.Error as error:
        raise _unusable(path, error) from error


def _create(path: Path, remote: bool) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    new = path.with_name(f"{path.name}.{os.urandom(16).hex()}.new")
    try:
        with closing(sqlite3.connect(new)) as db:
            _migrate(db, 0)
            if not remote:
                db.execute("PRAGMA journal_mode = WAL").fetchall()
        try:
            # Unlike a rename, this never replaces a store that another process has just made.
            os.link(new, path)
        except OSError:
            if not path.exists():
                new.rename(path)
    finally:
        new.unlink(missing_ok=True)
