"""Puts findings into words."""

from collections.abc import Callable
from functools import cache
from string import Formatter

from vedette.checks.completeness import usual_lengths
from vedette.checks.findings import PENDING, Finding, Severity
from vedette.i18n import N_, _
from vedette.tables.model import EVERY_MATERIAL
from vedette.tables.spec import Tables

# Keyed by rule, or by rule and reason where the reason changes the sentence.
_MESSAGES = {
    "zone-forbidden": N_("Zone {tag} is forbidden for {material}."),
    "zone-not-for-record-type": N_("Zone {tag} is not used in {value} records, only in: {types}."),
    "zone-missing": N_("Zone {tag} is mandatory, and missing."),
    "zone-repeated": N_("Zone {tag} is not repeatable."),
    "zone-load-only": N_("Zone {tag} comes only from a load or a migration."),
    "zone-load-only/keyed": N_("Zone {tag} cannot be keyed: it comes only from a load or a migration."),
    "zone-duplicate": N_("The same zone {tag} stands twice."),
    "indicator-invalid": N_("Indicator {indicator} cannot be “{value}”. Possible values: {allowed}."),
    "indicator-forbidden": N_("The value “{value}” of indicator {indicator} is forbidden for {material}."),
    "subfield-missing": N_("{subfield} is mandatory, and missing."),
    "subfield-missing/pending": N_("This link has no heading yet: only its number is there."),
    "subfield-missing/transferred": N_(
        "{subfield} is missing, and comes from the authority: have that at hand, then link it again with F3."
    ),
    "subfield-forbidden": N_("{subfield} is forbidden for {material}."),
    "subfield-undefined": N_("{subfield} is not defined in this kind of subdivision."),
    "subfield-undefined/": N_("{subfield} is not in the table of zone {tag}."),
    "subfield-repeated": N_("{subfield} is not repeatable."),
    "subfield-load-only": N_("{subfield} comes only from a load or a migration."),
    "subfield-load-only/keyed": N_("{subfield} cannot be keyed: it comes only from a load or a migration."),
    "subfield-empty": N_("{subfield} is empty."),
    "subdivision-malformed": N_("The link {value} opens a subdivision, so one of {kinds} must follow it."),
    "subdivision-malformed/pending": N_("The link {value} has no heading yet: only its number is there."),
    "value-malformed/number": N_("“{value}” is not a record number, which has 8 digits."),
    "value-malformed/function": N_("“{value}” is not a function code, which has 4 characters."),
    "value-unusual/function": N_(
        "“{value}” is not in our list of functions for this zone, which is incomplete."
    ),
    "value-unusual/coded": N_("{subfield} should have 10 positions, not {length}."),
    "value-unusual/script": N_("Position 4 of “{value}” is not in our list of scripts."),
    "value-unusual/language": N_("“{value}” is not in the list of languages."),
    "value-unusual/country": N_("“{value}” is not in the list of countries."),
    "value-unusual/list": N_("“{value}” is not in the BnF’s list for {subfield}, which dates from 2017."),
    "value-unusual": N_("“{value}” is not a valid {standard}: check its digits."),
    "material-unknown": N_("The Guide does not give the material. Only rules common to all are applied."),
    "record-type-unknown": N_("The Guide does not give the record type."),
    "material-not-covered": N_(
        "Table {tag} has no column for {material}. Its rules are inferred from the others."
    ),
    "link-wrong-type": N_("Authority {value} is a {reason}, which does not fit this place."),
    "link-wrong-type/": N_("Authority {value} has no heading."),
    "link-not-allowed": N_("Authority {value} must not be linked (its Guide/07 is 1)."),
    "link-stale": N_("The text is out of date: authority {value} now reads “{reason}”."),
    "link-usage/subject": N_("Authority {value} is not meant to be a subject (its 008/61)."),
    "link-usage/name": N_("Authority {value} is meant only as a subject (its 008/61)."),
    "link-usage/subdivision": N_("Authority {value} is meant only as a head (its 008/62)."),
    "link-usage/head": N_("Authority {value} seems meant only as a subdivision (its 008/62, as we read it)."),
    "link-unresolved": N_("Authority {value} is not among the authorities at hand."),
    "link-merged": N_("Authority {value} seems to have been merged into {reason}."),
    "link-practice": N_("Authority {value} is practice data, not a real authority."),
    "link-without-heading": N_("The link {value} has no heading yet: only its number is there."),
    "protected-edited/": N_("This text comes from the link {value}, and was changed by hand."),
    "protected-edited/unknown": N_(
        "This text was typed, and nothing at hand confirms that the link {value} gives it. Link it with F3."
    ),
    "protected-edited/unlinked": N_("This text comes from a link, and cannot be typed. Link it with F3."),
    "protected-edited/indicator": N_("Indicator 2 comes from the link, and was changed by hand."),
    "subfield-load-only/isni": N_("An ISNI cannot be keyed in ${code}: it comes from the authority."),
    "zone-expected/title": N_("The record has no title: zone {tag} is expected."),
    "zone-expected": N_("Zone {tag} is expected, and missing."),
    "length-unusual": N_("Zone {tag} should have {usual} characters, not {length}."),
    "length-unusual/guide": N_("The Guide should have {usual} characters, not {length}."),
    "parent-missing": N_("The parent of this sub-record has been deleted from the file."),
    "line-unfinished": N_("The line “{value}” is unfinished. Finish or delete it in the text view."),
    "record-not-intermarc": N_("This is a {value} record. The INTERMARC tables do not judge it."),
}
# What replaces them in a zone that links to a bibliographic record.
_OF_RECORDS = {
    "link-wrong-type": N_("Record {value} is of type {reason}, which zone {tag} does not link to."),
    "link-stale": N_("The text is out of date: record {value} now gives “{reason}”."),
}
_ARRIVED = N_("The heading of the link {value} has arrived: “{reason}”.")
_SEVERITIES = {Severity.ERROR: N_("error"), Severity.WARNING: N_("warning"), Severity.INFO: N_("info")}
SYMBOLS = {Severity.ERROR: "✕", Severity.WARNING: "!", Severity.INFO: "i"}


def severity_word(severity: Severity) -> str:
    return _(_SEVERITIES[severity])


def message(finding: Finding, tables: Tables) -> str:
    """What is wrong."""
    template = _MESSAGES.get(f"{finding.rule}/{finding.reason}") or _MESSAGES.get(finding.rule)
    if finding.rule in _OF_RECORDS and (table := tables.get(finding.tag or "")):
        template = _OF_RECORDS[finding.rule] if table.link and table.link.to_records else template
    if finding.rule == "link-stale" and finding.fix and finding.fix.value == PENDING:
        template = _ARRIVED
    if template is None:
        # The reader has worded it already.
        return finding.value
    wording = _(template)
    return wording.format_map({name: _FIELDS[name](finding, tables) for name in _fields_in(wording)})


def citation(finding: Finding, tables: Tables) -> str:
    """Which cell of which table says so; empty for a finding that rests on none."""
    rests_on_table = finding.rule in ("zone-not-for-record-type", "subfield-undefined")
    table = tables.get(finding.tag or "") if finding.element or rests_on_table else None
    if table is None:
        return ""
    name = (_("Table {tag}") if table.official else _("Provisional table {tag}")).format(tag=table.tag)
    row = table.by_element.get(finding.element or "")
    if row is None:
        return name if rests_on_table else ""
    if finding.rule.endswith("-repeated"):
        return _("{table}, row {row}: NR").format(table=name, row=row.element)
    letter = table.status(row, finding.material).value
    if finding.material in table.columns:
        template = _("{table}, row {row}, column {material}: {letter}")
    elif EVERY_MATERIAL in table.columns:
        template = _("{table}, row {row}: {letter}")
    else:
        template = _("{table}, row {row}, inferred from the columns: {letter}")
    return template.format(table=name, row=row.element, material=finding.material, letter=letter)


def full_message(finding: Finding, tables: Tables) -> str:
    cited = citation(finding, tables)
    return f"{message(finding, tables)} [{cited}]" if cited else message(finding, tables)


@cache
def _fields_in(wording: str) -> list[str]:
    return [name for _text, name, _spec, _conversion in Formatter().parse(wording) if name]


def _allowed(finding: Finding, tables: Tables) -> str:
    rules = tables.rules(finding.tag or "", finding.material)
    values = rules.allowed_indicators(finding.indicator or 1) if rules else []
    return ", ".join(value.replace(" ", "#") for value in values)


def _types(finding: Finding, tables: Tables) -> str:
    table = tables.get(finding.tag or "")
    return ", ".join(table.record_types) if table else ""


def _kinds(finding: Finding, tables: Tables) -> str:
    table = tables.get(finding.tag or "")
    return ", ".join(f"${kind}" for kind in table.link.subdivisions) if table and table.link else ""


def _subfield_name(finding: Finding, tables: Tables) -> str:
    table = tables.get(finding.tag or "")
    row = table.by_element.get(finding.element or "") if table else None
    if row and row.is_subfield and row.label:
        return _("${code} “{label}”").format(code=finding.code, label=row.name)
    return f"${finding.code}"


# The values of the messages' placeholders. Each is computed only when a message uses it.
_FIELDS: dict[str, Callable[[Finding, Tables], object]] = {
    "tag": lambda found, _tables: found.tag,
    "material": lambda found, _tables: found.material or _("every material"),
    "code": lambda found, _tables: found.code,
    "usual": lambda found, _tables: usual_lengths()[found.reason],
    "indicator": lambda found, _tables: found.indicator,
    "subfield": _subfield_name,
    "value": lambda found, _tables: found.value.replace(" ", "#") if found.indicator else found.value[:60],
    "length": lambda found, _tables: len(found.value),
    "reason": lambda found, _tables: found.reason,
    "standard": lambda found, _tables: found.reason.upper(),
    "allowed": _allowed,
    "types": _types,
    "kinds": _kinds,
}
