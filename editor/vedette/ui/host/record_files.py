"""Reads the records that a command is about, and asks where they are to be written."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from vedette import formats
from vedette.document import Document, Key
from vedette.document.document import same_file
from vedette.errors import VedetteError
from vedette.formats import Format
from vedette.formats.writing import suffix_of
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
    Format.FLAT_XML: N_("MarcXchange, flat: each ANL after its parent (*.xml)"),
    Format.MRK: N_("MarcEdit text (*.mrk)"),
    Format.JSONL: N_("JSON, a record a line (*.jsonl)"),
}


def choose_record_file(host: Host, title: str, name: str, format: Format) -> tuple[Path, Format] | None:
    """The name's suffix decides the format. The chosen file type does where the suffix cannot tell."""
    offered = [format, *(other for other in FILTERS if other != format)]
    chosen = dialogs.choose_target_and_filter(
        host.window, title, name, [_(FILTERS[each]) for each in offered]
    )
    if chosen is None:
        return None
    path, kind = chosen[0], offered[chosen[1]]
    return path, kind if path.suffix.lower() == suffix_of(kind) else formats.format_for_name(path) or kind


def walk(document: Document, keys: Sequence[Key] | None, progress: Progress) -> Iterator[tuple[Key, Record]]:
    """For a worker thread: these records, or all the file's, but for damaged ones."""
    if keys is None:
        yield from ((key, record) for key, record in document.walk(progress) if record)
        return
    for rank, key in enumerate(keys):
        progress(rank / len(keys))
        if record := document.record(key):
            yield key, record


def read_records(host: Host, keys: Sequence[Key], use: Callable[[Iterator[tuple[Key, Record]]], T]) -> T:
    """Give these records to `use` on a worker thread, as a file would hold them."""
    document = host.session.document

    def work(progress: Progress) -> T:
        return use((key, record.settled()) for key, record in walk(document, keys, progress))

    return run_and_wait(host.window, _("Reading the records…"), work)


def remember_keyed(host: Host, title: str) -> None:
    """Call it before writing the window's records to any file. If it fails, they can still be written."""
    loads, checker = host.session.loads, host.session.new_checker()
    try:
        run_and_wait(host.window, title, lambda progress: loads.remember_keyed(checker, progress))
    except VedetteError as error:
        text = _(
            "Vedette cannot remember which headings or load-only data were typed by hand. Once the file is "
            "opened again, they will no longer be flagged."
        )
        dialogs.tell(host.window, title, f"{text}\n\n{error}")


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
