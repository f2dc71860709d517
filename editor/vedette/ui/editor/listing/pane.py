"""The left pane: the filter, the list, and the progress of indexing and searching."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QProgressBar, QPushButton, QWidget

from vedette.document import Key
from vedette.errors import VedetteError
from vedette.i18n import _, ngettext
from vedette.ui.editor.form.indicators import ChoiceBox
from vedette.ui.editor.listing.criteria import Criteria, Matcher, RecordState
from vedette.ui.editor.listing.view import RecordList
from vedette.ui.host.session import Session
from vedette.ui.kit import theme
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.tasks import Progress, Task
from vedette.ui.kit.widgets import column, grouped, label, named, panel, row

_TICK = 150  # milliseconds


class RecordPane(QWidget):
    """The list of records with its filter. It also reads the rest of the file in the background."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._indexing: Task[None] | None = None
        self._searching: Task[None] | None = None
        self._found: list[Key] = []
        # Set by another feature: what it is, and its records.
        self._selection: tuple[str, Sequence[Key]] | None = None
        self._failure = ""
        self.count = label(bold=True, wrap=True)
        self.filter = named(QLineEdit(placeholderText=_("Title or number (Ctrl+F)")), _("Filter the records"))
        self.state = named(ChoiceBox(), _("Filter by state"))
        self.state.addItems([_(state.value) for state in RecordState])
        self.list = RecordList(session)
        self.notice = label(role=theme.WARNING, wrap=True)
        self.bar = named(QProgressBar(), _("Progress"))
        self.stop = QPushButton()
        self._progress = panel(row(self.bar, self.stop))
        layout = column(
            self.count, self.filter, self.state, self.list, self.notice, self._progress, spacing=4
        )
        self.setLayout(layout)
        self._ticker = QTimer(self, interval=_TICK)
        self._ticker.timeout.connect(self._show_progress)
        self.filter.installEventFilter(self)
        self.filter.textEdited.connect(self._refilter)
        self.state.activated.connect(self._refilter)
        self.stop.clicked.connect(self._stop_or_resume)
        session.document_replaced.connect(self._start)
        session.edited.connect(self._note_edit)

    def show_only(self, name: str, keys: Sequence[Key]) -> None:
        """List these records, given in the file's order, until the filter is touched."""
        self._clear_controls()
        self._selection = (name, keys)
        self._search()

    def clear(self) -> None:
        self._clear_controls()
        self._search()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent):
            return False
        if event.key() == Qt.Key.Key_Escape:
            self.clear()
        elif event.key() in (Qt.Key.Key_Down, *ENTER):
            self._enter_list()
        else:
            return False
        return True

    def _enter_list(self) -> None:
        if self._searching:
            self._searching.wait(_TICK / 1000)
        self._show_progress()
        if self.list.records.rowCount():
            self._session.show_record(self.list.records.key_at(0))
            self.list.setFocus()

    def _start(self) -> None:
        if self._indexing:
            self._indexing.abandon()
        self._indexing, self._failure = None, ""
        self.clear()
        if not self._session.document.complete:
            # Let the first record be painted before the work competes with it.
            QTimer.singleShot(_TICK, self, self._index)

    def _index(self) -> None:
        document = self._session.document
        if self._indexing or document.complete:
            return

        def work(progress: Progress) -> None:
            document.index(lambda share: setattr(progress, "share", share), progress.cancelled)

        self._indexing = Task(work, self._indexed)
        self._show_progress()

    def _indexed(self, task: Task[None]) -> None:
        self._indexing = None
        try:
            task.result()
        except VedetteError as error:
            self._failure = str(error)
        # New records stand last, so those that were found since have moved them.
        self._search()

    def _stop_or_resume(self) -> None:
        if task := self._indexing or self._searching:
            task.progress.cancel()
        else:
            self._index()

    def _clear_controls(self) -> None:
        self.filter.clear()
        self.state.setCurrentIndex(0)
        self._selection = None

    def _refilter(self) -> None:
        self._selection = None
        self._search()

    def _search(self) -> None:
        if self._searching:
            self._searching.abandon()
        self._searching = None
        criteria = Criteria(self.filter.text().strip(), list(RecordState)[self.state.currentIndex()])
        if self._selection:
            self._show(self._session.document.present(self._selection[1]))
        elif criteria == Criteria():
            self._show(None)
        else:
            self._scan(Matcher(self._session, criteria))

    def _scan(self, matcher: Matcher) -> None:
        rows, total = self._session.document.items(), len(self._session.document)
        found: list[Key] = []

        def work(progress: Progress) -> None:
            for rank, (key, record) in enumerate(rows):
                if progress.cancelled():
                    return
                progress.share = rank / total
                if matcher.keeps(key, record):
                    found.append(key)

        def end(task: Task[None]) -> None:
            self._searching = None
            task.result()
            self._show_progress()

        self._searching = Task(work, end)
        self._show(found)

    def _show(self, keys: Sequence[Key] | None) -> None:
        self.list.records.show_only(keys)
        self._show_progress()

    def _note_edit(self, keys: list[Key]) -> None:
        """Typing in the open record leaves the list alone, even if it no longer passes the filter."""
        records, document = self.list.records, self._session.document
        if keys == [self._session.key] and keys[0] in document:
            return
        if len(keys) == 1 and keys[0] in document and records.is_filtered and records.row_of(keys[0]) is None:
            # A record that has just been added must not be hidden.
            self._clear_controls()
        self._search()

    def _show_progress(self) -> None:
        records, document = self.list.records, self._session.document
        records.grow()
        if self._session.key is None and len(document):
            self._session.show_record(document.key_at(0))
        if (
            self._session.key is not None
            and self._session.key in document
            and not self.list.currentIndex().isValid()
        ):
            self.list.follow()
        task = self._indexing or self._searching
        self._ticker.start() if task else self._ticker.stop()
        self.bar.setValue(round(100 * task.progress.share) if task else 0)
        self.bar.setVisible(task is not None)
        self.stop.setText(_("Stop") if task else _("Read the rest of the file"))
        self._progress.setVisible(task is not None or not (document.complete or self._failure))
        self.notice.setText(self._failure)
        self.notice.setVisible(bool(self._failure))
        self.count.setText(self._counted(records.rowCount(), len(document)))

    def _counted(self, shown: int, total: int) -> str:
        text = ngettext("{count} record", "{count} records", total).format(count=grouped(total))
        if self.list.records.is_filtered:
            text = _("{shown} of {records}").format(shown=grouped(shown), records=text)
        if self._selection:
            text += f" — {self._selection[0]}"
        return text if self._session.document.complete else _("{records} so far").format(records=text)
