"""Exporting for delivery."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from vedette.checks import Severity
from vedette.checks.wording import message
from vedette.formats.atomic import atomic_write
from vedette.formats.writing import write_numbered
from vedette.i18n import _, ngettext
from vedette.record import Record
from vedette.record.display import title_of
from vedette.ui.features.files import write_failures
from vedette.ui.features.files.write_failures import Destination
from vedette.ui.host.record_files import choose_record_file, refuse_if_open
from vedette.ui.kit import dialogs
from vedette.ui.kit.tasks import Progress, run_and_wait

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow

_MOST_LISTED = 500


class Exporting:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self._session = window, window.session

    def export(self) -> None:
        """Write the records that have no error, and list the others."""
        window, title = self._window, _("Export for delivery")
        faulty = run_and_wait(window, _("Checking the records…"), self._faulty_records)
        left = len(self._session.document) - len(faulty)
        if faulty:
            details = "\n\n".join(list(faulty.values())[:_MOST_LISTED])
            text = ngettext(
                "{count} record has errors, and is refused.",
                "{count} records have errors, and are refused.",
                len(faulty),
            ).format(count=len(faulty))
            if not left:
                return dialogs.tell(window, title, text, details)
            answer = ngettext("Export the other record", "Export the {count} others", left).format(count=left)
            if dialogs.ask(window, title, text, answer, details=details) is None:
                return None
        chosen = choose_record_file(window, title, "", self._session.document.format)

        def attempt(target: Destination) -> None:
            refuse_if_open(window, target.path)
            run_and_wait(window, title, lambda progress: self._deliver(target, faulty, progress))

        if chosen and write_failures.persist(window, Destination(*chosen), attempt):
            self._session.said.emit(
                ngettext("{count} record exported.", "{count} records exported.", left).format(count=left)
            )
        return None

    def _faulty_records(self, progress: Progress) -> dict[int, str]:
        session, document, checker = self._session, self._session.document, self._session.new_checker()
        faulty = {}
        for key, record in document.walk(progress):
            errors = [
                found
                for found in session.findings_of(key, record, checker)
                if found.severity == Severity.ERROR
            ]
            if errors:
                tables = session.spec.tables_for(record or Record())
                lines = [f"   ✕ {found.tag or ''} {message(found, tables)}" for found in errors]
                faulty[key] = "\n".join(
                    [f"{document.number(key)}. {title_of(record) if record else ''}", *lines]
                )
        return faulty

    def _deliver(self, target: Destination, refused: dict[int, str], progress: Progress) -> None:
        document = self._session.document

        def records() -> Iterator[tuple[int, Record]]:
            for key, record in document.walk(progress):
                if record and key not in refused:
                    yield document.number(key), record

        with atomic_write(target.path, starting=document.note_temporary) as stream:
            write_numbered(records(), stream, target.format)
