"""Turns a record into an exercise: a model, a starting state and a brief."""

from collections.abc import Iterator
from dataclasses import replace

from vedette.checks import Finding, FixKind
from vedette.checks.links import AuthoritySource
from vedette.errors import VedetteError
from vedette.i18n import Label, _
from vedette.record import Record
from vedette.tables import Spec
from vedette.tables.model import LINK_CODE
from vedette.training.comparison import GUIDE_TAG, Pair
from vedette.training.exercise import Exercise, Kind, Skill, Topic
from vedette.training.marking import Marker

_TOPICS = {
    FixKind.ADD_ZONE: Topic.ZONE,
    FixKind.REMOVE_ZONE: Topic.ZONE,
    FixKind.SET_INDICATOR: Topic.INDICATORS,
    FixKind.ADD_SUBFIELD: Topic.MANDATORY,
    FixKind.REMOVE_SUBFIELD: Topic.FORBIDDEN,
    FixKind.REFRESH: Topic.TRANSFER,
    FixKind.RELINK: Topic.LINK,
}


def draft_of(record: Record) -> Exercise:
    """An exercise for the trainer to complete: the record is both start and model, and the brief is empty."""
    return Exercise(Kind.CUSTOM, "", "", "", Label(), record=record.settled(), solution=record.settled())


def revised(old: Exercise, draft: Exercise, spec: Spec, authorities: AuthoritySource) -> Exercise:
    """Check a trainer's edit of an exercise, and work out which skills it now practises.

    A generated exercise keeps its kind and its skills as long as its records are unchanged.
    """
    if not str(draft.prompt).strip():
        raise VedetteError(_("Write a brief: it tells the trainee what to do."))
    same = (old.record, old.solution) == (draft.record, draft.solution)
    if draft.record is None or draft.solution is None or (same and old.kind != Kind.CUSTOM):
        return draft
    material, record_type = spec.kinds.of(draft.solution)
    exercise = replace(draft, kind=Kind.CUSTOM, material=material or "", record_type=record_type or "")
    marker = Marker(exercise, spec, authorities)
    if marker.mark(draft.record).score == 1:
        raise VedetteError(
            _("The starting state already gets full marks. Remove or spoil in it what the trainee must do.")
        )
    faults = marker.starting_faults()
    pairs = [pair for pair in marker.pairs(draft.record) if not pair.right]
    skills = [Skill(fault.tag, topic) for fault in faults if fault.tag and (topic := _topic(fault))]
    skills += [skill for pair in pairs for skill in _skills(pair)]
    tags = [skill.zone for skill in skills] + [
        zone.tag for pair in pairs for zone in (pair.yours, pair.model) if zone
    ]
    zone = next(iter(tags), GUIDE_TAG)
    element = next((fault.element for fault in faults if fault.tag == zone and fault.element), "zone")
    return replace(exercise, zone=zone, element=element, skills=tuple(dict.fromkeys(skills)))


def _topic(fault: Finding) -> Topic | None:
    if "repeat" in fault.rule or "duplicate" in fault.rule:
        return Topic.REPETITION
    if fault.fix:
        return _TOPICS[fault.fix.kind]
    return Topic.LINK if fault.rule.startswith("link") else None


def _skills(pair: Pair) -> Iterator[Skill]:
    start, model = pair.yours, pair.model
    if start and model:
        if start.indicators != model.indicators:
            yield Skill(model.tag, Topic.INDICATORS)
        if start.values(LINK_CODE) != model.values(LINK_CODE):
            yield Skill(model.tag, Topic.LINK)
    elif zone := model or start:
        yield Skill(zone.tag, Topic.LINK if model and model.values(LINK_CODE) else Topic.ZONE)
