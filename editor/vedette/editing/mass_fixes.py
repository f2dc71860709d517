"""Proposes one fix wherever its finding stands."""

from collections import Counter
from collections.abc import Iterable

from vedette.checks import Finding, FixKind
from vedette.checks.protection import is_keyed_link
from vedette.checks.tally import is_mendable
from vedette.editing.changes import Change
from vedette.editing.fixes import fixed
from vedette.editing.layout import LockReason, indicator_lock
from vedette.editing.offers import Mode
from vedette.editing.protection import is_protected, stored_rows
from vedette.record import Record, Zone
from vedette.tables import Rules, Spec
from vedette.transfer import Lookup, segments_of


class Fixer:
    """Proposes the fixes of one rule's findings, record by record.

    `skipped` counts the findings met so far whose fix would touch protected text.
    """

    def __init__(self, spec: Spec, lookup: Lookup, mode: Mode) -> None:
        self._spec, self._lookup, self._mode = spec, lookup, mode
        self.skipped = 0

    def changes(self, record: Record, findings: Iterable[Finding]) -> list[Change]:
        """The findings are those of one rule."""
        by_zone: dict[int, list[Finding]] = {}
        for finding in findings:
            if finding.zone is not None and is_mendable(finding):
                by_zone.setdefault(finding.zone, []).append(finding)
        changes = (Change(at, record.zones[at], self._mended(record, at, own)) for at, own in by_zone.items())
        return [change for change in changes if change.after != change.before]

    def _mended(self, record: Record, index: int, findings: list[Finding]) -> Zone | None:
        first = zone = record.zones[index]
        rules = self._spec.rules_for(record).for_zone(zone.tag)
        # From the last subfield back, so that a removal does not move those still to come.
        for finding in sorted(findings, key=lambda found: -(found.position or 0)):
            finding = _followed(finding, first, zone, rules)
            result = fixed(record.with_zone(index, zone), finding, self._spec, self._lookup)
            after = result.zones[index] if len(result.zones) == len(record.zones) else None
            if self._trespasses(finding, zone, after, rules):
                self.skipped += 1
            elif after is None:
                return None
            else:
                zone = after
        return zone

    def _trespasses(self, finding: Finding, zone: Zone, after: Zone | None, rules: Rules | None) -> bool:
        if is_keyed_link(finding) or finding.rule == "text-encoded-twice":
            # These fixes only take back what should not have been keyed, or what a program garbled.
            return False
        if finding.indicator:
            return indicator_lock(zone, rules, finding.indicator, self._mode) is not None
        rows = [row for row in stored_rows(zone, rules, self._mode) if row.value and is_protected(row)]
        # These fixes may touch protected text: a transfer is the proper way to change it,
        # and removing a duplicate zone loses nothing.
        transfers = finding.fix and finding.fix.kind in (FixKind.REFRESH, FixKind.RELINK)
        if transfers or finding.rule == "zone-duplicate":
            rows = [row for row in rows if row.lock == LockReason.LOAD_ONLY]
        left = Counter((code, value) for code, value in (after.subfields if after else ()))
        return bool(Counter((row.code, row.value) for row in rows) - left)


def _followed(finding: Finding, first: Zone, zone: Zone, rules: Rules | None) -> Finding:
    """A transfer may reorder a zone, so a link is found again by its rank."""
    if not (finding.fix and finding.fix.kind == FixKind.RELINK and rules and rules.table.link):
        return finding
    was, now = ([part.link for part in segments_of(one, rules.table.link)] for one in (first, zone))
    return finding._replace(position=now[was.index(finding.position)])
