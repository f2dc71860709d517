"""Turns an uncontrolled subject into a linked zone, as spec/conversions.toml says."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

from vedette.authorities import AuthoritySources
from vedette.authorities.sources import for_place
from vedette.checks import Severity
from vedette.checks.zone import check_zone
from vedette.editing.changes import Change
from vedette.editing.offers import Mode, zone_offer
from vedette.i18n import _
from vedette.record import Record, Subfield, Zone
from vedette.record.display import folded
from vedette.tables import LinkRule, Spec, Table
from vedette.tables.data_files import spec_data
from vedette.tables.model import ENTRY_CODE
from vedette.transfer import Authority, build_zone
from vedette.transfer.display import heading_text
from vedette.transfer.linking import fitting_tags

_MOST_CANDIDATES = 8


class Resemblance(Enum):
    """How an authority was matched to a term, the surest way first."""

    POINTER = auto()
    SAME_TEXT = auto()
    NEAR = auto()


class Candidate(NamedTuple):
    """An authority that a term may stand for."""

    authority: Authority
    match: Resemblance


class Term(NamedTuple):
    """The head or a subdivision of an uncontrolled subject, and the authorities that may fit it."""

    text: str
    kind: str
    pointer: str | None
    candidates: tuple[Candidate, ...] = ()

    @property
    def sure(self) -> Authority | None:
        """The authority that its pointer names, or the only one with its very text."""
        for match in (Resemblance.POINTER, Resemblance.SAME_TEXT):
            found = [candidate.authority for candidate in self.candidates if candidate.match == match]
            if found:
                return found[0] if len(found) == 1 else None
        return None


class Plan(NamedTuple):
    """A proposed conversion: the table of the new zone, and the terms to link in it."""

    target: Table
    terms: list[Term]

    @property
    def is_sure(self) -> bool:
        return bool(self.terms) and all(term.sure for term in self.terms)


def is_convertible(zone: Zone | None) -> bool:
    return zone is not None and zone.tag in spec_data("conversions")["zones"]


def set_aside(zone: Zone) -> list[Subfield]:
    """What a conversion does not carry over, pointers apart."""
    patterns = _mapping(zone)["aside"]
    return [
        each
        for each in zone.subfields
        if each.code in patterns and re.fullmatch(patterns[each.code], each.value)
    ]


def targets(zone: Zone, record: Record, spec: Spec) -> list[Table]:
    """The zones that it may become in this record: the one that its indicator names comes first."""
    mapping = _mapping(zone)["targets"]
    tags = dict.fromkeys(filter(None, [mapping.get(zone.indicators[1:2]), *sorted(mapping.values())]))
    applying = spec.tables_for(record)
    tables = (applying.get(tag) for tag in tags if not zone_offer(spec, record, tag, Mode()).refusal)
    return [table for table in tables if table and table.link]


def best_plan(zone: Zone, record: Record, spec: Spec, authorities: AuthoritySources) -> Plan | None:
    possible = targets(zone, record, spec)
    named = _mapping(zone)["targets"].get(zone.indicators[1:2])
    plans = [plan_for(zone, table, authorities) for table in possible if named in (None, table.tag)]
    plans = plans or [plan_for(zone, table, authorities) for table in possible]

    def promise(plan: Plan) -> tuple[bool, bool]:
        return any(term.sure for term in plan.terms[:1]), any(term.candidates for term in plan.terms[:1])

    return max(plans, key=promise, default=None)


def plan_for(zone: Zone, target: Table, authorities: AuthoritySources) -> Plan:
    rule, terms = target.link, list[Term]()
    waiting = _terms(zone, target)
    while rule and waiting:
        # One authority may hold several terms: `France -- Histoire`. The longest run wins.
        plain = next((at for at, term in enumerate(waiting[1:], 1) if term.pointer), len(waiting))
        for size in range(plain, 0, -1):
            term = waiting[0]._replace(text=" -- ".join(each.text for each in waiting[:size]))
            term = term._replace(candidates=candidates(term, rule, len(terms), authorities))
            whole = (each.authority.display for each in term.candidates if each.match != Resemblance.NEAR)
            if size == 1 or folded(term.text) in map(folded, whole):
                terms.append(term)
                waiting = waiting[size:]
                break
    return Plan(target, terms)


def candidates(
    term: Term, rule: LinkRule, place: int, authorities: AuthoritySources
) -> tuple[Candidate, ...]:
    tags = fitting_tags(rule, place)
    found: dict[str, Candidate] = {}
    pointed = authorities.by_former_number(term.pointer) if term.pointer else None
    if pointed and pointed.tag in tags and pointed.linkable:
        found[pointed.number] = Candidate(pointed, Resemblance.POINTER)
    tags = (rule.subdivisions[term.kind],) if place and term.kind in rule.subdivisions else tags
    texts = filter(str.strip, (term.text, term.text.partition(" (")[0]))
    hits = next(filter(None, (authorities.search(text, tags) for text in texts)), [])
    for hit in for_place(hits, rule, place):
        match = Resemblance.SAME_TEXT if folded(hit.text) == folded(term.text) else Resemblance.NEAR
        found.setdefault(hit.authority.number, Candidate(hit.authority, match))
    return tuple(sorted(found.values(), key=lambda candidate: candidate.match.value))[:_MOST_CANDIDATES]


def converted(target: Table, chosen: Sequence[Authority | None]) -> Zone | None:
    """None until the head is chosen."""
    return build_zone(target, list(filter(None, chosen))) if chosen and chosen[0] else None


def conversions(record: Record, spec: Spec, authorities: AuthoritySources) -> list[Change]:
    """A change for each uncontrolled subject. One that needs a human's choice is left unchanged."""
    if not spec.rules_for(record).is_bibliographic:
        return []
    found = [(index, zone) for index, zone in enumerate(record.zones) if is_convertible(zone)]
    return [_conversion(index, zone, record, spec, authorities) for index, zone in found]


def _conversion(index: int, zone: Zone, record: Record, spec: Spec, authorities: AuthoritySources) -> Change:
    plan = best_plan(zone, record, spec, authorities)
    chosen = [term.sure for term in plan.terms] if plan and plan.is_sure else []
    after = converted(plan.target, chosen) if plan else None
    rules = spec.rules_for(record).for_zone(after.tag) if after else None
    if not (plan and after and rules) or any(
        found.severity == Severity.ERROR for found in check_zone(after, rules, None)
    ):
        return Change(index, zone, zone, _("needs your choice: go to the zone and press F3"), advised=False)
    if any(authority and authority.is_practice for authority in chosen):
        return Change(index, zone, after, _("uses practice authorities"), advised=False)
    if all(term.candidates[0].match == Resemblance.POINTER for term in plan.terms):
        return Change(index, zone, after, _("found by former number"))
    return Change(index, zone, after, _("found by its text: check it"), advised=False)


def _mapping(zone: Zone) -> dict[str, Any]:
    return dict(spec_data("conversions")["zones"][zone.tag])


def _terms(zone: Zone, target: Table) -> list[Term]:
    mapping, aside = _mapping(zone), set_aside(zone)
    groups: list[tuple[str, str | None, list[Subfield]]] = []
    pointer = None
    for subfield in (each for each in zone.subfields if each not in aside and each.value.strip()):
        code, value = subfield
        if code == mapping["pointer"]:
            pointer = value.strip().removeprefix(mapping["pointer_prefix"]).zfill(mapping["pointer_length"])
        elif code in mapping["terms"] or not groups:
            groups.append((mapping["terms"].get(code, ""), pointer, [Subfield(ENTRY_CODE, value)]))
            pointer = None
        else:
            groups[-1][2].append(subfield)
    style = target.link.head_from[0] if target.link else None
    return [Term(heading_text(text, None if kind else style), kind, former) for kind, former, text in groups]
