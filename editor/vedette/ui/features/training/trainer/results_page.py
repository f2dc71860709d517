"""The desk's page for a group: result files come in, and are marked, reviewed, exported and printed."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QDate, QLocale, QTimer
from PySide6.QtWidgets import QPushButton, QSpinBox, QTabWidget, QWidget

from vedette.errors import VedetteError
from vedette.i18n import _, language
from vedette.settings import user_settings
from vedette.training.trainer import exports
from vedette.training.trainer.envelope import BUNDLE
from vedette.training.trainer.grid import Grid, GridLine
from vedette.training.trainer.group import Group, groups
from vedette.training.trainer.papers import Basis, Paper, Review, add_key, keep_key
from vedette.training.trainer.results import read_results
from vedette.ui.features.training.trainer.desk import Desk
from vedette.ui.features.training.trainer.parts import button, export, file_name, fill, menu_button, table
from vedette.ui.features.training.trainer.result_views import AttemptsView, GridView
from vedette.ui.kit import theme
from vedette.ui.kit.choices import Choice, matching
from vedette.ui.kit.dialogs import ask, choose_files, tell
from vedette.ui.kit.picker import Picker
from vedette.ui.kit.printing import print_html
from vedette.ui.kit.tasks import Progress, run_and_wait
from vedette.ui.kit.widgets import ElidedLabel, column, label, named, panel, row

_STORE_AFTER = 400
_MOST_WARNINGS = 4


class ResultsPage(QWidget):
    """What the trainer types is stored a moment later, and before anything else is done."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self._bench, bench = desk, desk.bench, desk.bench
        self.group = _last_group(bench)
        self.grid = Grid(self.group)
        # By what they change, so that only the last state of each is stored.
        self._waiting: dict[object, Callable[[], object]] = {}
        self._storing = QTimer(self, singleShot=True, interval=_STORE_AFTER)
        self._storing.timeout.connect(self._store)
        self.name = ElidedLabel(theme.MUTED)
        self.pass_mark = named(QSpinBox(maximum=100, singleStep=5), _("Pass mark (%)"))
        self._on_some = [
            self._button(_("Print…"), self._choose_print, "Ctrl+P"),
            self._button(_("Export…"), self._choose_export, "Ctrl+E"),
            self._button(_("Remove a result file…"), self._choose_removal, "Ctrl+Shift+R"),
        ]
        back = self._button(_("Back to the bundle"), desk.show, "Ctrl+R")
        heading = row(label(_("Results of the group"), bold=True), self.name, None, back, menu_button(bench))
        files = self._button(_("Open result files…"), self._choose_files, "Ctrl+O")
        other = self._button(_("Group…"), self._choose_group, "Ctrl+G")
        commands = row(files, *self._on_some, other, None, label(_("Pass mark (%)")), self.pass_mark)
        self.setLayout(column(heading, commands, None, margin=6))
        self.trainees, self.attempts = GridView(), AttemptsView(bench.session.spec)
        self.missed = table(_("Rules missed most"), exports.missed_sheet(self.grid).header)
        self.tabs, self.summary = named(QTabWidget(), _("Results of the group")), label(wrap=True)
        for sheet, page in zip(exports.SHEETS, (self.trainees, self.attempts, self.missed), strict=True):
            self.tabs.addTab(page, sheet(self.grid).title)
        bench.show_coach(self)
        bench.show_work(panel(column(self.summary, self.tabs, margin=6)))
        bench.left.connect(self._left)
        self.pass_mark.valueChanged.connect(self._pass_mark_changed)
        self.trainees.commented.connect(self._commented)
        self.trainees.table.currentCellChanged.connect(self._store)
        self.attempts.reviewed.connect(self._reviewed)
        self._mark()

    def add_files(self, paths: Sequence[Path]) -> None:
        """A bundle among them is kept, to mark results against."""
        title, group, spec = _("Open result files…").rstrip("…"), self.group, self._bench.session.spec

        def add_all(progress: Progress) -> list[str]:
            refused = []
            for rank, path in enumerate(paths):
                try:
                    if path.suffix.lower() == f".{BUNDLE}":
                        add_key(path)
                    else:
                        group.add(read_results(path), spec, _part_of(progress, rank, len(paths)))
                except VedetteError as error:
                    refused.append(str(error))
            return refused

        try:
            refused = run_and_wait(self._bench, title, add_all)
        finally:
            self._mark()
        if refused:
            tell(self._bench, title, _("These files were left out."), "\n".join(refused))

    def _button(self, text: str, slot: Callable[[], object], key: str) -> QPushButton:
        def act() -> None:
            self._store()
            slot()

        return button(self._bench, text, act, key)

    def _pick(self, title: str, choices: Sequence[Choice]) -> None:
        """Each choice's value is what to do."""
        Picker(
            self._bench, title, choices, lambda choice: self._bench.host.actions.guarded(choice.value, title)
        )

    def _mark(self) -> None:
        group, spec, saved = self.group, self._bench.session.spec, self._desk.saved

        def mark(progress: Progress) -> None:
            group.mark(spec, progress)
            unchecked = (paper.results for paper in group.papers if paper.basis is not Basis.KEY)
            if saved.exercises and any(results.answers(saved) for results in unchecked):
                keep_key(saved.packed(self._desk.authorities))
                group.mark(spec, progress)

        try:
            run_and_wait(self._bench, _("Results of the group"), mark)
        finally:
            self.pass_mark.blockSignals(True)
            self.pass_mark.setValue(group.pass_mark)
            self.pass_mark.blockSignals(False)
            self._show()
            self.tabs.currentWidget().setFocus()

    def _show(self) -> None:
        grid = self.grid = Grid(self.group)
        self.name.set_text(grid.name)
        self.trainees.show_grid(grid)
        self.attempts.show_grid(grid)
        fill(self.missed, exports.missed_sheet(grid).rows)
        for each in self._on_some:
            each.setEnabled(bool(grid.lines))
        warnings = [f"! {text}" for text in (*self.group.faults, *exports.warnings(grid))]
        if len(warnings) > _MOST_WARNINGS:
            more = _("Other warnings, which the web page export lists: {count}.")
            warnings[_MOST_WARNINGS - 1 :] = [more.format(count=len(warnings) - _MOST_WARNINGS + 1)]
        if grid.lines:
            text = _("Trainees: {count}. Passed: {passed}. The overall mark is the mean of: {titles}.")
            titles = ", ".join(column.title for column in grid.counted) or "—"
            text = text.format(
                count=len(grid.lines), passed=sum(one.passed for one in grid.lines), titles=titles
            )
        else:
            text = _(
                "Open the files that your trainees give you: their results at a bundle, and their progress."
            )
        self.summary.setText("\n".join([text, *warnings]))

    def _pass_mark_changed(self, percent: int) -> None:
        self._store_soon(None, lambda: self.group.set_pass_mark(percent))

    def _commented(self, trainee: str, text: str) -> None:
        self._store_soon(trainee, lambda: self.group.set_comment(trainee, text))

    def _reviewed(self, paper: Paper, rank: int, review: Review) -> None:
        self._store_soon((paper.name, rank), lambda: self.group.set_review(paper, rank, review))

    def _store_soon(self, what: object, change: Callable[[], object]) -> None:
        self._waiting[what] = change
        self._storing.start()

    def _store(self) -> None:
        self._storing.stop()
        changes, self._waiting = self._waiting, {}
        for change in changes.values():
            self._bench.host.actions.guarded(change, _("Results of the group"))
        if changes:
            self._show()

    def _left(self) -> None:
        self._store()
        self.attempts.marking.abandon()
        self._bench.left.disconnect(self._left)

    def _choose_files(self) -> None:
        kind = _("Result files and bundles (*.vedette-results *.vedette-bundle)")
        if paths := choose_files(self._bench, _("Open result files…").rstrip("…"), [kind]):
            self.add_files(paths)

    def _choose_group(self) -> None:
        def offers(text: str) -> list[Choice]:
            name = text.strip()
            new = [
                Choice("", name, (name, False), _("new group")),
                Choice("", name, (name, True), _("new name for “{group}”").format(group=self.group.name)),
            ]
            known = matching([Choice("", each, (each, False)) for each in names], text)
            return known + (new if name and name not in names else [])

        def become(name: str, renaming: bool) -> None:
            if renaming:
                self.group.rename(name)
            else:
                self.group = Group(name)
            user_settings().set(group=name)
            self._mark()

        names = list(dict.fromkeys([self.group.name, *groups()]))
        title, guarded = (
            _("Which group? Type a name to start one, or to rename this one"),
            self._bench.host.actions.guarded,
        )
        Picker(self._bench, title, offers, lambda choice: guarded(lambda: become(*choice.value), title))

    def _choose_removal(self) -> None:
        def remove(paper: Paper) -> None:
            text = _("“{paper}” will leave the grid. The file that the trainee gave you is not touched.")
            if ask(self._bench, title, text.format(paper=_name_of(paper)), _("Remove")) == 0:
                self.group.remove(paper)
                self._show()

        title = _("Remove a result file…").rstrip("…")
        papers = self.group.papers
        self._pick(
            title, [Choice("", _name_of(each), partial(remove, each), _day_of(each)) for each in papers]
        )

    def _choose_export(self) -> None:
        def write(kind: str, name: str, text: Callable[[], str]) -> None:
            if path := export(self._bench, title, name, kind, text):
                self._bench.session.say(_("Results saved in {file}.").format(file=path))

        def as_csv(sheet: exports.ResultTable) -> None:
            write(csv, f"{grid.name} - {sheet.title}", lambda: exports.sheet_csv(sheet))

        grid, title = self.grid, _("Export…").rstrip("…")
        csv, html = _("Spreadsheet (*.csv)"), _("Web page (*.html)")
        sheets = [sheet(grid) for sheet in exports.SHEETS]
        choices = [Choice("CSV", sheet.title, partial(as_csv, sheet)) for sheet in sheets]
        everything = partial(write, html, grid.name, lambda: exports.results_html(grid))
        self._pick(title, [*choices, Choice("HTML", _("Results of the group"), everything)])

    def _choose_print(self) -> None:
        def send(name: str, html: Callable[[], str]) -> None:
            if path := print_html(self._bench, html(), name, file_name(name)):
                self._bench.session.say(_("{file} is saved.").format(file=path.name))

        def attestations(name: str, lines: list[GridLine]) -> Choice:
            day = QLocale(language()).toString(QDate.currentDate(), "d MMMM yyyy")
            return Choice("", name, partial(send, name, partial(exports.attestations_html, grid, lines, day)))

        grid, choices = self.grid, []
        if line := self.trainees.line:
            choices.append(attestations(_("Attestation of {trainee}").format(trainee=line.trainee), [line]))
            for paper in line.papers.values():
                name = _("Marked answers: {paper}").format(paper=_name_of(paper))
                if paper.basis is not Basis.NOTHING:
                    choices.append(
                        Choice("", name, partial(send, name, partial(exports.marked_paper_html, paper)))
                    )
        self._pick(
            _("Print…").rstrip("…"),
            [*choices, attestations(_("Attestations of the whole group"), grid.lines)],
        )


def _last_group(parent: QWidget) -> Group:
    name = user_settings().text("group") or _("My group")
    while True:
        try:
            return Group(name)
        except VedetteError as error:
            # Its file cannot be read, or is of a newer version, and stays as it is.
            tell(parent, _("Results of the group"), str(error))
            name += "+"


def _part_of(progress: Progress, rank: int, count: int) -> Callable[[float], None]:
    return lambda share: progress((rank + share) / count)


def _name_of(paper: Paper) -> str:
    results = paper.results
    title = _("progress") if results.is_progress else results.title
    return f"{results.trainee} — {title}"


def _day_of(paper: Paper) -> str:
    return "".join(f"{attempt.when:%Y-%m-%d %H:%M}" for attempt in paper.results.attempts[-1:])
