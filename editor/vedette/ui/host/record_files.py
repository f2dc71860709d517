"""Reads the records that a command is about, and asks where they are to be written."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from vedette import formats
from vedette.document import Key
from vedette.document.document import same_file
from vedette.errors import VedetteError
from vedette.formats import Format
from vedette.i18n import N_, _
from vedette.record import Record
from vedette.ui.host.host import Host
from vedette.ui.kit import dialogs
from vedette.ui.kit.tasks import Progress, run_and_wait

T = TypeVar("T")
FILTERS = {
    Format.ISO2709: N_("ISO 2709 (*.not *.mrc *.iso)"),
    Format.MARCXCHANGE: N_("MarcXchange (*.xml)"),
    Format.TEXT: N_("Text (*.txt)"),
    Format.JSON: N_("MARC-in-JSON (*.json)"),
}


def choose_record_file(host: Host, title: str, name: str, format: Format) -> tuple[Path, Format] | None:
    filters = [_(FILTERS[format]), *(_(text) for other, text in FILTERS.items() if other != format)]
    path = dialogs.choose_target(host.window, title, name, filters)
    return (path, formats.format_for_name(path) or format) if path else None


def read_records(host: Host, keys: Sequence[Key], use: Callable[[Iterator[tuple[Key, Record]]], T]) -> T:
    """Give these records to `use` on a worker thread, as a file would hold them, but for damaged ones."""
    document = host.session.document

    def records(progress: Progress) -> Iterator[tuple[Key, Record]]:
        for rank, key in enumerate(keys):
            progress(rank / len(keys))
            if record := document.record(key):
                yield key, record.settled()

    return run_and_wait(host.window, _("Reading the records…"), lambda progress: use(records(progress)))


class NameTaken(VedetteError):
    """A window has that file open."""


def refuse_if_open(host: Host, export: Path) -> None:
    if host_on(host, export):
        raise NameTaken(_("An export cannot replace the file that is open. Choose another name."))


def host_on(host: Host, path: Path) -> Host | None:
    """The window of this editor that has the file open."""
    for other in (host, *host.application.hosts()):
        if (own := other.session.document.path) and same_file(own, path):
            return other
    return None
