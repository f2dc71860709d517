"""The checks of a whole record."""

import unicodedata
from collections.abc import Container, Iterable
from itertools import compress, count
from operator import is_not
from typing import NamedTuple

from vedette.checks.completeness import control_length, expected_zones, guide_length
from vedette.checks.findings import SEVERITIES, Finding, Fix, FixKind
from vedette.checks.links import AuthoritySource, check_links, check_record_link
from vedette.checks.loaded import LoadedData
from vedette.checks.protection import Protection
from vedette.checks.record_findings import Judged, RecordFindings
from vedette.checks.unfinished import held
from vedette.checks.zone import check_zone, finding_in
from vedette.formats import Problem, double_encoding
from vedette.i18n import _
from vedette.record import Record, Zone
from vedette.record.dialect import Dialect
from vedette.record.numbers import PRACTICE_PREFIX, number_of
from vedette.tables import LinkRule, Rules, Spec, Status
from vedette.tables.spec import Tables
from vedette.transfer import Authority, Lookup

# With more zones changed than this, placing them all afresh is quicker.
_FEW = 4


def problem_findings(problems: Iterable[Problem], record: Record | None = None) -> list[Finding]:
    """What went wrong while reading a record, as findings. `record` is that record as it now stands."""
    findings = []
    for problem in problems:
        if problem.repairable and record:
            findings += _encoded_twice(record)
        else:
            rule = "record-unreadable" if problem.fatal else "record-irregular"
            findings.append(plain_finding(rule, problem.message))
    return findings


def _encoded_twice(record: Record) -> list[Finding]:
    message, fix = _("This text looks encoded twice: “{found}” for “{meant}”."), Fix(FixKind.REPAIR_TEXT)
    return [
        plain_finding("text-encoded-twice", message.format(found=words[0], meant=words[1]))._replace(
            tag=zone.tag, zone=index, fix=fix
        )
        for index, zone in enumerate(record.zones)
        if (words := double_encoding.example(zone))
    ]


class Context(NamedTuple):
    """All that a zone's findings depend on, beside the zone and the authorities."""

    tables: Tables
    material: str | None
    record_type: str | None
    practising: bool
    is_bibliographic: bool


class Checker:
    """Checks records against the tables and the authorities.

    Remembers the zones of the last record, so that a keystroke re-judges one zone only.
    """

    def __init__(
        self,
        spec: Spec,
        authorities: AuthoritySource | None = None,
        *,
        records: Lookup | None = None,
        material: str | None = None,
        record_type: str | None = None,
        practising: bool = False,
    ) -> None:
        """`records` finds the bibliographic records that links may name."""
        self.spec = spec
        self.authorities, self.records = authorities, records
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
            # A half-typed line is our own doing, in any dialect.
            return findings + [
                one.in_zone(at) for at, zone in enumerate(record.zones) for one in _unfinished(zone)
            ]
        placed = self._place(record, context, loaded)
        return [*findings, *placed, *missing_zones(context, placed.tags)]

    def context_of(self, record: Record) -> tuple[Context | None, list[Finding]]:
        """The record's context (None if it is not INTERMARC), and the findings about it as a whole."""
        tables, material, record_type, dialect, is_bibliographic = self.spec.rules_for(record)
        if dialect != Dialect.INTERMARC:
            return None, [plain_finding("record-not-intermarc", dialect.value)]
        findings = guide_length(record)
        if is_bibliographic:
            material, record_type = self._material or material, self._record_type or record_type
            findings += [] if material else [plain_finding("material-unknown")]
            findings += [] if record_type else [plain_finding("record-type-unknown")]
        # The sample's records have practice numbers too, and may link to practice authorities.
        practising = self._practising or (number_of(record.identifier) or "").startswith(PRACTICE_PREFIX)
        return Context(tables, material, record_type, practising, is_bibliographic), findings

    def given_links(
        self, record: Record, before: Record | None, loaded: LoadedData | None, by_link: bool
    ) -> list[Zone]:
        """The links that an edit has brought, and that are to count as loaded from now on.

        Otherwise a later change of their authority would make them look keyed. With `by_link`, the edit
        is one that cannot key transferred text, so even links whose target is not at hand are given.
        Without `loaded`, links are new unless the zones that they replace held them.
        """
        old, applying = before.zones if before else (), self.spec.rules_for(record)
        changed = _few_changes(old, record.zones)
        if changed is None:
            unchanged = set(map(id, old))
            changed = [at for at, zone in enumerate(record.zones) if id(zone) not in unchanged]
        linked = [(record.zones[at], applying.for_zone(record.zones[at].tag)) for at in changed]
        if not (linked := [(zone, rules) for zone, rules in linked if rules and rules.table.link]):
            return []
        if by_link or loaded is None:
            # What stood there before is not this edit's doing, even if it was keyed.
            replaced = [old[at] for at in changed] if len(old) == len(record.zones) else old
            loaded = LoadedData(zones=tuple(replaced))
        protections = ((zone, self._protection(rules, loaded)) for zone, rules in linked)
        return [link for zone, own in protections if own for link in own.given_links(zone, by_link)]

    def _place(self, record: Record, context: Context, loaded: LoadedData | None) -> RecordFindings:
        zones, placed = record.zones, self._placed
        # The context is unset meanwhile, so that a failed look-up leaves nothing half done.
        same, self._context = context == self._context, None
        same = same and loaded is placed.loaded
        changed = _few_changes(self._zones, zones) if same else None
        if changed is None:
            # Keyed by id(): each entry holds its zone, so that the id cannot be reused.
            known = dict(zip(map(id, self._zones), placed.judged, strict=True)) if same else {}
            placed = RecordFindings(
                [known.get(id(zone)) or self.judge_zone(zone, context, loaded) for zone in zones], loaded
            )
        for index in changed or ():
            placed.replace(index, self.judge_zone(zones[index], context, loaded))
        self._context, self._zones, self._placed = context, zones, placed
        return placed

    def judge_zone(self, zone: Zone, context: Context, loaded: LoadedData | None = None) -> Judged:
        tables, material, record_type, practising, is_bibliographic = context
        if findings := _unfinished(zone):
            return Judged(zone, findings)
        settled = zone.settled()
        if (rules := tables.rules(zone.tag, material)) is None:
            return Judged(zone, [], None, settled and _identity(settled))
        findings = check_zone(zone, rules, record_type)
        if settled is None:
            # A zone in which nothing is typed yet will not be saved, so it lacks nothing.
            findings = [found for found in findings if found.rule != "subfield-missing"]
        if rules.zone_status == Status.FORBIDDEN:
            return Judged(zone, findings, rules)
        if (link := rules.table.link) and link.to_records:
            findings += check_record_link(zone, rules, link, self.records) if self.records else []
        elif link and self.authorities:
            findings += check_links(zone, rules, self.authorities, practising)
        if loaded and (protection := self._protection(rules, loaded)):
            findings += protection.findings(zone)
        if is_bibliographic and settled and zone.text is not None:
            findings += control_length(zone.tag, zone.text)
        return Judged(zone, findings, rules, settled and _identity(settled))

    def _protection(self, rules: Rules | None, loaded: LoadedData) -> Protection | None:
        if rules is None or rules.table.link is None or loaded.zones is None:
            return None
        return Protection(rules, rules.table.link, loaded, self._target)

    def _target(self, rule: LinkRule, number: str) -> Authority | None:
        if rule.to_records:
            return self.records(number) if self.records else None
        return self.authorities.heading(number) if self.authorities else None


def _unfinished(zone: Zone) -> list[Finding]:
    line = held(zone)
    return [plain_finding("line-unfinished", line[0])._replace(tag=zone.tag)] if line else []


def _identity(zone: Zone) -> str:
    parts = [zone.tag, zone.indicators, zone.text or "", *map("".join, zone.subfields)]
    return unicodedata.normalize("NFC", "\x1f".join(parts))


def plain_finding(rule: str, value: str = "") -> Finding:
    return Finding(rule, SEVERITIES[rule], value=value)


def _few_changes(old: tuple[Zone, ...], new: tuple[Zone, ...]) -> list[int] | None:
    """Where zones were replaced. None if many were, or if any was added or removed."""
    if len(old) != len(new):
        return None
    changed = list(compress(count(), map(is_not, old, new)))
    return changed if len(changed) <= _FEW else None


def missing_zones(context: Context, present: Container[str | None]) -> list[Finding]:
    tables, material, record_type, _practising, is_bibliographic = context
    missing = [
        finding_in(rules, "zone-missing", element="zone", fix=Fix(FixKind.ADD_ZONE))
        for rules in tables.mandatory(material)
        if rules.table.tag not in present
        and (not rules.table.record_types or record_type in rules.table.record_types)
    ]
    expected = expected_zones(record_type, present) if is_bibliographic else []
    return missing + [found for found in expected if all(found.tag != other.tag for other in missing)]
