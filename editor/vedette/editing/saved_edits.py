"""The batch edits that the user keeps under a name: one JSON file in the user's folder."""

import json
from pathlib import Path
from typing import Any

from vedette import paths
from vedette.editing.batch import BatchEdit
from vedette.errors import VedetteError
from vedette.formats.atomic import atomic_write, in_new_folder
from vedette.i18n import _

FORMAT_VERSION = 1


def saved_edits() -> dict[str, BatchEdit]:
    """In the order of their names. Raises VedetteError for a file that cannot be used, and leaves it."""
    path = _path()
    try:
        data = json.loads(path.read_bytes())
        if data["format"] > FORMAT_VERSION:
            raise VedetteError(_("{file} was written by a newer version of Vedette.").format(file=path))
        return {name: _edit(data["edits"][name]) for name in sorted(data["edits"], key=str.casefold)}
    except FileNotFoundError:
        return {}
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        raise VedetteError(_("The saved edits cannot be read from {file}.").format(file=path)) from None


def save_edit(name: str, edit: BatchEdit | None) -> None:
    """Replaces the edit of that name. None removes it."""
    path, edits = _path(), {**saved_edits(), name: edit}
    data = {"format": FORMAT_VERSION, "edits": {key: one._asdict() for key, one in edits.items() if one}}
    with atomic_write(in_new_folder(path)) as stream:
        stream.write(json.dumps(data, indent=1).encode())


def _edit(stored: dict[str, Any]) -> BatchEdit:
    fields: dict[str, Any] = {}
    for field, value in stored.items():
        kind = type(BatchEdit._field_defaults[field])
        if isinstance(value, bool) != (kind is bool) or not isinstance(value, bool | str):
            raise TypeError(field)
        fields[field] = kind(value)
    return BatchEdit(**fields)


def _path() -> Path:
    return paths.home() / "saved-edits.json"
