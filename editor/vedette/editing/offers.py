"""What may be added to a record or a zone, and why the rest may not."""

import string
from typing import NamedTuple

from vedette.i18n import _
from vedette.record import Record, Zone
from vedette.tables import Row, Rules, Spec, Status
from vedette.tables.model import LINK_CODE
from vedette.transfer import segments_of

CODES = string.ascii_lowercase + string.digits
_ORDER = (Status.MANDATORY, Status.APPLICABLE, Status.OPTIONAL, Status.LOAD_ONLY, None, Status.FORBIDDEN)


class Mode(NamedTuple):
    """The switches that loosen what the form lets the user key."""

    # Load-only elements can be keyed.
    migration: bool = False
    # An exercise: the form lets the trainee make the mistake.
    permissive: bool = False


class Offer(NamedTuple):
    """Something that the user may add, or the reason why not.

    `key` is a tag, a subfield code or an indicator value.
    """

    key: str
    label: str
    status: Status | None = None
    refusal: str = ""


def zone_offers(spec: Spec, record: Record, mode: Mode) -> list[Offer]:
    """By tag, with the BnF's internal zones last."""
    tables = spec.tables_for(record)
    return [zone_offer(spec, record, tag, mode) for tag in sorted(tables.by_tag, key=tables.is_internal)]


def zone_offer(spec: Spec, record: Record, tag: str, mode: Mode) -> Offer:
    applying = spec.rules_for(record)
    rules, record_type = applying.for_zone(tag), applying.record_type
    if rules is None:
        return Offer(tag, _("Zone without a table"))
    table = rules.table
    refusal = _status_refusal(rules, table.zone_row, mode)
    if not refusal and table.official and not mode.permissive:
        if record_type and table.record_types and record_type not in table.record_types:
            refusal = _("not used in {type} records").format(type=record_type)
        elif not rules.repeatable and record.first(tag):
            refusal = _("not repeatable, and already there")
    return Offer(tag, table.name, rules.zone_status, refusal)


def subfield_offers(zone: Zone, rules: Rules | None, mode: Mode) -> list[Offer]:
    """Mandatory and applicable rows first, then optional ones; those that are refused last."""
    listed = [row.code for row in rules.subfield_rows if not row.kind] if rules else []
    # A provisional table may be incomplete, so it forbids no code.
    unlisted = [] if rules and rules.table.official else [code for code in CODES if code not in listed]
    offers = (subfield_offer(zone, rules, code, mode) for code in listed + unlisted)
    return sorted(offers, key=lambda offer: (bool(offer.refusal), _ORDER.index(offer.status)))


def subfield_offer(zone: Zone, rules: Rules | None, code: str, mode: Mode) -> Offer:
    row = rules.row_for(code) if rules else None
    if rules is None or row is None:
        strict = rules and rules.table.official and not mode.permissive
        return Offer(code, "", None, _("not in the table of this zone") if strict else "")
    refusal = _status_refusal(rules, row, mode)
    link = rules.table.link
    if not refusal and link and code == LINK_CODE:
        refusal = _("a link: search for it instead (F3)")
    elif not refusal and is_transferred(zone, rules, row):
        refusal = (
            _("comes from the linked record") if link and link.to_records else _("comes from the authority")
        )
    elif not refusal and row.repeatable is False and rules.table.official and not mode.permissive:
        refusal = _("not repeatable, and already there") if any(zone.values(code)) else ""
    return Offer(code, row.name, rules.status(row), refusal)


def indicator_offers(rules: Rules, number: int, mode: Mode) -> list[Offer]:
    allowed = rules.allowed_indicators(number)
    return [
        Offer(
            value,
            row.name,
            rules.status(row),
            "" if value in allowed or mode.permissive else _forbidden(rules),
        )
        for value, row in rules.indicator_values(number).items()
    ]


def is_transferred(zone: Zone, rules: Rules, row: Row) -> bool:
    """Whether only a link may give this element. Indicator 2 is free until the zone is linked."""
    return rules.is_protected(row) and (
        row.is_subfield or rules.table.official or any(zone.values(LINK_CODE))
    )


def _status_refusal(rules: Rules, row: Row, mode: Mode) -> str:
    status = rules.status(row)
    if mode.permissive or not rules.table.official:
        return ""
    if status == Status.FORBIDDEN:
        return _forbidden(rules)
    if status == Status.LOAD_ONLY and not mode.migration:
        return _("load only: needs migration mode")
    return ""


def _forbidden(rules: Rules) -> str:
    return _("forbidden for {material}").format(material=rules.material or _("every material"))


def headings_for(zone: Zone, rules: Rules, place: int, mode: Mode) -> tuple[str, ...]:
    """The headings that the head (0) or a subdivision can be linked to, given the zone's other links."""
    link = rules.table.link
    if link is None or not place:
        return link.head_from if link else ()
    others = [segment.kind for rank, segment in enumerate(segments_of(zone, link)) if rank != place]

    def fits(kind: str) -> bool:
        row = rules.row_for(LINK_CODE, kind)
        if row is None or mode.permissive or rules.zone_status == Status.FORBIDDEN:
            return True
        return rules.status(row) != Status.FORBIDDEN and not (row.repeatable is False and kind in others)

    return tuple(tag for tag, kind in link.subdivision_kinds.items() if fits(kind))
