"""Where each subfield of a linked zone comes from: what the preview shows."""

from enum import Enum, auto
from typing import NamedTuple

from vedette.record import Subfield, Zone
from vedette.tables import LinkRule
from vedette.tables.model import ENTRY_CODE, LINK_CODE
from vedette.transfer.authority import Authority, Lookup, authority_facts
from vedette.transfer.display import heading_text
from vedette.transfer.linking import LinkState, held_form, is_isni, link_state
from vedette.transfer.segments import Segment, segments_of


class Fate(Enum):
    """What the transfer does with one element of an authority."""

    NUMBER = auto()
    ISNI = auto()
    COPIED = auto()
    RENAMED = auto()
    LEFT_OUT = auto()
    # The subfield is in the zone, but no available authority confirms it.
    UNVERIFIED = auto()


class TransferStep(NamedTuple):
    """One element's way from the authority to the zone.

    `source` names it in the authority and `target` in the zone, such as `$a` and `$y`, or `~2`.
    """

    fate: Fate
    source: str
    value: str
    target: str


class Part(NamedTuple):
    """The head or one subdivision of a zone, with its authority and what was transferred from it."""

    segment: Segment
    authority: Authority | None
    state: LinkState
    steps: list[TransferStep]
    # The link names a bibliographic record.
    is_record: bool = False


class Provenance(NamedTuple):
    """A linked zone explained: its display form, its linked parts, and the subfields typed by hand."""

    display: str
    parts: list[Part]
    own: list[Subfield]
    own_indicators: str


def provenance(zone: Zone, rule: LinkRule, lookup: Lookup) -> Provenance:
    parts = []
    for place, segment in enumerate(segments_of(zone, rule)):
        if not segment.positions:
            continue
        authority = lookup(segment.number) if segment.number else None
        form = held_form(zone, rule, segment, authority) if authority else None
        steps = [_step(zone.subfields[at], rule, segment, at, form) for at in segment.positions]
        if form and authority and form not in authority.headings:
            steps = [_composed_step(step, rule, authority) for step in steps]
        if form and not rule.to_records:
            steps += _rest_of(form, rule, place)
        parts.append(
            Part(segment, authority, link_state(zone, rule, segment, authority), steps, rule.to_records)
        )
    own = [subfield for subfield in zone.subfields if subfield.code in rule.own and subfield.value]
    return Provenance(zone_display(zone, rule), parts, own, zone.indicators[: 2 if rule.to_records else 1])


def zone_display(zone: Zone, rule: LinkRule) -> str:
    return heading_text(zone.subfields, rule.head_from[0])


def _step(
    subfield: Subfield, rule: LinkRule, segment: Segment, position: int, form: Zone | None
) -> TransferStep:
    code, value = subfield
    if code == LINK_CODE:
        return TransferStep(Fate.NUMBER, "001", value, f"${code}")
    if is_isni(subfield, rule):
        return TransferStep(Fate.ISNI, authority_facts()["isni"]["tag"], value, f"${code}")
    if form is None or code == rule.isni_code:
        return TransferStep(Fate.UNVERIFIED, "", value, f"${code}")
    if segment.kind and position == segment.positions[1]:
        return TransferStep(Fate.RENAMED, f"${ENTRY_CODE}", value, f"${code}")
    return TransferStep(Fate.COPIED, f"${code}", value, f"${code}")


def _composed_step(step: TransferStep, rule: LinkRule, target: Authority) -> TransferStep:
    """A composed subfield comes from a whole zone of the target, which is named by its tag."""
    name = rule.mapped.get(step.target[1:])
    return step._replace(source=target.text(name).source) if name else step


def _rest_of(form: Zone, rule: LinkRule, place: int) -> list[TransferStep]:
    """What the heading holds besides the text that was transferred."""
    steps = [
        TransferStep(Fate.LEFT_OUT, f"${code}", value, "")
        for code, value in form.subfields
        if code in rule.dropped
    ]
    indicators = form.indicators.replace(" ", "#")
    if place:
        return [*steps, TransferStep(Fate.LEFT_OUT, "~", indicators, "")]
    return [*steps, TransferStep(Fate.COPIED, "~2", indicators[1:], "~2")]
