"""Each change before and after, with a tick."""

from itertools import takewhile
from operator import eq
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QHeaderView, QPushButton, QTableView, QTextBrowser, QWidget

from vedette.i18n import N_, _, ngettext
from vedette.record import Zone
from vedette.ui.host.review_item import Item
from vedette.ui.kit import theme
from vedette.ui.kit.choices import NO_INDEX, Index
from vedette.ui.kit.markup import coloured, difference_html, text_html
from vedette.ui.kit.widgets import column, isolated, label, named, row, visible

ItemRole = Qt.ItemDataRole
_HEADERS = (N_("Record"), N_("Before"), N_("After"), N_("Remark"))
# How many letters are shown before a change that is far into its subfield.
_CONTEXT = 20


class _Model(QAbstractTableModel):
    def __init__(self, items: list[Item], parent: QObject) -> None:
        super().__init__(parent)
        self.items = items
        self.ticked = [item.advised and item.changes_something for item in items]

    def tick(self, rows: range, ticked: bool) -> None:
        for at in rows:
            self.ticked[at] = ticked and self.items[at].changes_something
        self.dataChanged.emit(self.index(rows[0], 0), self.index(rows[-1], 0))

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else len(self.items)

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else len(_HEADERS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = ItemRole.DisplayRole) -> Any:
        return (
            _(_HEADERS[section])
            if role == ItemRole.DisplayRole and orientation == Qt.Orientation.Horizontal
            else None
        )

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags if index.column() else flags | Qt.ItemFlag.ItemIsUserCheckable

    def data(self, index: Index, role: int = ItemRole.DisplayRole) -> Any:
        item, column_number = self.items[index.row()], index.column()
        if role == ItemRole.CheckStateRole and not column_number and item.changes_something:
            return Qt.CheckState.Checked if self.ticked[index.row()] else Qt.CheckState.Unchecked
        if role != ItemRole.DisplayRole:
            return None
        change = item.change
        same = _shared_start(change.before, change.after) if item.changes_something else (0, 0)
        after = _line(change.after, *same) if item.changes_something else "—"
        return (
            f"{item.number}. {isolated(visible(item.title))}",
            _line(change.before, *same) if change.before else "—",
            after,
            change.note,
        )[column_number]

    def setData(self, index: Index, value: Any, role: int = ItemRole.EditRole) -> bool:
        self.tick(range(index.row(), index.row() + 1), not self.ticked[index.row()])
        return True


class ReviewDialog(QDialog):
    """Lists proposed changes, and lets the user choose those to apply."""

    def __init__(self, parent: QWidget, title: str, items: list[Item], remark: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.model = _Model(items, self)
        self.table = self._table()
        self.detail = named(QTextBrowser(), _("Before and after"))
        self.detail.setTabChangesFocus(True)
        self.apply = QPushButton(default=True)
        every, none, cancel = (
            QPushButton(text, autoDefault=False) for text in (_("Tick &all"), _("Tick &none"), _("Cancel"))
        )
        advice = label(_("Space ticks or unticks a line. Nothing changes until you apply."), theme.MUTED)
        self.remark = label(remark, theme.WARNING, wrap=True)
        layout = column(
            label(title, bold=True),
            column(advice, self.remark) if remark else advice,
            self.table,
            self.detail,
            row(every, none, None, self.apply, cancel),
            margin=12,
        )
        layout.setStretch(2, 3)
        layout.setStretch(3, 1)
        self.setLayout(layout)
        self.resize(parent.window().size() * 0.9)
        every.clicked.connect(lambda: self.model.tick(range(len(items)), True))
        none.clicked.connect(lambda: self.model.tick(range(len(items)), False))
        self.apply.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        self.model.dataChanged.connect(self._count)
        self.table.selectionModel().currentRowChanged.connect(self._show_detail)
        self.table.selectRow(0)
        self.table.setFocus()
        self._count()

    def kept(self) -> list[Item]:
        return [item for item, ticked in zip(self.model.items, self.model.ticked, strict=True) if ticked]

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if (
            event.type() == QEvent.Type.KeyPress
            and isinstance(event, QKeyEvent)
            and event.key() == Qt.Key.Key_Space
        ):
            return self.model.setData(self.table.currentIndex(), None)
        return False

    def _table(self) -> QTableView:
        table = named(QTableView(), _("Changes"))
        table.setModel(self.model)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        table.setTabKeyNavigation(False)
        table.setWordWrap(False)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        for at in (0, 3):
            table.setColumnWidth(at, 32 * self.fontMetrics().averageCharWidth())
        for at in (1, 2):
            table.horizontalHeader().setSectionResizeMode(at, QHeaderView.ResizeMode.Stretch)
        table.setColumnHidden(3, not any(item.note for item in self.model.items))
        table.installEventFilter(self)
        return table

    def _count(self) -> None:
        count = sum(self.model.ticked)
        self.apply.setText(
            ngettext("Apply {count} change", "Apply {count} changes", count).format(count=count)
        )
        self.apply.setEnabled(bool(count))

    def _show_detail(self, index: QModelIndex) -> None:
        item = self.model.items[index.row()]
        heading = f"<b>{item.number}. {text_html(item.title)}</b> "
        heading += coloured(item.note, theme.WARNING)
        self.detail.setHtml(heading + difference_html(item.change.before, item.change.after))


def _shared_start(before: Zone | None, after: Zone | None) -> tuple[int, int]:
    """How many subfields, then letters, a narrow column can leave out, so as to show the change."""
    pairs = zip(before.subfields, after.subfields, strict=False) if before and after else ()
    for at, (old, new) in enumerate(pairs):
        if old != new:
            same = takewhile(bool, map(eq, old.value, new.value)) if old.code == new.code else ()
            return at, old.value[: sum(same)][:-_CONTEXT].rfind(" ") + 1
    return 0, 0


def _line(zone: Zone | None, skipped: int, letters: int) -> str:
    if zone is None:
        return _("(removed)")
    subfields: list[str] = []
    for code, value in zone.subfields[skipped:]:
        text = f"…{value[letters:]}" if letters and not subfields else value
        subfields.append(f"${code} {isolated(visible(text[:200]))}")
    start = visible(zone.text or zone.indicators.replace(" ", "#")) + (" …" if skipped else "")
    return " ".join([zone.tag, start, *subfields])
