"""The checks of a whole record."""

import unicodedata
from collections import Counter
from collections.abc import Container, Iterable
from itertools import compress, count
from operator import is_not
from typing import NamedTuple

from vedette.checks.findings import SEVERITIES, Finding, Fix, FixKind
from vedette.checks.links import AuthoritySource, check_links
from vedette.checks.record_findings import Judged, LoadedData, RecordFindings
from vedette.checks.unfinished import held
from vedette.checks.zone import check_zone, finding_in
from vedette.formats import Problem
from vedette.record import Record, Zone
from vedette.record.dialect import Dialect
from vedette.record.numbers import PRACTICE_PREFIX, number_of
from vedette.tables import Spec, Status
from vedette.tables.spec import Tables

# With more zones changed than this, placing them all afresh is quicker.
_FEW = 4


def loaded_data(record: Record | None) -> LoadedData:
    zones = record.zones if record else ()
    return Counter((zone.tag, code, value) for zone in zones for code, value in zone.subfields)


def problem_findings(problems: Iterable[Problem]) -> list[Finding]:
    """What went wrong while reading a record, as findings."""
    return [
        _plain("record-unreadable" if problem.fatal else "record-irregular", problem.message)
        for problem in problems
    ]


class Context(NamedTuple):
    """All that a zone's findings depend on, beside the zone and the authorities."""

    tables: Tables
    material: str | None
    record_type: str | None
    practising: bool


class Checker:
    """Checks records against the tables and the authorities.

    Remembers the zones of the last record, so that a keystroke re-judges one zone only.
    """

    def __init__(
        self,
        spec: Spec,
        authorities: AuthoritySource | None = None,
        *,
        material: str | None = None,
        record_type: str | None = None,
        practising: bool = False,
    ) -> None:
        self.spec = spec
        self.authorities = authorities
        self._material, self._record_type, self._practising = material, record_type, practising
        self._context: object = None
        self._zones: tuple[Zone, ...] = ()
        self._placed = RecordFindings([], None)

    def check(self, record: Record, loaded: LoadedData | None = None) -> list[Finding]:
        """The findings, in the record's order.

        Without `loaded`, nothing counts as keyed. To change `loaded`, give a new one.
        """
        context, findings = self.context_of(record)
        if context is None:
            return findings
        placed = self._place(record, context, loaded)
        return [*findings, *placed, *missing_zones(context, placed.tags)]

    def context_of(self, record: Record) -> tuple[Context | None, list[Finding]]:
        """The record's context (None if it is not INTERMARC), and the findings about it as a whole."""
        tables, material, record_type, dialect, is_bibliographic = self.spec.rules_for(record)
        if dialect != Dialect.INTERMARC:
            return None, [_plain("record-not-intermarc", dialect.value)]
        findings = []
        if is_bibliographic:
            material, record_type = self._material or material, self._record_type or record_type
            findings += [] if material else [_plain("material-unknown")]
            findings += [] if record_type else [_plain("record-type-unknown")]
        # The sample's records have practice numbers too, and may link to practice authorities.
        practising = self._practising or (number_of(record.identifier) or "").startswith(PRACTICE_PREFIX)
        return Context(tables, material, record_type, practising), findings

    def _place(self, record: Record, context: Context, loaded: LoadedData | None) -> RecordFindings:
        zones, placed = record.zones, self._placed
        # The context is unset meanwhile, so that a failed look-up leaves nothing half done.
        same, self._context = context == self._context, None
        changed = _few_changes(self._zones, zones) if same and loaded is placed.loaded else None
        if changed is None:
            # Keyed by id(): each entry holds its zone, so that the id cannot be reused.
            known = dict(zip(map(id, self._zones), placed.judged, strict=True)) if same else {}
            placed = RecordFindings(
                [known.get(id(zone)) or self.judge_zone(zone, context) for zone in zones], loaded
            )
        for index in changed or ():
            placed.replace(index, self.judge_zone(zones[index], context))
        self._context, self._zones, self._placed = context, zones, placed
        return placed

    def judge_zone(self, zone: Zone, context: Context) -> Judged:
        tables, material, record_type, practising = context
        if line := held(zone):
            found = Finding("line-unfinished", SEVERITIES["line-unfinished"], zone.tag, value=line[0])
            return Judged(zone, [found])
        if (rules := tables.rules(zone.tag, material)) is None:
            return Judged(zone, [])
        findings = check_zone(zone, rules, record_type)
        if rules.zone_status == Status.FORBIDDEN:
            return Judged(zone, findings, rules)
        if self.authorities and rules.table.link:
            findings += check_links(zone, rules, self.authorities, practising)
        settled = zone.settled()
        return Judged(zone, findings, rules, settled and _identity(settled))


def _identity(zone: Zone) -> str:
    parts = [zone.tag, zone.indicators, zone.text or "", *map("".join, zone.subfields)]
    return unicodedata.normalize("NFC", "\x1f".join(parts))


def _plain(rule: str, value: str = "") -> Finding:
    return Finding(rule, SEVERITIES[rule], value=value)


def _few_changes(old: tuple[Zone, ...], new: tuple[Zone, ...]) -> list[int] | None:
    """Where zones were replaced. None if many were, or if any was added or removed."""
    if len(old) != len(new):
        return None
    changed = list(compress(count(), map(is_not, old, new)))
    return changed if len(changed) <= _FEW else None


def missing_zones(context: Context, present: Container[str | None]) -> list[Finding]:
    tables, material, record_type, _practising = context
    return [
        finding_in(rules, "zone-missing", element="zone", fix=Fix(FixKind.ADD_ZONE))
        for rules in tables.mandatory(material)
        if rules.table.tag not in present
        and (not rules.table.record_types or record_type in rules.table.record_types)
    ]
