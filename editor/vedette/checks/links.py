"""The checks of a zone's links against the authorities and the records at hand."""

from collections.abc import Iterator
from typing import Protocol

from vedette.checks.findings import Finding, Fix, FixKind
from vedette.checks.zone import finding_in
from vedette.record import Zone
from vedette.record.numbers import PRACTICE_PREFIX, is_number
from vedette.tables import LinkRule, Rules
from vedette.tables.model import LINK_CODE
from vedette.transfer import Authority, LinkState, Lookup, Segment, link_state, segments_of
from vedette.transfer.display import heading_text
from vedette.transfer.linking import fits, is_pending
from vedette.transfer.segments import HEAD, MALFORMED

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
    rule = rules.table.link
    for segment in segments_of(zone, rule) if rule else ():
        number = segment.number
        if rule is None or number is None or not is_number(number):
            continue
        # A pending subdivision is judged too, so that its fix is offered once the authority is at hand.
        if segment.kind == MALFORMED and not is_pending(zone, segment):
            continue
        faults = list(_faults(zone, rule, segment, number, source))
        if number.startswith(PRACTICE_PREFIX) and not practising and source.get(number):
            faults.append(("link-practice", "", None))
        for name, reason, fix in faults:
            yield finding_in(
                rules, name, position=segment.link, code=LINK_CODE, value=number, reason=reason, fix=fix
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


def _faults(
    zone: Zone, rule: LinkRule, segment: Segment, number: str, source: AuthoritySource
) -> Iterator[tuple[str, str, Fix | None]]:
    authority = source.get(number)
    if authority is None:
        if successor := source.successor(number):
            yield "link-merged", f"{successor.number} {successor.display}", _relink(rule, segment, successor)
        else:
            yield "link-unresolved", "", None
        return
    state = link_state(zone, rule, segment, authority)
    if state == LinkState.WRONG_TYPE:
        yield "link-wrong-type", authority.tag or "", _relink(rule, segment, authority)
        return
    if not authority.linkable:
        yield "link-not-allowed", "", None
    if state == LinkState.STALE:
        yield "link-stale", authority.display, Fix(FixKind.REFRESH)
    if use := authority.advises_against(rule.use, segment.kind == HEAD):
        yield "link-usage", use, None


def _relink(rule: LinkRule, segment: Segment, authority: Authority) -> Fix | None:
    """The fix, unless the transfer would refuse it."""
    return Fix(FixKind.RELINK, authority.number) if fits(authority, rule, segment.kind != HEAD) else None
