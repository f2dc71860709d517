"""A record's findings zone by zone, with those that compare zones. One zone can be replaced cheaply."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from vedette.checks.findings import Finding, Fix, FixKind
from vedette.checks.loaded import Datum, LoadedData
from vedette.checks.protection import is_keyed_link, keyed_severity
from vedette.checks.zone import finding_in
from vedette.record import Zone
from vedette.tables import Rules

LOAD_ONLY = ("zone-load-only", "subfield-load-only")
_REMOVE = Fix(FixKind.REMOVE_ZONE)


class Judged(NamedTuple):
    """What can be said of a zone without the rest of its record."""

    zone: Zone
    findings: list[Finding]
    rules: Rules | None = None
    # Equal for zones that are the same; None for one that must not be compared.
    identity: str | None = None


class RecordFindings:
    """The findings of a record's zones, kept up to date as one zone at a time is replaced."""

    def __init__(self, judged: list[Judged], loaded: LoadedData | None) -> None:
        self.judged, self.loaded = judged, loaded
        self._identities = [one.identity for one in judged]
        # None where a zone does not count as present.
        self.tags = [one.identity and one.zone.tag for one in judged]
        self._findings: list[list[Finding]] = []
        self._load_only: set[int] = set()
        identities: set[str | None] = set()
        tags: set[str | None] = set()
        for index, (identity, tag) in enumerate(zip(self._identities, self.tags, strict=True)):
            self._findings.append(self._place(index, identity in identities, tag in tags))
            identities.add(identity)
            tags.add(tag)
        self._raise_keyed(self._load_only)

    def __iter__(self) -> Iterator[Finding]:
        return chain.from_iterable(filter(None, self._findings))

    def replace(self, index: int, new: Judged) -> None:
        old, self.judged[index] = self.judged[index], new
        identities, tags = self._identities, self.tags
        identities[index], tags[index] = new.identity, new.identity and new.zone.tag
        # A repeated zone is reported on each occurrence after the first. So replacing one zone
        # can only change the findings of the first two zones that are like it.
        touched = {index}
        for one in (old, new):
            if one.identity:
                touched.update(_first_two(identities, one.identity), _first_two(tags, one.zone.tag))
        if self.loaded is not None and any(map(_is_load_only, old.findings + new.findings)):
            kin = (old.zone.tag, new.zone.tag)
            touched.update(at for at in self._load_only if self.judged[at].zone.tag in kin)
            keyed = touched
        else:
            keyed = set()
        self._load_only.discard(index)
        for at in touched:
            duplicate, repeated = identities.index(identities[at]) < at, tags.index(tags[at]) < at
            kept = self._findings[at][: len(self.judged[at].findings)]
            self._findings[at] = self._place(at, duplicate, repeated)
            if at != index and not keyed:
                self._findings[at][: len(kept)] = kept
        self._raise_keyed(keyed & self._load_only)

    def _place(self, index: int, duplicate: bool, repeated: bool) -> list[Finding]:
        _zone, own, rules, identity = self.judged[index]
        findings = [finding.in_zone(index) for finding in own] if own else []
        if own and self.loaded is not None and any(map(_is_load_only, own)):
            self._load_only.add(index)
        if repeated and identity and rules:
            if duplicate:
                findings.append(finding_in(rules, "zone-duplicate", zone=index, fix=_REMOVE))
            if not rules.repeatable:
                findings.append(finding_in(rules, "zone-repeated", zone=index, element="zone"))
        return findings

    def _raise_keyed(self, indexes: Iterable[int]) -> None:
        """Raise load-only findings to errors where the data did not come from a load."""
        if self.loaded is None:
            return
        used: Counter[Datum] = Counter()
        for index in sorted(indexes):
            (zone, _own, rules, _identity), findings = self.judged[index], self._findings[index]
            for rank, finding in enumerate(findings):
                if not _is_load_only(finding):
                    continue
                subfields = zone.subfields if finding.position is None else [zone.subfields[finding.position]]
                items = [(zone.tag, code, value) for code, value in subfields if value]
                used.update(items)
                if any(used[item] > self.loaded.subfields[item] for item in items):
                    used.subtract(items)
                    findings[rank] = finding._replace(severity=keyed_severity(rules), reason="keyed")


def _is_load_only(finding: Finding) -> bool:
    return finding.rule in LOAD_ONLY and not is_keyed_link(finding)


def _first_two(values: list[str | None], value: str) -> list[int]:
    found = []
    with suppress(ValueError):
        found.append(values.index(value))
        found.append(values.index(value, found[0] + 1))
    return found
