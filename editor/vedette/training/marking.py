"""Marks an answer: by the editor's own checks, and against the model or any variant that is as right."""

from collections import Counter
from datetime import datetime
from typing import NamedTuple

from vedette.checks import Checker, Finding, Severity, loaded_data
from vedette.checks.links import AuthoritySource
from vedette.checks.wording import full_message
from vedette.i18n import _
from vedette.record import GUIDE_TAG, Record
from vedette.tables import Spec
from vedette.tables.model import LINK_CODE
from vedette.training.comparison import Comparison, Pair, Point, Verdict
from vedette.training.exercise import Answer, Attempt, Exercise, Kind, Skill

# These warnings count as mistakes in an answer, as errors do.
_ALSO_WRONG = ("link-stale", "zone-duplicate", "value-unusual", "subfield-empty")
# In these, each zone is a task of its own: a mistake in one does not spoil the skills of another.
_ZONE_BY_ZONE = (Kind.REPAIR, Kind.CASE, Kind.CUSTOM)


class Mark(NamedTuple):
    """The result of marking an answer: a score from 0 to 1, and the feedback to show."""

    score: float
    missed: tuple[Skill, ...]
    # What the exercise asked for, and whatever else is wrong.
    points: list[Point]
    # Why the model is what it is.
    reasons: list[str]
    pairs: list[Pair]

    @property
    def mistakes(self) -> list[Point]:
        return [point for point in self.points if not point.right]

    def attempt(self, exercise: Exercise, answer: Answer, hints: int, exam: bool, tries: int = 1) -> Attempt:
        now = datetime.now().astimezone()
        return Attempt(exercise, answer, self.score, self.missed, hints, exam, now, tries)


def mark(exercise: Exercise, answer: Answer, spec: Spec, authorities: AuthoritySource) -> Mark:
    """A sealed exercise scores nothing: only the trainer's copy can mark it."""
    if exercise.is_sealed:
        return Mark(0, (), [], [], [])
    if exercise.record is None or exercise.solution is None:
        return _choice_mark(exercise, answer)
    record = answer.settled() if isinstance(answer, Record) else exercise.record
    return Marker(exercise, spec, authorities).mark(record)


def _choice_mark(exercise: Exercise, answer: Answer) -> Mark:
    reasons = [str(exercise.explanation)] if exercise.explanation else []
    if answer is not None and answer == exercise.right:
        return Mark(1, (), [], reasons, [])
    objections = exercise.objections[answer : answer + 1] if isinstance(answer, int) else ()
    points = [Point("", exercise.element, Verdict.WRONG, str(each)) for each in objections if each]
    return Mark(0, exercise.skills, points, reasons, [])


class Marker:
    """Marks the answers to one exercise in which a record is edited.

    The score is the share of elements put right, among those that were wrong at the start or are wrong now.
    """

    def __init__(self, exercise: Exercise, spec: Spec, authorities: AuthoritySource) -> None:
        assert exercise.record and exercise.solution
        self._exercise, self._spec = exercise, spec
        self._start, self._solution = exercise.record.settled(), exercise.solution
        self._tables = spec.tables_for(self._solution)
        self._comparison = Comparison(exercise, spec, authorities)
        self._checker = Checker(spec, authorities, practising=True)
        self._loaded = loaded_data(self._start) | loaded_data(self._solution)
        self._excused = set(map(_sort_of, self._checker.check(self._solution, self._loaded)))

    def mark(self, record: Record) -> Mark:
        solution = self._nearest_model(record)
        pairs, before = self.pairs(record, solution), self.pairs(self._start, solution)
        points, at_start = self._points(record, pairs), self._points(self._start, before)
        asked, wrong = (Counter(each.key for each in side if not each.right) for side in (at_start, points))
        score = (asked - wrong).total() / (asked | wrong).total() if wrong else 1.0
        tags = {point.tag for point in points if not point.right}
        skills = self._exercise.skills
        apart = self._exercise.kind in _ZONE_BY_ZONE and GUIDE_TAG not in tags
        missed = tuple(skill for skill in skills if apart and skill.zone in tags) or skills
        shown = tags | {point.tag for point in at_start if not point.right}
        told = [each for each in points if each.text and (each.key in asked or not each.right)]
        sound = {each.key for each in at_start if each.right}
        return Mark(
            score,
            missed if wrong else (),
            [self._explained(each, each.key in sound) for each in told],
            self._reasons(),
            [pair for pair in pairs if pair.tag in shown],
        )

    def pairs(self, record: Record, solution: Record | None = None) -> list[Pair]:
        return self._comparison.pairs(record, solution or self._solution)

    def faults(self, record: Record) -> list[Finding]:
        """The findings that count as mistakes, under the model's material. The model's own are left out."""
        return [
            found
            for found in self._checker.check(self._of_right_material(record), self._loaded)
            if (found.severity == Severity.ERROR or found.rule in _ALSO_WRONG)
            and _sort_of(found) not in self._excused
        ]

    def starting_faults(self) -> list[Finding]:
        return self.faults(self._start)

    def _of_right_material(self, record: Record) -> Record:
        kinds = self._spec.kinds
        material = None if record.is_authority else kinds.material_of(self._solution)
        return kinds.with_material(record, material) if material else record

    def _nearest_model(self, record: Record) -> Record:
        """The model, with each variant that brings it nearer to the answer."""

        def distance(solution: Record) -> tuple[int, int]:
            pairs = self.pairs(record, solution)
            points = [point for pair in pairs for point in pair.points]
            # An extra zone is one remark, but all of it is wrong.
            strays = sum(len(pair.yours.subfields) for pair in pairs if pair.yours and not pair.model)
            return sum(not each.right for each in points) + strays, -sum(each.right for each in points)

        solution = self._solution
        for _variant in self._exercise.variants:
            others = filter(None, (variant.applied(solution) for variant in self._exercise.variants))
            nearest = min([solution, *others], key=distance)
            if nearest is solution:
                break
            solution = nearest
        return solution

    def _points(self, record: Record, pairs: list[Pair]) -> list[Point]:
        """A finding gives its rule to the point that it is about, or else makes a point of its own."""
        points = [*self._kind_points(record), *(point for pair in pairs for point in pair.points)]
        zones = self._of_right_material(record).zones
        # What a zone under the wrong tag lacks would only send the trainee further the wrong way.
        misplaced = [pair.yours for pair in pairs if pair.yours and pair.yours.tag != pair.tag]
        for found in self.faults(record):
            zone, words = None if found.zone is None else zones[found.zone], full_message(found, self._tables)
            about = [
                rank
                for rank, point in enumerate(points)
                if not point.right and point.zone == zone and _is_about(found, point)
            ]
            if about:
                points[about[0]] = points[about[0]]._replace(reason=words, by_rule=True)
            elif zone not in misplaced:
                element = found.element or "zone"
                points.append(Point(found.tag or "", element, Verdict.WRONG, words, key=_sort_of(found)))
        return points

    def _kind_points(self, record: Record) -> list[Point]:
        kinds = self._spec.kinds
        texts = (
            (_("The material is right: {kind}."), _("The material should not be {kind}."), kinds.materials),
            (
                _("The record type is right: {kind}."),
                _("The record type should not be {kind}."),
                kinds.record_types,
            ),
        )
        points = []
        for axis, (mine, wanted) in enumerate(zip(kinds.of(record), kinds.of(self._solution), strict=True)):
            right, wrong, known = texts[axis]
            said, meant = (
                f"{code} ({known[code].label})" if code else _("left empty") for code in (mine, wanted)
            )
            verdict, text = (Verdict.RIGHT, right) if mine == wanted else (Verdict.WRONG, wrong)
            points.append(Point(GUIDE_TAG, "zone", verdict, text.format(kind=said), wanted=meant, key=axis))
        return points

    def _explained(self, point: Point, was_sound: bool) -> Point:
        """The reason written for the very place comes first, then a table's rule.

        What is written for a whole zone explains its choice and its head, and no smaller mistake.
        """
        if point.right:
            return point
        written = {place: str(text) for place, text in self._exercise.reasons}
        reason = written.get(f"{point.tag} {point.element}")
        if was_sound and not (reason or point.by_rule):
            reason = _("It was sound at the start, and had to stay as it was.")
        if (
            not (reason or point.by_rule)
            and point.element in ("zone", point.head)
            and point.verdict is not Verdict.EXTRA
        ):
            reason = written.get(f"{point.tag} {point.head}") or written.get(point.tag)
        return point._replace(reason=reason) if reason else point

    def _reasons(self) -> list[str]:
        reasons = [str(self._exercise.explanation)]
        reasons += [f"{place.split()[0]} · {text}" for place, text in self._exercise.reasons if place.strip()]
        reasons += [
            _("{tag}, at the start · {fault}").format(
                tag=each.tag or GUIDE_TAG, fault=full_message(each, self._tables)
            )
            for each in self.starting_faults()
        ]
        return list(dict.fromkeys(filter(None, reasons)))


def _sort_of(found: Finding) -> tuple[object, ...]:
    return found.rule, found.tag, found.code, found.severity


def _is_about(found: Finding, point: Point) -> bool:
    if found.zone is None:
        return point.tag == found.tag and point.element == "zone"
    if found.indicator:
        return point.element == f"~{found.indicator}"
    if found.code is None:
        return point.element == "zone"
    is_link = point.element.isdigit() and found.rule != "link-stale"
    return point.element == f"${found.code}" or (is_link and found.code == LINK_CODE)
