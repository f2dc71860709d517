"""`vedette refresh`."""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from vedette.authorities import AuthoritySources
from vedette.cli.options import add_authorities, add_records
from vedette.cli.outcome import DONE, ERRORS_FOUND, complain
from vedette.cli.progress import ProgressBar
from vedette.document import Document
from vedette.document.backups import kept_text
from vedette.document.record_index import records_in
from vedette.editing.changes import applied
from vedette.editing.relinking import refreshes
from vedette.formats import Unwritable
from vedette.formats.text import zone_line
from vedette.i18n import _, ngettext
from vedette.tables import Spec, load_spec
from vedette.transfer import Lookup


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar=_("IN"), help=_("the file to read; its format is detected"))
    parser.add_argument("output", metavar=_("OUT"), help=_("the file to write, or - for standard output"))
    add_authorities(parser)
    add_records(parser)
    parser.add_argument("--dry-run", action="store_true", help=_("list the changes, and write nothing"))
    parser.add_argument(
        "--encoding", metavar=_("NAME"), help=_("the encoding of the input, where it cannot be detected")
    )


def run(arguments: argparse.Namespace) -> int:
    # When the records go to standard output, the list of changes goes to standard error.
    listing = sys.stderr if arguments.output == "-" and not arguments.dry_run else sys.stdout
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
    if output != "-":
        if backup := document.save(output):
            complain(kept_text(backup))
        return
    with tempfile.TemporaryDirectory(prefix="vedette-") as folder:
        document.save(path := Path(folder) / "refreshed")
        with path.open("rb") as stream:
            shutil.copyfileobj(stream, sys.stdout.buffer)
