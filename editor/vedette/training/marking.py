"""Marks an answer: by the editor's own checks, and against the model, accepting any equivalent."""

from collections import Counter
from datetime import datetime
from typing import NamedTuple

from vedette.checks import Checker, Finding, Severity, loaded_data
from vedette.checks.links import AuthoritySource
from vedette.checks.wording import full_message
from vedette.i18n import _
from vedette.record import Record, Zone
from vedette.record.display import folded
from vedette.tables import Spec, Table
from vedette.training.exercise import Answer, Attempt, Exercise, Skill
from vedette.transfer import segments_of
from vedette.transfer.authority import heading_label, script_of

# These warnings count as mistakes in an answer, as errors do.
_ALSO_WRONG = ("link-stale", "zone-duplicate", "value-unusual", "subfield-empty")
_BEST_PARTIAL = 0.75


class Pair(NamedTuple):
    """The trainee's zone beside the model's. Either may be absent."""

    yours: Zone | None
    model: Zone | None
    right: bool


class Mark(NamedTuple):
    """The result of marking an answer: a score from 0 to 1, and the feedback to show."""

    score: float
    missed: tuple[Skill, ...]
    # What is wrong in the answer.
    remarks: list[str]
    # Why the model is what it is.
    reasons: list[str]
    pairs: list[Pair]

    def attempt(self, exercise: Exercise, answer: Answer, hints: int, exam: bool) -> Attempt:
        return Attempt(exercise, answer, self.score, self.missed, hints, exam, datetime.now().astimezone())


def mark(exercise: Exercise, answer: Answer, spec: Spec, authorities: AuthoritySource) -> Mark:
    if exercise.record is None or exercise.solution is None:
        right = answer is not None and answer == exercise.right
        return Mark(float(right), () if right else exercise.skills, [], [str(exercise.explanation)], [])
    record = answer.settled() if isinstance(answer, Record) else exercise.record
    return Marker(exercise, spec, authorities).mark(record)


class Marker:
    """Marks the answers to one exercise in which a record is edited."""

    def __init__(self, exercise: Exercise, spec: Spec, authorities: AuthoritySource) -> None:
        assert exercise.record and exercise.solution
        self._exercise, self._spec, self._authorities = exercise, spec, authorities
        self._start, self._solution = exercise.record, exercise.solution

    def mark(self, record: Record) -> Mark:
        exercise, faults = self._exercise, self.faults(record)
        pairs = self.pairs(record)
        remarks = [self._worded(fault) for fault in faults]
        kinds = self._spec.kinds.of(self._solution)
        if self._spec.kinds.of(record) != kinds:
            remarks.insert(
                0,
                _("The material must be {material}, and the record type {type}.").format(
                    material=kinds[0], type=kinds[1]
                ),
            )
        faulty = {fault.tag for fault in faults}
        remarks += [self._difference(pair) for pair in pairs if not pair.right and _tag(pair) not in faulty]
        wrong = faulty | {_tag(pair) for pair in pairs if not pair.right}
        missed = tuple(skill for skill in exercise.skills if skill.zone in wrong) or exercise.skills
        asked = {_tag(pair) for pair in self.pairs(self._start) if not pair.right}
        done = len(asked - wrong) / len(asked | wrong) if remarks and asked else 0.0
        reasons = [str(exercise.explanation), *map(self._worded, self.starting_faults())]
        if not any(reasons):
            reasons = [head_rule(self._spec.bibliographic.get(tag)) for tag in sorted(asked)]
        shown = [pair for pair in pairs if _tag(pair) in asked | wrong]
        score = min(done, _BEST_PARTIAL) if remarks else 1.0
        return Mark(score, missed if remarks else (), remarks, list(filter(None, reasons)), shown)

    def faults(self, record: Record) -> list[Finding]:
        """The findings that count as mistakes. Those that a trainer's model has too are left out."""
        checker = Checker(self._spec, self._authorities, practising=True)
        loaded = loaded_data(self._start) | loaded_data(self._solution)
        excused = {
            (found.rule, found.tag, found.code, found.severity)
            for found in checker.check(self._solution, loaded)
        }
        return [
            found
            for found in checker.check(record, loaded)
            if (found.severity == Severity.ERROR or found.rule in _ALSO_WRONG)
            and (found.rule, found.tag, found.code, found.severity) not in excused
        ]

    def starting_faults(self) -> list[Finding]:
        """The mistakes in the starting record, once it is given the material that the exercise asks for."""
        material = self._spec.kinds.material_of(self._solution)
        return self.faults(self._spec.kinds.with_material(self._start, material) if material else self._start)

    def pairs(self, record: Record) -> list[Pair]:
        """Zones that mean the same are paired first, then those that are left, by tag."""
        mine, models = (
            [zone for zone in each.zones if zone.tag != self._spec.kinds.local_tag]
            for each in (record, self._solution)
        )
        pairs, unmatched = [], []
        for model in models:
            same = next((zone for zone in mine if self._meaning(zone) == self._meaning(model)), None)
            if same:
                mine.remove(same)
                pairs.append(Pair(same, model, True))
            else:
                unmatched.append(model)
        for model in unmatched:
            near = next((zone for zone in mine if zone.tag == model.tag), None)
            if near:
                mine.remove(near)
            pairs.append(Pair(near, model, False))
        return sorted(pairs + [Pair(zone, None, False) for zone in mine], key=_tag)

    def _meaning(self, zone: Zone) -> tuple[object, ...]:
        """What is compared when marking a zone: its tag, indicators, links and typed text, normalised."""
        table, free = self._spec.bibliographic.get(zone.tag), self._exercise.free
        rule = table.link if table else None
        segments = [segment for segment in segments_of(zone, rule) if segment.number] if rule else []
        linked = {position for segment in segments for position in segment.positions}
        headings = [
            folded(found.display)
            if (found := self._authorities.get(segment.number or ""))
            else segment.number or ""
            for segment in segments
        ]
        typed = [
            (code, folded(value).replace(" ", ""))
            for position, (code, value) in enumerate(zone.subfields)
            if position not in linked and f"{zone.tag} ${code}" not in free
        ]
        indicators = zone.indicators[1:] if f"{zone.tag} ~1" in free else zone.indicators
        script = script_of(zone) if self._exercise.same_script else None
        # No table sets the order of subdivisions, nor of a linked zone's own subfields.
        return (
            zone.tag,
            indicators,
            (headings[:1], Counter(headings[1:]), script),
            Counter(typed) if rule else typed,
            zone.text,
        )

    def _difference(self, pair: Pair) -> str:
        if pair.yours is None or pair.model is None:
            text = _("A zone {tag} is missing.") if pair.model else _("This zone {tag} should not be there.")
        else:
            yours, model = self._meaning(pair.yours), self._meaning(pair.model)
            if yours[1] != model[1]:
                text = _("Zone {tag} does not have the indicators that were asked for.")
            elif yours[2] != model[2]:
                text = _(
                    "Zone {tag} is not linked to the headings that were asked for, or not in that script."
                )
            else:
                text = _("The subfields typed in zone {tag} are not those that were asked for.")
        return text.format(tag=_tag(pair))

    def _worded(self, finding: Finding) -> str:
        return f"{finding.tag or ''} · {full_message(finding, self._spec.bibliographic)}"


def _tag(pair: Pair) -> str:
    return next(zone.tag for zone in (pair.yours, pair.model) if zone)


def head_rule(table: Table | None) -> str:
    if table is None or table.link is None:
        return ""
    kinds = ", ".join(f"{tag} {heading_label(tag)}" for tag in table.link.head_from)
    return _("The head of zone {tag} is linked to: {kinds}").format(tag=table.tag, kinds=kinds)
