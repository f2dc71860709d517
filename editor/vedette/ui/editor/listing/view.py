"""The list itself: it opens the record that is highlighted, and highlights the one that is open."""

from PySide6.QtCore import QEvent, QModelIndex, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from vedette.i18n import _
from vedette.ui.editor.listing.model import RecordModel
from vedette.ui.host.session import Session
from vedette.ui.kit import theme
from vedette.ui.kit.keys import ENTER


class RecordList(QTableView):
    """The list of the file's records. Highlighting a row opens its record."""

    # Enter: the user wants to edit the highlighted record.
    entered_record = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._following = False
        self.records = RecordModel(session, self)
        self.setModel(self.records)
        self.setAccessibleName(_("Records"))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.hide()
            header.setMinimumSectionSize(10)
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setStretchLastSection(True)
        self.selectionModel().currentRowChanged.connect(self._open)
        self.clicked.connect(self._open)
        self.records.modelReset.connect(self._fit)
        self.records.rowsInserted.connect(self._fit)
        session.rules_changed.connect(self.records.reset)
        session.changed.connect(self.follow)

    def step(self, step: int) -> None:
        row = self.currentIndex().row() + step if self.currentIndex().isValid() else 0
        if 0 <= row < self.records.rowCount():
            self._session.show_record(self.records.key_at(row))

    def follow(self) -> None:
        """Highlight the open record."""
        self.records.follow_open_record()
        row = None if self._session.key is None else self.records.row_of(self._session.key)
        if row is not None and row != self.currentIndex().row():
            self._following = True
            self.setCurrentIndex(self.records.index(row, 2))
            self._following = False

    def focusInEvent(self, event: QFocusEvent) -> None:
        # On focus, Qt highlights the first row if none is. That must not open another record.
        self._following = True
        super().focusInEvent(event)
        self._following = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            self._open(self.currentIndex())
            self.entered_record.emit()
        elif event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End):
            self.selectRow(0 if event.key() == Qt.Key.Key_Home else self.records.rowCount() - 1)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.records.is_filtered and not self.records.rowCount():
            theme.paint_advice(self.viewport(), _("No record matches. Escape in the filter shows them all."))

    def keyboardSearch(self, search: str) -> None:
        """Do nothing: Qt's type-to-find would read the whole file on the interface thread."""

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._fit()

    def _open(self, index: QModelIndex) -> None:
        if index.isValid() and not self._following:
            self._session.show_record(self.records.key_at(index.row()))

    def _fit(self) -> None:
        metrics = self.fontMetrics()
        if self.verticalHeader().defaultSectionSize() != metrics.height() + 5:
            self.verticalHeader().setDefaultSectionSize(metrics.height() + 5)
        self.setColumnWidth(0, metrics.horizontalAdvance("0" * len(str(len(self._session.document)))) + 10)
        self.setColumnWidth(1, metrics.horizontalAdvance("✕00") + 8)
