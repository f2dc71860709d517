"""What a change to many zones must leave alone: the links, and all that the form locks."""

from vedette.checks.unfinished import held
from vedette.editing.layout import FormRow, Role, zone_layout
from vedette.editing.offers import Mode
from vedette.record import Zone
from vedette.tables import Rules, Spec
from vedette.tables.model import LINK_CODE


def stored_rows(zone: Zone, rules: Rules | None, mode: Mode) -> list[FormRow]:
    """The form's row for each subfield of the zone, in order."""
    layout = zone_layout(zone, rules, mode)
    return [
        row
        for row in layout.rows
        if row.role != Role.SPAN and row.position is not None and layout.stored[row.position] is not None
    ]


def is_own_zone(zone: Zone, spec: Spec) -> bool:
    """Whether this zone is our own: an unfinished line, or a kind that the Guide cannot hold."""
    return zone.tag == spec.kinds.local_tag or held(zone) is not None


def is_protected(row: FormRow) -> bool:
    return row.lock is not None or row.code == LINK_CODE
