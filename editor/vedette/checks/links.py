"""The checks of a zone's links against the authorities and the records at hand."""

from collections.abc import Iterator
from typing import Protocol

from vedette.checks.findings import PENDING, Finding, Fix, FixKind, Severity
from vedette.checks.zone import finding_in, severity_in
from vedette.record import Record, Zone
from vedette.record.numbers import PRACTICE_PREFIX, is_number
from vedette.tables import LinkRule, Rules
from vedette.tables.model import LINK_CODE
from vedette.transfer import Authority, LinkState, Lookup, Segment, link_state, segments_of
from vedette.transfer.display import heading_text
from vedette.transfer.linking import fits, is_pending
from vedette.transfer.segments import HEAD, MALFORMED

# A rule, the reason, and the fix if there is one.
Fault = tuple[str, str, Fix | None]
# The rules that depend on the authorities at hand.
LINK_RULES = frozenset(
    f"link-{name}"
    for name in ("wrong-type", "not-allowed", "stale", "usage", "unresolved", "merged", "practice")
)


class AuthoritySource(Protocol):
    """What the checks need in order to look up an authority by its number."""

    def get(self, number: str) -> Authority | None: ...

    def heading(self, number: str) -> Authority | None:
        """What a link to this number would be made from: the authority, or else a heading seen in records."""

    def successor(self, number: str) -> Authority | None:
        """The record into which this number was merged."""


def check_links(zone: Zone, rules: Rules, source: AuthoritySource, practising: bool) -> Iterator[Finding]:
    for segment in segments_of(zone, rules.table.link) if rules.table.link else ():
        number = segment.number
        # A pending subdivision is judged too, so that its fix is offered once the authority is at hand.
        if number and is_number(number) and (segment.kind != MALFORMED or is_pending(zone, segment)):
            for fault in link_faults(zone, rules, segment, number, source, practising):
                yield link_finding(rules, segment, number, fault)


def link_faults(
    zone: Zone, rules: Rules, segment: Segment, number: str, source: AuthoritySource, practising: bool
) -> list[Fault]:
    """What is wrong with one link. The zone is read only if the authority is at hand."""
    rule, authority = rules.table.link, source.get(number)
    assert rule is not None
    if authority is None:
        if heir := source.successor(number):
            return [("link-merged", f"{heir.number} {heir.display}", _relink(rule, segment, heir))]
        return [("link-unresolved", "", None)]
    faults: list[Fault] = []
    state = link_state(zone, rule, segment, authority)
    if state == LinkState.WRONG_TYPE:
        faults.append(("link-wrong-type", authority.tag or "", _relink(rule, segment, authority)))
    else:
        if not authority.linkable:
            faults.append(("link-not-allowed", "", None))
        if state == LinkState.STALE:
            fix = Fix(FixKind.REFRESH, PENDING if is_pending(zone, segment) else "")
            faults.append(("link-stale", authority.display, fix))
        if use := authority.advises_against(rule.use, segment.kind == HEAD):
            faults.append(("link-usage", use, None))
    if not practising and number.startswith(PRACTICE_PREFIX):
        faults.append(("link-practice", "", None))
    return faults


def link_finding(
    rules: Rules, segment: Segment, number: str, fault: Fault, zone: int | None = None
) -> Finding:
    name, reason, fix = fault
    severity, tag = severity_in(rules, name), rules.table.tag
    return Finding(
        name, severity, tag, zone, segment.link, LINK_CODE, None, None, rules.material, number, reason, fix
    )


def check_record_link(zone: Zone, rules: Rules, rule: LinkRule, records: Lookup) -> Iterator[Finding]:
    """A record that is not at hand gives no finding: a file seldom holds the series of its books."""
    [segment] = segments_of(zone, rule)
    target = records(segment.number) if segment.number else None
    state, place = link_state(zone, rule, segment, target), {"position": segment.link, "code": LINK_CODE}
    if target and state == LinkState.WRONG_TYPE:
        yield finding_in(rules, "link-wrong-type", value=target.number, reason=target.tag or "?", **place)
    elif target and state == LinkState.STALE:
        fix = Fix(FixKind.REFRESH)
        now = heading_text(target.forms_for(rule)[0].subfields, target.tag)
        yield finding_in(rules, "link-stale", value=target.number, reason=now, fix=fix, **place)


def _relink(rule: LinkRule, segment: Segment, authority: Authority) -> Fix | None:
    """The fix, unless the transfer would refuse it."""
    return Fix(FixKind.RELINK, authority.number) if fits(authority, rule, segment.kind != HEAD) else None


def excusing_seen(
    findings: list[Finding], record: Record, authorities: AuthoritySource | None
) -> list[Finding]:
    """A heading seen only in subject zones has no `$w` to give. Nobody can mend that, so it is no warning."""

    def is_excused(found: Finding) -> bool:
        if (found.rule, found.reason, found.severity) != (
            "subfield-missing",
            "transferred",
            Severity.WARNING,
        ):
            return False
        if found.zone is None or found.code is None or authorities is None:
            return False
        number = (record.zones[found.zone].first(LINK_CODE) or "").strip()
        seen = None if authorities.get(number) else authorities.heading(number)
        return seen is not None and not any(zone.first(found.code) for zone in seen.record.zones)

    return [found._replace(severity=Severity.INFO) if is_excused(found) else found for found in findings]
