"""The left pane: the filter, the list, and the progress of indexing and searching."""

from array import array
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QLineEdit, QProgressBar, QPushButton, QWidget

from vedette.document import Key
from vedette.document.families import Member
from vedette.errors import VedetteError
from vedette.i18n import _, ngettext
from vedette.ui.editor.listing.criteria import Criteria, Matcher, Order, RecordState
from vedette.ui.editor.listing.model import Column
from vedette.ui.editor.listing.view import RecordList
from vedette.ui.host.actions import Actions
from vedette.ui.host.session import Session
from vedette.ui.kit import theme
from vedette.ui.kit.buttons import ChoicePill, LinkButton
from vedette.ui.kit.keys import ENTER, key_name, with_key
from vedette.ui.kit.tasks import Cancelled, Progress, Task
from vedette.ui.kit.widgets import Remark, column, grouped, label, named, panel, row

_TICK = 150  # milliseconds
# How many records are decoded unasked, to warn of damaged ones. The last is too, since files get cut short.
_INSPECTED = 2000
_ORDER_OF = {
    Column.NUMBER: Order.FILE,
    Column.STATE: Order.STATE,
    Column.TITLE: Order.TITLE,
    Column.AUTHOR: Order.AUTHOR,
    Column.YEAR: Order.NEWEST,
    Column.MATERIAL: Order.MATERIAL,
}
_MENU = (
    *("view.beside", "record.duplicate", "edit.copy_record", "edit.paste", ""),
    *("tools.batch_edit", "file.export_records", "file.print", "file.pdf", ""),
    *("record.delete", "", "view.list_columns"),
)
_HISTORY = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)


class RecordPane(QWidget):
    """The list of records with its filter. It also reads the rest of the file in the background."""

    # How many records are selected.
    selection_changed = Signal(int)

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self._session, self._actions = session, actions
        self._indexing: Task[None] | None = None
        self._searching: Task[Sequence[Key] | None] | None = None
        self._inspecting: Task[list[Key]] | None = None
        self._damaged: list[Key] = []
        self._selected = 0
        # Set by another feature: what it is, and its records.
        self._selection: tuple[str, Sequence[Key]] | None = None
        # What gives the user's selection back when the search that follows an edit ends.
        self._reselect: Callable[[], None] | None = None
        self._failure = ""
        self.setAutoFillBackground(True)
        self.setBackgroundRole(theme.SIDE)
        self.filter = named(QLineEdit(), _("Filter the records"))
        self.filter.setPlaceholderText(with_key(_("Title, author, number…"), "Ctrl+F"))
        self.filter.setTextMargins(4, 2, 4, 2)
        # It says how many records are listed, and offers the states that they can be filtered by.
        self.state = ChoicePill(_("Filter by state"), [_(state.value) for state in RecordState])
        self.state.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.order = ChoicePill(_("Sort the records"), [_(order.value) for order in Order])
        # Which records are listed, when a state or another command chose them.
        self.remark = Remark()
        self.remark.setContentsMargins(3, 0, 0, 0)
        self.list = RecordList(session)
        self.notice = label(role=theme.WARNING, wrap=True)
        self.show_damaged = LinkButton(_("Show them"), self._list_damaged)
        warning = label(_("This file has records that cannot be read."), role=theme.WARNING, wrap=True)
        self._damage = panel(column(warning, row(self.show_damaged, None), spacing=2))
        self._damage.setContentsMargins(7, 5, 7, 5)
        self._damage.hide()
        self.bar = named(QProgressBar(), _("Progress"))
        self.stop = QPushButton()
        self._progress = panel(row(self.bar, self.stop))
        top = column(self.filter, row(self.state, None, self.order, spacing=0), self.remark, spacing=3)
        top.setContentsMargins(7, 8, 7, 4)
        self._progress.setContentsMargins(7, 5, 7, 5)
        self.notice.setContentsMargins(7, 5, 7, 5)
        layout = column(top, self.list, self._damage, self.notice, self._progress, spacing=1)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._add_hints()
        self._ticker = QTimer(self, interval=_TICK)
        self._ticker.timeout.connect(self._show_progress)
        self.filter.installEventFilter(self)
        self.filter.textEdited.connect(self._refilter)
        self.state.chosen.connect(self._refilter)
        self.order.chosen.connect(self._search)
        self.list.horizontalHeader().sectionClicked.connect(self._sort_by)
        self.list.selectionModel().selectionChanged.connect(self._show_count)
        self.list.menu_asked.connect(self._pop_up)
        self.list.deletion_asked.connect(lambda: actions["record.delete"].trigger())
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
        if not isinstance(event, QKeyEvent):
            return False
        if any(map(event.matches, _HISTORY)):
            # Undo is for the records: kept from the box, its key goes to the window's command.
            event.ignore()
            return True
        if event.type() != QEvent.Type.KeyPress:
            return False
        if event.key() == Qt.Key.Key_Escape:
            self.clear()
        elif event.key() in (Qt.Key.Key_Down, *ENTER):
            self._enter_list()
        else:
            return False
        return True

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(0, self.list.y() - 1, self.width(), 1, theme.colour(theme.LINE))

    def _enter_list(self) -> None:
        if self._searching:
            self._searching.wait(_TICK / 1000)
        self._show_progress()
        if self.list.records.rowCount():
            self._session.show_record(self.list.records.key_at(0))
            self.list.setFocus()

    def _start(self) -> None:
        for task in (self._indexing, self._inspecting):
            if task:
                task.abandon()
        self._indexing, self._inspecting, self._damaged, self._failure = None, None, [], ""
        self.order.set_index(0)
        self.clear()
        # Let the first record be painted before the work competes with it.
        QTimer.singleShot(_TICK, self, self._inspect if self._session.document.complete else self._index)

    def _inspect(self) -> None:
        document = self._session.document
        if self._inspecting or not (self.isVisible() and document.complete and len(document)):
            return

        def end(task: Task[list[Key]]) -> None:
            with suppress(VedetteError):  # the window has closed its file
                self._damaged = task.result()
                self._show_progress()

        last = document.key_at(len(document) - 1)
        rows = chain(islice(document.items(), _INSPECTED), [(last, document.record(last))])
        self._inspecting = Task(lambda progress: _damaged_in(rows, progress), end)

    def _list_damaged(self) -> None:
        self._clear_controls()
        self.state.set_index(list(RecordState).index(RecordState.DAMAGED))
        self._search()
        if (key := self._first_damaged()) is not None:
            self._session.show_record(key)

    def _first_damaged(self) -> Key | None:
        """Of those that were found at opening, and have been neither deleted nor replaced."""
        return next((key for key in self._damaged if not self._session.document.is_modified(key)), None)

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
        self._inspect()
        # New records stand last, so those that were found since have moved them.
        self._search()

    def _stop_or_resume(self) -> None:
        if task := self._indexing or self._searching:
            task.progress.cancel()
        else:
            self._index()

    def _clear_controls(self) -> None:
        self.filter.clear()
        self.state.set_index(0)
        self._selection = None

    def _refilter(self) -> None:
        self._selection = None
        self._search()

    def _criteria(self) -> Criteria:
        state, order = list(RecordState)[self.state.index], list(Order)[self.order.index]
        return Criteria(self.filter.text().strip(), state, order)

    def _sort_by(self, column: int) -> None:
        """A second click on the year turns the order round."""
        order = _ORDER_OF[Column(column)]
        order = Order.OLDEST if order == self._criteria().order == Order.NEWEST else order
        self.order.choices[list(Order).index(order)].trigger()
        self._show_order()

    def _show_order(self) -> None:
        """Put the arrow on the column that the list is sorted by."""
        order = list(Order)[self.order.index]
        sorted_by = next((column for column, its in _ORDER_OF.items() if its == order), Column.YEAR)
        falling = order in (Order.NEWEST, Order.STATE)
        way = Qt.SortOrder.DescendingOrder if falling else Qt.SortOrder.AscendingOrder
        self.list.horizontalHeader().setSortIndicator(sorted_by, way)

    def _search(self) -> None:
        self._search_then(None)

    def _search_then(self, reselect: Callable[[], None] | None) -> None:
        self._reselect = reselect
        if self._searching:
            self._searching.abandon()
        self._searching, criteria = None, self._criteria()
        if criteria.order != Order.FILE:
            within = set(self._selection[1]) if self._selection else None
            self._sort(Matcher(self._session, criteria, within))
        elif self._selection:
            self._show(self._session.document.present(self._selection[1]))
        elif criteria.filters:
            self._scan(Matcher(self._session, criteria))
        else:
            self._show(None)

    def _scan(self, matcher: Matcher) -> None:
        """Records are listed as they are found."""
        found = array("i")
        self._start_search(
            lambda rows: found.extend(key for key, record in rows if matcher.keeps(key, record))
        )
        self._show(found)

    def _sort(self, matcher: Matcher) -> None:
        """The list stays as it is, but for what was deleted, until the last record has been read."""
        listed = self.list.records.keys
        self._start_search(matcher.in_order)
        self._show(None if listed is None else self._session.document.present(listed))

    def _start_search(self, search: Callable[[Iterator[Member]], Sequence[Key] | None]) -> None:
        rows, total = self._session.document.items(), len(self._session.document)

        def counted(progress: Progress) -> Iterator[Member]:
            for rank, member in enumerate(rows):
                progress(rank / (total + 1))
                yield member

        def end(task: Task[Sequence[Key] | None]) -> None:
            self._searching = None
            try:
                keys = task.result()
            except Cancelled:
                keys = None
                # A cancelled sort goes back to the file's order.
                self.order.set_index(0)
            self._show_progress() if keys is None else self._show(keys)

        self._searching = Task(lambda progress: search(counted(progress)), end)

    def _show(self, keys: Sequence[Key] | None) -> None:
        self.list.records.show_only(keys)
        self._show_progress()

    def _note_edit(self, keys: list[Key]) -> None:
        """Typing in the open record leaves the list alone, even if it no longer passes the filter."""
        records, document = self.list.records, self._session.document
        if keys == [self._session.key] and keys[0] in document:
            return
        if records.keys is not None and self._session.key is not None and self._session.key not in document:
            self._open_neighbour(records.keys, self.list.currentIndex().row())
        if (
            len(keys) == 1
            and keys[0] in document
            and records.keys is not None
            and records.row_of(keys[0]) is None
        ):
            # A record that has just been added must not be hidden.
            self._clear_controls()
            self._search()
            return
        # A second batch edit must go to the same records as the first, not to the whole file.
        same_rows = records.keys is not None or records.rowCount() == len(document)
        if not (same_rows and all(key in document for key in keys)):
            self._search()
        else:
            self._search_then(self.list.hold_selection() if self._selected > 1 else self._reselect)

    def _open_neighbour(self, listed: Sequence[Key], row: int) -> None:
        """The open record is deleted. The session will open its neighbour in the file, not in the list."""
        document = self._session.document
        rows = chain(range(row + 1, len(listed)), range(row - 1, -1, -1))
        if (key := next((listed[at] for at in rows if listed[at] in document), None)) is not None:
            session = self._session
            QTimer.singleShot(0, self, lambda: session.show_record(key) if key in session.document else None)

    def _show_progress(self) -> None:
        records, document = self.list.records, self._session.document
        records.grow()
        self._show_order()
        if self._session.key is None and len(document):
            self._session.show_record(document.key_at(0))
        if (
            self._session.key is not None
            and self._session.key in document
            and not self.list.currentIndex().isValid()
        ):
            self.list.follow()
        if self._reselect and not self._searching:
            reselect, self._reselect = self._reselect, None
            reselect()
        task = self._indexing or self._searching
        self._ticker.start() if task else self._ticker.stop()
        self.bar.setValue(round(100 * task.progress.share) if task else 0)
        self.bar.setVisible(task is not None)
        self.stop.setText(_("Stop") if task else _("Read the rest of the file"))
        self._progress.setVisible(task is not None or not (document.complete or self._failure))
        self._damage.setVisible(self._first_damaged() is not None)
        self.notice.setText(self._failure)
        self.notice.setVisible(bool(self._failure))
        self._show_count()

    def _show_count(self) -> None:
        document, criteria, selected = self._session.document, self._criteria(), self.list.selected_count()
        text = ngettext("{count} record", "{count} records", len(document)).format(
            count=grouped(len(document))
        )
        if criteria.filters or self._selection:
            text = _("{shown} of {records}").format(shown=grouped(self.list.records.rowCount()), records=text)
        text = text if document.complete else _("{records} so far").format(records=text)
        self.state.setText(_("{count} selected").format(count=grouped(selected)) if selected > 1 else text)
        self.order.setText(_(criteria.order.value))
        remarks = (
            self._selection[0] if self._selection else "",
            "" if criteria.state == RecordState.ANY else _(criteria.state.value),
        )
        self.remark.setText(" · ".join(filter(None, remarks)))
        self.remark.setVisible(any(remarks))
        if selected != self._selected:
            self._selected = selected
            self.selection_changed.emit(selected)

    def _add_hints(self) -> None:
        enter, escape = key_name("Enter"), key_name("Esc")
        self._actions.hint(
            self.filter, (enter, _("go to the first record")), (escape, _("list all the records"))
        )
        self._actions.hint(
            self.list,
            (enter, _("edit the record")),
            (f"{key_name('Shift+Up')} ↓, {key_name('Ctrl+A')}", _("select several")),
            ("← →", _("fold or unfold the sub-records")),
        )

    def _pop_up(self, place: QPoint) -> None:
        self._actions.menu(*_MENU).popup(place)


def _damaged_in(rows: Iterator[Member], progress: Progress) -> list[Key]:
    found = []
    for key, record in rows:
        progress(0)
        if record is None:
            found.append(key)
    return found
