"""Edits the answers of a question."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QRegularExpression
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QRadioButton, QWidget

from vedette.i18n import Label, _
from vedette.training.exercise import Exercise, Kind, Skill, Topic
from vedette.ui.features.training.trainer.parts import typed
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import column, label, named, row

_ROWS = 6


class Option(NamedTuple):
    """One line of the page: whether it is the right answer, its text, and what is wrong with it."""

    right: QRadioButton
    text: QLineEdit
    objection: QLineEdit


class QuestionEditPage(QWidget):
    """The answers of a generated question come from the tables: only what is said of them can be changed."""

    def __init__(self, exercise: Exercise, change: Callable[..., object]) -> None:
        super().__init__()
        self._change, self._own = change, exercise.kind == Kind.QUESTION
        self.advice = (
            _("Write two answers or more, and tick the right one. Trainees see them in this order.")
            if self._own
            else _("The answers come from the tables, and cannot be changed.")
        )
        count = max(_ROWS if self._own else 0, len(exercise.options))
        self._texts, self._objections = (
            [*labels, *[Label()] * count][:count] for labels in (exercise.options, exercise.objections)
        )
        grid = QGridLayout()
        for place, text in enumerate((_("Right"), _("Answer"), _("What is wrong with it (optional)"))):
            grid.addWidget(label(text, theme.MUTED), 0, place)
        self.options = [self._option(rank, rank == exercise.right) for rank in range(count)]
        for rank, option in enumerate(self.options, 1):
            for place, widget in enumerate(option):
                grid.addWidget(widget, rank, place)
        self.zone, self.topic = named(QLineEdit(), _("Zone")), named(QComboBox(), _("Rule"))
        self.zone.setValidator(QRegularExpressionValidator(QRegularExpression("[0-9A-Z]{3}"), self))
        self.zone.setMaximumWidth(4 * self.fontMetrics().height())
        self.zone.setText(exercise.zone)
        for topic in Topic:
            self.topic.addItem(topic.word, topic.value)
        if exercise.skills:
            self.topic.setCurrentIndex(list(Topic).index(exercise.skills[0].topic))
        rule = row(label(_("In the group’s grid, count it for zone")), self.zone, self.topic, None)
        given = label("\n".join(exercise.given), wrap=True)
        self.setLayout(column(given, grid, rule, None, margin=6, spacing=12))
        given.setVisible(bool(exercise.given))
        self.zone.setEnabled(self._own)
        self.topic.setEnabled(self._own)
        self.zone.textEdited.connect(self._classify)
        self.topic.currentIndexChanged.connect(self._classify)

    def enter(self) -> None:
        self.options[0].text.setFocus()

    def _option(self, rank: int, is_right: bool) -> Option:
        name = _("Answer {number}").format(number=rank + 1)
        option = Option(
            named(QRadioButton(str(rank + 1)), _("Answer {number} is the right one").format(number=rank + 1)),
            named(QLineEdit(str(self._texts[rank]), readOnly=not self._own), name),
            named(
                QLineEdit(str(self._objections[rank])), f"{name}, " + _("What is wrong with it (optional)")
            ),
        )
        option.right.setChecked(is_right)
        option.right.setEnabled(self._own)
        option.right.clicked.connect(self._edited)
        for box in (option.text, option.objection):
            box.setCursorPosition(0)
            box.textEdited.connect(self._edited)
        return option

    def _edited(self) -> None:
        ranks = range(len(self.options))
        self._change(
            options=tuple(typed(self.options[at].text.text(), self._texts[at]) for at in ranks),
            objections=tuple(typed(self.options[at].objection.text(), self._objections[at]) for at in ranks),
            right=next((at for at in ranks if self.options[at].right.isChecked()), None),
        )

    def _classify(self) -> None:
        zone = self.zone.text() if self.zone.hasAcceptableInput() else ""
        self._change(zone=zone, skills=(Skill(zone, Topic(self.topic.currentData())),) if zone else ())
