"""The pages that answer a question: about a material, two materials, or a subfield code."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QLineEdit, QTableWidget, QTableWidgetItem, QWidget

from vedette.i18n import _
from vedette.tables import Spec
from vedette.ui.features.rule_book import answers, sheets
from vedette.ui.kit import theme
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.widgets import column, label, named, row


class AnswerGrid(QTableWidget):
    """Shows an answer's lines. Enter or a double click opens the table that a line comes from."""

    followed = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Answer"))
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.horizontalHeader().setSectionsClickable(False)
        self.horizontalHeader().setHighlightSections(False)
        self.cellDoubleClicked.connect(lambda line, _column: self.followed.emit(line))

    def show_answer(self, answer: answers.AnswerTable) -> None:
        self.setRowCount(0)
        self.setColumnCount(len(answer.headers))
        self.setHorizontalHeaderLabels(answer.headers)
        self.setRowCount(len(answer.lines))
        for at, line in enumerate(answer.lines):
            for place, text in enumerate(line.cells):
                self.setItem(at, place, QTableWidgetItem(text))
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(len(answer.headers) - 1, QHeaderView.ResizeMode.ResizeToContents)
        self.resizeRowsToContents()
        self.setCurrentCell(0, 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.resizeRowsToContents()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER and self.currentRow() >= 0:
            self.followed.emit(self.currentRow())
        else:
            super().keyPressEvent(event)


class QuestionPage(QWidget):
    """The base of the pages that have a question at the top and its answer below."""

    # The answers.AnswerLine whose table is wanted.
    followed = Signal(object)

    def __init__(self, spec: Spec, *fields: QWidget) -> None:
        super().__init__()
        self._spec = spec
        self.answer = answers.AnswerTable("", [], [], "")
        self.heading, self.note = label(bold=True, wrap=True), label(wrap=True)
        self.grid = AnswerGrid()
        self.grid.followed.connect(lambda at: self.followed.emit(self.answer.lines[at]))
        asked = [widget for field in fields for widget in (label(field.accessibleName()), field)]
        hint = label(_("Enter on a line opens its table."), theme.MUTED)
        self.setLayout(column(row(*asked, None), self.heading, self.note, self.grid, hint, margin=8))
        self.setFocusProxy(fields[0])

    def show_answer(self, answer: answers.AnswerTable) -> None:
        self.answer = answer
        self.heading.setText(answer.title)
        self.note.setText(answer.note)
        self.grid.show_answer(answer)


class MaterialPage(QuestionPage):
    """Answers “what are the rules for this material?”"""

    def __init__(self, spec: Spec, material: str) -> None:
        box = _material_box(spec, _("Material"), material)
        super().__init__(spec, box)
        self.material = box
        box.currentIndexChanged.connect(self._ask)
        self._ask()

    def sheet(self) -> sheets.RuleSheet:
        return sheets.material_sheet(self._spec, self.material.currentData())

    def _ask(self) -> None:
        self.show_answer(answers.about_material(self._spec, self.material.currentData()))


class ComparePage(QuestionPage):
    """Answers “how do these two materials differ?”"""

    def __init__(self, spec: Spec, material: str) -> None:
        other = next((code for code in spec.kinds.materials if code != material), material)
        boxes = _material_box(spec, _("Material"), material), _material_box(spec, _("Compared with"), other)
        super().__init__(spec, *boxes)
        self.boxes = boxes
        for box in boxes:
            box.currentIndexChanged.connect(self._ask)
        self._ask()

    def sheet(self) -> sheets.RuleSheet:
        return sheets.answer_sheet(self.answer, "-".join(box.currentData() for box in self.boxes))

    def _ask(self) -> None:
        self.show_answer(answers.comparison(self._spec, *(box.currentData() for box in self.boxes)))


class CodePage(QuestionPage):
    """Answers “where is this subfield code used?”"""

    def __init__(self, spec: Spec, code: str) -> None:
        field = named(QLineEdit(code), _("Subfield code"))
        field.setMaximumWidth(10 * field.fontMetrics().averageCharWidth())
        super().__init__(spec, field)
        self.code = field
        field.textEdited.connect(self._ask)
        field.returnPressed.connect(self.grid.setFocus)
        self._ask()

    def sheet(self) -> sheets.RuleSheet | None:
        return sheets.answer_sheet(self.answer, _("subfield")) if self.answer.lines else None

    def _ask(self) -> None:
        # A code is one character, so each key asks a new question.
        typed = self.code.text()[: self.code.cursorPosition()].strip("$ ")[-1:]
        self.code.setText(f"${typed}")
        self.show_answer(answers.about_code(self._spec, typed))


def _material_box(spec: Spec, name: str, material: str) -> QComboBox:
    box = named(QComboBox(maxVisibleItems=20), name)
    for code, kind in spec.kinds.materials.items():
        box.addItem(kind.name, code)
    box.setCurrentIndex(box.findData(material))
    return box
