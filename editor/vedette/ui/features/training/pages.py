"""What the bench shows instead of the form: a question with options, and a text to read."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QListWidget, QTextBrowser, QWidget

from vedette.i18n import _
from vedette.training.exercise import Exercise
from vedette.ui.editor.panes.matrix import Matrix
from vedette.ui.kit import theme
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.widgets import column, isolated, label, named


class _Options(QListWidget):
    taken = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            if self.selectedItems():
                self.taken.emit()
        elif event.text() in map(str, range(1, self.count() + 1)):
            self.setCurrentRow(int(event.text()) - 1)
        else:
            super().keyPressEvent(event)


class QuizPage(QWidget):
    """A question with its options."""

    def __init__(self) -> None:
        super().__init__()
        self.given = label(wrap=True)
        self.options = named(_Options(), _("Answers"))
        self.options.setWordWrap(True)
        self.options.setSpacing(4)
        self.options.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.options.itemDoubleClicked.connect(self.options.taken)
        self.matrix = Matrix()
        advice = label(_("Choose with the arrows or by number, then press Enter."), theme.MUTED)
        layout = column(self.given, advice, self.options, self.matrix, margin=6)
        layout.setStretch(2, 2)
        layout.setStretch(3, 3)
        self.setLayout(layout)

    @property
    def answer(self) -> int | None:
        return self.options.currentRow() if self.options.selectedItems() else None

    def show_question(self, exercise: Exercise) -> None:
        self.given.setText("\n".join(map(_in_order, exercise.given)))
        self.given.setVisible(bool(exercise.given))
        self.matrix.hide()
        self.options.clear()
        self.options.addItems(
            [f"{rank}.   {_in_order(str(option))}" for rank, option in enumerate(exercise.options, 1)]
        )
        self.options.setFocus()
        # No option is chosen for the trainee.
        self.options.setCurrentRow(-1)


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
