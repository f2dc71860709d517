"""A large catalogue made of all the real records, whose links do not come back from copy to copy."""

from contextlib import closing
from itertools import count, cycle, islice

from tests.benchmarks.harness.files import real_records
from tests.support import SHARED
from vedette.authorities import AuthoritySources
from vedette.editing.seen import seen_in
from vedette.formats import write
from vedette.record import Record, Subfield, Zone
from vedette.record.numbers import identifier_for
from vedette.tables import Spec

_FIRST_NUMBER = 10_000_000


class Catalogue:
    """So many records. Each copy of the corpus links to authorities of its own, so caches gain nothing."""

    def __init__(self, size):
        self._size, self._real = size, _all("bib")
        self._headings = seen_in(self._real, Spec())
        self._ranks = {heading.number: rank for rank, heading in enumerate(self._headings)}

    def records(self):
        copies = (self._renumbered(record, copy) for copy in count() for record in self._real)
        return islice(copies, self._size)

    def authorities(self):
        """One for every other number: a real authority record, given the heading that the links hold."""
        bodies = cycle(_all("aut"))
        for copy in range(-(-self._size // len(self._real))):
            for heading in self._headings[copy % 2 :: 2]:
                body = next(bodies)
                # Its advice on use, and the numbers merged into it, were about another heading.
                coded = Zone("008", text=(body.control("008") or "")[:61].ljust(61) + "00  ")
                rest = [zone for zone in body.zones if zone.tag >= "200" and zone.tag != "996"]
                identifier = Zone("001", text=identifier_for(self._number(heading.number, copy)))
                guide = f"{body.guide[:7]} {body.guide[8:]}"
                yield Record(guide, (identifier, coded, *heading.headings, *rest))

    def store_half(self):
        with closing(AuthoritySources()) as sources:
            sources.add(self.authorities())

    def written(self, folder, format):
        path = folder / f"catalogue.{format}"
        with path.open("wb") as stream:
            write(self.records(), stream, format)
        return path

    def _number(self, number, copy):
        rank = self._ranks.get(number)
        # Scattered, as real numbers are, so that the store is not read in order.
        return (
            number
            if rank is None
            else str(_FIRST_NUMBER + (copy * len(self._ranks) + rank) * 7919 % 9_999_991)
        )

    def _renumbered(self, record, copy):
        def renumbered(zone):
            if not zone.first("3"):
                return zone
            return zone.with_subfields(
                Subfield(code, self._number(value, copy) if code == "3" else value)
                for code, value in zone.subfields
            )

        return record.with_zones(map(renumbered, record.zones))


def _all(kind):
    real_records()
    names = sorted(f"{path.parent.name}/{path.name}" for path in SHARED.glob(f"corpus/*/{kind}-*"))
    return [record for name in names for record in real_records(name)]
