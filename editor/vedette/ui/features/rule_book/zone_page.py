"""The list of zones, and the table of the one that is chosen."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QFrame, QLineEdit, QListWidget, QScrollArea, QWidget

from vedette.i18n import _
from vedette.tables import Table
from vedette.tables.describing import standing
from vedette.tables.kinds import RecordKind
from vedette.tables.model import EVERY_MATERIAL
from vedette.tables.queries import official_first
from vedette.tables.spec import Tables
from vedette.ui.editor.panes.matrix import Matrix
from vedette.ui.features.rule_book import wording
from vedette.ui.features.rule_book.sheets import RuleSheet, zone_sheet
from vedette.ui.kit import theme
from vedette.ui.kit.choices import Choice, matching
from vedette.ui.kit.widgets import column, label, named, panel, row

_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class ZonePage(QWidget):
    """The rule book's page for browsing: the list of zones, and the chosen zone's table."""

    def __init__(self, tables: Tables, materials: dict[str, RecordKind], material: str | None) -> None:
        super().__init__()
        self._materials, self.material = materials, material
        self._choices = [
            Choice(table.tag, f"{table.name} {tables.short_name(table.tag)}", table)
            for table in official_first(tables)
        ]
        self._listed: list[Table] = []
        prompt = _("Search by tag or label")
        self.search = named(QLineEdit(placeholderText=prompt), prompt)
        self.zones = named(QListWidget(), _("Zones"))
        self.zones.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.zones.setWordWrap(True)
        self.zones.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.zones.setSpacing(1)
        self.heading, self.help = label(bold=True, wrap=True), label(wrap=True)
        self.matrix = Matrix(list(materials))
        self.cell = label(bold=True, wrap=True)
        self.cell.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.facts, self.legend = label(wrap=True), label(role=theme.MUTED, wrap=True)
        page = column(self.heading, self.help, self.matrix, self.cell, self.facts, self.legend, spacing=4)
        page.setStretchFactor(self.matrix, 1)
        # In large text, the table keeps some rows and the page scrolls.
        self.matrix.setMinimumHeight(9 * self.fontMetrics().height())
        scrolling = QScrollArea(widgetResizable=True)
        scrolling.setFrameShape(QFrame.Shape.NoFrame)
        scrolling.setWidget(panel(page))
        layout = row(
            column(self.search, self.zones), named(scrolling, _("Rule of the zone")), margin=8, spacing=12
        )
        layout.setStretch(0, 1)
        layout.setStretch(1, 4)
        self.setLayout(layout)
        self.setFocusProxy(self.search)
        self.search.installEventFilter(self)
        self.search.textChanged.connect(self._list)
        self.search.returnPressed.connect(self.matrix.setFocus)
        self.zones.activated.connect(lambda: self.matrix.setFocus())
        self.zones.currentRowChanged.connect(self._show)
        self.matrix.selectionModel().currentChanged.connect(self._explain)
        self._list()

    @property
    def table(self) -> Table | None:
        return self.matrix.matrix.table

    def open_on(self, table: Table, element: str | None, material: str | None) -> None:
        self.search.clear()
        self.zones.setCurrentRow(self._listed.index(table))
        self.material = material
        self.matrix.show_table(table, material)
        self.matrix.light(element)
        self.matrix.setFocus()

    def sheet(self) -> RuleSheet | None:
        return zone_sheet(self.table, list(self._materials)) if self.table else None

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() in _LIST_KEYS:
            return QApplication.sendEvent(self.zones, event)
        return False

    def _list(self) -> None:
        found = (choice.value for choice in matching(self._choices, self.search.text()))
        self.zones.clear()
        self._listed = sorted(found, key=lambda table: not table.official)
        self.zones.addItems([_entry(table) for table in self._listed])
        self.zones.setCurrentRow(0)
        self._show()

    def _show(self) -> None:
        at = self.zones.currentRow()
        table = self._listed[at] if 0 <= at < len(self._listed) else None
        self.matrix.show_table(table, self.material)
        if table is None:
            self.heading.setText(_("No zone has this tag or label."))
            for text in (self.help, self.cell, self.facts, self.legend):
                text.clear()
            return
        self.heading.setText(f"{wording.zone_title(table)} — {standing(table)}")
        self.help.setText(str(table.help))
        self.facts.setText("\n".join(wording.fact_lines(table)))
        inferred = [] if all(map(table.covers, self._materials)) else [wording.inferred_note()]
        self.legend.setText("\n".join(wording.legend_lines(table) + inferred))
        self.matrix.light(None)

    def _explain(self) -> None:
        table, lit = self.table, self.matrix.lit_row()
        if table is None or lit is None:
            return
        material = self.matrix.lit_material()
        if material != EVERY_MATERIAL:
            self.material = material
        kind = self._materials.get(material or "")
        self.cell.setText(wording.cell_sentence(table, lit, material, kind.name if kind else ""))
        self.matrix.setAccessibleDescription(self.cell.text())


def _entry(table: Table) -> str:
    return wording.zone_title(table) if table.official else f"{table.tag} [{standing(table)}] {table.name}"
