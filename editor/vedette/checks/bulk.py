"""Checks ISO 2709 records without decoding most zones, which are sound and have a shape already seen.

`Checker` stays the only judge: a shape is trusted once it has found a zone of that shape faultless.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from functools import cache, lru_cache
from operator import itemgetter
from typing import NamedTuple

from vedette.checks.checker import Checker, Context, missing_zones
from vedette.checks.completeness import usual_lengths
from vedette.checks.findings import Finding
from vedette.checks.links import LINK_RULES
from vedette.checks.record_findings import Judged
from vedette.checks.unfinished import holder_tag
from vedette.checks.values import STANDARD_NUMBERS, VALUE_CHECKS
from vedette.checks.zone import finding_in
from vedette.formats.iso2709 import Undecoded
from vedette.record import Record, Subfield, Zone
from vedette.record.numbers import is_number
from vedette.tables import LinkRule, Rules
from vedette.tables.model import LINK_CODE, ValueKind
from vedette.transfer import segments_of
from vedette.transfer.linking import is_isni

_MOST_SHAPES = 20_000  # so that memory stays flat, whatever the file
_CODES = re.compile("\x1f(.)", re.DOTALL).findall
# The indicators, and the mark that must follow them.
_START = itemgetter(slice(3))
_HAS_BLANK = re.compile(r"\x1f(?:[^\x1e\x1f]\s*)?[\x1e\x1f]").search
_stand_in = lru_cache(maxsize=2048)(Zone)
Test = Callable[[str], object]
# A zone's tag, start and codes.
Shape = tuple[str, str, str]


class _Plan(NamedTuple):
    """What is left to look at in a zone whose shape is sound."""

    tests: list[tuple[int, Test]]
    # The position of each link, and its finding should the authority not be at hand.
    links: list[tuple[int, Finding]]


_NOTHING_LEFT = _Plan([], [])


class _Known(NamedTuple):
    plans: dict[Shape, _Plan]
    unrepeatable: set[str]


class BulkChecker:
    """Checks ISO 2709 quickly, by remembering which shapes of zone `Checker` has passed."""

    def __init__(self, checker: Checker) -> None:
        self._checker = checker
        self._known: dict[Context, _Known] = {}
        self._shapes = 0

    def check(self, raw: Undecoded) -> tuple[Record, list[Finding]] | None:
        """What `Checker` finds in a loaded record, and an outline of it: its 001 and its tags.

        None for a record that needs `Checker` itself.
        """
        if _HAS_BLANK(raw.body) or (outline := self._outline(raw)) is None:
            return None
        context, findings = self._checker.context_of(outline)
        if context is None:
            return None
        if self._shapes > _MOST_SHAPES:
            self._known, self._shapes = {}, 0
        known = self._known.get(context) or self._known.setdefault(context, _Known({}, set()))
        codes = "".join(_CODES(raw.body.replace("\x1e", "\x1f\x1e"))).split("\x1e")
        keys = list(zip(raw.tags, map(_START, raw.texts), codes, strict=False))
        if _has_twins(keys, raw.texts):
            return None
        for index, key in enumerate(keys):
            plan = known.plans.get(key)
            if plan is _NOTHING_LEFT or (plan and self._follow(plan, raw.texts[index], index, findings)):
                continue
            if (zone := raw.zone(index)) is None:
                return None
            judged = self._checker.judge_zone(zone, context)
            findings += [finding.in_zone(index) for finding in judged.findings]
            if plan is None:
                self._learn(known, key, judged)
        single = list(filter(known.unrepeatable.__contains__, raw.tags))
        if len(set(single)) < len(single):
            return None
        return outline, findings + missing_zones(context, raw.tags)

    def _outline(self, raw: Undecoded) -> Record | None:
        zones = list(map(_stand_in, raw.tags))
        for tag in ("001", self._checker.spec.kinds.local_tag):
            if tag in raw.tags:
                if (zone := raw.zone(index := raw.tags.index(tag))) is None:
                    return None
                zones[index] = zone
        return Record(raw.guide, tuple(zones), raw.attributes)

    def _follow(self, plan: _Plan, text: str, index: int, findings: list[Finding]) -> bool:
        """False, with nothing added, if the zone has to be judged after all."""
        subfields, source, unresolved = text.split("\x1f"), self._checker.authorities, []
        for position, test in plan.tests:
            if not test(subfields[position + 1][1:]):
                return False
        for position, model in plan.links:
            number = subfields[position + 1][1:]
            if not source or not is_number(number) or source.get(number) or source.successor(number):
                return False
            unresolved.append(model._replace(zone=index, value=number))
        findings += unresolved
        return True

    def _learn(self, known: _Known, key: Shape, judged: Judged) -> None:
        zone, findings, rules, _identity = judged
        if rules and not rules.repeatable:
            known.unrepeatable.add(zone.tag)
        # What is found of a link depends on its number, not on the shape.
        if zone.tag == holder_tag() or not all(found.rule in LINK_RULES for found in findings):
            return
        if zone.tag in usual_lengths():
            return
        plan = self._plan_from(zone, rules) if rules else _NOTHING_LEFT
        known.plans[key] = plan if any(plan) else _NOTHING_LEFT
        self._shapes += 1

    def _plan_from(self, zone: Zone, rules: Rules) -> _Plan:
        link, tests = rules.table.link, []
        for position, subfield in enumerate(zone.subfields):
            isni = is_isni(subfield, link)
            if link and subfield.code == link.isni_code:
                tests.append((position, _isni_test(subfield.code, link, isni)))
            if not isni and (kind := rules.table.values.get(subfield.code)):
                tests.append((position, _value_test(kind)))
        segments = (
            segments_of(zone, link) if link and not link.to_records and self._checker.authorities else []
        )
        links = [
            (segment.link, finding_in(rules, "link-unresolved", position=segment.link, code=LINK_CODE))
            for segment in segments
            if segment.link is not None
        ]
        return _Plan(tests, links)


def _has_twins(keys: list[Shape], texts: list[str]) -> bool:
    if len(set(keys)) == len(keys):
        return False
    counts = Counter(keys)
    alike = [
        (key, unicodedata.normalize("NFD", text))
        for key, text in zip(keys, texts, strict=True)
        if counts[key] > 1
    ]
    return len(set(alike)) < len(alike)


def _isni_test(code: str, link: LinkRule, expected: bool) -> Test:
    return lambda value: is_isni(Subfield(code, value), link) == expected


@cache
def _value_test(kind: ValueKind) -> Test:
    def test(value: str) -> bool:
        return check(value, kind) is None

    check = VALUE_CHECKS[kind.name]
    if kind.name == "number":
        return is_number
    # Codes come back all the time; standard numbers do not.
    return test if kind.name in STANDARD_NUMBERS else lru_cache(maxsize=1024)(test)
