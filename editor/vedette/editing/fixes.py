"""Applies the fix that a finding carries."""

from vedette.checks import Finding, FixKind
from vedette.editing.subfields import new_zone, with_indicator, with_mandatory_rows
from vedette.formats.double_encoding import repaired_zone
from vedette.formats.text import parse_zone
from vedette.i18n import N_, _
from vedette.record import Record
from vedette.tables import Spec
from vedette.transfer import Lookup, link, refreshed, segments_of
from vedette.transfer.authority import script_of

_NAMES = {
    FixKind.ADD_ZONE: N_("Add the zone"),
    FixKind.REMOVE_ZONE: N_("Remove the zone"),
    FixKind.ADD_SUBFIELD: N_("Fill in"),
    FixKind.REMOVE_SUBFIELD: N_("Remove"),
    FixKind.SET_INDICATOR: N_("Correct"),
    FixKind.REFRESH: N_("Refresh"),
    FixKind.RELINK: N_("Relink"),
    FixKind.RESTORE: N_("Restore the text"),
    FixKind.REPAIR_TEXT: N_("Repair the text"),
}


def fix_name(kind: FixKind) -> str:
    return _(_NAMES[kind])


def fixed(record: Record, finding: Finding, spec: Spec, lookup: Lookup) -> Record:
    """The record with the fix applied. What is added is an empty row, for the user to fill."""
    fix, index = finding.fix, finding.zone
    if fix and fix.kind is FixKind.REPAIR_TEXT and index is not None:  # it needs no table
        return record.with_zone(index, repaired_zone(record.zones[index]))
    rules = spec.tables_for(record).rules(finding.tag or "", finding.material)
    if fix is None or rules is None:
        return record
    if index is None:
        # The zone may be there already, waiting for its text.
        return record if record.first(rules.table.tag) else record.adding(new_zone(rules.table.tag, rules))
    zone, rule = record.zones[index], rules.table.link
    match fix.kind:
        case FixKind.REMOVE_ZONE:
            return record.without(index)
        case FixKind.ADD_SUBFIELD:
            zone = with_mandatory_rows(zone, rules)[0]
        case FixKind.REMOVE_SUBFIELD:
            zone = zone.with_subfields(
                kept for at, kept in enumerate(zone.subfields) if at != finding.position
            )
            if not zone.subfields:
                return record.without(index)
        case FixKind.SET_INDICATOR:
            zone = with_indicator(zone, finding.indicator or 1, fix.value)
        case FixKind.RESTORE:
            zone = parse_zone(fix.value)
        case FixKind.REFRESH if rule:
            zone = refreshed(zone, rule, lookup)
        case FixKind.RELINK if rule and (authority := lookup(fix.value)):
            place = [segment.link for segment in segments_of(zone, rule)].index(finding.position)
            zone = link(zone, rule, place, authority, script_of(zone))
    return record.with_zone(index, zone)
