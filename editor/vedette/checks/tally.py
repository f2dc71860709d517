"""A file's findings, counted by rule and zone. Only counts and record keys are kept, to save memory."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from vedette.checks.findings import Finding, FixKind, Severity
from vedette.i18n import N_, _, ngettext

# These findings are no fault of the records, and there may be thousands: one line stands for them all.
UNVERIFIED = "link-unresolved"
_RULE_NAMES = {
    "zone-forbidden": N_("Forbidden zone"),
    "zone-not-for-record-type": N_("Zone not used in this record type"),
    "zone-missing": N_("Mandatory zone missing"),
    "zone-repeated": N_("Non-repeatable zone repeated"),
    "zone-duplicate": N_("Same zone twice"),
    "zone-load-only": N_("Zone reserved for loads"),
    "indicator-invalid": N_("Invalid indicator"),
    "indicator-forbidden": N_("Forbidden indicator"),
    "subfield-missing": N_("Mandatory subfield missing"),
    "subfield-forbidden": N_("Forbidden subfield"),
    "subfield-undefined": N_("Subfield not in the table"),
    "subfield-repeated": N_("Non-repeatable subfield repeated"),
    "subfield-empty": N_("Empty subfield"),
    "subfield-load-only": N_("Subfield reserved for loads"),
    "subdivision-malformed": N_("Malformed subdivision"),
    "value-malformed": N_("Malformed value"),
    "value-unusual": N_("Unusual value"),
    "material-unknown": N_("Material not given"),
    "material-not-covered": N_("Material not in the table"),
    "record-type-unknown": N_("Record type not given"),
    "link-wrong-type": N_("Link to the wrong type of authority"),
    "link-not-allowed": N_("Authority that must not be linked"),
    "link-stale": N_("Linked text out of date"),
    "link-usage": N_("Authority meant for another use"),
    "link-practice": N_("Link to practice data"),
    "link-merged": N_("Link to a merged authority"),
    "link-unresolved": N_("Authority not at hand"),
    "link-without-heading": N_("Link without its heading"),
    "protected-edited": N_("Transferred text typed by hand"),
    "zone-expected": N_("Usual zone missing"),
    "length-unusual": N_("Unusual length"),
    "parent-missing": N_("Sub-record without its parent"),
    "record-unreadable": N_("Unreadable record"),
    "line-unfinished": N_("Unfinished line"),
    "record-irregular": N_("Irregular record"),
    "text-encoded-twice": N_("Text encoded twice"),
    "record-not-intermarc": N_("Record not in INTERMARC"),
}


def unverified_text(links: int) -> str:
    return ngettext("{count} link not verified.", "{count} links not verified.", links).format(count=links)


def rule_name(rule: str) -> str:
    return _(_RULE_NAMES.get(rule, rule))


def is_mendable(finding: Finding) -> bool:
    """Whether its fix is complete, and not an empty row for someone to fill."""
    return finding.fix is not None and finding.fix.kind not in (FixKind.ADD_ZONE, FixKind.ADD_SUBFIELD)


class FindingGroup(NamedTuple):
    """The findings that are counted together.

    Without a tag, the rule in every zone.
    """

    severity: Severity
    rule: str
    tag: str | None = None

    def holds(self, finding: Finding) -> bool:
        same_rule = (finding.severity, finding.rule) == (self.severity, self.rule)
        return same_rule and self.tag in (None, finding.tag)

    @property
    def name(self) -> str:
        return rule_name(self.rule) + (f" ({self.tag})" if self.tag else "")


@dataclass
class Count:
    """How many findings a group has, how many can be fixed, and in which records."""

    findings: int = 0
    mendable: int = 0
    keys: "array[int]" = field(default_factory=lambda: array("i"))


class Tally:
    """The counts of a file's findings, by severity, rule and zone."""

    def __init__(self) -> None:
        self.records = 0
        self.unverified = 0
        self.counts: dict[FindingGroup, Count] = {}

    def add(self, key: int, findings: Iterable[Finding]) -> None:
        self.records += 1
        for finding in findings:
            if finding.rule == UNVERIFIED:
                self.unverified += 1
                continue
            for tag in {None, finding.tag}:
                group = FindingGroup(finding.severity, finding.rule, tag)
                count = self.counts.get(group) or self.counts.setdefault(group, Count())
                count.findings += 1
                count.mendable += is_mendable(finding)
                if not count.keys or count.keys[-1] != key:
                    count.keys.append(key)

    def total(self, severity: Severity) -> int:
        return sum(self.counts[group].findings for group in self.rules() if group.severity == severity)

    def rules(self) -> list[FindingGroup]:
        """The gravest first, then the most frequent."""
        return sorted(
            (group for group in self.counts if group.tag is None),
            key=lambda group: (list(Severity).index(group.severity), -self.counts[group].findings, group),
        )

    def zones(self, rule: FindingGroup) -> list[FindingGroup]:
        return sorted(group for group in self.counts if group.tag and group._replace(tag=None) == rule)

    def summary(self) -> str:
        errors, warnings, infos = map(self.total, Severity)
        text = _("Records: {records}. Errors: {errors}. Warnings: {warnings}. Information: {infos}.")
        return text.format(records=self.records, errors=errors, warnings=warnings, infos=infos)
