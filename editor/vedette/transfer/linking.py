"""The transfer: what an authority or a record writes into a zone, and whether a zone still holds that."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum

from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.record import Subfield, Zone
from vedette.tables import LinkRule, Table
from vedette.tables.model import ENTRY_CODE, LINK_CODE
from vedette.tables.positions import spans_of
from vedette.transfer.authority import Authority, Lookup, Origin, Script, authority_facts, script_of
from vedette.transfer.segments import HEAD, MALFORMED, Segment, segments_of

# The subfields that are not compared with the authority.
NOT_TEXT = (LINK_CODE, "w", "1")


class LinkRefused(VedetteError):
    """An authority cannot be linked at the place that was asked for."""


class LinkState(StrEnum):
    """How a link compares with its authority. UNKNOWN means that the authority is not available."""

    CURRENT = "current"
    STALE = "stale"
    WRONG_TYPE = "wrong-type"
    UNKNOWN = "unknown"


def fitting_tags(rule: LinkRule, place: int) -> tuple[str, ...]:
    """The headings that a place takes. Place 0 is the head, the others are subdivisions."""
    return tuple(rule.subdivision_kinds) if place else rule.head_from


def fits(authority: Authority, rule: LinkRule, place: int) -> bool:
    """Whether `link` would take it."""
    return (
        authority.linkable and authority.tag in fitting_tags(rule, place) and bool(authority.forms_for(rule))
    )


def chosen_form(authority: Authority, rule: LinkRule, script: Script) -> Zone:
    return (authority.form_in(script) if rule.scripts else None) or authority.forms_for(rule)[0]


def transferred(form: Zone, rule: LinkRule, kind: str) -> list[Subfield]:
    """A heading's subfields as the zone holds them.

    A `$3` in the heading is left out: in the zone, it would look like the start of a subdivision.
    """
    return [Subfield(code, _whole(code, value)) for code, value in _taken(form, rule, kind)]


def link(zone: Zone, rule: LinkRule, place: int, authority: Authority, script: Script = Script.FIRST) -> Zone:
    """The zone with that authority at that place. The place after the last adds a subdivision."""
    if authority.origin is Origin.PENDING and fitting_tags(rule, place):
        return _written(zone, rule, place, authority, Zone(""))
    _refuse_misfit(zone.tag, rule, place, authority)
    return _written(zone, rule, place, authority, chosen_form(authority, rule, script))


def build_zone(table: Table, authorities: Sequence[Authority], script: Script = Script.FIRST) -> Zone:
    """A new zone: the first authority is its head, the others its subdivisions."""
    if table.link is None:
        raise LinkRefused(_("Zone {tag} takes no link to an authority.").format(tag=table.tag))
    zone = Zone(table.tag)
    for place, authority in enumerate(authorities):
        zone = link(zone, table.link, place, authority, script)
    return zone


def held_form(zone: Zone, rule: LinkRule, segment: Segment, authority: Authority) -> Zone | None:
    """The authority's form whose text the segment holds; None if the link is stale."""
    matching = list(_matching_forms(zone, rule, segment, authority))
    # Parallel forms may differ by `$w` alone.
    exact = [
        form for form in matching if _whole("w", form.first("w") or "") == _whole("w", zone.first("w") or "")
    ]
    return next(iter(exact or matching), None)


def is_pending(zone: Zone, segment: Segment) -> bool:
    """Whether the segment holds a number and no text yet."""
    return bool(segment.number) and all(zone.subfields[at].code in NOT_TEXT for at in segment.positions)


def link_state(zone: Zone, rule: LinkRule, segment: Segment, authority: Authority | None) -> LinkState:
    if authority is None or (origin := authority.origin) is Origin.PENDING:
        return LinkState.UNKNOWN
    if origin is Origin.SEEN:
        # A seen heading may be the older of the two texts, so it never calls a link stale.
        return LinkState.CURRENT if held_form(zone, rule, segment, authority) else LinkState.UNKNOWN
    # A subdivision's code names the heading that it comes from.
    named = segment.kind and [tag for tag, kind in rule.subdivision_kinds.items() if kind == segment.kind]
    if authority.tag not in (named or fitting_tags(rule, segment.kind != HEAD)):
        return LinkState.WRONG_TYPE
    if not authority.forms_for(rule):
        # A record may be linked before its title is typed. An anonymous work is no author's.
        return LinkState.UNKNOWN if rule.to_records else LinkState.WRONG_TYPE
    return LinkState.CURRENT if any(_matching_forms(zone, rule, segment, authority)) else LinkState.STALE


def refreshed(zone: Zone, rule: LinkRule, lookup: Lookup) -> Zone:
    """The zone with its stale and pending links rewritten, each in the script that it was in."""
    for place in range(len(segments_of(zone, rule))):
        segment = segments_of(zone, rule)[place]
        sound = segment.kind != MALFORMED or is_pending(zone, segment)
        authority = lookup(segment.number) if segment.number and sound else None
        if (
            authority
            and not authority.is_seen
            and link_state(zone, rule, segment, authority) == LinkState.STALE
        ):
            zone = _written(zone, rule, place, authority, chosen_form(authority, rule, script_of(zone)))
    return zone


def is_isni(subfield: Subfield, rule: LinkRule | None) -> bool:
    return rule is not None and subfield.code == rule.isni_code and subfield.value.startswith(isni_prefix())


def isni_prefix() -> str:
    return str(authority_facts()["isni"]["prefix"])


def _refuse_misfit(tag: str, rule: LinkRule, place: int, authority: Authority) -> None:
    wanted = fitting_tags(rule, place)
    if not wanted:
        raise LinkRefused(_("Zone {tag} takes no subdivision.").format(tag=tag))
    if rule.to_records and authority.tag not in wanted:
        message = _("Record {number} is of type {found}, but zone {tag} links to: {wanted}.")
        found = authority.tag or "?"
        raise LinkRefused(
            message.format(number=authority.number, found=found, tag=tag, wanted=", ".join(wanted))
        )
    if authority.tag is None:
        raise LinkRefused(_("Authority {number} has no heading.").format(number=authority.number))
    if authority.tag not in wanted:
        message = _("Authority {number} is a {found}, but this place in zone {tag} takes: {wanted}.")
        raise LinkRefused(
            message.format(number=authority.number, found=authority.tag, tag=tag, wanted=", ".join(wanted))
        )
    if not authority.linkable:
        message = _("Authority {number} must not be linked (its Guide/07 is 1).")
        raise LinkRefused(message.format(number=authority.number))
    if not authority.forms_for(rule):
        anonymous = _("Authority {number} names no author, which zone {tag} needs.")
        message = _("Record {number} has no title.") if rule.to_records else anonymous
        raise LinkRefused(message.format(number=authority.number, tag=tag))


def _whole(code: str, value: str) -> str:
    """The BnF's service sometimes cuts the blanks off the end of `$w`. They are put back."""
    if code != "w" or not value:
        return value
    return value.ljust(spans_of("coded")[0].length, "." if "." in value else " ")


def _kind_at(rule: LinkRule, place: int, authority: Authority) -> str:
    return (rule.kind_from(authority.tag) or HEAD) if place else HEAD


def _written(zone: Zone, rule: LinkRule, place: int, authority: Authority, form: Zone) -> Zone:
    segments = segments_of(zone, rule)
    old = segments[place] if place < len(segments) else None
    start, end = (old.start, old.end) if old else (len(zone.subfields), len(zone.subfields))
    replaced = zone.subfields[start:end]
    new = [Subfield(LINK_CODE, authority.number)]
    if rule.isni_code and not place:
        new += [Subfield(rule.isni_code, authority.isni)] if authority.isni else []
        if old and old.number == authority.number:
            # A number from a former database is still true of the same entity.
            new += [kept for kept in replaced if kept.code == rule.isni_code and not is_isni(kept, rule)]
    # A heading may bring a subfield that also counts as the zone's own. Each refresh must not add a copy.
    staying = [*new, *(subfield for subfield in replaced if subfield.code in rule.own)]
    new += [
        given for given in transferred(form, rule, _kind_at(rule, place, authority)) if given not in staying
    ]
    new += [subfield for subfield in replaced if subfield.code in rule.own - rule.leading]
    leading = [subfield for subfield in replaced if subfield.code in rule.leading]
    indicators = zone.indicators if place or rule.to_records else zone.indicators[:1] + form.indicators[1:2]
    subfields = (*zone.subfields[:start], *leading, *new, *zone.subfields[end:])
    return zone._replace(indicators=indicators, subfields=subfields)


def _taken(form: Zone, rule: LinkRule, kind: str) -> list[tuple[str, str]]:
    return [
        (kind if kind and code == ENTRY_CODE else code, value)
        for code, value in form.subfields
        if value and code not in rule.dropped and code != LINK_CODE
    ]


def _matching_forms(zone: Zone, rule: LinkRule, segment: Segment, authority: Authority) -> Iterator[Zone]:
    held = _text(map(zone.subfields.__getitem__, segment.positions), rule)
    kind = _kind_at(rule, segment.kind != HEAD, authority)
    for form in authority.forms_for(rule)[: None if rule.scripts else 1]:
        given = _text(_taken(form, rule, kind), rule)
        if given == held or _comparable(given) == _comparable(held):
            yield form


def _text(subfields: Iterable[tuple[str, str]], rule: LinkRule) -> list[tuple[str, str]]:
    return [one for one in subfields if one[1] and one[0] not in NOT_TEXT and one[0] not in rule.own]


def _comparable(text: list[tuple[str, str]]) -> list[tuple[str, str]]:
    return [(code, unicodedata.normalize("NFC", value.replace("|", "")).strip()) for code, value in text]
