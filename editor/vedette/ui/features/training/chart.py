"""The zone-by-rule chart of what a trainee has mastered."""

from datetime import datetime

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from vedette.i18n import _
from vedette.tables import Spec
from vedette.training.exercise import Skill, Topic
from vedette.training.mastery import DAYS, LEAST_STREAK, MOST_STREAK, Standing
from vedette.training.progress import Transcript
from vedette.training.workshop import official_tables
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import column, label, named


class Chart(QWidget):
    """A table of zones by kinds of rule."""

    def __init__(self, spec: Spec) -> None:
        super().__init__()
        self._spec = spec
        self.zones = [table.tag for table in official_tables(spec)]
        self.table = named(QTableWidget(len(Topic), len(self.zones)), _("Progress by zone and rule"))
        self.table.setHorizontalHeaderLabels(self.zones)
        self.table.setVerticalHeaderLabels([topic.word for topic in Topic])
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.setTabKeyNavigation(False)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.setMinimumHeight(2 * (len(Topic) + 1) * self.fontMetrics().height())
        self.summary = label(wrap=True)
        legend = _(
            "A rule is mastered after {least} right answers in a row without a hint, over {days} separate"
            " days at least; each miss asks for one more, up to {most}. Every rule comes back, further apart"
            " each time. An empty cell is not tried yet; — has no exercise."
        ).format(least=LEAST_STREAK, most=MOST_STREAK, days=DAYS)
        self.setLayout(column(self.table, self.summary, label(legend, theme.MUTED, wrap=True)))

    def show_progress(self, progress: Transcript) -> None:
        from vedette.training.generation import trainable_skills

        trainable = trainable_skills(self._spec)
        for across, zone in enumerate(self.zones):
            for down, topic in enumerate(Topic):
                skill = Skill(zone, topic)
                self.table.setItem(down, across, _cell(progress.standings.get(skill), skill in trainable))
        summary = _("Exercises done: {done}. Rules mastered: {mastered}. Rules to see again now: {due}.")
        mastered = sum(standing.mastered for standing in progress.standings.values())
        due = len(progress.due(datetime.now().astimezone()))
        done = sum(attempt.tries == 1 for attempt in progress.attempts)
        self.summary.setText(summary.format(done=done, mastered=mastered, due=due))


def _cell(standing: Standing | None, trainable: bool) -> QTableWidgetItem:
    if standing is None:
        text, role = "" if trainable else "—", theme.MUTED
    elif standing.mastered:
        text, role = "✓ " + _("mastered"), theme.SUCCESS
    elif standing.streak >= standing.needed:
        text, role = _("day {day} of {days}").format(day=len(standing.days), days=DAYS), theme.Role.Text
    elif standing.streak or not standing.misses:
        text, role = f"{standing.streak} / {standing.needed}", theme.Role.Text
    else:
        text, role = "✕ " + _("missed"), theme.ERROR
    item = QTableWidgetItem(text)
    item.setForeground(theme.colour(role))
    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
    return item
