"""Saving, and trying again in the way that the user chooses when it fails."""

from pathlib import Path
from typing import TYPE_CHECKING

from vedette.checks import Severity
from vedette.checks.findings import count
from vedette.errors import VedetteError
from vedette.i18n import _, ngettext
from vedette.ui.features.files import write_failures
from vedette.ui.features.files.write_failures import Destination
from vedette.ui.host.record_files import NameTaken, choose_record_file, window_on
from vedette.ui.kit import dialogs
from vedette.ui.kit.tasks import Progress, Task, run_and_wait

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow


class Saving:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self._session = window, window.session
        self._counting: Task[int] | None = None

    def save(self) -> bool:
        document = self._session.document
        return self._write(Destination(document.path, document.format)) if document.path else self.save_as()

    def save_as(self) -> bool:
        document = self._session.document
        chosen = choose_record_file(self._window, _("Save as"), str(document.path or ""), document.format)
        return chosen is not None and self._write(Destination(*chosen))

    def stop_counting(self) -> None:
        if self._counting:
            self._counting.abandon()

    def _write(self, target: Destination) -> bool:
        document, window = self._session.document, self._window
        notice = document.conversion_notice()
        if notice and dialogs.ask(window, _("Save"), notice, _("Save")) is None:
            return False
        try:
            return write_failures.persist(window, target, self._attempt)
        except VedetteError as error:
            if not (document.unreadable and document.changes()):
                raise
            write_failures.rescue_edits(window, error)
            return False

    def _attempt(self, target: Destination) -> None:
        document, window = self._session.document, self._window
        path, format, overwrite = target
        if window_on(window, path) not in (None, window):
            raise NameTaken(_("{file} is open in another window.").format(file=path))
        backup = run_and_wait(
            window, _("Saving…"), lambda progress: document.save(path, format, progress, overwrite=overwrite)
        )
        self._session.undo_stack.setClean()
        window.files.saved(path)
        self._report_errors(path)
        if overwrite and backup:
            dialogs.tell(window, _("Save"), _("The other version is kept as {file}.").format(file=backup))

    def _report_errors(self, path: Path) -> None:
        session, checker, rows = self._session, self._session.new_checker(), self._session.document.items()

        def work(progress: Progress) -> int:
            total = 0
            for key, record in rows:
                progress(0)
                total += count(session.findings_of(key, record, checker), Severity.ERROR)
            return total

        def report(task: Task[int]) -> None:
            errors = task.result()
            text = ngettext(
                "{file} is saved. {count} error remains.", "{file} is saved. {count} errors remain.", errors
            )
            session.said.emit(
                (text if errors else _("{file} is saved. No error remains.")).format(
                    file=path.name, count=errors
                )
            )

        session.said.emit(_("{file} is saved.").format(file=path.name))
        self.stop_counting()
        self._counting = Task(work, report)
