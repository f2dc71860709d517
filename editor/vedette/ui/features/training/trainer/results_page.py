"""A group's result files: each attempt beside its model, and the rules that are missed most."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QSplitter, QTabWidget, QTextBrowser, QWidget

from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.training.marking import mark
from vedette.training.trainer import exports
from vedette.training.trainer.bundle import sources_of
from vedette.training.trainer.results import Results, read_results
from vedette.ui.features.training.trainer.desk import Desk
from vedette.ui.features.training.trainer.parts import RESULTS, button, export, fill, table
from vedette.ui.kit import theme
from vedette.ui.kit.dialogs import choose_files, tell
from vedette.ui.kit.markup import text_html
from vedette.ui.kit.tasks import Latest, Progress, run_and_wait
from vedette.ui.kit.widgets import column, label, named, row

_SHEETS = (exports.attempt_sheet, exports.missed_sheet, exports.trainee_sheet)
# The other columns of an attempt are in its feedback.
_COLUMNS = 6


def show_results(desk: Desk) -> None:
    page = ResultsPage(desk)
    if not desk.group:
        page.add_files()


class ResultsPage(QWidget):
    """The desk's page for the group's results."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self._marking, bench = desk, Latest(), desk.bench
        as_csv, as_html = _("Spreadsheet (*.csv)"), _("Web page (*.html)")
        self._on_some = [
            button(bench, _("Export as CSV…"), lambda: self._export(as_csv, exports.results_csv)),
            button(bench, _("Export as HTML…"), lambda: self._export(as_html, exports.results_html)),
            button(bench, _("Close the result files"), self._clear),
        ]
        add = button(bench, _("Open result files…"), self.add_files, "Ctrl+O")
        buttons = row(add, *self._on_some, None, button(bench, _("Back to the bundle"), desk.show, "Ctrl+R"))
        self.summary = label(role=theme.MUTED, wrap=True)
        self.setLayout(
            column(label(_("Results of the group"), bold=True), buttons, self.summary, None, margin=6)
        )
        sheets = [sheet([]) for sheet in _SHEETS]
        self.tables = [table(sheet.title, sheet.header[:_COLUMNS]) for sheet in sheets]
        self.feedback = named(QTextBrowser(openLinks=False), _("Answer"))
        attempts, self.tabs = QSplitter(), named(QTabWidget(), _("Results of the group"))
        attempts.addWidget(self.tables[0])
        attempts.addWidget(self.feedback)
        attempts.setSizes([bench.width() * 9 // 20, bench.width() * 11 // 20])
        for sheet, page in zip(sheets, [attempts, *self.tables[1:]], strict=True):
            self.tabs.addTab(page, sheet.title)
        bench.show_coach(self)
        bench.show_work(self.tabs)
        bench.left.connect(self._left)
        self.tables[0].currentItemChanged.connect(self._show_attempt)
        self._refresh()

    def add_files(self) -> None:
        bench, title = self._desk.bench, _("Open result files…").rstrip("…")
        paths = choose_files(bench, title, [_(RESULTS)])
        read, refused = run_and_wait(bench, title, lambda progress: _read_all(paths, progress))
        # The same file twice must not count twice.
        self._desk.group = sorted(
            dict.fromkeys([*self._desk.group, *read]), key=lambda one: one.trainee.casefold()
        )
        self._refresh()
        if refused:
            tell(bench, title, _("These files were left out."), "\n".join(refused))

    def _left(self) -> None:
        self._marking.abandon()
        self._desk.bench.left.disconnect(self._left)

    def _clear(self) -> None:
        self._desk.group = []
        self._refresh()

    def _refresh(self) -> None:
        group = self._desk.group
        self._attempts = [(results, attempt) for results in group for attempt in results.attempts]
        sheets = run_and_wait(
            self, _("Results of the group"), lambda _at: [sheet(group) for sheet in _SHEETS]
        )
        for widget, sheet in zip(self.tables, sheets, strict=True):
            fill(widget, [cells[:_COLUMNS] for cells in sheet.rows])
        for each in self._on_some:
            each.setEnabled(bool(group))
        summary = _("Result files: {files}. Attempts: {attempts}.")
        self.summary.setText(summary.format(files=len(group), attempts=len(self._attempts)))
        self.tables[0].setFocus()

    def _show_attempt(self) -> None:
        from vedette.ui.features.training.feedback import feedback_html

        self._marking.abandon()
        self.feedback.clear()
        if not 0 <= (rank := self.tables[0].currentIndex().row()) < len(self._attempts):
            return
        results, attempt = self._attempts[rank]
        exercise, answer, spec = attempt.exercise, attempt.answer, self._desk.bench.session.spec
        brief = "".join(f"<p>{text_html(line)}</p>" for line in str(exercise.prompt).splitlines())
        self._marking.run(
            lambda: mark(exercise, answer, spec, sources_of(results.authorities)),
            lambda marked: self.feedback.setHtml(brief + feedback_html(exercise, answer, marked, own=False)),
        )

    def _export(self, kind: str, text: Callable[[Sequence[Results]], str]) -> None:
        bench, title = self._desk.bench, _("Results of the group")
        if path := export(bench, title, title, kind, lambda: text(self._desk.group)):
            bench.session.say(_("Results saved in {file}.").format(file=path))


def _read_all(paths: list[Path], progress: Progress) -> tuple[list[Results], list[str]]:
    read, refused = [], []
    for rank, path in enumerate(paths):
        progress(rank / len(paths))
        try:
            read.append(read_results(path))
        except VedetteError as error:
            refused.append(str(error))
    return read, refused
