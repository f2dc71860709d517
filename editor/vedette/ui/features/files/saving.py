"""Saving, and trying again in the way that the user chooses when it fails."""

from pathlib import Path

from vedette.checks import Severity
from vedette.checks.findings import count
from vedette.document.document import same_file
from vedette.errors import VedetteError
from vedette.formats import Format
from vedette.formats.archives import GZIP, ZIP
from vedette.formats.model import format_name
from vedette.formats.reading import other_form
from vedette.formats.writing import suffix_of
from vedette.i18n import _, ngettext
from vedette.ui.features.files import write_failures
from vedette.ui.features.files.opening import remember_file
from vedette.ui.features.files.write_failures import Destination
from vedette.ui.host.host import Host
from vedette.ui.host.record_files import NameTaken, choose_record_file, host_on, remember_keyed
from vedette.ui.kit import dialogs
from vedette.ui.kit.tasks import Cancelled, Progress, Task, run_and_wait


class Saving:
    """Saves a window's file, and then counts the errors that remain in it."""

    def __init__(self, host: Host) -> None:
        self._host, self._session = host, host.session
        self._counting: Task[int] | None = None

    def save(self) -> bool:
        document = self._session.document
        if document.path and self._is_on_disk(document.path):
            self._report_errors(document.path)
            return True
        return self._write(Destination(document.path, document.format)) if document.path else self.save_as()

    def save_as(self) -> bool:
        document = self._session.document
        chosen = choose_record_file(self._host, _("Save as"), str(document.path or ""), document.format)
        return chosen is not None and self._write(Destination(*chosen))

    def may_close(self) -> bool:
        window = self._host.window
        if not self._session.undo_stack.isClean():
            text = _("This file has changes that are not saved.")
            answer = dialogs.ask(
                window, _("Save before closing?"), text, _("Save"), _("Close without saving")
            )
            try:
                if answer is None or (answer == 0 and not self.save()):
                    return False
            except Cancelled:
                return False
            except VedetteError as error:
                dialogs.tell(window, _("Save"), str(error))
                return False
        self.stop_counting()
        return True

    def stop_counting(self) -> None:
        if self._counting:
            self._counting.abandon()

    def _is_on_disk(self, path: Path) -> bool:
        """Nothing to write: no edit, no change of form, and a file that nobody has touched."""
        document = self._session.document
        return (
            self._session.undo_stack.isClean()
            and document.is_file_untouched()
            and not document.conversion_notice()
            and other_form(path, document.format) is None
        )

    def _write(self, target: Destination) -> bool:
        document, host = self._session.document, self._host
        agreed = self._agreed(target)
        if agreed is None:
            return False
        try:
            return write_failures.persist(host, agreed, self._attempt)
        except Cancelled:
            self._session.say(_("The save was cancelled: your changes are not saved yet."))
            return False
        except VedetteError as error:
            if not (document.unreadable and document.changes()):
                raise
            write_failures.rescue_edits(host, error)
            return False

    def _agreed(self, target: Destination) -> Destination | None:
        """Says how saving will change the file's form. The user may then choose another name."""
        document, window, (path, format, _overwrite) = self._session.document, self._host.window, target
        notice = document.conversion_notice()
        old = other_form(path, format) if document.path and same_file(path, document.path) else None
        title = _("Saving changes the form of this file")
        if old is None:
            return None if notice and dialogs.ask(window, title, notice, _("Save")) is None else target
        text = _("Under the same name, {file} would change from {old} to {new}.")
        text = text.format(file=path.name, old=old, new=format_name(format))
        answers = [_("Save under another name…")]
        # Nothing would open a plain file that is named as an archive, and a zip may hold other files.
        answers += [] if old in (GZIP, ZIP) else [_("Replace the file")]
        answer = dialogs.ask(window, title, "\n\n".join(filter(None, [notice, text])), *answers)
        if answer != 0:
            return None if answer is None else target
        chosen = choose_record_file(self._host, _("Save as"), str(_other_name(path, format)), format)
        if chosen and same_file(chosen[0], path):
            return self._agreed(Destination(*chosen))
        return Destination(*chosen) if chosen else None

    def _attempt(self, target: Destination) -> None:
        document, host = self._session.document, self._host
        path, format, overwrite = target
        if host_on(host, path) not in (None, host):
            raise NameTaken(_("{file} is open in another window.").format(file=path))
        remember_keyed(host, _("Saving…"))
        backup = run_and_wait(
            host.window,
            _("Saving…"),
            lambda progress: document.save(path, format, progress, overwrite=overwrite),
        )
        self._session.mark_saved()
        remember_file(path)
        self._report_errors(path)
        if overwrite and backup:
            dialogs.tell(
                host.window, _("Save"), _("The other version is kept as {file}.").format(file=backup)
            )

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
            session.say(
                (text if errors else _("{file} is saved. No error remains.")).format(
                    file=path.name, count=errors
                )
            )

        session.say(_("{file} is saved.").format(file=path.name))
        self.stop_counting()
        self._counting = Task(work, report)


def _other_name(path: Path, format: Format) -> Path:
    unpacked = path.with_suffix("") if path.suffix.lower() in (".gz", ".zip") else path
    name = unpacked.with_suffix(suffix_of(format))
    return name.with_stem(f"{name.stem}-2") if name == path else name
