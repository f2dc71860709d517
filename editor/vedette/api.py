"""Vedette for Python scripts. These names are kept from version to version; other modules are internal.

>>> zone_text(transfer("606", "90000001", "90001001"))
'606 ## $3 90000001 $a Ports $3 90001001 $y Bretagne $g France'
"""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from vedette import formats
from vedette.authorities import AuthoritySources
from vedette.checks import Checker, LoadedData
from vedette.checks.report import ReportLine as Finding
from vedette.checks.report import lines_of
from vedette.cli.options import one_of, table_of
from vedette.document.record_index import required_records
from vedette.errors import VedetteError
from vedette.formats import pymarc_bridge
from vedette.formats.atomic import atomic_write
from vedette.formats.reading import FilePath
from vedette.formats.text import zone_line as zone_text
from vedette.formats.writing import as_named
from vedette.i18n import _
from vedette.record import Record, Subfield, Zone
from vedette.tables import load_spec
from vedette.transfer import Script, build_zone

if TYPE_CHECKING:
    import pymarc

__all__ = [
    "Finding",
    "Record",
    "Subfield",
    "VedetteError",
    "Zone",
    "check",
    "from_pymarc",
    "read",
    "to_pymarc",
    "transfer",
    "write",
    "zone_text",
]


def read(path: FilePath, *, encoding: str | None = None, skip_damaged: bool = False) -> Iterator[Record]:
    """A file's records, one at a time. A damaged one raises VedetteError, unless it is to be skipped."""
    for entry in formats.read(path, encoding):
        if entry.record is not None:
            yield entry.record
        elif not skip_damaged:
            cause = " ".join(problem.message for problem in entry.problems)
            raise VedetteError(_("{file}: {message}").format(file=path, message=cause))


def write(records: Iterable[Record], path: FilePath, *, format: str | None = None) -> None:
    """Write the whole file, or leave it as it was. Without `format`, its suffix gives one."""
    chosen = formats.Format(format) if format else formats.format_for_name(Path(path))
    if chosen is None:
        raise ValueError(f"the name {path} suggests no format: pass one of {', '.join(formats.Format)}")
    with atomic_write(Path(path)) as stream:
        formats.write(records, stream, as_named(chosen, Path(path)))


def check(
    records: Record | Iterable[Record],
    *,
    material: str | None = None,
    record_type: str | None = None,
    keyed: bool = False,
    authorities: Iterable[FilePath] = (),
) -> list[Finding]:
    """The findings of `vedette check`. Their `record` is a rank in `records`, from 1, and `file` is empty."""
    spec = load_spec()
    checker = Checker(
        spec,
        _sources(authorities),
        material=one_of(spec, material, spec.kinds.materials),
        record_type=one_of(spec, record_type, spec.kinds.record_types),
    )
    loaded = LoadedData() if keyed else None
    return [
        finding
        for rank, record in enumerate([records] if isinstance(records, Record) else records, 1)
        for finding in lines_of("", rank, record, checker.check(record, loaded), spec)
    ]


def transfer(
    tag: str,
    head: str,
    *subdivisions: str,
    script: str = "first",
    authorities: Iterable[FilePath] = (),
    records: Iterable[FilePath] = (),
) -> Zone:
    """The zone that linking the authorities of these numbers gives. `check` judges it, once in a record.

    For a zone that links to a bibliographic record, the number is looked up in the files of `records`.
    """
    spec, numbers = load_spec(), (head, *subdivisions)
    table = table_of(spec, tag)
    if table.link and table.link.to_records:
        linked = required_records(numbers, _paths(records), spec)
    else:
        linked = list(map(_sources(authorities).required, numbers))
    return build_zone(table, linked, Script(script))


def to_pymarc(record: Record) -> "pymarc.Record":
    """A copy whose `as_marc()` writes UTF-8 and leaves the Guide's data positions alone."""
    return pymarc_bridge.to_pymarc(record.settled())


def from_pymarc(record: "pymarc.Record") -> Record:
    """A copy of a record that pymarc has decoded: read INTERMARC with its `force_utf8=True`."""
    return pymarc_bridge.from_pymarc(record)


def _sources(files: Iterable[FilePath]) -> AuthoritySources:
    return AuthoritySources.from_files(_paths(files))


def _paths(files: Iterable[FilePath]) -> list[Path]:
    return [Path(files)] if isinstance(files, str | Path) else list(map(Path, files))
