"""The texts that a link composes from several subfields of its target, as spec/transfers.toml says."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from vedette.record import Record, Zone
from vedette.tables.data_files import spec_data


class Composed(NamedTuple):
    """A text, and the tag of the zone that it was read from."""

    text: str = ""
    source: str = ""


def composed(name: str, record: Record, heading: Zone | None = None) -> Composed:
    for way in spec_data("transfers")["texts"][name]:
        zones = record.all(way["tag"]) if "tag" in way else [heading]
        for zone in filter(None, zones):
            if text := _joined(zone, way):
                return Composed(way.get("whole", "{}").format(text), zone.tag)
    return Composed()


def _joined(zone: Zone, way: Mapping[str, Any]) -> str:
    text, taken = "", ""
    for code, raw in zone.subfields:
        indicator = way.get("only", {}).get(code)
        repeated = code in way.get("once", "") and code in taken
        if code not in way["each"] or not (value := raw.strip()) or repeated:
            continue
        if indicator is not None and zone.indicators[:1] != indicator:
            continue
        pattern = way.get("after", {}).get(taken[-1:] + code, way["each"][code])
        if text.endswith("."):
            pattern = pattern.removeprefix(".")
        text, taken = text + pattern.format(value) if text else value, taken + code
    return text
