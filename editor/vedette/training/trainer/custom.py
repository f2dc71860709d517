"""A trainer's own exercises: from a record, on an authority, or a question."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from vedette.authorities import AuthoritySources
from vedette.authorities.local import new_draft, rejected_tag
from vedette.checks import Finding
from vedette.i18n import Label
from vedette.record import GUIDE_TAG, Record
from vedette.tables import Spec
from vedette.tables.model import LINK_CODE
from vedette.training.comparison import Pair
from vedette.training.exercise import FIX_TOPICS, Exercise, Kind, Skill, Topic
from vedette.training.marking import Marker
from vedette.training.trainer.proof import prove
from vedette.transfer.authority import Authority, authority_facts


def draft_of(record: Record) -> Exercise:
    """An exercise for the trainer to complete: the record is both start and model, and the brief is empty."""
    record, free = record.settled(), _coded_data(record) if record.is_authority else ()
    return Exercise(Kind.CUSTOM, "", "", "", Label(), record=record, solution=record, free=free)


def authority_draft(spec: Spec, tag: str, text: str) -> Exercise:
    """The trainee will make an authority with this heading, from a record that has coded data alone."""
    draft = draft_of(model := new_draft(spec, tag, text, date.today()))
    return replace(draft, record=model.with_zones(zone for zone in model.zones if zone.is_control))


def question_draft() -> Exercise:
    return Exercise(Kind.QUESTION, "", "", "", Label(), options=(Label(), Label()))


def revised(old: Exercise, draft: Exercise, spec: Spec, authorities: AuthoritySources) -> Exercise:
    """Prove a trainer's edit of an exercise solvable, and work out which skills it now practises.

    A generated exercise keeps its kind and its skills as long as its records are unchanged.
    """
    draft = _without_blanks(draft)
    prove(draft, spec, authorities)
    same = (old.record, old.solution) == (draft.record, draft.solution)
    if draft.record is None or draft.solution is None or (same and old.kind != Kind.CUSTOM):
        return draft
    material, record_type = spec.kinds.of(draft.solution)
    exercise = replace(draft, kind=Kind.CUSTOM, material=material or "", record_type=record_type or "")
    marker = Marker(exercise, spec, authorities)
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


def _coded_data(authority: Record) -> tuple[str, ...]:
    """What Vedette fills in by itself in a local authority. A trainee is not marked on it."""
    facts, heading = authority_facts()["local"], Authority(authority).tag
    forms = filter(None, (heading, rejected_tag(heading)))
    return (facts["general"]["tag"], *(f"{tag} ${facts['coded']['code']}" for tag in forms))


def _without_blanks(draft: Exercise) -> Exercise:
    """Drops the options, variants and reasons that the trainer has left empty."""
    ranks = [rank for rank, option in enumerate(draft.options) if str(option).strip()]
    objections = (*draft.objections, *[Label()] * len(draft.options))
    return replace(
        draft,
        options=tuple(draft.options[rank] for rank in ranks),
        right=ranks.index(draft.right) if draft.right in ranks else None,
        objections=tuple(objections[rank] for rank in ranks) if any(draft.objections) else (),
        variants=tuple(variant for variant in draft.variants if any(variant)),
        reasons=tuple(reason for reason in draft.reasons if str(reason.text).strip()),
    )


def _topic(fault: Finding) -> Topic | None:
    if "repeat" in fault.rule or "duplicate" in fault.rule:
        return Topic.REPETITION
    if fault.rule == "subfield-missing":
        return Topic.MANDATORY
    if fault.fix:
        return FIX_TOPICS.get(fault.fix.kind)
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
