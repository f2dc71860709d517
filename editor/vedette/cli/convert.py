"""vedette convert IN OUT --to FORMAT"""

import argparse
from collections.abc import Iterator
from pathlib import Path

from vedette.cli.options import add_input_and_output
from vedette.cli.outcome import DONE, ERRORS_FOUND, complain
from vedette.cli.output import STANDARD_OUTPUT, writing_to
from vedette.cli.progress import ProgressBar
from vedette.document.document import same_file
from vedette.formats import Format, Unwritable, read
from vedette.formats.double_encoding import repaired
from vedette.formats.repeats import Repeats
from vedette.formats.writing import as_named, write_numbered
from vedette.i18n import _, ngettext
from vedette.record import Record
from vedette.record.dialect import Dialect, dialect_of


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_and_output(parser)
    formats = [format.value for format in Format]
    parser.add_argument("--to", required=True, choices=formats, help=_("the format to write, in UTF-8"))
    parser.add_argument("--repair", action="store_true", help=_("repair text that was encoded twice"))


def run(arguments: argparse.Namespace) -> int:
    conversion = _Conversion(arguments.input, arguments.output, arguments.encoding, arguments.repair)
    try:
        conversion.write(as_named(Format(arguments.to), arguments.output))
    except Unwritable as refusal:
        complain(str(refusal))
        return ERRORS_FOUND
    if conversion.empty:
        complain(_("{file} holds no record.").format(file=arguments.input))
    if conversion.repairable and arguments.repair:
        message = ngettext(
            "{count} record was repaired.", "{count} records were repaired.", conversion.repairable
        )
        complain(message.format(count=conversion.repairable))
    elif conversion.repairable:
        complain(_("Add --repair to repair the text that was encoded twice."))
    if conversion.left_out:
        message = ngettext(
            "{count} record could not be read, and was left out.",
            "{count} records could not be read, and were left out.",
            conversion.left_out,
        )
        complain(message.format(count=conversion.left_out))
    return ERRORS_FOUND if conversion.left_out else DONE


class _Conversion:
    def __init__(self, source: str, target: str, encoding: str | None, repair: bool) -> None:
        self.left_out = self.repairable = 0
        self._repair = repair
        self.empty = True
        self._source, self._target, self._encoding = source, target, encoding
        self._bar = ProgressBar(Path(source).name)
        self._repeats = Repeats()
        self._dialects = {Dialect.INTERMARC}

    def write(self, format: Format) -> None:
        try:
            with writing_to(self._target) as stream, self._bar:
                write_numbered(self._records(), stream, format)
        finally:
            for line in self._repeats.folded():
                self._say(line)

    def _records(self) -> Iterator[tuple[int, Record]]:
        for number, _offset, record, problems in read(self._source, self._encoding, self._bar):
            self.empty = False
            for problem in problems:
                if not (problem.repairable and self._repair) and self._repeats.admits(problem):
                    self._say(problem.message)
            if record is None:
                self._leave_out()
                continue
            if any(problem.repairable for problem in problems):
                self.repairable += 1
                record = repaired(record) if self._repair else record
            if (dialect := dialect_of(record)) not in self._dialects:
                self._dialects.add(dialect)
                self._say(
                    _("It holds {dialect} records, which are converted as they are.").format(dialect=dialect)
                )
            yield number, record

    def _leave_out(self) -> None:
        self.left_out += 1
        if self._target != STANDARD_OUTPUT and same_file(Path(self._target), Path(self._source)):
            raise Unwritable(_("Replacing the file would lose that record. Write to another file."))

    def _say(self, message: str) -> None:
        self._bar.clear()
        complain(_("{file}: {message}").format(file=self._source, message=message))
