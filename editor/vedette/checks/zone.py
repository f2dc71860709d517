"""The checks of one zone against its table."""

from collections.abc import Iterable
from typing import Any

from vedette.checks.findings import PENDING, SEVERITIES, Finding, Fix, FixKind, Severity
from vedette.checks.values import VALUE_CHECKS
from vedette.record import Subfield, Zone
from vedette.tables import LinkRule, Row, Rules, Status
from vedette.tables.model import ENTRY_CODE, LINK_CODE
from vedette.transfer import segments_of
from vedette.transfer.linking import is_isni, is_pending
from vedette.transfer.segments import HEAD, MALFORMED, structural_positions

_REMOVE = Fix(FixKind.REMOVE_SUBFIELD)


def finding_in(rules: Rules, rule: str, **place: Any) -> Finding:
    """A finding that rests on a table."""
    return Finding(rule, severity_in(rules, rule), rules.table.tag, material=rules.material, **place)


def severity_in(rules: Rules, rule: str) -> Severity:
    """A provisional table gives warnings at most."""
    severity = SEVERITIES[rule]
    return severity if rules.table.official or severity is not Severity.ERROR else Severity.WARNING


def check_zone(zone: Zone, rules: Rules, record_type: str | None) -> list[Finding]:
    """The findings of a zone, without its index: they depend on nothing else in the record."""
    table = rules.table
    if rules.zone_status == Status.FORBIDDEN:
        return [finding_in(rules, "zone-forbidden", element="zone", fix=Fix(FixKind.REMOVE_ZONE))]
    findings = []
    if record_type and table.record_types and record_type not in table.record_types:
        findings.append(finding_in(rules, "zone-not-for-record-type", value=record_type))
    if rules.material and not table.covers(rules.material):
        findings.append(finding_in(rules, "material-not-covered"))
    if rules.zone_status == Status.LOAD_ONLY:
        findings.append(finding_in(rules, "zone-load-only", element="zone"))
    if zone.text is None:
        _check_indicators(zone, rules, findings)
        _check_subfields(zone, rules, findings)
    return findings


def kinds_by_position(zone: Zone, rules: Rules) -> dict[int, str]:
    """The kind of subdivision that each subfield stands in; head and own subfields are not listed."""
    link = rules.table.link
    if link is None or not link.subdivisions:
        return {}
    return {at: segment.kind for segment in segments_of(zone, link)[1:] for at in segment.positions}


def _check_indicators(zone: Zone, rules: Rules, findings: list[Finding]) -> None:
    for number, value in enumerate(zone.indicators[:2], 1):
        listed, allowed = rules.indicator_values(number), rules.allowed_indicators(number)
        if not listed or value in allowed:
            continue
        fix = Fix(FixKind.SET_INDICATOR, allowed[0]) if len(allowed) == 1 else None
        row = listed.get(value)
        rule, element = ("indicator-forbidden", row.element) if row else ("indicator-invalid", f"~{number}")
        findings.append(finding_in(rules, rule, indicator=number, element=element, value=value, fix=fix))


def _check_subfields(zone: Zone, rules: Rules, findings: list[Finding]) -> None:
    table, statuses = rules.table, rules.statuses
    kinds = kinds_by_position(zone, rules)
    structural = structural_positions(zone, table.link) if kinds else set()
    seen: dict[str, str] = {}

    def report(rule: str, row: Row | None = None, **more: Any) -> None:
        element = row.element if row else None
        findings.append(finding_in(rules, rule, position=position, code=code, element=element, **more))

    def removal() -> Fix | None:
        return None if code == LINK_CODE or position in structural else _REMOVE

    for position, subfield in enumerate(zone.subfields):
        code, value = subfield
        if (zone.draft and not value) or (table.link and is_isni(subfield, table.link)):
            continue
        kind = kinds.get(position, HEAD)
        if kind == MALFORMED:
            # Which rows apply to the rest of this segment cannot be told.
            if code == LINK_CODE:
                bare = position + 1 not in kinds or zone.subfields[position + 1].code == LINK_CODE
                report("subdivision-malformed", value=value, reason=PENDING if bare else "")
            continue
        row = rules.row_for(code, kind)
        if row is None:
            report("subfield-undefined", reason=kind)
            continue
        status = statuses[row.element]
        if status == Status.FORBIDDEN:
            report("subfield-forbidden", row, fix=removal())
            continue
        if status == Status.LOAD_ONLY and rules.zone_status != Status.LOAD_ONLY:
            report("subfield-load-only", row)
        if row.repeatable is False and row.element in seen:
            same = seen[row.element] == value and not kind
            report("subfield-repeated", row, fix=_REMOVE if same else None)
        seen.setdefault(row.element, value)
        if empty := not value.strip():
            report("subfield-empty", fix=removal())
        wanted = table.values.get(code)
        fault = VALUE_CHECKS[wanted.name](value, wanted) if wanted else None
        # An empty link or function must not get through a delivery on a mere warning.
        if fault and (not empty or fault[0] == "value-malformed"):
            report(fault[0], value=value, reason=fault[1])
    missing = _missing(rules, seen, set(kinds.values()))
    if missing and table.link and (head := segments_of(zone, table.link)[0]).number:
        missing = [_left_to_the_link(found, rules, is_pending(zone, head)) for found in missing]
    elif table.link and not table.official and any(found.code == LINK_CODE for found in missing):
        # One warning is enough: the link will bring the rest.
        missing = [found for found in missing if not _comes_with_link(found, rules)]
    findings += missing
    # The BnF's own links to records sometimes have no title.
    if table.link and not table.link.to_records:
        findings += _without_heading(zone, rules, table.link, findings)


def _comes_with_link(missing: Finding, rules: Rules) -> bool:
    return missing.code != LINK_CODE and rules.is_protected(rules.table.by_element[missing.element or ""])


def _left_to_the_link(missing: Finding, rules: Rules, pending: bool) -> Finding:
    """What a link gives cannot be filled in, so that is not offered."""
    if not _comes_with_link(missing, rules):
        return missing
    reason = PENDING if pending and missing.code == ENTRY_CODE else "transferred"
    return missing._replace(reason=reason, fix=None)


def _without_heading(zone: Zone, rules: Rules, link: LinkRule, findings: list[Finding]) -> list[Finding]:
    """A head that is a bare number, unless the table already asks for its text."""
    head = segments_of(zone, link)[0]
    if not head.number or any(_is_heading_text(zone.subfields[at], rules, link) for at in head.positions):
        return []
    if any(found.rule == "subfield-missing" and found.code == ENTRY_CODE for found in findings):
        return []
    return [finding_in(rules, "link-without-heading", position=head.link, code=LINK_CODE, value=head.number)]


def _is_heading_text(subfield: Subfield, rules: Rules, link: LinkRule) -> bool:
    """Neither a number nor coded data."""
    code, value = subfield
    return code not in (LINK_CODE, link.isni_code) and code not in rules.table.values and bool(value.strip())


def _missing(rules: Rules, seen: Iterable[str], kinds: set[str]) -> list[Finding]:
    findings = []
    for row in rules.mandatory_rows:
        applies = not row.kind or row.kind in kinds or (row.kind == "*" and kinds)
        if applies and row.element not in seen:
            fix = Fix(FixKind.ADD_SUBFIELD)
            findings.append(
                finding_in(rules, "subfield-missing", code=row.code, element=row.element, fix=fix)
            )
    return findings
