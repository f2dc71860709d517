"""One material's rules as an Avram schema."""

from typing import Any

from vedette.i18n import _, language
from vedette.tables.describing import source
from vedette.tables.model import Row, Status
from vedette.tables.rules import Rules
from vedette.tables.spec import Spec


def limits() -> list[str]:
    return [
        _("chains: the rules of a head and of its subdivisions are merged, and the looser one is kept"),
        _("links: transfer from authorities, protected subfields, and an ISNI beside another number"),
        _("forbidden zones, subfields and indicator values: they are left out, and so reported as unknown"),
        _("load-only data (C), which is allowed, and the difference between A and F"),
        _("the record types that may hold a zone"),
        _("provisional tables, which only warn in Vedette; unknown repeatability is given as repeatable"),
        _("zones without a table, which Vedette accepts and a validator reports as unknown"),
        _("Vedette’s checks of values, such as check digits"),
    ]


def schema(spec: Spec, material: str) -> dict[str, Any]:
    fields: dict[str, Any] = {"LDR": {"tag": "LDR", "label": "Guide", "repeatable": False}}
    for tag, table in spec.bibliographic.by_tag.items():
        rules = Rules(table, material)
        if rules.zone_status != Status.FORBIDDEN:
            fields[tag] = _field(rules)
    return {
        "$schema": "https://format.gbv.de/schema/avram/schema.json",
        "title": f"INTERMARC (B), {spec.kinds.materials[material].name}",
        "description": " ".join([_("This schema cannot express:"), "; ".join(limits()) + "."]),
        "family": "marc",
        "language": language(),
        "fields": fields,
    }


def _field(rules: Rules) -> dict[str, Any]:
    table = rules.table
    field: dict[str, Any] = {
        "tag": table.tag,
        "label": table.name,
        "description": " · ".join(
            filter(None, [_("official") if table.official else _("provisional"), source(table)])
        ),
        "repeatable": rules.repeatable,
        "required": rules.zone_status == Status.MANDATORY and not table.record_types,
    }
    for number in (1, 2):
        if values := rules.indicator_values(number):
            codes = {value: {"label": values[value].name} for value in rules.allowed_indicators(number)}
            field[f"indicator{number}"] = {"codes": codes}
    by_code: dict[str, list[Row]] = {}
    for row in sorted(rules.subfield_rows, key=lambda row: bool(row.kind)):
        if rules.status(row) != Status.FORBIDDEN:
            by_code.setdefault(row.code, []).append(row)
    if not table.tag.startswith("00"):
        field["subfields"] = {code: _subfield(rows, rules) for code, rows in by_code.items()}
    return field


def _subfield(rows: list[Row], rules: Rules) -> dict[str, Any]:
    first = rows[0]
    return {
        "code": first.code,
        "label": first.name,
        "repeatable": len(rows) > 1 or first.repeatable is not False,
        "required": not first.kind and rules.status(first) == Status.MANDATORY,
    }
