"""What the bench shows instead of the form: a question with options, and a text to read."""

from PySide6.QtCore import QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QListWidget, QTextBrowser, QWidget

from vedette.i18n import _
from vedette.tables import Table
from vedette.training.exercise import Exercise
from vedette.ui.editor.panes.matrix import Matrix, legend
from vedette.ui.kit import theme
from vedette.ui.kit.choices import NO_INDEX
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.widgets import column, isolated, label, panel, row

_UNSHIFTED = str.maketrans("&é\"'(-è_ç", "123456789")


class Options(QListWidget):
    """The options of a question. None is chosen for the trainee."""

    taken = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Answers"))
        self.setWordWrap(True)
        self.setSpacing(3)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemDoubleClicked.connect(self.taken)

    @property
    def chosen(self) -> int | None:
        return self.currentRow() if self.selectedItems() else None

    def offer(self, exercise: Exercise, chosen: int | None = None) -> None:
        self.clear()
        self.addItems([f"{rank}.   {_in_order(str(each))}" for rank, each in enumerate(exercise.options, 1)])
        self.setFocus()
        self.setCurrentRow(-1 if chosen is None else chosen)

    def strike(self, rank: int) -> None:
        """Show that this option has been tried."""
        item, font = self.item(rank), self.font()
        font.setStrikeOut(True)
        item.setFont(font)
        self.setCurrentRow(rank, QItemSelectionModel.SelectionFlag.Clear)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # On a French keyboard, the keys of the digits give these signs unless Shift is held.
        digit = event.text().translate(_UNSHIFTED)
        if event.key() in ENTER:
            self.taken.emit()
        elif digit in map(str, range(1, self.count() + 1)):
            self.setCurrentRow(int(digit) - 1, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        else:
            super().keyPressEvent(event)


class QuizPage(QWidget):
    """A question's options, and the table if the question is about one."""

    def __init__(self) -> None:
        super().__init__()
        self.given, self._caption = label(wrap=True), label("", theme.MUTED, wrap=True)
        self.options, self.matrix = Options(), Matrix()
        self._table = panel(column(self._caption, self.matrix))
        advice = label(_("Choose with the arrows or by number, then press Enter."), theme.MUTED, wrap=True)
        layout = row(column(self.given, advice, self.options), self._table, margin=6, spacing=12)
        layout.setStretch(0, 1)
        layout.setStretch(1, 2)
        self.setLayout(layout)

    @property
    def answer(self) -> int | None:
        return self.options.chosen

    def show_question(
        self, exercise: Exercise, table: Table | None = None, chosen: int | None = None
    ) -> None:
        self.given.setText("\n".join(map(_in_order, exercise.given)))
        self.given.setVisible(bool(exercise.given))
        self._table.setVisible(table is not None)
        # A question about the whole table must not seem to be about one column.
        self.matrix.matrix.tinted = exercise.material in str(exercise.prompt)
        self.matrix.show_table(table, exercise.material)
        self.matrix.viewport().update()
        self.matrix.setCurrentIndex(NO_INDEX)
        if table:
            caption = _("Table {tag}. Record types: {types}.").format(
                tag=table.tag, types=", ".join(table.record_types) or _("All")
            )
            signs = _("R: repeatable; NR: not repeatable. ~1=# is the value # of indicator 1.")
            if any(row.kind for row in table.rows):
                signs += " " + _("$3y is the $3 of a subdivision in $y; $g* is the $g of any subdivision.")
            self._caption.setText(f"{caption}\n{legend()}\n{signs}")
        self.options.offer(exercise, chosen)

    def strike(self, rank: int | None) -> None:
        if rank is not None:
            self.options.strike(rank)
            self.options.setFocus()


class FeedbackPage(QTextBrowser):
    """A page to read; Enter goes on."""

    read = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Feedback"))
        self.setTabChangesFocus(True)
        self.document().setDocumentMargin(14)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            self.read.emit()
        else:
            super().keyPressEvent(event)


def _in_order(line: str) -> str:
    """A MARC line whose right-to-left values leave its codes in place."""
    start, *subfields = line.split(" $")
    return " $".join([start, *(part[:2] + isolated(part[2:]) for part in subfields)])
