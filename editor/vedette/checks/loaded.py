"""What in a record was not keyed. Load-only data and transferred text are allowed only so."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from vedette.record import Record, Zone
from vedette.tables.model import LINK_CODE

# A subfield in its zone: tag, code and value.
Datum = tuple[str, str, str]


@dataclass(frozen=True)
class LoadedData:
    """What came into a record from a file, a server, a migration or a link. The rest was keyed.

    `LoadedData()` is for `check --keyed`: nothing was loaded, and nothing is known of how links were made.
    """

    # Load-only data beyond these was keyed.
    subfields: Counter[Datum] = field(default_factory=Counter)
    # Transferred text that none of these zones holds was keyed. None if transferred text is not judged.
    zones: tuple[Zone, ...] | None = None

    def __or__(self, other: "LoadedData") -> "LoadedData":
        zones = None
        if self.zones is not None or other.zones is not None:
            zones = tuple(dict.fromkeys((*(self.zones or ()), *(other.zones or ()))))
        return LoadedData(self.subfields | other.subfields, zones)

    def __contains__(self, zone: Zone) -> bool:
        return zone in self._whole_zones

    def holding(self, number: str | None, tag: str) -> list[Zone]:
        """The zones that link to this number; for None, those of this tag that link to nothing."""
        return self._by_link.get(number or tag, [])

    def used_in(self, record: Record) -> "LoadedData":
        """The part that bears on this record as it now is."""
        links = {link for zone in record.zones for link in _links_of(zone)}
        zones = tuple(zone for zone in self.zones or () if not links.isdisjoint(_links_of(zone)))
        return LoadedData(self.subfields & loaded_data(record).subfields, zones)

    @cached_property
    def _whole_zones(self) -> frozenset[Zone]:
        return frozenset(self.zones or ())

    @cached_property
    def _by_link(self) -> dict[str, list[Zone]]:
        index: dict[str, list[Zone]] = {}
        for zone in self.zones or ():
            for link in _links_of(zone):
                index.setdefault(link, []).append(zone)
        return index


def loaded_data(record: Record | None) -> LoadedData:
    """All that this record holds, counted as loaded."""
    zones = record.zones if record else ()
    return LoadedData(Counter((zone.tag, *subfield) for zone in zones for subfield in zone.subfields), zones)


def _links_of(zone: Zone) -> set[str]:
    return {value.strip() for value in zone.values(LINK_CODE) if value.strip()} or {zone.tag}
