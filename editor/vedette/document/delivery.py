"""Export for delivery: only records without an error are written. Warnings do not hold a record back."""

from collections.abc import Container
from pathlib import Path

from vedette.checks import Checker, Severity
from vedette.checks.wording import SYMBOLS, message
from vedette.document.document import Document
from vedette.document.loaded import Loads
from vedette.document.overlay import Key
from vedette.formats import Format
from vedette.formats.atomic import atomic_write
from vedette.formats.reading import OnProgress
from vedette.formats.writing import write_numbered
from vedette.record import Record
from vedette.record.display import title_of


def refusals(loads: Loads, checker: Checker, progress: OnProgress) -> dict[Key, str]:
    """The records that may not be delivered. Each has its number and title, then a line for each error."""
    document, refused = loads.document, {}
    for key, record in document.walk(progress):
        findings = loads.findings(key, record, checker)
        if errors := [found for found in findings if found.severity == Severity.ERROR]:
            tables = checker.spec.tables_for(record or Record())
            heading = f"{document.number(key)}. {title_of(record) if record else ''}"
            lines = [
                f"   {SYMBOLS[error.severity]} {error.tag or ''} {message(error, tables)}" for error in errors
            ]
            refused[key] = "\n".join([heading, *lines])
    return refused


def deliver(
    document: Document, refused: Container[Key], path: Path, format: Format, progress: OnProgress
) -> None:
    """Write every record that is not refused. If this fails, the file at `path` stays as it was."""
    records = (
        (document.number(key), record)
        for key, record in document.walk(progress)
        if record and key not in refused
    )
    with atomic_write(path, starting=document.note_temporary) as stream:
        write_numbered(records, stream, format)
