"""The checks of a zone's links against the authorities at hand."""

from collections.abc import Iterator
from typing import Protocol

from vedette.checks.findings import Finding, Fix, FixKind
from vedette.checks.zone import finding_in
from vedette.record import Zone
from vedette.record.numbers import PRACTICE_PREFIX, is_number
from vedette.tables import LinkRule, Rules
from vedette.tables.model import LINK_CODE
from vedette.transfer import Authority, LinkState, Segment, link_state, segments_of
from vedette.transfer.linking import fitting_tags
from vedette.transfer.segments import HEAD, MALFORMED

# The rules that depend on the authorities at hand.
LINK_RULES = frozenset(
    f"link-{name}"
    for name in ("wrong-type", "not-allowed", "stale", "usage", "unresolved", "merged", "practice")
)


class AuthoritySource(Protocol):
    """What the checks need in order to look up an authority by its number."""

    def get(self, number: str) -> Authority | None: ...

    def successor(self, number: str) -> Authority | None:
        """The record into which this number was merged."""


def check_links(zone: Zone, rules: Rules, source: AuthoritySource, practising: bool) -> Iterator[Finding]:
    rule = rules.table.link
    for segment in segments_of(zone, rule) if rule else ():
        number = segment.number
        if rule is None or number is None or not is_number(number) or segment.kind == MALFORMED:
            continue
        faults = list(_faults(zone, rule, segment, number, source))
        if number.startswith(PRACTICE_PREFIX) and not practising and source.get(number):
            faults.append(("link-practice", "", None))
        for name, reason, fix in faults:
            yield finding_in(
                rules, name, position=segment.link, code=LINK_CODE, value=number, reason=reason, fix=fix
            )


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
    fits = authority.linkable and authority.tag in fitting_tags(rule, segment.kind != HEAD)
    return Fix(FixKind.RELINK, authority.number) if fits else None
