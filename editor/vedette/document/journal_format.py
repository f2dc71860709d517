"""The journal's lines: a header, then batches of changes, each closed by a state. See docs/recovery.md."""

import json
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from vedette.checks.loaded import LoadedData
from vedette.document.overlay import Key
from vedette.errors import VedetteError
from vedette.formats import Format
from vedette.formats.atomic import Signature
from vedette.i18n import _
from vedette.record import Record, Subfield, Zone
from vedette.record.model import Embedding

VERSION = 1
Changes = dict[Key, Record | None]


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


class Contents(NamedTuple):
    """All that could be read from a journal."""

    base: Base | None
    changes: Changes
    state: State | None
    damaged: bool  # a line other than the last cannot be read
    loaded: dict[Key, LoadedData]  # what was not keyed, beyond what the file held


def header_line(base: Base | None) -> bytes:
    return _line({"format": VERSION, "base": base and base._asdict()})


def state_line(state: State) -> bytes:
    return _line({"state": state._asdict()})


def change_line(key: Key, changes: Changes, loaded: Mapping[Key, LoadedData]) -> bytes:
    if key not in changes:
        return _line({"revert": key})
    record = changes[key]
    fields = record and (record.guide, record.zones, record.attributes, record.embedding)
    if record and (data := loaded.get(key)):
        data = data.used_in(record)
        added = {"subfields": list(data.subfields.elements()), "zones": data.zones}
        return _line({"put": key, "record": fields, "loaded": added})
    return _line({"put": key, "record": fields})


def read(path: Path) -> Contents:
    """A batch that was not closed is left out: an edit comes back whole or not at all."""
    changes: Changes = {}
    batch: list[tuple[Key, bool, Record | None]] = []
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
                    batch.append(
                        (int(item["put"]), True, _record(*item["record"]) if item["record"] else None)
                    )
                    if "loaded" in item:
                        key, data = int(item["put"]), _loaded(**item["loaded"])
                        loaded[key] = loaded[key] | data if key in loaded else data
            except (ValueError, TypeError, KeyError):
                damaged |= line.endswith(b"\n")
    return Contents(base, changes, state, damaged, loaded)


def damage(path: Path) -> VedetteError:
    return VedetteError(_("The recovery journal {file} is damaged.").format(file=path))


def _apply(batch: list[tuple[Key, bool, Record | None]], changes: Changes) -> None:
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
    return State(item["path"], Format(item["format"]), signature, item["modified"], item["key"])


def _record(guide: str, zones: list[Any], attributes: list[Any], embedding: list[Any] | None) -> Record:
    return Record(
        guide,
        tuple(_zone(*zone) for zone in zones),
        tuple((name, value) for name, value in attributes),
        Embedding(embedding[0], _zone(*embedding[1])) if embedding else None,
    )


def _loaded(subfields: list[Any], zones: list[Any]) -> LoadedData:
    data = Counter((tag, code, value) for tag, code, value in subfields)
    return LoadedData(data, tuple(_zone(*zone) for zone in zones))


def _zone(tag: str, indicators: str, subfields: list[Any], text: str | None, draft: bool) -> Zone:
    return Zone(tag, indicators, tuple(Subfield(*subfield) for subfield in subfields), text, draft)


def _line(item: object) -> bytes:
    return _encode(item).encode("ascii") + b"\n"


_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode
