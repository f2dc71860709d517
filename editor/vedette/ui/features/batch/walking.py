"""What the whole-file tools share."""

from collections.abc import Iterator

from vedette.checks.report_files import Checked
from vedette.i18n import ngettext
from vedette.ui.host.session import Session
from vedette.ui.kit.tasks import Cancelled, Progress


def checked_records(session: Session, progress: Progress) -> Iterator[Checked]:
    """For a worker thread: the records as they stand once the file is read, with their findings."""
    document, checker = session.document, session.new_checker()
    for key, record in document.walk(progress):
        try:
            findings = session.findings_of(key, record, checker)
        except KeyError:
            if session.document is document:
                raise
            raise Cancelled from None
        yield Checked(key, document.number(key), record, findings)


def skipped_text(count: int) -> str:
    text = ngettext(
        "{count} match was skipped: it is in protected text (links, transferred, coded or load-only data).",
        "{count} matches were skipped: they are in protected text "
        "(links, transferred, coded or load-only data).",
        count,
    )
    return text.format(count=count) if count else ""
