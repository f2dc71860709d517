"""Checks the file in the background, and acts on the counts."""

from collections.abc import Callable, Iterator

from PySide6.QtCore import QObject, QTimer

from vedette.checks import Finding
from vedette.checks.report_files import Checked, write_csv, write_html
from vedette.checks.tally import FindingGroup, Tally, is_mendable
from vedette.editing.mass_fixes import Fixer
from vedette.errors import VedetteError
from vedette.formats.atomic import atomic_write
from vedette.i18n import _
from vedette.transfer.records import record_links
from vedette.ui.features.batch.check_pane import CheckPane
from vedette.ui.host.host import Host
from vedette.ui.host.record_files import refuse_if_open
from vedette.ui.host.review import in_file, review, skipped_text
from vedette.ui.host.session import Session
from vedette.ui.kit import dialogs
from vedette.ui.kit.tasks import Cancelled, Progress, Task, run_and_wait


class FileCheck(QObject):
    """Runs the check of a whole file, and the commands of its pane."""

    def __init__(self, host: Host) -> None:
        super().__init__(host.window)
        self._host, self._session = host, host.session
        self._task: Task[Tally] | None = None
        self._stale = False
        self._resumed: FindingGroup | None = None
        self.pane = pane = CheckPane(host.actions)
        pane.hide()
        host.add_pane(pane)
        self._ticker = QTimer(self, interval=150)
        self._ticker.timeout.connect(self._show_progress)
        guarded = host.actions.guarded
        pane.chosen.connect(self._list_group)
        pane.again.clicked.connect(lambda: self._task.progress.cancel() if self._task else self.start())
        pane.fix.clicked.connect(lambda: guarded(self._fix_group, pane.fix.text()))
        pane.export.clicked.connect(lambda: guarded(self.export, pane.export.text()))
        pane.dismiss.clicked.connect(self._dismiss)
        self._session.edited.connect(self._outdate)
        self._session.rules_changed.connect(self._outdate)
        self._session.document_replaced.connect(self._close)

    def start(self) -> None:
        self._host.editor.replace_rule(self.pane)
        self.pane.setFocus()
        if self._task and not self._stale:
            return
        self._abandon()
        self._stale, self._resumed = False, self.pane.group
        self.pane.show_tally(Tally())
        self.pane.show_state(_("Checking the records…"), running=True)
        self.pane.bar.setValue(0)
        self._task = Task(self._count, self._counted)
        self._ticker.start()

    def export(self) -> None:
        """The file is checked anew as it is written, so the report is never out of date."""
        host, session, title = self._host, self._session, _("Export the check report…").rstrip("…")
        source = session.document.path
        filters = [_("Spreadsheet (*.csv)"), _("Web page (*.html)")]
        stem = source.stem.replace(".", "-") if source else _("Untitled")
        path = dialogs.choose_target(host.window, title, _("{file}-report").format(file=stem), filters)
        if path is None:
            return
        refuse_if_open(host, path)
        write = write_html if path.suffix.lower() in (".html", ".htm") else write_csv

        def work(progress: Progress) -> None:
            with atomic_write(path, starting=session.document.note_temporary) as stream:
                write(
                    stream, source.name if source else stem, checked_records(session, progress), session.spec
                )

        run_and_wait(host.window, title, work)
        session.say(_("The report is in {file}.").format(file=path))

    def fix_pointed(self) -> None:
        """The line of the counts, or else the finding, that has the caret."""
        if self.pane.tree.hasFocus():
            return self._fix_group()
        model = next(filter(is_mendable, self._host.editor.pointed_findings()), None)
        if model is None:
            return self._refuse()
        group, place = FindingGroup(model.severity, model.rule, model.tag), (model.code, model.indicator)
        return self._fix(group, lambda found: group.holds(found) and (found.code, found.indicator) == place)

    def _fix_group(self) -> None:
        group = self.pane.group
        self._fix(group, group.holds) if group and self.pane.fix.isEnabled() else self._refuse()

    def _refuse(self) -> None:
        self._session.say(_("No finding here has a fix that can be applied everywhere."))

    def _fix(self, group: FindingGroup, wanted: Callable[[Finding], bool]) -> None:
        host, session, checker = self._host, self._session, self._session.new_checker()
        fixer = Fixer(session.spec, session.target, session.mode)
        items = in_file(
            host.window,
            session,
            lambda key, record: fixer.changes(
                record, filter(wanted, session.findings_of(key, record, checker))
            ),
        )
        title = _("Fixing everywhere: {finding}").format(finding=group.name)
        changed = review(
            host.window, session, title, items, _("Nothing to change."), skipped_text(fixer.skipped)
        )
        if changed and self.pane.isVisible():
            self.start()

    def _count(self, progress: Progress) -> Tally:
        tally = Tally()
        for checked in checked_records(self._session, progress):
            tally.add(checked.key, checked.findings)
        return tally

    def _counted(self, task: Task[Tally]) -> None:
        self._task = None
        self._ticker.stop()
        try:
            tally = task.result()
        except Cancelled:
            self.pane.show_state(_("The check was stopped."))
        except VedetteError as error:
            self.pane.show_state(_("The check was stopped."), str(error))
        else:
            self.pane.show_tally(tally, self._resumed)
            self.pane.show_state(tally.summary())
            self._session.say(
                _("The file is checked. Enter on a line lists its records; Escape closes the counts.")
                if tally.counts
                else _("✓ Nothing to report.")
            )
            if self._stale:
                self._outdate()

    def _outdate(self) -> None:
        self._stale = True
        if self.pane.tally.records:
            notice = _("Out of date: there have been changes since this check.")
            self.pane.show_state(self.pane.tally.summary(), notice)

    def _list_group(self) -> None:
        session, group = self._session, self.pane.group
        if group is None:
            return
        keys = session.document.present(self.pane.tally.counts[group].keys)
        self._host.workspace.show_only(group.name, keys)
        if keys:
            session.show_record(keys[0])
            if finding := next(filter(group.holds, session.findings), None):
                self._host.editor.go_to(finding)

    def _show_progress(self) -> None:
        if self._task:
            self.pane.bar.setValue(round(100 * self._task.progress.share))

    def _abandon(self) -> None:
        if self._task:
            self._task.abandon()
        self._task = None
        self._ticker.stop()

    def _dismiss(self) -> None:
        self._close()
        self._host.editor.focus_view()

    def _close(self) -> None:
        self._abandon()
        self.pane.show_tally(Tally())
        if not self.pane.isHidden():
            self._host.editor.replace_rule(None)


def checked_records(session: Session, progress: Progress) -> Iterator[Checked]:
    """For a worker thread: the records as they stand once the file is read, with their findings."""
    document, checker, records = session.document, session.new_checker(), session.records
    for key, record in document.walk(progress):
        if (
            record
            and not records.is_current
            and records.is_affordable
            and any(record_links(record, session.spec))
        ):
            records.update(lambda _share: progress(0) if progress.cancelled() else None)
        try:
            findings = session.findings_of(key, record, checker)
        except KeyError:
            if session.document is document:
                raise
            raise Cancelled from None
        yield Checked(key, document.number(key), record, findings)
