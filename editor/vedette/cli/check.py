"""`vedette check`."""

import argparse
import sys
import tempfile
from collections import Counter
from contextlib import closing
from pathlib import Path

from vedette.authorities import AuthoritySources, Store
from vedette.checks import Severity
from vedette.checks.report import ReportLine
from vedette.cli.check_job import Job, run_job
from vedette.cli.options import add_authorities, one_of
from vedette.cli.outcome import DONE, ERRORS_FOUND, UNUSABLE, complain
from vedette.cli.progress import ProgressBar
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.spreadsheet import BYTE_ORDER_MARK, csv_row
from vedette.tables import load_spec


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar=_("FILE"), help=_("a file of records"))
    add("--material", metavar="IMP", help=_("judge every record as this material"))
    add("--record-type", metavar="MON", help=_("judge every record as this record type"))
    add(
        "--keyed", action="store_true", help=_("judge the records as newly typed: load-only data is an error")
    )
    add_authorities(parser)
    add("--format", choices=("text", "jsonl", "csv"), default="text", help=_("the form of the report"))
    add(
        "--severity",
        choices=[severity.value for severity in Severity],
        default=Severity.INFO.value,
        help=_("leave out the findings that are less grave than this"),
    )
    add("--encoding", metavar=_("NAME"), help=_("the encoding of the files, where detection cannot tell"))


def run(arguments: argparse.Namespace) -> int:
    spec = load_spec()
    material = one_of(spec, arguments.material, spec.kinds.materials)
    record_type = one_of(spec, arguments.record_type, spec.kinds.record_types)
    with tempfile.TemporaryDirectory(prefix="vedette-", ignore_cleanup_errors=True) as scratch:
        store = _scratch_store(arguments.authorities, Path(scratch))
        job = Job(
            material, record_type, arguments.keyed, store, arguments.format, Severity(arguments.severity)
        )
        if job.format == "csv":
            sys.stdout.write(BYTE_ORDER_MARK + csv_row(ReportLine._fields))
        return max([_check_file(job, name, arguments.encoding) for name in arguments.files])


def _scratch_store(files: list[Path], folder: Path) -> Path | None:
    """A store on disk, which worker processes can share."""
    if not files:
        return None
    with closing(Store(folder / "authorities.sqlite")) as store:
        for file in files:
            AuthoritySources(store).load(file)
    return folder / "authorities.sqlite"


def _check_file(job: Job, name: str, encoding: str | None) -> int:
    totals: Counter[str] = Counter()
    try:
        with ProgressBar(name) as bar:
            for text, counts in run_job(job, name, encoding, bar):
                totals += counts
                if text:
                    bar.clear()
                    sys.stdout.write(text)
    except VedetteError as error:
        complain(str(error))
        return UNUSABLE
    if not totals["records"]:
        complain(_("{file} holds no record.").format(file=name))
        return DONE
    summary = _("{file}: records: {records}, errors: {error}, warnings: {warning}, notes: {info}")
    sys.stdout.flush()
    print(summary.format(file=name, **{key: totals[key] for key in ("records", *Severity)}), file=sys.stderr)
    return ERRORS_FOUND if totals[Severity.ERROR] else DONE
