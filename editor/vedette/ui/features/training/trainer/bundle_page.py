"""The desk's first page: the bundle's title, and its exercises in order."""

import secrets
from collections.abc import Iterator

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QSpinBox,
    QWidget,
)

from vedette.authorities.local import creatable
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.tables import Spec
from vedette.training.exercise import Exercise, Kind
from vedette.training.generation import GENERATED, Generator
from vedette.training.trainer.custom import authority_draft, draft_of, question_draft
from vedette.training.trainer.moodle import gift
from vedette.training.workshop import official_tables
from vedette.transfer.authority import Authority, heading_label
from vedette.ui.features.training.trainer.desk import Desk
from vedette.ui.features.training.trainer.parts import button, export, fill, menu_button, table
from vedette.ui.features.training.trainer.results_page import ResultsPage
from vedette.ui.kit import theme
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.dialogs import ask, run_dialog
from vedette.ui.kit.picker import Picker
from vedette.ui.kit.tasks import Progress, run_and_wait
from vedette.ui.kit.widgets import ElidedLabel, column, label, named, panel, row

_AUTHORITIES_OFFERED = 8


class BundlePage(QWidget):
    """The desk's page for the whole bundle."""

    def __init__(self, desk: Desk, rank: int) -> None:
        super().__init__()
        self._desk, bench = desk, desk.bench
        self.title = named(QLineEdit(desk.bundle.title), _("Title of the bundle"))
        self.exam = named(QCheckBox(_("Exam: no hints, and you do the marking")), _("Exam"))
        self.exam.setChecked(desk.bundle.exam)
        self.state = ElidedLabel(theme.MUTED)
        hand_out = button(bench, _("Copy for the trainees…"), self._hand_out, "Ctrl+Shift+E")
        files = row(
            button(bench, _("New bundle"), desk.new, "Ctrl+N"),
            button(bench, _("Open…"), desk.open, "Ctrl+O"),
            button(bench, _("Save"), self._save, "Ctrl+S"),
            button(bench, _("Save as…"), lambda: self._save(elsewhere=True), "Ctrl+Shift+S"),
            hand_out,
            None,
        )
        results = button(bench, _("Results of the group"), lambda: ResultsPage(desk), "Ctrl+R")
        heading = row(label(_("Trainer’s desk"), bold=True), self.state, None, results, menu_button(bench))
        titling = row(label(_("Title of the bundle")), self.title, self.exam)
        self.setLayout(column(heading, files, titling, None, margin=6))
        self.list = table(_("Exercises"), ("", _("Zone"), _("Kind of exercise"), _("Brief")))
        adding = (
            button(bench, _("Add generated exercises…"), self._generate, "Ctrl+G"),
            button(bench, _("Write a question"), lambda: desk.begin(question_draft()), "Ctrl+Shift+N"),
            button(bench, _("Exercise on an authority…"), self._choose_authority, "Ctrl+Shift+A"),
        )
        changing = (
            button(bench, _("Edit the exercise"), self._edit, "Ctrl+E"),
            button(bench, _("Move up"), lambda: self._move(-1), "Ctrl+U"),
            button(bench, _("Move down"), lambda: self._move(1), "Ctrl+J"),
            button(bench, _("Remove"), self._remove, "Del"),
        )
        using = (
            button(bench, _("Try from here"), lambda: desk.rehearse(self._rank), "Ctrl+T"),
            button(bench, _("Export the quiz for Moodle…"), self._export, "Ctrl+Shift+M"),
        )
        self._on_one = [hand_out, *changing, *using]
        tip = _(
            "To add a record of your own, open it in the main window "
            "and choose Training › Turn the record into an exercise."
        )
        body = row(
            self.list, column(*(column(*each) for each in (adding, changing, using)), None, spacing=16)
        )
        bench.show_coach(self)
        bench.show_work(panel(column(body, label(tip, theme.MUTED, wrap=True), margin=6)))
        self.title.textEdited.connect(self._retitle)
        self.exam.toggled.connect(self._retitle)
        self.list.itemActivated.connect(lambda: self._edit())
        self._refresh(rank)
        (self.list if desk.bundle.exercises else self.title).setFocus()

    @property
    def _rank(self) -> int:
        return self.list.currentIndex().row()

    def _refresh(self, rank: int) -> None:
        exercises = self._desk.bundle.exercises
        rows = [(at, each.zone, each.kind.word, each.prompt) for at, each in enumerate(exercises, 1)]
        fill(self.list, rows, rank)
        for each in self._on_one:
            each.setEnabled(bool(exercises))
        self._show_state()

    def _show_state(self) -> None:
        desk = self._desk
        parts = (desk.path.name if desk.path else "", _("changes not saved") if desk.modified else "")
        self.state.set_text(" · ".join(filter(None, parts)))

    def _retitle(self) -> None:
        self._desk.bundle = self._desk.bundle._replace(title=self.title.text(), exam=self.exam.isChecked())
        self._show_state()

    def _save(self, *, elsewhere: bool = False) -> None:
        self._desk.save(elsewhere=elsewhere)
        self._show_state()

    def _hand_out(self) -> None:
        self._desk.hand_out()
        self._show_state()

    def _choose_authority(self) -> None:
        desk = self._desk

        def offers(text: str) -> list[Choice]:
            name = text.strip()
            hits = desk.authorities.search(name, creatable(), _AUTHORITIES_OFFERED)
            known = [hit.authority for hit in hits if not hit.authority.is_seen]
            correct, make = _("Have “{heading}” corrected"), _("Have “{heading}” made")
            return [
                Choice(one.tag or "", correct.format(heading=one.display), one, str(heading_label(one.tag)))
                for one in known
            ] + [
                Choice(tag, make.format(heading=name), (tag, name), str(heading_label(tag)))
                for tag in (creatable() if name else ())
            ]

        def begin(choice: Choice) -> None:
            if isinstance(choice.value, Authority):
                desk.begin(draft_of(choice.value.record))
            else:
                desk.begin(authority_draft(desk.bench.session.spec, *choice.value))

        title = _("Type the heading of an authority to make, or of one to correct")
        Picker(
            desk.bench, title, offers, lambda one: desk.bench.host.actions.guarded(lambda: begin(one), title)
        )

    def _edit(self) -> None:
        self._desk.edit(self._rank, self._desk.bundle.exercises[self._rank])

    def _move(self, step: int) -> None:
        exercises, first = self._desk.bundle.exercises, min(self._rank, self._rank + step)
        if 0 <= first < len(exercises) - 1:
            self._desk.splice(first, first + 2, exercises[first + 1], exercises[first])
            self._refresh(self._rank + step)

    def _remove(self) -> None:
        rank = self._rank
        title = _("Remove exercise {number}?").format(number=rank + 1)
        if ask(self.window(), title, str(self._desk.bundle.exercises[rank].prompt), _("Remove")) == 0:
            self._desk.splice(rank, rank + 1)
            self._refresh(rank)

    def _generate(self) -> None:
        bench, end = self._desk.bench, len(self._desk.bundle.exercises)
        order = GenerateDialog(bench, bench.session.spec, self._desk.room())
        if run_dialog(order):
            count, kind = order.count.value(), order.kind.currentData()
            generator = Generator(bench.session.spec, secrets.randbits(32))
            series = generator.series(order.zone.currentData(), kind and Kind(kind))
            exercises = run_and_wait(bench, order.windowTitle(), lambda at: _drawn(series, count, at))
            self._desk.splice(end, end, *exercises)
            self._refresh(end)
            self.list.setFocus()

    def _export(self) -> None:
        bench, bundle = self._desk.bench, self._desk.bundle
        if not (count := sum(bool(each.options) for each in bundle.exercises)):
            raise VedetteError(
                _("Only multiple-choice exercises can go to Moodle, and this bundle has none.")
            )
        title, kind = _("Export the quiz for Moodle…").rstrip("…"), _("GIFT questions (*.txt)")
        if export(bench, title, bundle.title, kind, lambda: gift(bundle.exercises)):
            said = _("Multiple-choice exercises exported: {count} of {total}.")
            bench.session.say(said.format(count=count, total=len(bundle.exercises)))


class GenerateDialog(QDialog):
    """Which exercises to generate, and how many."""

    def __init__(self, parent: QWidget, spec: Spec, most: int) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Add generated exercises…").rstrip("…"))
        self.zone, self.kind, self.count = QComboBox(), QComboBox(), QSpinBox(minimum=1, maximum=most)
        self.count.setValue(5)
        self.zone.addItem(_("Any zone"), None)
        for each in official_tables(spec):
            self.zone.addItem(f"{each.tag} {each.name}", each.tag)
        self.kind.addItem(_("Any kind"), None)
        for kind in GENERATED:
            self.kind.addItem(kind.word, kind.value)
        form = QFormLayout(self)
        for name, box in (
            (_("Zone"), self.zone),
            (_("Kind of exercise"), self.kind),
            (_("How many"), self.count),
        ):
            form.addRow(name, named(box, name))
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form.addRow(buttons)


def _drawn(series: Iterator[Exercise], count: int, progress: Progress) -> list[Exercise]:
    exercises: list[Exercise] = []
    while len(exercises) < count:
        progress(len(exercises) / count)
        exercises.append(next(series))
    return exercises
