"""A zone's table as the BnF prints it, with one cell lit."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QObject, Qt
from PySide6.QtGui import QFont, QFontMetrics, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from vedette.i18n import _
from vedette.tables import Row, Status, Table
from vedette.tables.describing import marked_name
from vedette.tables.model import EVERY_MATERIAL
from vedette.ui.kit import theme
from vedette.ui.kit.choices import NO_INDEX, Index
from vedette.ui.kit.widgets import tooltip

ItemRole = Qt.ItemDataRole
_LETTER_ROLES = {Status.FORBIDDEN: theme.ERROR, Status.LOAD_ONLY: theme.WARNING, Status.OPTIONAL: theme.MUTED}


def legend() -> str:
    return " · ".join(f"{status.value}\u00a0{status.word}" for status in Status)


def repeatability(row: Row) -> str:
    return "" if row.repeatable is None else "R" if row.repeatable else "NR"


def repeats(row: Row) -> str:
    return "" if row.repeatable is None else _("repeatable") if row.repeatable else _("not repeatable")


def _label(row: Row) -> str:
    is_indicator = row.element in ("~1", "~2")
    return marked_name(row) or (_("Indicator {number}").format(number=row.element[1]) if is_indicator else "")


def columns_of(table: Table, materials: Sequence[str]) -> list[str]:
    """The table's own columns, then those of these materials that must be inferred."""
    return [*table.columns, *(material for material in materials if not table.covers(material))]


class MatrixModel(QAbstractTableModel):
    """A zone's table for Qt. Column 0 is the label, 1 the repeatability, and the others the materials."""

    def __init__(self, parent: QObject, materials: Sequence[str] = ()) -> None:
        super().__init__(parent)
        self._materials = materials
        self.table: Table | None = None
        self.material: str | None = None
        self.columns: list[str | None] = []
        # Whether the material's column stands out.
        self.tinted = True

    def show_table(self, table: Table | None, material: str | None) -> None:
        self.beginResetModel()
        self.table, self.material = table, material
        self.columns = [*columns_of(table, self._materials)] if table else []
        if table and not table.covers(material) and material not in self.columns:
            self.columns.append(material)
        self.endResetModel()

    def lit_column(self) -> int:
        return 2 + (self.columns.index(self.material) if self.material in self.columns else 0)

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return len(self.table.rows) if self.table and not parent.isValid() else 0

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 2 + len(self.columns) if self.table and not parent.isValid() else 0

    def data(self, index: Index, role: int = ItemRole.DisplayRole) -> Any:
        if self.table is None or role not in _ANSWERED:
            return None
        row, column = self.table.rows[index.row()], index.column()
        if column < 2:
            if role == ItemRole.AccessibleTextRole:
                return repeats(row) if column else f"{row.element} {_label(row)}"
            if role == ItemRole.DisplayRole:
                return repeatability(row) if column else _label(row)
            return tooltip(row.name) if role == ItemRole.ToolTipRole else None
        material = self.columns[column - 2]
        status, inferred = self.table.status(row, material), not self.table.covers(material)
        if role == ItemRole.DisplayRole:
            # The narrow pane has no room for brackets around inferred cells. Their heading is marked.
            return f"({status.value})" if inferred and self._materials else status.value
        if role == ItemRole.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role == ItemRole.ForegroundRole:
            return theme.colour(_LETTER_ROLES.get(status, theme.Role.Text))
        if role == ItemRole.BackgroundRole:
            return theme.colour(theme.TINT) if self.tinted and column == self.lit_column() else None
        doubt = f" — {_('inferred: the table has no column for this material')}" if inferred else ""
        column_name = "" if material in (None, EVERY_MATERIAL) else f" ({material})"
        said = f"{row.element} {row.name} — {status.word}{column_name}{doubt}"
        return tooltip(said) if role == ItemRole.ToolTipRole else said

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = ItemRole.DisplayRole) -> Any:
        if self.table is None or role != ItemRole.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return self.table.rows[section].element
        if section < 2:
            return _("Rep.") if section else _("Label")
        column = self.columns[section - 2]
        if column == EVERY_MATERIAL:
            return _("All")
        if column in self.table.columns:
            return column
        return f"({column or '?'})" if self._materials else f"{column or ''}?"


_ANSWERED = {
    ItemRole.DisplayRole,
    ItemRole.TextAlignmentRole,
    ItemRole.ForegroundRole,
    ItemRole.BackgroundRole,
    ItemRole.ToolTipRole,
    ItemRole.AccessibleTextRole,
}


class Matrix(QTableView):
    """Shows a zone's table, with row labels if there is room.

    Each of `materials` has a column, even if its cells must be inferred.
    """

    def __init__(self, materials: Sequence[str] = ()) -> None:
        super().__init__()
        self._room = 0
        self.matrix = MatrixModel(self, materials)
        self.setModel(self.matrix)
        self.setAccessibleName(_("Table of the zone"))
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setCornerButtonEnabled(False)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            header.setMinimumSectionSize(10)
            header.setSectionsClickable(False)
            header.setHighlightSections(False)

    def show_table(self, table: Table | None, material: str | None) -> None:
        if (table, material) != (self.matrix.table, self.matrix.material):
            self.matrix.show_table(table, material)
            self._fit()

    def light(self, element: str | None) -> None:
        table = self.matrix.table
        if table is None:
            return
        row = (
            table.by_element.get(element or "") or table.by_element.get((element or "")[:2]) or table.zone_row
        )
        index = self.matrix.index(table.rows.index(row), self.matrix.lit_column())
        if index != self.currentIndex():
            self.setCurrentIndex(index)
            self.scrollTo(index, QTableView.ScrollHint.PositionAtCenter)

    def lit_row(self) -> Row | None:
        table, index = self.matrix.table, self.currentIndex()
        return table.rows[index.row()] if table and index.isValid() else None

    def lit_material(self) -> str | None:
        column = self.currentIndex().column()
        return self.matrix.columns[(column if column >= 2 else self.matrix.lit_column()) - 2]

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        # The viewport's size. Asking for the viewport would have PySide load every class of widget.
        self._room = event.size().width()
        self._fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._fit()

    def _fit(self) -> None:
        metrics, count = self.fontMetrics(), len(self.matrix.columns) + 1
        self.verticalHeader().setDefaultSectionSize(metrics.height() + 2)
        self.verticalHeader().setFixedWidth(metrics.horizontalAdvance("~2=##") + 4)
        room, wide = self._room, metrics.horizontalAdvance("MSM") + 12
        labelled = room - count * wide > 15 * metrics.averageCharWidth()
        font = QFont(self.font())
        if not labelled:
            font.setPointSizeF(max(font.pointSizeF(), 8) * 0.78)
            font.setStretch(QFont.Stretch.SemiCondensed)
        width = wide if labelled else max(room // count, QFontMetrics(font).horizontalAdvance("MSM") + 2)
        self.horizontalHeader().setFont(font)
        self.setColumnHidden(0, not labelled)
        for column in range(0 if labelled else 1, count + 1):
            self.setColumnWidth(column, width if column else room - count * wide)
