"""Loading files into the store: their authorities, or the headings that their records hold."""

from collections.abc import Callable
from pathlib import Path

from vedette.authorities import local
from vedette.authorities.importing import ImportReport
from vedette.authorities.store_file import StoreUnusable
from vedette.editing.seen import learn_file
from vedette.errors import VedetteError
from vedette.formats.reading import OnProgress
from vedette.i18n import _
from vedette.ui.features.authorities.conflicts import choose_replaced
from vedette.ui.features.authorities.pending import offer_completion
from vedette.ui.host.host import Host
from vedette.ui.kit import dialogs
from vedette.ui.kit.tasks import Cancelled, Progress, run_and_wait


def load_files(host: Host) -> None:
    title, sources, report = _("Load authorities"), host.session.authorities, ImportReport()
    if not (files := dialogs.choose_files(host.window, title)):
        return
    try:
        notes = _read(
            host,
            _("Loading authorities…"),
            files,
            lambda file, progress: sources.load(file, progress, report),
        )
        if replaced := report.conflicts and choose_replaced(host.window, report.conflicts):
            kept = local.replace(replaced, sources)
            report.stored += len(replaced)
            notes.append(_("The local authorities that were replaced are kept in {file}.").format(file=kept))
    finally:
        host.application.recheck()
    _tell(host, title, report.summary(), notes, report)
    if report.stored:
        offer_completion(host)


def learn_files(host: Host) -> None:
    title, session, report = _("Learn the headings of other files…").rstrip("…"), host.session, ImportReport()
    if not (files := dialogs.choose_files(host.window, title)):
        return
    sources = session.authorities
    before = sources.counts()[1]
    notes = _read(
        host,
        title,
        files,
        lambda file, progress: learn_file(file, session.spec, sources.seen, progress, report),
    )
    host.application.recheck()
    total = sources.counts()[1]
    said = _("New headings: {count}. Seen headings in all: {total}.").format(
        count=total - before, total=total
    )
    _tell(host, title, said, notes, report)


def _read(host: Host, title: str, files: list[Path], read: Callable[[Path, OnProgress], object]) -> list[str]:
    """Returns what kept files from being read to their end."""
    notes: list[str] = []

    def work(progress: Progress) -> None:
        for done, file in enumerate(files):

            def advance(share: float, done: int = done) -> None:
                progress((done + share) / len(files))

            try:
                read(file, advance)
            except VedetteError as error:
                notes.append(str(error))
                if isinstance(error, StoreUnusable):
                    return

    try:
        run_and_wait(host.window, title, work)
    except Cancelled:
        notes.append(_("Loading was stopped: load the file again to finish."))
    return notes


def _tell(host: Host, title: str, said: str, notes: list[str], report: ImportReport) -> None:
    host.session.say(said)
    lines = [*notes, *report.left_out()]
    if lines or report.details:
        dialogs.tell(host.window, title, "\n".join([said, *lines]), "\n".join(report.details))
