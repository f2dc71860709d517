"""Questions that cut across the tables: about a material, two materials, or a subfield code."""

from collections.abc import Iterable
from typing import NamedTuple

from vedette.tables.model import Row, Status, Table
from vedette.tables.rules import Rules
from vedette.tables.spec import Tables


class Demands(NamedTuple):
    """What one zone asks of a material. A zone that cannot be keyed asks nothing more."""

    table: Table
    status: Status
    mandatory: list[Row]
    forbidden: list[Row]
    load_only: list[Row]


class Difference(NamedTuple):
    """A row of a table whose status differs between two materials."""

    table: Table
    row: Row
    first: Status
    second: Status


class Use(NamedTuple):
    """A row in which a subfield code appears, with the materials grouped by status."""

    table: Table
    row: Row
    materials: dict[Status, list[str]]


def official_first(tables: Tables) -> list[Table]:
    return sorted(tables.by_tag.values(), key=lambda table: not table.official)


def demands(tables: Tables, material: str) -> list[Demands]:
    """Every official zone, and the provisional ones that need or forbid something."""
    found = (_demands_of(Rules(table, material)) for table in official_first(tables))
    return [
        zone
        for zone in found
        if zone.table.official
        or zone.status not in (Status.APPLICABLE, Status.OPTIONAL)
        or any((zone.mandatory, zone.forbidden, zone.load_only))
    ]


def differences(tables: Tables, first: str, second: str) -> list[Difference]:
    """The cells that differ. If one material forbids the zone, only the zone's own row is listed."""
    found = []
    for table in official_first(tables):
        one, other = Rules(table, first), Rules(table, second)
        closed = Status.FORBIDDEN in (one.zone_status, other.zone_status)
        for row in [table.zone_row] if closed else table.rows:
            if one.status(row) != other.status(row):
                found.append(Difference(table, row, one.status(row), other.status(row)))
    return found


def uses(tables: Tables, code: str, materials: Iterable[str]) -> list[Use]:
    """Every row of a subfield code, in a head or a subdivision, with the materials by status."""
    found, materials = [], list(materials)
    for table in official_first(tables):
        rows = [row for row in table.rows if row.is_subfield and row.code == code]
        columns = {material: Rules(table, material) for material in materials} if rows else {}
        for row in rows:
            by_status: dict[Status, list[str]] = {}
            for material, rules in columns.items():
                by_status.setdefault(rules.status(row), []).append(material)
            found.append(Use(table, row, by_status))
    return found


def _demands_of(rules: Rules) -> Demands:
    closed = rules.zone_status in (Status.FORBIDDEN, Status.LOAD_ONLY)
    # Every zone has both indicators, so only the rows of their values are worth listing.
    rows = [] if closed else [row for row in rules.table.rows if row.is_subfield or "=" in row.element]

    def having(status: Status) -> list[Row]:
        return [row for row in rows if rules.status(row) == status]

    mandatory = [row for row in having(Status.MANDATORY) if row.is_subfield]
    return Demands(
        rules.table, rules.zone_status, mandatory, having(Status.FORBIDDEN), having(Status.LOAD_ONLY)
    )
