"""Asking which of the user's local authorities a colleague's file may replace."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from vedette.authorities.importing import Conflict
from vedette.i18n import _
from vedette.ui.kit import theme
from vedette.ui.kit.dialogs import run_dialog
from vedette.ui.kit.widgets import column, fit_window, label, named, row


def choose_replaced(parent: QWidget, conflicts: Sequence[Conflict]) -> list[Conflict]:
    dialog = ConflictDialog(parent, conflicts)
    return dialog.ticked if run_dialog(dialog) else []


class ConflictDialog(QDialog):
    """Shows both versions of each authority. Enter and Escape keep the user's own."""

    def __init__(self, parent: QWidget, conflicts: Sequence[Conflict]) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Local authorities that differ"))
        self._conflicts = conflicts
        text = _(
            "The file gives another version of these local authorities of yours. "
            "If you replace them, yours are first copied to a file, which you can load again."
        )
        self.setAccessibleDescription(text)
        self.list = named(QTreeWidget(), self.windowTitle())
        self.list.setRootIsDecorated(False)
        self.list.setHeaderLabels([_("Replace"), _("Yours"), _("The file’s")])
        self._items = [
            QTreeWidgetItem(self.list, [mine.number, mine.display, theirs.display])
            for mine, theirs in conflicts
        ]
        for item in self._items:
            item.setCheckState(0, Qt.CheckState.Checked)
        self.details = named(QPlainTextEdit(readOnly=True, tabChangesFocus=True), _("Details"))
        self.keep, self.replace = QPushButton(_("Keep all mine")), QPushButton(_("Replace those ticked"))
        legend = label(_("Zones that differ (- yours, + the file’s)"), theme.MUTED)
        buttons = row(None, self.keep, self.replace)
        self.setLayout(
            column(label(text, wrap=True), self.list, legend, self.details, buttons, margin=16, spacing=8)
        )
        fit_window(self, 110, 24)
        self.list.setColumnWidth(0, 18 * self.fontMetrics().averageCharWidth())
        self.list.setColumnWidth(1, 42 * self.fontMetrics().averageCharWidth())
        self.keep.clicked.connect(self.reject)
        self.replace.clicked.connect(self.accept)
        self.list.currentItemChanged.connect(self._show_differences)
        self.list.setCurrentItem(self._items[0])
        self.keep.setDefault(True)
        self.list.setFocus()

    @property
    def ticked(self) -> list[Conflict]:
        pairs = zip(self._conflicts, self._items, strict=True)
        return [conflict for conflict, item in pairs if item.checkState(0) == Qt.CheckState.Checked]

    def _show_differences(self) -> None:
        self.details.setPlainText("\n".join(self._conflicts[self.list.currentIndex().row()].differences()))
