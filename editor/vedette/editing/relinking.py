"""Keeps a record's links true: refreshing them, and replacing one authority by another."""

from collections.abc import Iterator

from vedette.checks import Checker
from vedette.editing.changes import Change, applied
from vedette.i18n import _
from vedette.record import Record, Zone
from vedette.tables import LinkRule, Spec
from vedette.transfer import Authority, LinkRefused, Lookup, link, refreshed, segments_of
from vedette.transfer.authority import script_of
from vedette.transfer.linking import fits, is_pending


def linked_zones(record: Record, spec: Spec) -> Iterator[tuple[int, Zone, LinkRule]]:
    rules = spec.rules_for(record)
    if not rules.is_bibliographic:
        return
    for index, zone in enumerate(record.zones):
        if (table := rules.tables.get(zone.tag)) and table.link:
            yield index, zone, table.link


def refreshes(record: Record, spec: Spec, lookup: Lookup, successor: Lookup | None = None) -> list[Change]:
    """Rewrite stale links. With `successor`, links to merged records are offered too, unticked."""
    changes = []
    for index, zone, rule in linked_zones(record, spec):
        after = fresh = refreshed(zone, rule, lookup)
        for number in _numbers(zone, rule) if successor else ():
            if successor and not lookup(number) and (heir := successor(number)):
                after = _replaced(after, rule, number, heir) or after
        if after != fresh:
            changes.append(Change(index, zone, after, _("seems merged into another record"), advised=False))
        elif after != zone:
            changes.append(Change(index, zone, after))
    return changes


def completed(record: Record, original: Record | None, spec: Spec, lookup: Lookup) -> Record:
    """The record with the text of each pending link whose authority is now at hand.

    Links that were already so in `original` are not the user's doing, and are left to a refresh.
    """
    loaded = set(_pending_numbers(original, spec)) if original else set()
    for index, zone, rule in linked_zones(record, spec):
        for place, segment in enumerate(segments_of(zone, rule)):
            typed = is_pending(zone, segment) and segment.number not in loaded
            authority = lookup(segment.number or "") if typed else None
            if authority and fits(authority, rule, place):
                record = record.with_zone(index, link(record.zones[index], rule, place, authority))
    return record


def _pending_numbers(record: Record, spec: Spec) -> Iterator[str | None]:
    for _index, zone, rule in linked_zones(record, spec):
        yield from (segment.number for segment in segments_of(zone, rule) if is_pending(zone, segment))


def replacements(record: Record, spec: Spec, number: str, new: Authority) -> list[Change]:
    """A zone that the new authority does not fit is listed unchanged, so that the user hears of it."""
    changes = []
    for index, zone, rule in linked_zones(record, spec):
        if number in _numbers(zone, rule):
            after = _replaced(zone, rule, number, new)
            misfit = Change(index, zone, zone, _("the new authority does not fit this place"), advised=False)
            changes.append(Change(index, zone, after) if after else misfit)
    zones = applied(record, changes).zones if changes else ()
    doubled = {zones[at] for at in duplicates(record.with_zones(zones), spec)} if changes else set()
    note = _("will duplicate another zone")
    return [change._replace(note=note) if change.after in doubled else change for change in changes]


def duplicates(record: Record, spec: Spec) -> list[int]:
    """The indexes of the zones that repeat an earlier one."""
    found = Checker(spec).check(record)
    return [each.zone for each in found if each.rule == "zone-duplicate" and each.zone is not None]


def _numbers(zone: Zone, rule: LinkRule) -> list[str]:
    return [segment.number for segment in segments_of(zone, rule) if segment.number]


def _replaced(zone: Zone, rule: LinkRule, number: str, new: Authority) -> Zone | None:
    try:
        for place, segment in enumerate(segments_of(zone, rule)):
            if segment.number == number:
                zone = link(zone, rule, place, new, script_of(zone))
    except LinkRefused:
        return None
    return zone
