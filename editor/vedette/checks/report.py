"""Findings as the lines of a report."""

from collections.abc import Iterable
from json.encoder import encode_basestring as _quoted
from typing import NamedTuple

from vedette.checks.findings import Finding, Severity, occurrences
from vedette.checks.wording import full_message, severity_word
from vedette.i18n import _
from vedette.record import Record
from vedette.tables import Spec
from vedette.tables.spec import Tables


class ReportLine(NamedTuple):
    """A finding as a report gives it: located, and put into words.

    These names are public: they are the keys of `check --format jsonl`.
    """

    file: str
    record: int
    id: str | None
    tag: str | None
    occurrence: int | None
    indicator: int | None
    subfield: str | None
    rule: str
    severity: Severity
    message: str

    def as_json(self) -> str:
        """As `json.dumps` would write it, several times faster."""
        file, record, identifier, tag, occurrence, indicator, subfield, rule, severity, message = self
        return (
            f'{{"file": {_quoted(file)}, "record": {record}, "id": {_or_null(identifier)}, '
            f'"tag": {_or_null(tag)}, "occurrence": {occurrence or "null"}, '
            f'"indicator": {indicator or "null"}, "subfield": {_or_null(subfield)}, "rule": "{rule}", '
            f'"severity": {_quoted(severity)}, "message": {_quoted(message)}}}'
        )

    def as_text(self) -> str:
        where = _("record {number}").format(number=self.record) + (f" ({self.id})" if self.id else "")
        zone = f", {self.tag}" if self.tag else ""
        rank = f"/{self.occurrence}" if self.occurrence else ""
        text = (
            f"{self.file}, {where}{zone}{rank} – {severity_word(self.severity)} {self.rule} – {self.message}"
        )
        return " ".join(text.splitlines())


def _or_null(text: str | None) -> str:
    return "null" if text is None else _quoted(text)


class RecordFacts(NamedTuple):
    """What a report needs to know of a record."""

    identifier: str
    tags: list[str]
    tables: Tables

    @classmethod
    def of(cls, record: Record | None, spec: Spec) -> "RecordFacts":
        record = record or Record()
        return cls(record.identifier, [zone.tag for zone in record.zones], spec.tables_for(record))

    def lines(self, file: str, number: int, findings: Iterable[Finding]) -> list[ReportLine]:
        identifier, ranks, tables = self.identifier or None, occurrences(self.tags), self.tables
        return [
            ReportLine(
                file,
                number,
                identifier,
                finding.tag,
                finding.occurrence(ranks),
                finding.indicator,
                finding.code,
                finding.rule,
                finding.severity,
                full_message(finding, tables),
            )
            for finding in findings
        ]


def lines_of(
    file: str, number: int, record: Record | None, findings: Iterable[Finding], spec: Spec
) -> list[ReportLine]:
    return RecordFacts.of(record, spec).lines(file, number, found) if (found := list(findings)) else []
