"""The list itself: it opens the record that is highlighted, and highlights the one that is open."""

from array import array
from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QModelIndex, QPoint, QRect, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QFont,
    QFontMetrics,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from vedette.document import Key
from vedette.i18n import _
from vedette.ui.editor.listing.model import Column, RecordModel, Summary
from vedette.ui.host.session import Session
from vedette.ui.kit import theme
from vedette.ui.kit.choices import Index
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.widgets import isolated

_Select = QItemSelectionModel.SelectionFlag
# The width, in lines of text, from which the list has a column for each thing.
WIDE = 30
_MARGIN, _INDENT, _PADDING = 10, 14, 4


class RecordList(QTableView):
    """The list of the file's records. Highlighting a row opens its record; several can be selected."""

    # Enter: the user wants to edit the highlighted record.
    entered_record = Signal()
    widened = Signal(bool)
    deletion_asked = Signal()
    menu_asked = Signal(QPoint)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._following = False
        self.is_wide = False
        # The rows of the ANL that are folded away.
        self._hidden: set[int] = set()
        self.records = RecordModel(session, self)
        self.setModel(self.records)
        self.setItemDelegate(_Delegate(self))
        self.setAccessibleName(_("Records"))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.ExtendedSelection)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.viewport().setBackgroundRole(theme.SIDE)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.hide()
            header.setMinimumSectionSize(10)
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            # To paint itself, a header would walk every row that is selected.
            header.setSelectionModel(QItemSelectionModel(self.records, self))
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setSortIndicatorShown(True)
        # A click on a column's name sorts; Qt would also select the column.
        self.horizontalHeader().sectionPressed.disconnect()
        self.horizontalHeader().sectionEntered.disconnect()
        self.selectionModel().currentRowChanged.connect(self._open)
        self.clicked.connect(self._open_clicked)
        self.records.modelAboutToBeReset.connect(self._unfold_all)
        self.records.modelReset.connect(self._fit)
        self.records.rowsInserted.connect(self._fit)
        session.rules_changed.connect(self.records.reset)
        session.changed.connect(self.follow)

    def selected_count(self) -> int:
        return sum(map(len, self._selected_rows()))

    def selected_keys(self) -> Sequence[Key]:
        """In the list's order."""
        keys = array("i")
        for rows in self._selected_rows():
            keys.extend(self.records.keys_of(rows))
        return keys

    def hold_selection(self) -> Callable[[], None]:
        """Returns what selects these records again, once an edit has had the list made anew."""
        model, opened, rows = self.records, self._session.key, self._selected_rows()
        # In the whole file's list the rows stay where they are, and may be too many to name one by one.
        keys = None if model.keys is None else set(self.selected_keys())

        def select() -> None:
            if self._session.key != opened or self.selected_count() != 1:
                return
            runs = rows
            if keys is not None:
                runs = [range(0)]
                for row, key in enumerate(model.keys_of(range(model.rowCount()))):
                    if key in keys:
                        start = runs.pop().start if runs[-1].stop == row else row
                        runs.append(range(start, row + 1))
            selection = QItemSelection()
            for run in filter(None, runs):
                selection.select(model.index(run[0], 0), model.index(run[-1], len(Column) - 1))
            self.selectionModel().select(selection, _Select.ClearAndSelect)

        return select

    def step(self, step: int) -> None:
        row = self.currentIndex().row() + step if self.currentIndex().isValid() else 0
        while 0 <= row < self.records.rowCount() and self.isRowHidden(row):
            row += step
        if 0 <= row < self.records.rowCount():
            self._session.show_record(self.records.key_at(row))

    def follow(self) -> None:
        """Highlight the open record."""
        self.records.follow_open_record()
        row = None if self._session.key is None else self.records.row_of(self._session.key)
        if row is not None and row != self.currentIndex().row():
            if self.isRowHidden(row):
                self._unfold_all()
            self._following = True
            index = self.records.index(row, Column.TITLE)
            self.selectionModel().setCurrentIndex(index, _Select.ClearAndSelect | _Select.Rows)
            self._following = False
        elif row is None and self.currentIndex().isValid():
            # Commands must not act on records that were selected before another was opened.
            self.selectionModel().clear()

    def is_folded(self, row: int) -> bool:
        return row + 1 in self._hidden

    def fold(self, row: int, folded: bool) -> None:
        """Hide or show the ANL under a record."""
        for child in self.records.listed_children(row):
            self.setRowHidden(child, folded)
            self._hidden.add(child) if folded else self._hidden.discard(child)
        self.viewport().update()

    def family_text(self, row: int, summary: Summary) -> str:
        return (
            f" {summary.children if self.is_wide else summary.family} {'▸' if self.is_folded(row) else '▾'}"
        )

    def family_area(self, row: int) -> QRect:
        """Where a parent says how many ANL it has. A click there folds them."""
        summary, cell = self.records.summary(row), self.visualRect(self.records.index(row, Column.TITLE))
        if summary is None or not summary.children:
            return QRect()
        metrics = QFontMetrics(theme.small(self.font()))
        width = metrics.horizontalAdvance(self.family_text(row, summary)) + 2
        top = cell.bottom() + 1 - _PADDING - metrics.height()
        return QRect(cell.right() - _MARGIN + 3 - width, top, width, metrics.height())

    def focusInEvent(self, event: QFocusEvent) -> None:
        # On focus, Qt highlights the first row if none is. That must not open another record.
        self._following = True
        super().focusInEvent(event)
        self._following = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, row = event.key(), self.currentIndex().row()
        if key in ENTER:
            self._open(self.currentIndex())
            self.entered_record.emit()
        elif key == Qt.Key.Key_Delete:
            self.deletion_asked.emit()
        elif key == Qt.Key.Key_Escape and row >= 0:
            self.selectionModel().select(self.currentIndex(), _Select.ClearAndSelect | _Select.Rows)
        elif key in (Qt.Key.Key_Left, Qt.Key.Key_Right) and row >= 0:
            self.fold(row, key == Qt.Key.Key_Left)
        elif key in (Qt.Key.Key_Home, Qt.Key.Key_End):
            # In a table, these keys go to the ends of the row unless Ctrl is held.
            held = event.modifiers() | Qt.KeyboardModifier.ControlModifier
            shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            super().keyPressEvent(QKeyEvent(event.type(), key, held))
            if not shifted:
                self.selectionModel().select(self.currentIndex(), _Select.ClearAndSelect | _Select.Rows)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        row = self.rowAt(point.y())
        super().mousePressEvent(event)
        if row >= 0 and event.button() == Qt.MouseButton.LeftButton and self.family_area(row).contains(point):
            self.fold(row, not self.is_folded(row))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_asked.emit(event.globalPos())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.records.keys is not None and not self.records.rowCount():
            theme.paint_advice(self.viewport(), _("No record matches. Escape in the filter shows them all."))

    def keyboardSearch(self, search: str) -> None:
        """Do nothing: Qt's type-to-find would read the whole file on the interface thread."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._fit()

    def _selected_rows(self) -> list[range]:
        """By ranges: a million rows may be selected."""
        selection, merged = self.selectionModel().selection(), [range(0)]
        for top, end in sorted(
            (selection.at(at).top(), selection.at(at).bottom() + 1) for at in range(selection.count())
        ):
            merged.append(range(max(top, merged[-1].stop), max(end, merged[-1].stop)))
        return merged

    def _unfold_all(self) -> None:
        for row in self._hidden:
            self.setRowHidden(row, False)
        self._hidden.clear()

    def _open(self, index: QModelIndex) -> None:
        if index.isValid() and not self._following and self.records.summary(index.row()):
            self._session.show_record(self.records.key_at(index.row()))

    def _open_clicked(self, index: QModelIndex) -> None:
        """After a Ctrl+click that unselects a record, the open one must still be among those selected."""
        if not self.selectionModel().isSelected(index):
            left = [rows for rows in self._selected_rows() if rows]
            index = self.records.index(left[0].start, Column.TITLE) if left else index
            self.selectionModel().setCurrentIndex(index, _Select.Select | _Select.Rows)
        self._open(index)

    def _fit(self) -> None:
        metrics, header = self.fontMetrics(), self.horizontalHeader()
        if self.is_wide != (self.width() >= WIDE * metrics.height()):
            self.is_wide = not self.is_wide
            self.widened.emit(self.is_wide)
        second = 0 if self.is_wide else QFontMetrics(theme.small(self.font())).height()
        if self.verticalHeader().defaultSectionSize() != (
            height := metrics.height() + second + 2 * _PADDING + 1
        ):
            self.verticalHeader().setDefaultSectionSize(height)
        header.setVisible(self.is_wide)
        widths = {}
        if self.is_wide:
            longest = {
                Column.NUMBER: str(len(self._session.document)),
                Column.STATE: "✕ 00",
                Column.YEAR: "0000",
                Column.MATERIAL: "MSM ANL",
            }
            for column, text in longest.items():
                name = self.records.headerData(column, Qt.Orientation.Horizontal)
                with_arrow = metrics.horizontalAdvance(name) + metrics.height() // 2
                widths[column] = max(metrics.horizontalAdvance(text), with_arrow) + 2 * _MARGIN
            widths[Column.AUTHOR] = (self.viewport().width() - sum(widths.values())) // 3
        widths[Column.TITLE] = self.viewport().width() - sum(widths.values())
        for column in Column:
            self.setColumnHidden(column, column not in widths)
            if column in widths:
                self.setColumnWidth(column, widths[column])


class _Delegate(QStyledItemDelegate):
    def __init__(self, owner: RecordList) -> None:
        super().__init__(owner)
        self._owner = owner

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        owner, cell, row = self._owner, option.rect, index.row()
        if (summary := owner.records.summary(row)) is None:
            return
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(cell, theme.colour(theme.TINT))
        painter.fillRect(cell.left(), cell.bottom(), cell.width(), 1, theme.colour(theme.LINE))
        if row == owner.currentIndex().row():
            if not cell.left():
                painter.fillRect(0, cell.top(), 3, cell.height(), theme.colour(theme.ACCENT))
            for edge in (cell.top(), cell.bottom()) if owner.hasFocus() else ():
                painter.fillRect(cell.left(), edge, cell.width(), 1, theme.colour(theme.ACCENT))
        painter.save()
        box = cell.adjusted(_MARGIN - 4 * owner.is_wide, _PADDING, 3 - _MARGIN, -_PADDING)
        family = owner.family_area(row) if summary.children and index.column() == Column.TITLE else QRect()
        if family.isValid():
            _write(painter, family, owner.family_text(row, summary), theme.small(owner.font()), theme.ACCENT)
        if owner.is_wide:
            ink = theme.Role.Text if index.column() in (Column.TITLE, Column.AUTHOR) else theme.MUTED
            if index.column() == Column.STATE and summary.severity:
                ink = theme.SEVERITY_ROLES[summary.severity]
            _write(painter, box.adjusted(0, 0, -family.width(), 0), index.data(), owner.font(), ink)
        else:
            self._paint_two_lines(painter, box, summary, family.width())
        painter.restore()

    def _paint_two_lines(self, painter: QPainter, box: QRect, summary: Summary, taken: int) -> None:
        font, small = self._owner.font(), theme.small(self._owner.font())
        if summary.analytic:
            painter.fillRect(box.left() + 3, box.top(), 1, box.height(), theme.colour(theme.OUTLINE))
            box = box.adjusted(_INDENT, 0, 0, 0)
        first = QRect(box.left(), box.top(), box.width(), self._owner.fontMetrics().height())
        second = box.adjusted(0, first.height(), -taken, 0)
        if summary.severity:
            bold = theme.scaled(small, 1, bold=True)
            sign = QRect(first)
            sign.setLeft(first.right() - QFontMetrics(bold).horizontalAdvance(summary.state))
            _write(painter, sign, summary.state, bold, theme.SEVERITY_ROLES[summary.severity])
            first.setRight(sign.left() - _PADDING)
        _write(painter, first, isolated(summary.title), font, theme.Role.Text)
        # A long name gives way to the year and the material.
        metrics = QFontMetrics(small)
        room = second.width() - metrics.horizontalAdvance(f" · {summary.facts}") - 2
        author = metrics.elidedText(summary.author, Qt.TextElideMode.ElideRight, room)
        parts = (isolated(author) if room > 3 * metrics.height() and author else "", summary.facts)
        _write(painter, second, " · ".join(filter(None, parts)), small, theme.MUTED)


def _write(painter: QPainter, box: QRect, text: str, font: QFont, role: theme.Role) -> None:
    painter.setFont(font)
    painter.setPen(theme.colour(role))
    text = QFontMetrics(font).elidedText(text, Qt.TextElideMode.ElideRight, box.width())
    # The mark keeps the line left-to-right, whatever its first word.
    painter.drawText(box, Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter, f"\u200e{text}")
