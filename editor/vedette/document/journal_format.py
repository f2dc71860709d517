"""The journal's lines: a header, then batches of changes, each closed by a state. See docs/recovery.md."""

import json
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from vedette.checks.loaded import LoadedData
from vedette.document.overlay import Key, Stored, unpacked
from vedette.document.packing import as_json, pack, record_from, record_json, zone_from
from vedette.errors import VedetteError
from vedette.formats import Format
from vedette.formats.atomic import Signature
from vedette.i18n import _

VERSION = 1
Edits = dict[Key, Stored]


class Base(NamedTuple):
    """The file as it was opened, from which keys are counted."""

    origin: str
    signature: Signature
    encoding: str | None
    copy: str  # the name of its exact copy in the workspace


class State(NamedTuple):
    """Where a document stood when a batch of edits was written to its journal."""

    path: str | None
    format: Format
    signature: Signature | None  # of the file, when it was opened or last saved
    modified: bool
    key: Key | None  # the record last edited
    saved: bool = False  # since the file was opened, so that it is no longer in the form that it had then


class Contents(NamedTuple):
    """All that could be read from a journal."""

    base: Base | None
    changes: Edits
    state: State | None
    damaged: bool  # a line other than the last cannot be read
    loaded: dict[Key, LoadedData]  # what was not keyed, beyond what the file held


def header_line(base: Base | None) -> bytes:
    return _line({"format": VERSION, "base": base and base._asdict()})


def state_line(state: State) -> bytes:
    return _line({"state": state._asdict()})


def change_line(key: Key, changes: Edits, loaded: Mapping[Key, LoadedData]) -> bytes:
    if key not in changes:
        return _line({"revert": key})
    stored = changes[key]
    line = b'{"put":%d,"record":%b' % (key, b"null" if stored is None else record_json(stored))
    if (data := loaded.get(key)) and (record := unpacked(stored)):
        line += b',"loaded":' + as_json(loaded_json(data.used_in(record)))
    return line + b"}\n"


def read(path: Path) -> Contents:
    """A batch that was not closed is left out: an edit comes back whole or not at all."""
    changes: Edits = {}
    batch: list[tuple[Key, bool, Stored]] = []
    loaded: dict[Key, LoadedData] = {}
    state, damaged = None, False
    with path.open("rb") as stream:
        base = _base(stream.readline(), path)
        for line in stream:
            try:
                item = json.loads(line)
                if "state" in item:
                    state = _state(item["state"])
                    _apply(batch, changes)
                elif "revert" in item:
                    batch.append((int(item["revert"]), False, None))
                else:
                    record = pack(record_from(*item["record"])) if item["record"] else None
                    batch.append((int(item["put"]), True, record))
                    if "loaded" in item:
                        key, data = int(item["put"]), loaded_from(**item["loaded"])
                        loaded[key] = loaded[key] | data if key in loaded else data
            except (ValueError, TypeError, KeyError):
                damaged |= line.endswith(b"\n")
    return Contents(base, changes, state, damaged, loaded)


def damage(path: Path) -> VedetteError:
    return VedetteError(_("The recovery journal {file} is damaged.").format(file=path))


def _apply(batch: list[tuple[Key, bool, Stored]], changes: Edits) -> None:
    for key, changed, record in batch:
        if changed:
            changes[key] = record
        else:
            changes.pop(key, None)
    batch.clear()


def _base(line: bytes, path: Path) -> Base | None:
    try:
        header = json.loads(line)
        if header["format"] > VERSION:
            raise VedetteError(_("{file} was written by a newer version of Vedette.").format(file=path))
        base = header["base"]
        return (
            Base(base["origin"], Signature(*base["signature"]), base["encoding"], base["copy"])
            if base
            else None
        )
    except (ValueError, TypeError, KeyError):
        raise damage(path) from None


def _state(item: dict[str, Any]) -> State:
    signature = Signature(*item["signature"]) if item["signature"] else None
    return State(
        item["path"],
        Format(item["format"]),
        signature,
        item["modified"],
        item["key"],
        item.get("saved", False),
    )


def loaded_json(data: LoadedData) -> dict[str, object]:
    return {"subfields": list(data.subfields.elements()), "zones": data.zones or ()}


def loaded_from(subfields: list[Any], zones: list[Any]) -> LoadedData:
    data = Counter((tag, code, value) for tag, code, value in subfields)
    return LoadedData(data, tuple(zone_from(*zone) for zone in zones))


def _line(item: object) -> bytes:
    return as_json(item) + b"\n"
