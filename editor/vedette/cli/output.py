"""Where a command writes its records: a file, or standard output for `-`."""

import sys
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import BinaryIO, TextIO

from vedette.cli.outcome import complain
from vedette.document.backups import kept_text, replacing

STANDARD_OUTPUT = "-"


def writing_to(output: str) -> AbstractContextManager[BinaryIO]:
    """A file is written whole or not at all, and what it held is backed up."""
    if output == STANDARD_OUTPUT:
        return nullcontext(sys.stdout.buffer)
    return replacing(output, kept=report_backup)


def report_backup(backup: Path) -> None:
    complain(kept_text(backup))


def listing_for(output: str, *, dry_run: bool) -> TextIO:
    """Where the command's own list goes: standard error, if the records take standard output."""
    return sys.stderr if output == STANDARD_OUTPUT and not dry_run else sys.stdout
