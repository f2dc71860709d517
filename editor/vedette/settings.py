"""The user's settings: one JSON object in the user's folder."""

import contextlib
import json
import os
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
        stored: dict[str, Any] = {}
        with contextlib.suppress(OSError):
            stored = self._read() or {}
        self._newer = _is_newer(stored)
        self._values = {} if self._newer else stored

    @property
    def refusal(self) -> str:
        """Why the stored settings are neither used nor changed; empty if they are."""
        if not self._newer:
            return ""
        return _("{file} was written by a newer version of Vedette.").format(file=self._path)

    def text(self, key: str, default: str = "") -> str:
        value = self._values.get(key)
        return value if isinstance(value, str) else default

    def number(self, key: str, default: int = 0) -> int:
        value = self._values.get(key)
        return value if type(value) is int else default

    def flag(self, key: str) -> bool:
        return self._values.get(key) is True

    def texts(self, key: str) -> list[str]:
        value = self._values.get(key)
        return [item for item in value if isinstance(item, str)] if isinstance(value, list) else []

    def set(self, **changes: str | int | bool | list[str]) -> None:
        """Store changes. Where the folder cannot be written, they hold until the editor closes."""
        self._values |= changes
        with contextlib.suppress(OSError):
            # Read again: another window may have stored other keys since.
            stored = self._read()
            if stored and _is_newer(stored):
                return
            if stored is None and self._path.exists():
                self._path.replace(self._path.with_suffix(".damaged"))
            self._path.parent.mkdir(parents=True, exist_ok=True)
            temporary = self._path.with_suffix(f".{os.getpid()}.tmp")
            values = {"format": FORMAT_VERSION} | (stored or {}) | changes
            temporary.write_text(json.dumps(values, indent=1), "utf-8")
            temporary.replace(self._path)

    def _read(self) -> dict[str, Any] | None:
        """None for a file that is absent or damaged. One that is merely locked raises OSError."""
        try:
            values = json.loads(self._path.read_bytes())
        except (FileNotFoundError, ValueError):
            return None
        return values if isinstance(values, dict) else None


def _is_newer(values: dict[str, Any]) -> bool:
    version = values.get("format")
    return isinstance(version, int) and version > FORMAT_VERSION
