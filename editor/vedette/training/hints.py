"""Hints, in three steps: the zone, the table's cell, the answer."""

from typing import NamedTuple

from vedette.checks.links import AuthoritySource
from vedette.checks.wording import citation
from vedette.formats.text import zone_line
from vedette.i18n import _
from vedette.tables import Spec
from vedette.training.comparison import head_rule
from vedette.training.exercise import Exercise, Kind
from vedette.training.marking import Marker


class Hint(NamedTuple):
    """One step of help with an exercise."""

    text: str
    # The table to show, and the row to light in it.
    tag: str
    element: str | None = None


def hints(exercise: Exercise, spec: Spec, authorities: AuthoritySource) -> list[Hint]:
    tables, tag = spec.bibliographic, exercise.zone
    if exercise.record is None:
        answer = Hint(_("The answer: {answer}").format(answer=exercise.options[exercise.right or 0]), tag)
        if exercise.kind == Kind.QUESTION:
            return [answer]
        cell = _("Read row {row}, column {material}.").format(
            row=exercise.element, material=exercise.material
        )
        if exercise.objections and exercise.kind == Kind.STATUS:
            cell = _("Check each statement in turn. Under “Rep.”, R is repeatable and NR is not.")
        return [
            Hint(
                _("A row is an element, and a column a material.")
                if exercise.kind == Kind.STATUS
                else _("Compare each option with the authorities, subfield by subfield."),
                tag,
            ),
            Hint(cell if exercise.kind == Kind.STATUS else str(exercise.explanation), tag, exercise.element),
            answer._replace(element=exercise.element),
        ]
    marker = Marker(exercise, spec, authorities)
    pairs = [pair for pair in marker.pairs(exercise.record) if not pair.right]
    tags = list(dict.fromkeys(zone.tag for pair in pairs for zone in (pair.yours, pair.model) if zone)) or [
        tag
    ]
    faults = marker.starting_faults()
    cells = [citation(fault, tables) or head_rule(tables.get(fault.tag or "")) for fault in faults]
    cells = cells or [point.reason for point in marker.mark(exercise.record).mistakes[:1]]
    lines = [
        zone_line(pair.model)
        if pair.model
        else _("remove zone {tag}").format(tag=pair.yours.tag if pair.yours else "")
        for pair in pairs
    ]
    first = faults[0] if faults else None
    return [
        Hint(_("The zones to work on: {tags}.").format(tags=", ".join(tags)), tags[0]),
        Hint(
            " ; ".join(filter(None, dict.fromkeys(cells))) or _("Compare the record with the brief."),
            (first and first.tag) or tags[0],
            first.element if first else None,
        ),
        Hint(_("The answer: {answer}").format(answer="\n".join(lines) or exercise.material), tags[0]),
    ]
