"""Makes the valid zones and records that exercises start from."""

import tomllib
from functools import cache
from random import Random
from typing import Any, TypeVar

from vedette import formats, paths
from vedette.authorities import AuthoritySources, Store
from vedette.checks import Checker, Finding, Severity
from vedette.editing.offers import Mode, headings_for
from vedette.editing.subfields import adding, new_zone, with_indicator
from vedette.editing.templates import blank_record
from vedette.record import Record, Subfield, Zone
from vedette.record.numbers import identifier_for
from vedette.tables import Row, Rules, Spec, Status, Table
from vedette.tables.data_files import function_codes
from vedette.tables.model import LINK_CODE
from vedette.transfer import Authority, link

T = TypeVar("T")
USABLE = (Status.MANDATORY, Status.APPLICABLE, Status.OPTIONAL)
# The record has a practice number, so that its links to practice authorities are not reported.
_IDENTIFIER = Zone("001", text=identifier_for("99900001000000"))


class Unsuited(Exception):
    """This zone or material gives no exercise of this kind: another must be drawn."""


@cache
def content(name: str) -> dict[str, Any]:
    """The texts that exercises are written from: one file of resources/training."""
    return tomllib.loads((paths.RESOURCES / "training" / f"{name}.toml").read_text("utf-8"))


@cache
def practice_authorities() -> dict[str, Authority]:
    records = formats.read_records(paths.RESOURCES / "practice" / "authorities.txt")
    return {authority.number: authority for authority in map(Authority, records)}


def official_tables(spec: Spec) -> list[Table]:
    return [table for table in spec.bibliographic.by_tag.values() if table.official]


def varies(table: Table, row: Row) -> bool:
    """Whether a row differs between the materials that allow the zone: where people go wrong."""
    cells = zip(row.cells, table.zone_row.cells, strict=True)
    return len({cell for cell, zone in cells if zone != Status.FORBIDDEN or row is table.zone_row}) > 1


def typed_rows(rules: Rules) -> list[Row]:
    """The subfield rows that a cataloguer fills in, rather than an authority."""
    rows = (row for row in rules.subfield_rows if not row.kind and not rules.is_protected(row))
    return [row for row in rows if not (rules.table.link and row.code == LINK_CODE)]


class Workshop:
    """Builds random valid zones and records for exercises."""

    def __init__(self, spec: Spec, random: Random) -> None:
        self.spec, self.random = spec, random
        self.authorities = AuthoritySources(Store())
        self._checker = Checker(spec, self.authorities, practising=True)

    def pick(self, options: list[T], weights: list[int] | None = None) -> T:
        if not options:
            raise Unsuited
        return self.random.choices(options, weights)[0]

    def faults(self, record: Record) -> list[Finding]:
        return [found for found in self._checker.check(record) if found.severity != Severity.INFO]

    def rules(self, table: Table, material: str) -> Rules:
        return self.spec.bibliographic.rules(table.tag, material) or Rules(table, material)

    def materials(self, table: Table) -> list[str]:
        """The materials that have a column in the table. Exercises never ask about an inferred cell."""
        return [material for material in self.spec.kinds.materials if table.covers(material)]

    def allowing(self, table: Table) -> Rules:
        columns = [self.rules(table, material) for material in self.materials(table)]
        return self.pick([rules for rules in columns if rules.zone_status != Status.FORBIDDEN])

    def record_type(self, table: Table) -> str:
        return next(code for code in self.spec.kinds.record_types if code in (table.record_types or [code]))

    def authority(self, rules: Rules, tags: tuple[str, ...], place: int) -> Authority:
        use = rules.table.link.use if rules.table.link else ""
        pool = (found for found in practice_authorities().values() if found.tag in tags and found.linkable)
        return self.pick([found for found in pool if not found.advises_against(use, not place)])

    def chain(self, rules: Rules, subdivisions: int) -> list[Authority]:
        """A head, then subdivisions of different kinds, in the table's order."""
        rule = rules.table.link
        if rule is None:
            raise Unsuited
        chain = [self.authority(rules, rule.head_from, 0)]
        tags = headings_for(Zone(rules.table.tag), rules, 1, Mode())
        chosen = self.random.sample(tags, min(subdivisions, len(tags)))
        return chain + [self.authority(rules, (tag,), 1) for tag in tags if tag in chosen]

    def value(self, table: Table, code: str) -> str:
        kind, values = table.values.get(code), content("exercises")["values"]
        if kind and kind.name == "function":
            return str(
                self.pick([code for code in values["function"] if code in function_codes(kind.options)])
            )
        return str(self.pick(values.get(kind.name if kind else code, values["other"])))

    def with_row(self, zone: Zone, rules: Rules, row: Row, value: str | None = None) -> Zone:
        return adding(
            zone, rules.table.link, None, Subfield(row.code, value or self.value(rules.table, row.code))
        )[0]

    def zone(self, rules: Rules, *, subdivisions: int | None = None, rich: bool = False) -> Zone:
        """A valid zone. If `rich`, it also holds what this material allows and others may forbid."""
        table = rules.table
        zone = Zone(table.tag, new_zone(table.tag, rules).indicators)
        if table.link:
            count = self.random.choice((0, 1, 1, 2)) if subdivisions is None else subdivisions
            for place, authority in enumerate(self.chain(rules, count)):
                zone = link(zone, table.link, place, authority)
        rows = typed_rows(rules)
        wanted = [row for row in rows if rules.status(row) == Status.MANDATORY]
        wanted += [
            row
            for row in rows
            if rich and row not in wanted and rules.status(row) in USABLE and varies(table, row)
        ]
        if not (wanted or table.link):
            wanted = sorted(rows, key=lambda row: (rules.status(row) == Status.FORBIDDEN, row.code != "a"))[
                :1
            ]
        for row in wanted:
            zone = self.with_row(zone, rules, row)
        return (
            with_indicator(zone, 1, rules.allowed_indicators(1)[-1])
            if rich and rules.allowed_indicators(1)
            else zone
        )

    def record(self, material: str, record_type: str, title: str, *zones: Zone) -> Record:
        """A record with a title, and a sound zone for each one that an official table requires."""
        place = content("exercises")["title"]
        record = blank_record(self.spec, material, record_type)
        kept = [zone for zone in record.zones if zone.tag == self.spec.kinds.local_tag]
        record = record.with_zones([_IDENTIFIER, *kept])
        if all(zone.tag != place["tag"] for zone in zones):
            record = record.adding(Zone(place["tag"], place["indicators"], (Subfield(place["code"], title),)))
        for zone in zones:
            record = record.adding(zone)
        for rules in self.spec.bibliographic.mandatory(material):
            if rules.table.official and not record.first(rules.table.tag):
                record = record.adding(self.zone(rules))
        return record

    def title(self, zone: Zone) -> str:
        subject = zone.first("a") or ""
        return str(self.pick(content("exercises")["title"]["patterns"])).format(subject=subject)
