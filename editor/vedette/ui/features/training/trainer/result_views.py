"""Two tabs of the results: the grid of trainees by rules, and each answer beside its model."""

from html import escape
from itertools import pairwise

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QLineEdit,
    QSpinBox,
    QSplitter,
    QTableWidget,
    QTableWidgetItem,
    QTextBrowser,
    QWidget,
)

from vedette.i18n import _
from vedette.tables import Spec
from vedette.training.marking import Mark, mark
from vedette.training.trainer import exports
from vedette.training.trainer.bundle import sources_of
from vedette.training.trainer.grid import Grid, GridLine, Ratio
from vedette.training.trainer.papers import Basis, Paper, Review
from vedette.ui.features.training.feedback import feedback_html
from vedette.ui.features.training.trainer.parts import fill, table
from vedette.ui.kit import theme
from vedette.ui.kit.markup import coloured, text_html
from vedette.ui.kit.tasks import Latest
from vedette.ui.kit.widgets import column, label, named, panel, row, tooltip, visible

# Of the sheet of attempts: trainee, bundle, exercise, zone, score, hints, remark.
_ATTEMPT_COLUMNS = (0, 6, 1, 2, 3, 4, 12)
_WIDEST_COLUMN = 14  # in line heights


class GridView(QWidget):
    """The names stay in view while the rules scroll."""

    # The trainee's name, and the text.
    commented = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        self._lines: list[GridLine] = []
        self.table = named(QTableWidget(), _("Trainees by rules"))
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.table.setTabKeyNavigation(False)
        self.table.setWordWrap(False)
        self.table.currentCellChanged.connect(self._show_comment)
        self.comment, self._whose = named(QLineEdit(), _("Comment")), label(_("Comment"))
        self.comment.setPlaceholderText(_("It is printed on the attestation"))
        self.comment.textEdited.connect(self._comment_edited)
        legend = _(
            "Under a rule: right answers without a hint, out of all those in practice, bundles and exams."
        )
        remarks = label(legend, theme.MUTED, wrap=True)
        self.setLayout(column(self.table, remarks, row(self._whose, self.comment), margin=6))
        self.setFocusProxy(self.table)

    @property
    def line(self) -> GridLine | None:
        rank = self.table.currentRow()
        return self._lines[rank] if 0 <= rank < len(self._lines) else None

    def show_grid(self, grid: Grid) -> None:
        sheet, widget, self._lines = exports.grid_sheet(grid), self.table, grid.lines
        widget.setRowCount(len(sheet.rows))
        widget.setColumnCount(len(sheet.header) - 1)
        widget.setHorizontalHeaderLabels(list(sheet.header[1:]))
        widget.setVerticalHeaderLabels([visible(line.trainee)[:40] for line in grid.lines])
        for down, (line, (_name, *cells)) in enumerate(zip(grid.lines, sheet.rows, strict=True)):
            outcome = theme.SUCCESS if line.passed else theme.ERROR
            roles = [theme.Role.Text, outcome, *[theme.Role.Text] * (len(cells) - len(grid.skills) - 2)]
            roles += [_role(line.rules.get(skill)) for skill in grid.skills]
            for across, (cell, role) in enumerate(zip(cells, roles, strict=True)):
                item = QTableWidgetItem(visible(str(cell)))
                item.setForeground(theme.colour(role))
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                item.setToolTip(tooltip(str(cell)))
                widget.setItem(down, across, item)
        widget.resizeColumnsToContents()
        for across in range(widget.columnCount()):
            widest = _WIDEST_COLUMN * self.fontMetrics().height()
            widget.setColumnWidth(across, min(widget.columnWidth(across), widest))
        if self.line is None:
            widget.setCurrentCell(0, 0)
        if not self.comment.hasFocus():
            self._show_comment()

    def _show_comment(self) -> None:
        line = self.line
        self._whose.setText(
            _("Comment on {trainee}").format(trainee=line.trainee[:40]) if line else _("Comment")
        )
        self.comment.setText(line.comment if line else "")
        self.comment.setEnabled(line is not None)

    def _comment_edited(self, text: str) -> None:
        if line := self.line:
            self.commented.emit(line.trainee, text)


class AttemptsView(QSplitter):
    """Every answer to a bundle, with the trainer's own mark and comment."""

    # The paper, the attempt's rank, and the `Review`.
    reviewed = Signal(object, int, object)

    def __init__(self, spec: Spec) -> None:
        super().__init__()
        self._spec, self.marking = spec, Latest()
        self._rows: list[tuple[Paper, int]] = []
        self.list = table(_("Attempts"), [""] * len(_ATTEMPT_COLUMNS))
        self.list.currentItemChanged.connect(self._show_attempt)
        self.feedback = named(QTextBrowser(openLinks=False), _("Answer"))
        self.feedback.setTabChangesFocus(True)
        self.score = named(QSpinBox(maximum=100, singleStep=5), _("Score (%)"))
        self.score.valueChanged.connect(self._review)
        self.comment = named(QLineEdit(), _("Comment"))
        self.comment.textEdited.connect(self._review)
        changes = row(label(_("Score (%)")), self.score, label(_("Comment")), self.comment)
        self.addWidget(self.list)
        self.addWidget(panel(column(self.feedback, changes, margin=4)))
        for before, after in pairwise((self.list, self.feedback, self.score, self.comment)):
            self.setTabOrder(before, after)
        self.setSizes([1000, 1000])
        self.setFocusProxy(self.list)

    @property
    def current(self) -> tuple[Paper, int] | None:
        rank = self.list.currentIndex().row()
        return self._rows[rank] if 0 <= rank < len(self._rows) else None

    def show_grid(self, grid: Grid) -> None:
        sheet, old = exports.attempt_sheet(grid), self._rows
        self._rows = [(paper, rank) for paper in grid.papers for rank in range(len(paper.results.attempts))]
        rows = [[cells[at] for at in _ATTEMPT_COLUMNS] for cells in sheet.rows]
        self.list.setHeaderLabels([sheet.header[at] for at in _ATTEMPT_COLUMNS])
        if [paper.results for paper, _rank in old] != [
            paper.results for paper, _rank in self._rows
        ] or not rows:
            fill(self.list, rows, self.list.currentIndex().row())
            self._show_attempt()
            return
        # Only reviews have changed, and the trainer may still be typing one.
        for down, cells in enumerate(rows):
            if item := self.list.topLevelItem(down):
                for across, cell in enumerate(cells):
                    item.setText(across, visible(str(cell)))

    def _show_attempt(self) -> None:
        self.marking.abandon()
        self.feedback.clear()
        current = self.current
        for box in (self.score, self.comment):
            box.setEnabled(current is not None and current[0].basis is not Basis.NOTHING)
        if current is None:
            return
        paper, rank = current
        attempt, authorities = paper.reviewed.attempts[rank], paper.results.authorities
        self.score.blockSignals(True)
        self.score.setValue(round(100 * attempt.score))
        self.score.blockSignals(False)
        self.comment.setText(paper.reviews.get(rank, Review()).comment)
        exercise, answer = attempt.exercise, attempt.answer
        brief = "".join(f"<p>{text_html(line)}</p>" for line in str(exercise.prompt).splitlines())
        if rank in paper.claimed:
            brief += f"<p>{coloured(exports.remark(paper._replace(reviews={}), rank), theme.WARNING)}</p>"

        def show(marked: Mark) -> None:
            self.feedback.setHtml(brief + feedback_html(exercise, answer, marked, own=False))

        if paper.basis is Basis.NOTHING:
            self.feedback.setHtml(brief + escape(_("not marked")))
        else:
            self.marking.run(lambda: mark(exercise, answer, self._spec, sources_of(authorities)), show)

    def _review(self) -> None:
        if current := self.current:
            paper, rank = current
            same = self.score.value() == round(100 * paper.results.attempts[rank].score)
            self.reviewed.emit(
                paper, rank, Review(None if same else self.score.value() / 100, self.comment.text())
            )


def _role(ratio: Ratio | None) -> theme.Role:
    if ratio is None or ratio.right == ratio.tried:
        return theme.SUCCESS
    return theme.WARNING if 2 * ratio.right >= ratio.tried else theme.ERROR
