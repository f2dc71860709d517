"""Edits an exercise: its brief above; below, a record in the real form, answers or explanations."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from vedette.formats.text import zone_line
from vedette.i18n import _
from vedette.training.exercise import Exercise, Variant
from vedette.training.trainer.custom import revised
from vedette.training.trainer.unsaved import ExerciseDraft
from vedette.ui.features.training.trainer.desk import Desk
from vedette.ui.features.training.trainer.notes_page import NotesPage
from vedette.ui.features.training.trainer.parts import button, typed
from vedette.ui.features.training.trainer.question_page import QuestionEditPage
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.picker import Picker
from vedette.ui.kit.widgets import column, label, named, row, set_bold

_MODEL, _START, _VARIANT, _NOTES = "solution", "record", "variant", "notes"


class ExerciseEditor(QWidget):
    """The desk's page for one exercise."""

    def __init__(self, desk: Desk, draft: ExerciseDraft) -> None:
        super().__init__()
        self._desk, self._draft, bench = desk, draft, desk.bench
        # What is shown below, and the variant's rank if it is one.
        self._side, self._variant = "", 0
        self.brief = named(QPlainTextEdit(tabChangesFocus=True), _("Brief"))
        self.brief.setPlainText(str(draft.new.prompt))
        self.brief.setPlaceholderText(_("Write a brief: it tells the trainee what to do."))
        self.brief.setFixedHeight(3 * self.fontMetrics().height() + 8)
        self.note = label(bold=True, wrap=True)
        self.question = QuestionEditPage(draft.new, self._change) if draft.new.options else None
        first = _("Answers") if self.question else _("Model")
        self._sides = {_MODEL: button(bench, first, lambda: self._show(_MODEL), "Ctrl+1")}
        if not self.question:
            self._sides[_START] = button(bench, _("Starting state"), lambda: self._show(_START), "Ctrl+2")
            self._sides[_VARIANT] = button(bench, _("Variants…"), self._choose_variant, "Ctrl+3")
        self._sides[_NOTES] = button(bench, _("Explanations, pictures"), lambda: self._show(_NOTES), "Ctrl+4")
        keep = button(bench, _("Put in the bundle"), self._keep, "Ctrl+S")
        cancel = button(bench, _("Cancel"), self._cancel, "Ctrl+Shift+C")
        buttons = row(*self._sides.values(), None, keep, cancel)
        self.setLayout(column(row(label(_("Brief")), self.brief), buttons, self.note, margin=2, spacing=4))
        self.setFocusProxy(self.brief)
        bench.show_coach(self)
        self.notes = NotesPage(bench, lambda: self.exercise, self._change)
        for page in (self.notes, self.question):
            bench.show_work(page)
        bench.show_pages(draft.new.pages)
        desk.is_editing = True
        bench.session.recheck(authorities=desk.authorities)
        bench.session.edited.connect(self._edited)
        bench.left.connect(self._left)
        self.brief.textChanged.connect(self._rewritten)
        for side in self._sides.values():
            side.setCheckable(True)
        untouched = draft.new.record == draft.new.solution and not self.question
        self._show(_START if untouched else _MODEL)
        self.brief.setFocus()

    @property
    def exercise(self) -> Exercise:
        return self._draft.new

    def _show(self, side: str, variant: int = 0) -> None:
        bench, exercise = self._desk.bench, self.exercise
        moved = (side, variant) != (self._side, self._variant)
        self._side, self._variant = side, variant
        self._mark_side()
        if side == _NOTES or self.question:
            # The form's commands must not reach a record that is out of sight.
            bench.load(None)
            page = self.notes if side == _NOTES else self.question
            assert page
            bench.show_work(page)
            page.enter()
            return
        if moved:
            record = exercise.record if side == _START else exercise.solution
            if side == _VARIANT and record:
                record = exercise.variants[variant].applied(record) or record
            bench.load(record, exercise=side == _START)
        bench.show_work(None)
        bench.session.request_focus()

    def _mark_side(self) -> None:
        for name, each in self._sides.items():
            each.setChecked(name == self._side)
            set_bold(each, name == self._side)
        notes = {
            _MODEL: _("The form holds the model: the answer that gets full marks."),
            _START: _("The form holds the starting state: remove or spoil what the trainee must do."),
            _VARIANT: _("The form holds variant {number}: change it into another answer that you accept."),
            _NOTES: _("Explanations are shown after the answer; pictures, beside the exercise."),
        }
        if self.question:
            notes[_MODEL] = self.question.advice
        self.note.setText(notes[self._side].format(number=self._variant + 1))

    def _choose_variant(self) -> None:
        def take(choice: Choice) -> None:
            rank, removed = choice.value
            if removed:
                self._change(variants=variants[:rank] + variants[rank + 1 :])
                self._show(_MODEL)
            else:
                self._change(variants=variants if rank < len(variants) else (*variants, Variant((), ())))
                self._show(_VARIANT, rank)

        self._mark_side()
        variants = self.exercise.variants
        choices = [Choice("", _("New variant: another answer that you accept"), (len(variants), False))]
        for removed, text in ((False, _("Variant {number}")), (True, _("Remove variant {number}"))):
            choices += [
                Choice("", text.format(number=rank + 1), (rank, removed), _summary(variant))
                for rank, variant in enumerate(variants)
            ]
        Picker(self._desk.bench, _("Accepted variants"), choices, take)

    def _change(self, **fields: Any) -> None:
        self._desk.draft = self._draft = self._draft._replace(new=replace(self.exercise, **fields))
        if "pages" in fields:
            self._desk.bench.show_pages(self.exercise.pages)

    def _edited(self) -> None:
        session, exercise = self._desk.bench.session, self.exercise
        if session.key is None or not (record := session.document.record(session.key)):
            return
        if self._side == _VARIANT and exercise.solution:
            variants = list(exercise.variants)
            variants[self._variant] = Variant.between(exercise.solution, record)
            self._change(variants=tuple(variants))
        else:
            self._change(**{self._side: record.settled()})

    def _rewritten(self) -> None:
        self._change(prompt=typed(self.brief.toPlainText(), self._draft.old.prompt))

    def _left(self) -> None:
        self._desk.is_editing = False
        self._desk.bench.session.edited.disconnect(self._edited)
        self._desk.bench.left.disconnect(self._left)

    def _keep(self) -> None:
        desk, (rank, old, new) = self._desk, self._draft
        desk.splice(rank, rank + 1, revised(old, new, desk.bench.session.spec, desk.authorities))
        self._close()

    def _cancel(self) -> None:
        if self._desk.may_drop_draft():
            self._close()

    def _close(self) -> None:
        self._desk.draft = None
        self._desk.show(self._draft.rank)


def _summary(variant: Variant) -> str:
    left_out = (_("without {tag}").format(tag=zone.tag) for zone in variant.model)
    return " ; ".join(map(zone_line, variant.accepted)) or ", ".join(left_out)
