"""What a check finds."""

from collections.abc import Iterable
from enum import Enum, StrEnum, auto
from typing import NamedTuple


class Severity(StrEnum):
    """How grave a finding is, the gravest first. An error keeps a record from being delivered."""

    ERROR = "error"
    WARNING = "warning"
    INFO = "info"

    def and_graver(self) -> list["Severity"]:
        severities = list(Severity)
        return severities[: severities.index(self) + 1]


_BY_SEVERITY = {
    Severity.ERROR: (
        "zone-forbidden zone-not-for-record-type zone-missing zone-repeated indicator-invalid "
        "indicator-forbidden subfield-missing subfield-forbidden subfield-undefined subfield-repeated "
        "subdivision-malformed value-malformed link-wrong-type link-not-allowed record-unreadable "
        "line-unfinished protected-edited"
    ),
    Severity.WARNING: (
        "zone-duplicate subfield-empty value-unusual material-unknown record-type-unknown link-stale "
        "link-usage link-practice link-merged record-irregular record-not-intermarc link-without-heading "
        "zone-expected length-unusual parent-missing text-encoded-twice"
    ),
    Severity.INFO: "zone-load-only subfield-load-only material-not-covered link-unresolved",
}
# Rule ids are public: scripts read them in the output of `check`.
SEVERITIES = {rule: severity for severity, rules in _BY_SEVERITY.items() for rule in rules.split()}
# The reason of a finding, or the value of its fix, about a link that has its number and no text yet.
PENDING = "pending"


class FixKind(Enum):
    """The kinds of correction that a finding can propose."""

    ADD_ZONE = auto()
    REMOVE_ZONE = auto()
    ADD_SUBFIELD = auto()
    REMOVE_SUBFIELD = auto()
    SET_INDICATOR = auto()
    REFRESH = auto()
    RELINK = auto()
    RESTORE = auto()
    REPAIR_TEXT = auto()


class Fix(NamedTuple):
    """The correction that a finding proposes, with the indicator, authority number or zone that it needs."""

    kind: FixKind
    value: str = ""


class Finding(NamedTuple):
    """One thing that a check found: the rule, the place in the record, and a fix if there is one."""

    rule: str
    severity: Severity
    tag: str | None = None
    # Indexes of the zone in the record, and of the subfield in the zone.
    zone: int | None = None
    position: int | None = None
    code: str | None = None
    indicator: int | None = None
    # The table cell that it rests on: a row and a column of the zone's table.
    element: str | None = None
    material: str | None = None
    # The value at fault, and which variant of the rule it breaks.
    value: str = ""
    reason: str = ""
    fix: Fix | None = None

    def in_zone(self, index: int) -> "Finding":
        """As `_replace(zone=index)`, in a third of the time."""
        return tuple.__new__(Finding, (*self[:3], index, *self[4:]))

    def occurrence(self, ranks: list[int]) -> int | None:
        """The zone's rank among those of its tag, from 1. `ranks` comes from `occurrences`."""
        return None if self.zone is None else ranks[self.zone]


def occurrences(tags: Iterable[str]) -> list[int]:
    """The rank of each zone among those of its tag, from 1."""
    seen: dict[str, int] = {}
    ranks = []
    for tag in tags:
        seen[tag] = rank = seen.get(tag, 0) + 1
        ranks.append(rank)
    return ranks


def count(findings: Iterable[Finding], severity: Severity) -> int:
    return sum(finding.severity == severity for finding in findings)


def worst(findings: Iterable[Finding]) -> Severity | None:
    found = {finding.severity for finding in findings}
    return next((severity for severity in Severity if severity in found), None)
