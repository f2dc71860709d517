"""Records, zones and subfields. An edit makes a new value."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

BLANK_GUIDE = "00000n0   2200000   45  "
# Stands for the Guide wherever it is listed among the zones.
GUIDE_TAG = "000"


class Subfield(NamedTuple):
    """A subfield's code, without the `$`, and its value."""

    code: str
    value: str


class Zone(NamedTuple):
    """A data zone, or a control zone when `text` is set.

    >>> Zone("245", "1 ", (Subfield("a", "Le port"),)).first("a")
    'Le port'
    """

    tag: str
    indicators: str = "  "
    subfields: tuple[Subfield, ...] = ()
    text: str | None = None
    # True once edited in the form. A draft's empty subfields are rows waiting for text: they are not saved.
    draft: bool = False

    @property
    def is_control(self) -> bool:
        return self.text is not None

    def first(self, code: str) -> str | None:
        for subfield in self.subfields:
            if subfield.code == code:
                return subfield.value
        return None

    def values(self, code: str) -> list[str]:
        return [subfield.value for subfield in self.subfields if subfield.code == code]

    def with_subfields(self, subfields: Iterable[Subfield]) -> "Zone":
        return self._replace(subfields=tuple(subfields))

    def settled(self) -> "Zone | None":
        """The zone as a file would hold it: None for a draft in which nothing was typed."""
        if not self.draft:
            return self
        filled = tuple(subfield for subfield in self.subfields if subfield.value)
        return self._replace(subfields=filled, draft=False) if filled or self.text else None


class Embedding(NamedTuple):
    """How an ANL record sat inside its parent in XML."""

    position: int  # of the holder among the parent's zones, holders included
    holder: Zone  # the zone (986) that wrapped it, without the embedded record


@dataclass(frozen=True, slots=True)
class Record:
    """A bibliographic or authority record: its Guide and its zones. Editing methods return a copy."""

    guide: str = BLANK_GUIDE
    zones: tuple[Zone, ...] = ()
    # MarcXchange's format, type and id, in the order read.
    attributes: tuple[tuple[str, str], ...] = ()
    embedding: Embedding | None = None

    @property
    def identifier(self) -> str:
        return self.control("001") or ""

    @property
    def is_authority(self) -> bool:
        # MARC 21 has a letter at position 06, and its `a` at 08 means "archival control".
        marked = self.guide[8:9] == "a" and not self.guide[6].isalpha()
        return marked or ("type", "Authority") in self.attributes

    def control(self, tag: str) -> str | None:
        zone = self.first(tag)
        return zone.text if zone else None

    def first(self, tag: str) -> Zone | None:
        for zone in self.zones:
            if zone.tag == tag:
                return zone
        return None

    def all(self, tag: str) -> list[Zone]:
        return [zone for zone in self.zones if zone.tag == tag]

    def with_guide(self, guide: str) -> "Record":
        return replace(self, guide=guide)

    def with_zones(self, zones: Iterable[Zone]) -> "Record":
        return replace(self, zones=tuple(zones))

    def with_zone(self, index: int, zone: Zone) -> "Record":
        return self.with_zones((*self.zones[:index], zone, *self.zones[index + 1 :]))

    def inserting(self, index: int, *zones: Zone) -> "Record":
        return self.with_zones((*self.zones[:index], *zones, *self.zones[index:]))

    def without(self, index: int) -> "Record":
        return self.with_zones((*self.zones[:index], *self.zones[index + 1 :]))

    def place_for(self, tag: str) -> int:
        """Where a new zone goes: after its like, else after the nearest lower tag.

        Real records are not always sorted, so this cannot be a bisection.
        """
        lower = [(zone.tag, index) for index, zone in enumerate(self.zones) if zone.tag <= tag]
        return max(lower)[1] + 1 if lower else 0

    def adding(self, zone: Zone) -> "Record":
        return self.inserting(self.place_for(zone.tag), zone)

    def settled(self) -> "Record":
        """The record as a file would hold it, without the form's empty rows."""
        if not any(zone.draft for zone in self.zones):
            return self
        return self.with_zones(kept for zone in self.zones if (kept := zone.settled()))
