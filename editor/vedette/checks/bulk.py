"""Checks records without decoding most zones, which have a shape already seen.

No rule is written here. `Checker` judges the first zone of each shape, and what it finds from the shape alone
holds for the others. Their values and their links then go through the very functions that it uses, except a
link that has its authority's text to the letter, when one of the same shape and nature was found faultless.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from itertools import compress, count, repeat
from operator import is_not, itemgetter, methodcaller
from typing import NamedTuple

from vedette.authorities.prefetch import Digest
from vedette.checks.checker import Checker, Context, missing_zones
from vedette.checks.completeness import control_length, usual_lengths
from vedette.checks.findings import Finding
from vedette.checks.links import LINK_RULES, link_faults, link_finding
from vedette.checks.record_findings import Judged
from vedette.checks.report import RecordFacts
from vedette.checks.unfinished import holder_tag
from vedette.checks.values import STANDARD_NUMBERS, VALUE_CHECKS
from vedette.formats.iso2709 import Undecoded
from vedette.record import Zone
from vedette.record.numbers import NUMBER_PATTERN, PRACTICE_PREFIX
from vedette.tables import Rules, Status
from vedette.tables.model import LINK_CODE, ValueKind
from vedette.transfer import Segment, segments_of
from vedette.transfer.linking import NOT_TEXT, is_isni, isni_prefix

# The findings that any zone of the same shape has too. Any other keeps a shape from being trusted.
_OF_THE_SHAPE = frozenset(
    (
        *("zone-forbidden", "zone-not-for-record-type", "zone-load-only", "material-not-covered"),
        *("indicator-invalid", "indicator-forbidden"),
        *("subfield-missing", "subfield-forbidden", "subfield-undefined", "subfield-load-only"),
    )
)
_MOST_SHAPES = 20_000  # so that memory stays flat, whatever the file
# The code of each subfield that is not blank.
_CODES = re.compile("\x1f([^\x1f]) *+\\S").findall
_NUMBERS = re.compile(f"\x1f{LINK_CODE}({NUMBER_PATTERN})").findall
# The indicators, and the mark that must follow them.
_START = itemgetter(slice(3))
_NUMBER = ValueKind("number")
_UNREAD = Zone("")
_new = tuple.__new__
# Is given a subfield's code followed by its value, and says whether the plan holds for it.
Test = Callable[[str], object]
# A zone's tag, start and codes.
Shape = tuple[str, str, str]


class _Link(NamedTuple):
    """A head or a subdivision in a shape."""

    segment: Segment
    # The ranks of the parts that hold its number, and its text.
    number: int
    text: list[int]
    # The natures of authority in which a link of this shape was found faultless, its text being the same.
    sound: set[tuple[str, ...]]


class _Plan(NamedTuple):
    """What is known of every zone of one shape, and what is left to look at."""

    findings: list[Finding]
    # Each with the rank of its part in the zone's text, where the indicators come first.
    tests: list[tuple[int, Test]]
    links: list[_Link]
    rules: Rules | None = None


_NOTHING_LEFT = _Plan([], [], [])


class _Known(NamedTuple):
    """What has been learnt for one material and record type."""

    plans: dict[Shape, _Plan]
    unrepeatable: set[str]


class _Setting(NamedTuple):
    """What is known of a record before its zones are read."""

    context: Context
    known: _Known
    findings: list[Finding]


def numbers_in(records: Iterable[Undecoded]) -> list[str]:
    """The numbers that these records link to."""
    return _NUMBERS("".join(record.body for record in records))


class BulkChecker:
    """Checks undecoded records quickly, by remembering what `Checker` has said of each shape of zone."""

    def __init__(self, checker: Checker, digest: Callable[[str], Digest | None]) -> None:
        """`digest` knows the same authorities as the checker."""
        self._checker, self._digest = checker, digest
        self._known: dict[Context, _Known] = {}
        self._sound: dict[tuple[str, ...], set[tuple[str, ...]]] = {}
        self._settings: dict[tuple[object, ...], _Setting] = {}
        self._shapes = 0

    def check(self, raw: Undecoded) -> tuple[RecordFacts, list[Finding]] | None:
        """What `Checker` finds in a loaded record. None for a record that needs `Checker` itself."""
        _guide, tags, texts, body, _attributes = raw
        # Each end of a zone is made to look like a subfield, so that it stays among the codes.
        codes = "".join(_CODES(body.replace("\x1e", "\x1f\x1e.")))
        if len(codes) != body.count("\x1f") + len(tags):
            return None
        if self._shapes > _MOST_SHAPES:
            self._known, self._sound, self._settings, self._shapes = {}, {}, {}, 0
        identifier = texts[tags.index("001")] if "001" in tags else ""
        if (setting := self._setting(raw, identifier)) is None:
            return None
        context, known, findings = setting.context, setting.known, setting.findings.copy()
        shapes = list(zip(tags, map(_START, texts), codes.split("\x1e"), strict=False))
        present = set(tags)
        if len(present) < len(tags) and _has_twins(shapes, texts):
            return None
        plans = list(map(known.plans.get, shapes))
        for index in compress(count(), map(is_not, plans, repeat(_NOTHING_LEFT))):
            plan = plans[index]
            if plan and self._follow(plan, raw, index, context, findings):
                continue
            if (zone := raw.zone(index)) is None:
                return None
            judged = self._checker.judge_zone(zone, context)
            findings += [finding.in_zone(index) for finding in judged.findings]
            if plan is None:
                self._learn(known, shapes[index], judged, context)
        single = known.unrepeatable & present
        if len(present) < len(tags) and sum(map(tags.count, single)) > len(single):
            return None
        return _new(RecordFacts, (identifier, tags, context.tables)), findings + missing_zones(
            context, present
        )

    def _setting(self, raw: Undecoded, identifier: str) -> _Setting | None:
        """Which rules apply. It is asked once for all the records that start alike."""
        guide, tags, texts, _body, attributes = raw
        local_tag = self._checker.spec.kinds.local_tag
        local = texts[tags.index(local_tag)] if local_tag in tags else None
        named = attributes and tuple(pair for pair in attributes if pair[0] != "id")
        # The rest of a Guide is lengths, and the rest of a number matters only in a practice record.
        number = identifier if identifier[5:6] == PRACTICE_PREFIX else bool(tags)
        start = (guide[5:12], guide[17:], named, local, number)
        if start not in self._settings:
            context, findings = self._checker.context_of(raw.record([]))
            # A finding may quote the Guide, lengths and all.
            if context is None or any(found.value for found in findings):
                return None
            self._settings[start] = _Setting(
                context, self._known.setdefault(context, _Known({}, set())), findings
            )
            self._shapes += 1
        return self._settings[start]

    def _follow(
        self, plan: _Plan, raw: Undecoded, index: int, context: Context, findings: list[Finding]
    ) -> bool:
        """False, with nothing added, if the zone has to be judged after all."""
        known, tests, links, rules = plan
        # A plan without rules is for a zone whose text is not made of subfields, or is not read.
        parts = raw.texts[index].split("\x1f") if rules else [raw.texts[index]]
        for rank, test in tests:
            if not test(parts[rank]):
                return False
        if known:
            findings += [finding.in_zone(index) for finding in known]
        if not (links and rules and (source := self._checker.authorities)):
            return True
        for segment, rank, text, sound in links:
            number = parts[rank][1:]
            digest = self._digest(number)
            same = digest and digest.text == [parts[at][1:] for at in text]
            if digest and same and digest.nature in sound:
                continue
            zone = (source.get(number) and raw.zone(index)) or _UNREAD
            faults = link_faults(zone, rules, segment, number, source, context.practising)
            for fault in faults:
                findings.append(link_finding(rules, segment, number, fault, index))
            if digest and same and not faults and not digest.has_parallel_forms:
                sound.add(digest.nature)
        return True

    def _learn(self, known: _Known, shape: Shape, judged: Judged, context: Context) -> None:
        zone, _findings, rules, _identity = judged
        if rules and not rules.repeatable:
            known.unrepeatable.add(zone.tag)
        if zone.tag != holder_tag() and (plan := self._plan_from(judged, context)):
            known.plans[shape] = plan if any(plan[:3]) else _NOTHING_LEFT
            self._shapes += 1

    def _plan_from(self, judged: Judged, context: Context) -> _Plan | None:
        zone, findings, rules, _identity = judged
        findings = [found for found in findings if found.rule not in LINK_RULES]
        if any(found.rule not in _OF_THE_SHAPE for found in findings):
            return None
        if rules is None or rules.zone_status == Status.FORBIDDEN:
            return _Plan(findings, [], [])
        if zone.text is not None:
            measured = context.is_bibliographic and zone.tag in usual_lengths()
            return _Plan(findings, [(0, _length_test(zone.tag))] if measured else [], [])
        link, tests = rules.table.link, []
        if link and link.to_records and self._checker.records:
            return None
        for rank, subfield in enumerate(zone.subfields, 1):
            isni = is_isni(subfield, link)
            if link and subfield.code == link.isni_code:
                tests.append((rank, _isni_test(subfield.code, isni)))
            if not isni and (kind := rules.table.values.get(subfield.code)):
                tests.append((rank, _value_test(kind)))
        segments = segments_of(zone, link) if link and not link.to_records else []
        links = [
            _Link(
                segment,
                segment.link + 1,
                [at + 1 for at in segment.positions if zone.subfields[at].code not in NOT_TEXT],
                self._sound.setdefault(
                    (zone.tag, segment.kind, *(zone.subfields[at].code for at in segment.positions)), set()
                ),
            )
            for segment in segments
            if segment.link is not None
        ]
        tests += [(one.number, _value_test(_NUMBER)) for one in links]
        return _Plan(findings, list(dict.fromkeys(tests)), links, rules)


def _has_twins(shapes: list[Shape], texts: list[str]) -> bool:
    """Whether two zones may be the same. Only those that share a shape need to be normalised."""
    last = dict(zip(shapes, count()))
    if len(last) == len(shapes):
        return False
    earlier = set(range(len(shapes))).difference(last.values())
    alike = earlier.union([last[shapes[at]] for at in earlier])
    return len({(shapes[at], unicodedata.normalize("NFD", texts[at])) for at in alike}) < len(alike)


def _isni_test(code: str, expected: bool) -> Test:
    start = code + isni_prefix()
    return methodcaller("startswith", start) if expected else lambda part: not part.startswith(start)


def _length_test(tag: str) -> Test:
    return lambda text: not control_length(tag, text)


@cache
def _value_test(kind: ValueKind) -> Test:
    check = VALUE_CHECKS[kind.name]
    if kind == _NUMBER:
        return re.compile(f".{NUMBER_PATTERN}").fullmatch

    def test(part: str) -> bool:
        return check(part[1:], kind) is None

    # Codes come back all the time; standard numbers do not.
    return test if kind.name in STANDARD_NUMBERS else lru_cache(maxsize=1024)(test)
