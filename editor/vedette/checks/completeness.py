"""What a bibliographic record is expected to hold, as spec/expected.toml says."""

from collections.abc import Container
from functools import cache
from typing import NamedTuple

from vedette.checks.findings import SEVERITIES, Finding, Fix, FixKind
from vedette.record import Record
from vedette.tables.data_files import spec_data

_GUIDE = "guide"


class _Expected(NamedTuple):
    """A zone that a record should have, unless it has one of the alternatives."""

    tags: tuple[str, ...]
    excepted: tuple[str, ...]
    finding: Finding


def expected_zones(record_type: str | None, present: Container[str | None]) -> list[Finding]:
    return [
        finding
        for tags, excepted, finding in _expected()
        if record_type not in excepted and not any(map(present.__contains__, tags))
    ]


def guide_length(record: Record) -> list[Finding]:
    return [] if len(record.guide) == usual_lengths()[_GUIDE] else [_length(None, record.guide)]


def control_length(tag: str, text: str) -> list[Finding]:
    return [] if usual_lengths().get(tag) in (None, len(text)) else [_length(tag, text)]


@cache
def usual_lengths() -> dict[str, int]:
    return dict(spec_data("expected")["lengths"])


def _length(tag: str | None, text: str) -> Finding:
    return Finding("length-unusual", SEVERITIES["length-unusual"], tag, value=text, reason=tag or _GUIDE)


@cache
def _expected() -> list[_Expected]:
    expected = []
    for name, entry in spec_data("expected")["zones"].items():
        tags, severity = tuple(entry["tags"]), SEVERITIES["zone-expected"]
        finding = Finding("zone-expected", severity, tags[0], reason=name, fix=Fix(FixKind.ADD_ZONE))
        expected.append(_Expected(tags, tuple(entry.get("except", ())), finding))
    return expected
