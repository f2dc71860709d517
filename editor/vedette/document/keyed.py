"""Remembers the zones that were saved with keyed data, since a file cannot say how its data came in."""

import json
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from vedette import paths
from vedette.checks.loaded import LoadedData, loaded_data
from vedette.document import locks
from vedette.document.journal_format import loaded_from, loaded_json
from vedette.document.packing import as_json, zone_from
from vedette.errors import VedetteError
from vedette.formats.atomic import Signature, atomic_write, in_new_folder, signature_of
from vedette.i18n import _
from vedette.record import Record, Subfield, Zone
from vedette.record.display import title_of

FORMAT_VERSION = 1
# Past this many bytes, the zones that were saved longest ago are forgotten.
MOST_BYTES = 2_000_000


class KeyedZone(NamedTuple):
    """A zone of a record, known by its content, wherever it is filed."""

    record: str  # its 001, or else its title
    zone: Zone

    @classmethod
    def of(cls, record: Record, zone: Zone) -> "KeyedZone":
        """Formats differ in outer spaces and in how they write accents, so those do not count."""
        subfields = tuple(Subfield(code, _plain(value)) for code, value in zone.subfields if value.strip())
        return cls(_name(record), Zone(zone.tag, zone.indicators, subfields))


class KeyedZones:
    """The remembered zones, each with what had been loaded in its place. It never changes once made."""

    def __init__(self, zones: Mapping[KeyedZone, LoadedData], fault: str = "") -> None:
        # The oldest first.
        self.zones = zones
        # Why the user's file could not be read. It is then left as it is.
        self.fault = fault
        self._records = {one.record for one in zones}

    def __bool__(self) -> bool:
        return bool(self.zones)

    def among(self, record: Record | None) -> dict[Zone, LoadedData]:
        """This record's keyed zones, each with what had been loaded in its place."""
        if not (self.zones and record and _name(record) in self._records):
            return {}
        found = ((zone, self.zones.get(KeyedZone.of(record, zone))) for zone in record.zones)
        return {zone: loaded for zone, loaded in found if loaded}

    def left_out_of(self, record: Record) -> Record:
        keyed = self.among(record)
        return record.with_zones(zone for zone in record.zones if zone not in keyed) if keyed else record

    def loaded_in(self, record: Record | None) -> LoadedData:
        """What counts as loaded in a record that comes from a file."""
        loaded = loaded_data(record and self.left_out_of(record))
        for earlier in self.among(record).values():
            loaded |= earlier
        return loaded


def keyed_zones() -> KeyedZones:
    """What the user's folder holds now. It is read again only once it has changed."""
    path = _path()
    signature = signature_of(path)
    return _cached(path, signature) if signature else KeyedZones({})


def remember(changes: Mapping[KeyedZone, LoadedData | None]) -> None:
    """None forgets a zone. Raises VedetteError, and leaves the file as it was, if that cannot be done."""
    path = _path()
    with locks.sole_writer(path):
        zones = {one: loaded for one, loaded in _read(path).items() if one not in changes}
        zones.update((one, loaded) for one, loaded in changes.items() if loaded)
        lines, room = [], MOST_BYTES
        for one, loaded in reversed(zones.items()):
            line = as_json({"record": one.record, "zone": one.zone, "loaded": loaded_json(loaded)})
            if (room := room - len(line) - 2) < 0:
                break
            lines.append(line)
        with atomic_write(in_new_folder(path)) as stream:
            stream.write(b'{"format":%d,"zones":[\n%b\n]}\n' % (FORMAT_VERSION, b",\n".join(lines[::-1])))
    _cached.cache_clear()


@lru_cache(1)
def _cached(path: Path, _signature: Signature) -> KeyedZones:
    try:
        return KeyedZones(_read(path))
    except VedetteError as error:
        return KeyedZones({}, str(error))


def _read(path: Path) -> dict[KeyedZone, LoadedData]:
    try:
        data = json.loads(path.read_bytes())
        if data["format"] > FORMAT_VERSION:
            raise VedetteError(_("{file} was written by a newer version of Vedette.").format(file=path))
        return {
            KeyedZone(one["record"], zone_from(*one["zone"])): loaded_from(**one["loaded"])
            for one in data["zones"]
        }
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        message = _("What was keyed in saved records cannot be read from {file}. Delete it to start afresh.")
        raise VedetteError(message.format(file=path)) from None


def _name(record: Record) -> str:
    return _plain(record.identifier) or _plain(title_of(record))


def _plain(text: str) -> str:
    return unicodedata.normalize("NFC", text.strip())


def _path() -> Path:
    return paths.home() / "keyed-zones.json"
