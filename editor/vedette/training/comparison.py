"""Compares an answer with a model, element by element, and words each difference."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from vedette.checks.links import AuthoritySource
from vedette.i18n import _
from vedette.record import Record, Subfield, Zone
from vedette.record.display import folded, shown
from vedette.tables import Spec, Table
from vedette.tables.model import ENTRY_CODE, LINK_CODE
from vedette.training.exercise import Exercise
from vedette.training.workshop import content
from vedette.transfer import segments_of
from vedette.transfer.authority import heading_label, script_of
from vedette.transfer.display import heading_text

_STANDARD_NUMBERS = ("isbn", "issn", "ismn", "ean")


class Verdict(Enum):
    """How one element of an answer compares with the model."""

    RIGHT = auto()
    WRONG = auto()
    MISSING = auto()
    EXTRA = auto()


class Point(NamedTuple):
    """One element of an answer, judged: a zone, a head, a subdivision, an indicator or a subfield."""

    tag: str
    # `zone`, `~1`, `$n`, or an authority's number.
    element: str
    verdict: Verdict
    # What is right or wrong. It does not give the answer away, so that a second try is worth making.
    text: str
    # The rule or the reason for this very mistake.
    reason: str = ""
    # What the model holds there.
    wanted: str = ""
    # Tells this element from the others of its name, in any answer to the exercise.
    key: object = None
    # The trainee's zone.
    zone: Zone | None = None
    # The head's number in the model's zone.
    head: str = ""
    # The reason is a finding of the editor's checks.
    by_rule: bool = False

    @property
    def right(self) -> bool:
        return self.verdict is Verdict.RIGHT


class Pair(NamedTuple):
    """The trainee's zone beside the model's. Either may be absent."""

    yours: Zone | None
    model: Zone | None
    points: tuple[Point, ...]

    @property
    def right(self) -> bool:
        return all(point.right for point in self.points)

    @property
    def tag(self) -> str:
        return next(zone.tag for zone in (self.model, self.yours) if zone)


class _Term(NamedTuple):
    """The head or a subdivision of a linked zone. With no number, it was typed."""

    kind: str
    number: str
    text: str

    def same(self, other: "_Term") -> bool:
        # A trainer's authority and a practice one may have the same heading.
        alike = bool(self.number) == bool(other.number) and folded(self.text) == folded(other.text)
        return alike and (bool(self.text) or self.number == other.number)


class Comparison:
    """Pairs the zones of answers with those of a model, and judges their elements."""

    def __init__(self, exercise: Exercise, spec: Spec, authorities: AuthoritySource) -> None:
        assert exercise.solution
        self._exercise, self._authorities = exercise, authorities
        self._tables = spec.tables_for(exercise.solution)
        self._unmarked = {spec.kinds.local_tag, *exercise.free}
        self._known: dict[tuple[Zone | None, Zone | None], Pair] = {}

    def pairs(self, record: Record, solution: Record) -> list[Pair]:
        """The zones that are most alike are paired first."""
        mine, models = (
            [zone for zone in each.zones if zone.tag not in self._unmarked] for each in (record, solution)
        )
        possible = [
            self._pair(yours, model)
            for model in models
            for yours in mine
            if yours.tag == model.tag or self._misplaced(yours, model)
        ]
        pairs = []
        for pair in sorted(possible, key=_likeness, reverse=True):
            if pair.yours in mine and pair.model in models:
                mine.remove(pair.yours)
                models.remove(pair.model)
                pairs.append(pair)
        pairs += [self._pair(None, model) for model in models] + [self._pair(zone, None) for zone in mine]
        return sorted(pairs, key=lambda pair: pair.tag)

    def _misplaced(self, yours: Zone, model: Zone) -> bool:
        """Whether the trainee's zone holds what the model has under another tag."""
        link = model.first(LINK_CODE)
        if link or yours.first(LINK_CODE):
            return link == yours.first(LINK_CODE)
        entry = folded(model.first(ENTRY_CODE) or "")
        return bool(entry) and entry == folded(yours.first(ENTRY_CODE) or "")

    def _pair(self, yours: Zone | None, model: Zone | None) -> Pair:
        if (yours, model) not in self._known:
            head = (model.first(LINK_CODE) or "") if model else ""
            points = (
                point._replace(key=(model or point.tag, point.element, point.key), zone=yours, head=head)
                for point in self._points(yours, model)
            )
            self._known[yours, model] = Pair(yours, model, tuple(points))
        return self._known[yours, model]

    def _points(self, yours: Zone | None, model: Zone | None) -> Iterator[Point]:
        if model is None:
            assert yours
            text = _("Zone {zone} should not be there: “{text}”.")
            text = text.format(zone=self._name(yours.tag), text=self._summary(yours))
            reason = _("Nothing in the brief calls for it.")
            yield Point(yours.tag, "zone", Verdict.EXTRA, text, reason, key=self._summary(yours))
            return
        yield self._zone_point(yours, model)
        for point in self._element_points(yours or Zone(model.tag), model):
            # The elements of a missing zone count, but one remark says it all.
            yield point if yours else point._replace(text="")

    def _zone_point(self, yours: Zone | None, model: Zone) -> Point:
        tag, name, table = model.tag, self._name(model.tag), self._tables.get(model.tag)
        if yours and yours.tag == tag:
            return Point(tag, "zone", Verdict.RIGHT, _("Zone {zone} is the right one.").format(zone=name))
        reason = str(table.help) if table else ""
        if yours is None:
            text = _("A zone {zone} is missing.").format(zone=name)
            return Point(tag, "zone", Verdict.MISSING, text, reason, self._summary(model))
        text = _("“{text}” does not belong in zone {zone}.")
        text = text.format(text=self._summary(yours), zone=self._name(yours.tag))
        return Point(tag, "zone", Verdict.WRONG, text, reason, name)

    def _element_points(self, yours: Zone, model: Zone) -> Iterator[Point]:
        if model.is_control or yours.is_control:
            if (yours.text or "").rstrip() != (model.text or "").rstrip():
                text = _("The coded data is not that of the model.")
                yield Point(model.tag, "text", Verdict.WRONG, text, wanted=model.text or "")
            return
        yield from self._link_points(yours, model)
        yield from self._indicator_points(yours, model)
        yield from self._subfield_points(yours, model)

    def _link_points(self, yours: Zone, model: Zone) -> Iterator[Point]:
        mine, wanted, tag = self._terms(yours), self._terms(model), model.tag
        if not wanted:
            return
        if mine and mine[0].number and _words(mine) == _words(wanted):
            # One authority may hold a whole chain, such as `Ports -- 1900-1945`.
            mine = wanted
        yield self._head_point(tag, mine[0] if mine else None, wanted[0])
        if self._exercise.same_script and mine and script_of(yours) != script_of(model):
            reason = _("This authority has parallel forms: F4 goes from one script to the next.")
            text = _("The name is not in the script that was asked for.")
            yield Point(tag, "script", Verdict.WRONG, text, reason, self._summary(model))
        yield from self._subdivision_points(tag, mine[1:], wanted[1:])

    def _head_point(self, tag: str, mine: _Term | None, wanted: _Term) -> Point:
        element, table = wanted.number or f"${LINK_CODE}", self._tables.get(tag)
        if mine and mine.same(wanted):
            return Point(
                tag, element, Verdict.RIGHT, _("The heading “{text}” is right.").format(text=mine.text)
            )
        if mine is None or not (mine.number or mine.text):
            return Point(
                tag, element, Verdict.MISSING, _("The heading is missing."), head_rule(table), wanted.text
            )
        found = self._authorities.heading(mine.number)
        if not mine.number:
            text = _("“{text}” is typed, not linked.")
            reason = _("A heading comes from an authority: search for it with F3.")
        elif found and table and table.link and found.tag not in table.link.head_from:
            text, reason = _("“{text}” cannot be the head of this zone."), head_rule(table)
        else:
            text, reason = _("“{text}” is not the heading that was asked for."), self._why_not(mine, wanted)
        return Point(tag, element, Verdict.WRONG, text.format(text=mine.text), reason, wanted.text)

    def _why_not(self, mine: _Term, wanted: _Term) -> str:
        words, others = (set(folded(term.text).split()) for term in (mine, wanted))
        if words < others:
            return _("It is too broad: a more precise authority exists.")
        if others < words:
            return _("It is too narrow: it says more than the brief does.")
        return _("It names something else. Read the brief again, and each hit to its end.")

    def _subdivision_points(self, tag: str, mine: list[_Term], wanted: list[_Term]) -> Iterator[Point]:
        """No BnF page at hand sets their order, so any will do."""
        optional = content("exercises")["optional"]
        if any(term.kind == optional["beside"] for term in wanted):
            mine, wanted = (
                [term for term in terms if term.text not in optional["subdivisions"]]
                for terms in (mine, wanted)
            )
        extra, lacking = list(mine), []
        for term in wanted:
            if same := next((other for other in extra if other.same(term)), None):
                extra.remove(same)
                text = _("The subdivision “{text}” is right.").format(text=term.text)
                yield Point(tag, term.number, Verdict.RIGHT, text)
            else:
                lacking.append(term)
        for term in lacking:
            kind = self._kind_name(tag, term.kind)
            if other := next((other for other in extra if other.kind == term.kind), None):
                extra.remove(other)
                text = _("“{text}” is not the subdivision that was asked for ({kind}).")
                text = text.format(text=other.text, kind=kind)
                yield Point(tag, term.number, Verdict.WRONG, text, self._why_not(other, term), term.text)
            else:
                text = _("A subdivision is missing ({kind}).").format(kind=kind)
                reason = _("The document is narrower than your heading: each limit takes a subdivision.")
                yield Point(tag, term.number, Verdict.MISSING, text, reason, term.text)
        for term in extra:
            text = _("The subdivision “{text}” is one too many.").format(text=term.text)
            yield Point(tag, term.number, Verdict.EXTRA, text, _("Nothing in the brief calls for it."))

    def _indicator_points(self, yours: Zone, model: Zone) -> Iterator[Point]:
        table = self._tables.get(model.tag)
        # The second indicator of a zone that is linked to an authority comes from that authority.
        for number in (1,) if table and table.link and not table.link.to_records else (1, 2):
            element = f"~{number}"
            mine, wanted = (zone.indicators.ljust(2)[number - 1].replace(" ", "#") for zone in (yours, model))
            # Leaving a blank as it is earns nothing.
            if f"{model.tag} {element}" in self._unmarked or mine == wanted == "#":
                continue
            said, meant = (self._label(model.tag, f"{element}={value}", value) for value in (mine, wanted))
            if mine == wanted:
                text = _("Indicator {number} is right: {value}.").format(number=number, value=said)
                yield Point(model.tag, element, Verdict.RIGHT, text)
            else:
                text = _("Indicator {number} should not be {value}.").format(number=number, value=said)
                reason = _("What the brief describes is {value}.").format(value=meant)
                yield Point(model.tag, element, Verdict.WRONG, text, reason, meant)

    def _subfield_points(self, yours: Zone, model: Zone) -> Iterator[Point]:
        tag = model.tag
        mine, wanted = self._typed(yours, tag), self._typed(model, tag)
        extra, lacking = list(mine), []
        for subfield in wanted:
            meaning = self._meaning(tag, subfield)
            if same := next((each for each in extra if self._meaning(tag, each) == meaning), None):
                extra.remove(same)
                text = _("{subfield} is right: “{text}”.")
                text = text.format(subfield=self._code_name(tag, same.code), text=same.value)
                yield Point(tag, f"${same.code}", Verdict.RIGHT, text, key=subfield)
            else:
                lacking.append(subfield)
        in_place = not (extra or lacking)
        unmarked = [each for each in yours.subfields if f"{tag} ${each.code}" in self._unmarked]
        for subfield in lacking:
            yield self._lacking_point(tag, subfield, extra, unmarked)
        for subfield in extra:
            text = _("{subfield} is one too many: “{text}”.")
            text = text.format(subfield=self._code_name(tag, subfield.code), text=subfield.value)
            reason = _("Nothing in the brief calls for it.")
            yield Point(tag, f"${subfield.code}", Verdict.EXTRA, text, reason, key="extra")
        codes = [each.code for each in wanted]
        if in_place and not self._terms(model) and codes != [each.code for each in mine]:
            order = " ".join(f"${code}" for code in codes)
            reason = _("They are shown to readers in the order in which they stand.")
            yield Point(tag, "order", Verdict.WRONG, _("The subfields are out of order."), reason, order)

    def _lacking_point(
        self, tag: str, wanted: Subfield, extra: list[Subfield], unmarked: list[Subfield]
    ) -> Point:
        """Takes out of `extra` the trainee's subfield that stands for the wanted one, if any does."""
        name = self._code_name(tag, wanted.code)
        moved = [each for each in extra + unmarked if _tokens(each.value) == _tokens(wanted.value)]
        other = next(iter(moved + [each for each in extra if each.code == wanted.code]), None)
        if other is None:
            text = _("{subfield} is missing.").format(subfield=name)
            reason = _("The brief or the document gives it.")
        elif moved:
            text = _("“{text}” does not belong in {subfield}.")
            text = text.format(text=other.value, subfield=self._code_name(tag, other.code))
            reason = _("Its place is {subfield}.").format(subfield=name)
        elif set(_tokens(other.value)) < set(_tokens(wanted.value)):
            text = _("{subfield} is incomplete: “{text}”.").format(subfield=name, text=other.value)
            reason = _("The brief or the document gives more.")
        else:
            text = _("{subfield} should not read “{text}”.").format(subfield=name, text=other.value)
            reason = _("The brief or the document says something else. Case and punctuation do not count.")
        if other in extra:
            extra.remove(other)
        verdict, value = Verdict.WRONG if other else Verdict.MISSING, f"${wanted.code} {wanted.value}"
        return Point(tag, f"${wanted.code}", verdict, text, reason, value, wanted)

    def _terms(self, zone: Zone) -> list[_Term]:
        table = self._tables.get(zone.tag)
        if table is None or table.link is None or not zone.subfields:
            return []
        terms = []
        for segment in segments_of(zone, table.link):
            number = segment.number or ""
            found = self._authorities.heading(number) if number else None
            held = [zone.subfields[at] for at in segment.positions if at != segment.link]
            held = [each._replace(code=ENTRY_CODE) if each.code == segment.kind else each for each in held]
            text = found.display if found else heading_text(held, None)
            terms.append(_Term(segment.kind, number, text))
        return terms

    def _typed(self, zone: Zone, tag: str) -> list[Subfield]:
        """The subfields that no link gave, and that are marked."""
        table = self._tables.get(zone.tag)
        return [
            each
            for each in zone.subfields
            if not (table and table.link and each.code not in table.link.own)
            and f"{tag} ${each.code}" not in self._unmarked
        ]

    def _meaning(self, tag: str, subfield: Subfield) -> tuple[str, ...]:
        table, tokens = self._tables.get(tag), _tokens(subfield.value)
        kind = table.values.get(subfield.code) if table else None
        return (subfield.code, *(["".join(tokens)] if kind and kind.name in _STANDARD_NUMBERS else tokens))

    def _summary(self, zone: Zone) -> str:
        terms = " -- ".join(term.text for term in self._terms(zone))
        return terms or zone.text or " ".join(shown(each.value) for each in zone.subfields)[:80]

    def _label(self, tag: str, element: str, name: str) -> str:
        table = self._tables.get(tag)
        row = table.by_element.get(element) if table else None
        return f"{name} ({row.label})" if row and row.label else name

    def _name(self, tag: str) -> str:
        return self._label(tag, "zone", tag)

    def _code_name(self, tag: str, code: str) -> str:
        return self._label(tag, f"${code}", f"${code}")

    def _kind_name(self, tag: str, kind: str) -> str:
        table = self._tables.get(tag)
        return (
            f"${kind}, {heading_label(table.link.subdivisions.get(kind))}" if table and table.link else kind
        )


def head_rule(table: Table | None) -> str:
    if table is None or table.link is None:
        return ""
    kinds = ", ".join(f"{tag} {heading_label(tag)}" for tag in table.link.head_from)
    return _("The head of zone {tag} is linked to: {kinds}").format(tag=table.tag, kinds=kinds)


def _likeness(pair: Pair) -> tuple[bool, int, int]:
    head = any(point.right and point.element == point.head for point in pair.points)
    right = sum(point.right for point in pair.points)
    return pair.right, right + 2 * head, right - len(pair.points)


def _words(terms: list[_Term]) -> list[str]:
    head, *others = (folded(part) for term in terms for part in term.text.split(" -- "))
    return [head, *sorted(others), *(term.number for term in terms if not term.text)]


def _tokens(value: str) -> list[str]:
    """A value's words and numbers, without case, accents or punctuation, and with `fol.` read as `f.`."""
    same = content("exercises")["same"]
    # Blanks inside a large number, and the `à` of a range, say nothing.
    text = re.sub(r"(?<=\d)\s(?=\d{3}\b)", "", value)
    text = re.sub(r"(?<=\d) à (?=\d)", "-", text)
    return [same.get(token, token) for token in re.findall(r"\d+|[^\W\d]+", folded(text))]
