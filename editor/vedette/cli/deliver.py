"""`vedette deliver`."""

import argparse
import sys
from contextlib import closing, nullcontext
from pathlib import Path
from typing import TextIO

from vedette.authorities import AuthoritySources
from vedette.checks import Checker
from vedette.checks.wording import SYMBOLS
from vedette.cli.options import add_authorities
from vedette.cli.outcome import DONE, ERRORS_FOUND, complain
from vedette.cli.progress import ProgressBar
from vedette.document import Document
from vedette.document.backups import kept_text, replacing
from vedette.document.delivery import Delivery
from vedette.document.document import same_file
from vedette.document.loaded import Loads
from vedette.errors import VedetteError
from vedette.formats import Format, Unwritable
from vedette.i18n import _
from vedette.tables import load_spec


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("input", metavar=_("IN"), help=_("the file to read; its format is detected"))
    add("output", metavar=_("OUT"), help=_("the file to write, or - for standard output"))
    add("--to", choices=[format.value for format in Format], help=_("the format to write, if not that of IN"))
    add_authorities(parser)
    add(
        "--dry-run",
        action="store_true",
        help=_("say what would go out and what would stay, and write nothing"),
    )
    add("--encoding", metavar=_("NAME"), help=_("the encoding of the input, where it cannot be detected"))


def run(arguments: argparse.Namespace) -> int:
    source, output = Path(arguments.input), arguments.output
    if output != "-" and same_file(source, Path(output)):
        raise VedetteError(_("A delivery cannot replace the file that it comes from. Write to another file."))
    authorities = AuthoritySources.from_files(arguments.authorities)
    with closing(Document.open(source, arguments.encoding)) as document:
        with ProgressBar(source.name) as bar:
            delivery = Delivery(Loads(document), Checker(load_spec(), authorities), authorities.origin, bar)
        # When the records go to standard output, the list of those that stay goes to standard error.
        _report(delivery, sys.stderr if output == "-" and not arguments.dry_run else sys.stdout)
        try:
            if not arguments.dry_run:
                if not arguments.to and (notice := document.conversion_notice()):
                    complain(notice)
                _write(delivery, output, Format(arguments.to or document.format))
        except Unwritable as refusal:
            complain(str(refusal))
            return ERRORS_FOUND
    return ERRORS_FOUND if delivery.withheld else DONE


def _report(delivery: Delivery, listing: TextIO) -> None:
    for withheld in delivery.withheld.values():
        identifier = f" ({withheld.identifier})" if withheld.identifier and withheld.title else ""
        for line in [withheld.name + identifier, *(f"    {reason}" for reason in withheld.reasons)]:
            print(" ".join(line.splitlines()), file=listing)
    listing.flush()
    complain(delivery.summary())
    for remark in delivery.remarks:
        print(f"    {SYMBOLS[remark.severity]} {remark.name} – {remark.extent}", file=sys.stderr)


def _write(delivery: Delivery, output: str, format: Format) -> None:
    file = replacing(output, kept=lambda backup: complain(kept_text(backup)))
    with nullcontext(sys.stdout.buffer) if output == "-" else file as stream, ProgressBar(output) as bar:
        delivery.write(stream, format, bar)
