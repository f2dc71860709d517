"""What a closed zone says: headings for links, and words for codes."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from vedette.i18n import _
from vedette.record import GUIDE_TAG, Zone
from vedette.tables import Rules
from vedette.tables.coded import value_in_words
from vedette.tables.model import LINK_CODE
from vedette.tables.positions import control_spans, summary_parts
from vedette.transfer import segments_of
from vedette.transfer.authority import authority_facts
from vedette.transfer.display import heading_text
from vedette.ui.editor.form.held import HeldText
from vedette.ui.host.session import Session


class Style(Enum):
    """How a phrase is painted."""

    PLAIN = auto()
    HEADING = auto()
    # The sign between two headings, or between two meanings.
    JOINT = auto()
    HELD = auto()


class Phrase(NamedTuple):
    """A stretch of a closed zone's line, and the subfields, or the coded position, that it stands for."""

    text: str
    code: str = ""
    positions: tuple[int, ...] = ()
    style: Style = Style.PLAIN


def phrases_of(zone: Zone, session: Session, held: Sequence[HeldText] = ()) -> list[Phrase]:
    if zone.is_control:
        return list(_control_phrases(zone, session))
    if session.codes_shown:
        phrases = [Phrase(value, code, (at,)) for at, (code, value) in enumerate(zone.subfields)]
    else:
        rules = session.tables.rules(zone.tag, session.material)
        in_authority = rules and session.record and session.record.is_authority
        phrases = list(_in_words(zone, rules, _related(zone) if in_authority else _linked(zone, rules)))
    for one in held:
        wording = _("“{text}” refused") if one.slot.place is None else _("“{text}” not linked")
        phrases += [Phrase("! " + wording.format(text=one.brief), style=Style.HELD)] if one.text else []
    return phrases or [Phrase(_("to be filled in"), style=Style.JOINT)]


def spoken(phrases: Sequence[Phrase]) -> str:
    said = (phrase for phrase in phrases if phrase.style != Style.JOINT or len(phrases) == 1)
    return ", ".join(f"${phrase.code} {phrase.text}" if phrase.code else phrase.text for phrase in said)


def _control_phrases(zone: Zone, session: Session) -> Iterator[Phrase]:
    text, kinds = zone.text or "", session.spec.kinds
    if session.codes_shown or not session.tables.by_tag or session.record is None:
        words = []
    elif zone.tag == GUIDE_TAG:
        said = (
            kinds.materials.get(session.material or ""),
            kinds.record_types.get(session.record_type or ""),
        )
        words = [Phrase(str(kind.label)) for kind in said if kind]
    else:
        parts = summary_parts(text, control_spans(zone.tag, session.record.is_authority, text))
        words = [Phrase(meaning, positions=(start,)) for start, meaning in parts.items()]
    # Blanks count in the codes, so they are shown.
    for rank, phrase in enumerate(words or [Phrase(text.replace(" ", "·"))]):
        if rank:
            yield Phrase("·", style=Style.JOINT)
        yield phrase


def _linked(zone: Zone, rules: Rules | None) -> Iterator[Phrase]:
    """The head and each subdivision."""
    if rules is None or (link := rules.table.link) is None:
        return
    for segment in segments_of(zone, link):
        if segment.number:
            # A code that the table does not know is no part of the heading: it must stay in view.
            known = [at for at in segment.positions if rules.row_for(zone.subfields[at].code, segment.kind)]
            yield _heading(
                zone, known, link.subdivisions.get(segment.kind) or link.head_from[0], segment.number
            )


def _related(zone: Zone) -> Iterator[Phrase]:
    """The heading of another authority, which a see-also zone names."""
    codes = authority_facts()["see_also"]
    if number := zone.first(LINK_CODE):
        known = [at for at, subfield in enumerate(zone.subfields) if subfield.code != codes["relation"]]
        tag = codes["person"] if zone.first(codes["forename"]) else zone.first(codes["heading"])
        yield _heading(zone, known, tag, number)


def _heading(zone: Zone, positions: list[int], tag: str | None, number: str) -> Phrase:
    text = heading_text((zone.subfields[at] for at in positions), tag)
    return Phrase(text or _("no. {number}").format(number=number), "", tuple(positions), Style.HEADING)


def _in_words(zone: Zone, rules: Rules | None, links: Iterator[Phrase]) -> Iterator[Phrase]:
    kinds = rules.table.values if rules else {}
    headings = {at: heading for heading in links for at in heading.positions}
    follows = False
    for at, (code, value) in enumerate(zone.subfields):
        kind = kinds.get(code)
        if heading := headings.get(at):
            if at == heading.positions[0]:
                yield from [Phrase("—", style=Style.JOINT), heading] if follows else [heading]
                follows = True
        elif (value or not zone.draft) and not (kind and kind.name == "coded" and len(zone.subfields) > 1):
            yield Phrase(value_in_words(value, kind), code, (at,))
