"""The user's settings: one JSON object in the user's folder."""

import contextlib
import json
import os
from functools import cache
from pathlib import Path
from typing import Any

from vedette import paths
from vedette.i18n import _

FORMAT_VERSION = 1


class Settings:
    """The user's preferences, read once and written at each change.

    Keys that this version does not know are kept. A damaged file is set aside, not overwritten.
    """

    def __init__(self) -> None:
        self._path = paths.home() / "settings.json"
        self._stamp: object = None
        self._stored: dict[str, Any] = {}
        # Changes that could not be written. They hold until the editor closes.
        self._unwritten: dict[str, Any] = {}

    @property
    def refusal(self) -> str:
        """Why the stored settings are neither used nor changed; empty if they are."""
        if not _is_newer(self._current()):
            return ""
        return _("{file} was written by a newer version of Vedette.").format(file=self._path)

    def text(self, key: str, default: str = "") -> str:
        value = self._get(key)
        return value if isinstance(value, str) else default

    def number(self, key: str, default: int = 0) -> int:
        value = self._get(key)
        return value if type(value) is int else default

    def flag(self, key: str) -> bool:
        return self._get(key) is True

    def texts(self, key: str) -> list[str]:
        value = self._get(key)
        return [item for item in value if isinstance(item, str)] if isinstance(value, list) else []

    def set(self, **changes: str | int | bool | list[str]) -> bool:
        """Store changes, and return whether they could be written."""
        self._unwritten |= changes
        with contextlib.suppress(OSError):
            # Read again: another window may have stored other keys since.
            stored = self._read()
            if stored and _is_newer(stored):
                return False
            if stored is None and self._path.exists():
                self._path.replace(self._path.with_suffix(".damaged"))
            self._path.parent.mkdir(parents=True, exist_ok=True)
            temporary = self._path.with_suffix(f".{os.getpid()}.tmp")
            values = {"format": FORMAT_VERSION} | (stored or {}) | changes
            temporary.write_text(json.dumps(values, indent=1), "utf-8")
            temporary.replace(self._path)
            self._unwritten = {key: value for key, value in self._unwritten.items() if key not in changes}
            self._stamp = None
            return True
        return False

    def _get(self, key: str) -> object:
        stored = self._current()
        return self._unwritten.get(key, None if _is_newer(stored) else stored.get(key))

    def _current(self) -> dict[str, Any]:
        """The file is read again when another process has changed it."""
        with contextlib.suppress(OSError):
            status = self._path.stat()
            stamp = (status.st_mtime_ns, status.st_size, status.st_ino)
            if stamp != self._stamp:
                self._stored, self._stamp = self._read() or {}, stamp
        return self._stored

    def _read(self) -> dict[str, Any] | None:
        """None for a file that is absent or damaged. One that is merely locked raises OSError."""
        try:
            values = json.loads(self._path.read_bytes())
        except (FileNotFoundError, ValueError):
            return None
        return values if isinstance(values, dict) else None


def user_settings() -> Settings:
    """The one object that serves the whole program."""
    return _settings_in(paths.home())


@cache
def _settings_in(_home: Path) -> Settings:
    return Settings()


def _is_newer(values: dict[str, Any]) -> bool:
    version = values.get("format")
    return isinstance(version, int) and version > FORMAT_VERSION
