"""Edits an exercise: its brief above, its model or its starting state in the real form."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from vedette.i18n import Label, _
from vedette.training.trainer.custom import revised
from vedette.ui.features.training.trainer.desk import Desk, Draft
from vedette.ui.features.training.trainer.parts import button
from vedette.ui.kit.widgets import column, label, named, row, set_bold


class ExerciseEditor(QWidget):
    """The desk's page for one exercise."""

    def __init__(self, desk: Desk, draft: Draft) -> None:
        super().__init__()
        self._desk, self._draft, bench = desk, draft, desk.bench
        # The exercise's field that the form holds.
        self._side = ""
        self.brief = named(QPlainTextEdit(tabChangesFocus=True), _("Brief"))
        self.brief.setPlainText(str(draft.new.prompt))
        self.brief.setPlaceholderText(_("Write a brief: it tells the trainee what to do."))
        self.brief.setFixedHeight(3 * self.fontMetrics().height() + 8)
        self.note = label(bold=True, wrap=True)
        self._sides = {
            "solution": button(bench, _("Model"), lambda: self._show("solution"), "Ctrl+1"),
            "record": button(bench, _("Starting state"), lambda: self._show("record"), "Ctrl+2"),
        }
        keep = button(bench, _("Put in the bundle"), self._keep, "Ctrl+S")
        buttons = row(*self._sides.values(), None, keep, button(bench, _("Cancel"), self._cancel))
        self.setLayout(column(row(label(_("Brief")), self.brief), buttons, self.note, margin=2, spacing=4))
        self.setFocusProxy(self.brief)
        bench.show_coach(self)
        desk.is_editing = True
        bench.session.recheck(authorities=desk.authorities)
        bench.session.edited.connect(self._edited)
        bench.left.connect(self._left)
        self.brief.textChanged.connect(self._rewritten)
        for side in self._sides.values():
            side.setCheckable(True)
            side.setVisible(not draft.new.options)
        if draft.new.options:
            self._show_options()
        else:
            self._show("solution" if draft.old.prompt else "record")
        self.brief.setFocus()

    def _show(self, side: str) -> None:
        for name, each in self._sides.items():
            each.setChecked(name == side)
            set_bold(each, name == side)
        bench = self._desk.bench
        if side != self._side:
            self._side = side
            bench.load(getattr(self._draft.new, side), exercise=side == "record")
        self.note.setText(
            _("The form holds the starting state: remove or spoil what the trainee must do.")
            if side == "record"
            else _("The form holds the model: the answer that gets full marks.")
        )
        bench.session.request_focus()

    def _show_options(self) -> None:
        exercise = self._draft.new
        lines = [f"{'✓' if at == exercise.right else '–'} {each}" for at, each in enumerate(exercise.options)]
        page = named(QPlainTextEdit(readOnly=True, tabChangesFocus=True), _("Answer"))
        page.setPlainText("\n\n".join([*exercise.given, *lines]))
        self.note.setText(_("The options come from the tables: only the brief can be changed."))
        self._desk.bench.show_work(page)

    def _change(self, **fields: Any) -> None:
        self._desk.draft = self._draft = self._draft._replace(new=replace(self._draft.new, **fields))

    def _edited(self) -> None:
        session = self._desk.bench.session
        if session.key is not None and (record := session.document.record(session.key)):
            self._change(**{self._side: record.settled()})

    def _rewritten(self) -> None:
        text, old = self.brief.toPlainText(), self._draft.old.prompt
        self._change(prompt=old if text == str(old) else Label(text, text))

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
