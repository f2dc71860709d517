"""`vedette refresh`."""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from vedette.authorities import AuthoritySources
from vedette.cli.options import add_authorities, add_input_and_output, add_records
from vedette.cli.outcome import DONE, ERRORS_FOUND, complain
from vedette.cli.output import STANDARD_OUTPUT, listing_for, report_backup
from vedette.cli.progress import ProgressBar
from vedette.document import Document
from vedette.document.record_index import records_in
from vedette.editing.changes import applied
from vedette.editing.relinking import refreshes
from vedette.formats import Unwritable
from vedette.formats.text import zone_line
from vedette.i18n import _, ngettext
from vedette.tables import Spec, load_spec
from vedette.transfer import Lookup


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_and_output(parser)
    add_authorities(parser)
    add_records(parser)
    parser.add_argument("--dry-run", action="store_true", help=_("list the changes, and write nothing"))


def run(arguments: argparse.Namespace) -> int:
    listing = listing_for(arguments.output, dry_run=arguments.dry_run)
    spec = load_spec()
    with (
        closing(AuthoritySources.from_files(arguments.authorities)) as authorities,
        closing(Document.open(arguments.input, arguments.encoding)) as document,
        records_in(arguments.records, spec) as records,
    ):
        stale, damaged = _refresh(
            document,
            spec,
            lambda number: authorities.get(number) or records(number),
            lambda text: print(text, file=listing),
        )
        try:
            if not arguments.dry_run:
                _write(document, arguments.output)
        except Unwritable as refusal:
            complain(str(refusal))
            return ERRORS_FOUND
    complain(
        ngettext("{count} zone had a stale link.", "{count} zones had stale links.", stale).format(
            count=stale
        )
    )
    return ERRORS_FOUND if damaged else DONE


def _refresh(
    document: Document, spec: Spec, lookup: Lookup, report: Callable[[str], None]
) -> tuple[int, int]:
    """Returns how many zones were stale, and how many records damaged."""
    stale, damaged = 0, 0
    with ProgressBar(document.path.name if document.path else "") as bar:
        for key, record in document.walk(bar):
            for problem in document.problems(key):
                bar.clear()
                complain(problem.message)
            if record is None:
                damaged += 1
            elif changes := refreshes(record, spec, lookup):
                bar.clear()
                report(
                    f"{_('record {number}').format(number=document.number(key))} {record.identifier}".strip()
                )
                for change in changes:
                    before = record.zones[change.at]
                    report(f"- {zone_line(before)}\n+ {zone_line(change.after or before)}")
                document.put(key, applied(record, changes))
                stale += len(changes)
    return stale, damaged


def _write(document: Document, output: str) -> None:
    if notice := document.conversion_notice():
        complain(notice)
    if output != STANDARD_OUTPUT:
        if backup := document.save(output):
            report_backup(backup)
        return
    with tempfile.TemporaryDirectory(prefix="vedette-") as folder:
        document.save(path := Path(folder) / "refreshed")
        with path.open("rb") as stream:
            shutil.copyfileobj(stream, sys.stdout.buffer)
