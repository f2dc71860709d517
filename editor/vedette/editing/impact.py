"""What a change of material or record type would forbid or require, before it is made."""

from typing import NamedTuple

from vedette.checks import Checker, Finding, Severity
from vedette.checks.findings import occurrences
from vedette.record import Record
from vedette.tables import Spec, Status
from vedette.tables.spec import Tables


class Impact(NamedTuple):
    """What a change of material or record type would do to the findings and the rules."""

    # The findings that would appear in this record, and those that would go.
    raised: list[Finding]
    cleared: list[Finding]
    # In any record: elements such as `710 $4`, by their new status.
    elements: dict[Status, list[str]]


def impact(spec: Spec, before: Record, after: Record) -> Impact:
    old, new = (_faults(spec, record) for record in (before, after))
    materials = spec.kinds.material_of(before), spec.kinds.material_of(after)
    return Impact(
        [finding for key, finding in new.items() if key not in old],
        [finding for key, finding in old.items() if key not in new],
        changed_elements(spec.bibliographic, *materials),
    )


def changed_elements(tables: Tables, old: str | None, new: str | None) -> dict[Status, list[str]]:
    changed: dict[Status, list[str]] = {}
    for tag, table in tables.by_tag.items():
        before, after = tables.rules(tag, old), tables.rules(tag, new)
        if before is None or after is None:
            continue
        # If the whole zone becomes forbidden or allowed, its rows are not listed one by one.
        statuses = {before.zone_status, after.zone_status}
        whole = len(statuses) > 1 and statuses & {Status.FORBIDDEN, Status.LOAD_ONLY}
        rows = [table.zone_row] if whole else table.rows
        for row in rows:
            was, becomes = before.status(row), after.status(row)
            # "Mandatory" on an indicator's value only means that the other values are forbidden.
            restated = "=" in row.element and Status.FORBIDDEN not in (was, becomes)
            if was != becomes and not restated and {was, becomes} != {Status.APPLICABLE, Status.OPTIONAL}:
                changed.setdefault(becomes, []).append(
                    tag if row is table.zone_row else f"{tag} {row.element}"
                )
    return changed


def _faults(spec: Spec, record: Record) -> dict[object, Finding]:
    ranks = occurrences(zone.tag for zone in record.zones)
    return {
        (found.rule, found.tag, found.occurrence(ranks), found.position, found.element): found
        for found in Checker(spec).check(record)
        if found.severity != Severity.INFO
    }
