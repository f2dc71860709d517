"""`vedette deliver`."""

import argparse
import sys
from contextlib import closing
from pathlib import Path
from typing import TextIO

from vedette.authorities import AuthoritySources
from vedette.checks import Checker
from vedette.checks.wording import SYMBOLS
from vedette.cli.options import add_authorities, add_input_and_output
from vedette.cli.outcome import DONE, ERRORS_FOUND, complain
from vedette.cli.output import STANDARD_OUTPUT, listing_for, writing_to
from vedette.cli.progress import ProgressBar
from vedette.document import Document
from vedette.document.delivery import Delivery
from vedette.document.document import same_file
from vedette.document.loaded import Loads
from vedette.errors import VedetteError
from vedette.formats import Format, Unwritable
from vedette.formats.writing import as_named
from vedette.i18n import _
from vedette.tables import load_spec


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add_input_and_output(parser)
    add("--to", choices=[format.value for format in Format], help=_("the format to write, if not that of IN"))
    add_authorities(parser)
    add(
        "--dry-run",
        action="store_true",
        help=_("say what would go out and what would stay, and write nothing"),
    )


def run(arguments: argparse.Namespace) -> int:
    source, output = Path(arguments.input), arguments.output
    if output != STANDARD_OUTPUT and same_file(source, Path(output)):
        raise VedetteError(_("A delivery cannot replace the file that it comes from. Write to another file."))
    with (
        closing(AuthoritySources.from_files(arguments.authorities)) as authorities,
        closing(Document.open(source, arguments.encoding)) as document,
    ):
        loads = Loads(document)
        if loads.keyed.fault:
            complain(loads.keyed.fault)
        with ProgressBar(source.name) as bar:
            delivery = Delivery(loads, Checker(load_spec(), authorities), authorities.origin, bar)
        _report(delivery, listing_for(output, dry_run=arguments.dry_run))
        try:
            if not arguments.dry_run:
                if not arguments.to and (notice := document.conversion_notice()):
                    complain(notice)
                format = as_named(Format(arguments.to or document.format), output)
                with writing_to(output) as stream, ProgressBar(output) as bar:
                    delivery.write(stream, format, bar)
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
