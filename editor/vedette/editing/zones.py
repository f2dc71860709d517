"""Edits of whole zones: another tag, another place."""

from vedette.editing.subfields import new_zone
from vedette.i18n import _
from vedette.record import Record, Zone
from vedette.tables import LinkRule, Rules
from vedette.tables.model import LINK_CODE


def retag_refusal(zone: Zone, before: Rules | None, tag: str, after: Rules | None) -> str:
    """Why the zone's content cannot stand under that tag. Empty if it can."""
    if zone.is_control != new_zone(tag, None).is_control:
        return _("one of the two zones has no subfields")
    old, new = _link_of(before), _link_of(after)
    if zone.settled() is None or not (old or new):
        return ""
    if old and any(zone.values(LINK_CODE)):
        subdivided = len(zone.values(LINK_CODE)) > 1
        fits = new and set(old.head_from) <= set(new.head_from) and (new.subdivisions or not subdivided)
        return "" if fits else _("it does not take this link")
    return _("its text must come from a link") if new and not old else ""


def retagged(zone: Zone, tag: str, rules: Rules | None) -> Zone:
    """The zone under another tag. It keeps its subfields, and each indicator that the new table allows."""
    fresh = new_zone(tag, rules)
    if zone.settled() is None:
        return fresh
    indicators = "".join(
        value if not rules or value in (rules.allowed_indicators(number) or value) else usual
        for number, value, usual in zip((1, 2), zone.indicators, fresh.indicators, strict=False)
    )
    return zone._replace(tag=tag, indicators=indicators)


def moving(record: Record, index: int, target: int) -> Record:
    return record.without(index).inserting(target, record.zones[index])


def in_order(record: Record) -> Record:
    """By tag. Zones of the same tag keep their order, which is the cataloguer's."""
    return record.with_zones(sorted(record.zones, key=lambda zone: zone.tag))


def _link_of(rules: Rules | None) -> LinkRule | None:
    return rules.table.link if rules else None
