"""Where training starts: who is learning, the ways in, and how far they have come."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QCommandLinkButton,
    QGridLayout,
    QPushButton,
    QScrollArea,
    QWidget,
)

from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.settings import user_settings
from vedette.training.progress import Transcript, trainees, unnamed_trainee
from vedette.ui.features.training.chart import Chart
from vedette.ui.host.host import Host
from vedette.ui.kit import theme
from vedette.ui.kit.choices import Choice, matching
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.picker import Picker
from vedette.ui.kit.way import Way
from vedette.ui.kit.widgets import column, label, named, panel, row

_GAP = 6


class Home(QScrollArea):
    """Training's menu, beside the chart of the trainee's progress."""

    # The page is shown again, perhaps for another trainee.
    refreshed = Signal()

    def __init__(self, host: Host) -> None:
        super().__init__()
        self._actions = host.actions
        self._refusals: list[str] = []
        self.progress = self._first_trainee()
        self.buttons: list[QCommandLinkButton] = []
        self._ways = column(spacing=_GAP)
        self.trainee = named(QPushButton(), _("Trainee"))
        self.trainee.clicked.connect(self._choose_trainee)
        self.chart = Chart(host.session.spec)
        self.damage = label(role=theme.ERROR, wrap=True)
        who = row(label(_("Progress of"), bold=True), self.trainee, None)
        self._others = QGridLayout()
        self._others.setSpacing(_GAP)
        self._beside = False
        self._last_stop: QWidget | None = None
        self._standing = column(who, self.damage, self.chart, self._others, None)
        safety = label(
            _("Nothing that you do here touches your files or your authorities."), theme.MUTED, wrap=True
        )
        body = row(
            column(label(_("Training"), bold=True), safety, self._ways, None),
            self._standing,
            margin=24,
            spacing=32,
        )
        body.setStretch(0, 2)
        body.setStretch(1, 3)
        self.setWidget(panel(body))
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setBackgroundRole(theme.Role.Base)

    def add_way(self, text: str, description: str, slot: Callable[[], object]) -> Way:
        button = Way(text, description)
        button.clicked.connect(lambda: self._actions.guarded(slot, text))
        if self._beside:
            self._others.addWidget(button, *divmod(self._others.count(), 2))
        else:
            self._ways.addWidget(button)
        self._next_tab_stop(button)
        self.buttons.append(button)
        return button

    def turn_column(self) -> None:
        """The ways that follow go under the chart."""
        self._beside = True
        self._next_tab_stop(self.trainee)
        self._next_tab_stop(self.chart.table)

    def _next_tab_stop(self, widget: QWidget) -> None:
        if self._last_stop:
            QWidget.setTabOrder(self._last_stop, widget)
        self._last_stop = widget

    def refresh(self) -> None:
        self.trainee.setText(f"{self.progress.name.replace('&', '&&')}  ▾")
        self.chart.show_progress(self.progress)
        notes = [*self._refusals, *self.progress.damage()]
        self.damage.setText("\n".join(f"! {note}" for note in notes))
        self.damage.setVisible(bool(notes))
        self.refreshed.emit()
        # Some buttons are hidden at times, such as “Resume the exam”: the others close up.
        shown = [way for way in self.buttons if self._others.indexOf(way) >= 0 and not way.isHidden()]
        for rank, way in enumerate(shown):
            self._others.removeWidget(way)
            self._others.addWidget(way, *divmod(rank, 2))
        if self.buttons:
            self.buttons[0].setFocus()

    def become(self, name: str) -> None:
        """Go on as this trainee. One who gives a name for the first time keeps what they did without it."""
        if self.progress.is_anonymous and name not in trainees():
            self.progress.rename(name)
        else:
            self.progress = Transcript(name)
        user_settings().set(trainee=name)
        self.refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        focus = self.focusWidget()
        if event.key() in ENTER and isinstance(focus, QAbstractButton):
            focus.click()
        else:
            super().keyPressEvent(event)

    def _first_trainee(self) -> Transcript:
        name = user_settings().text("trainee") or unnamed_trainee()
        while True:
            try:
                return Transcript(name)
            except VedetteError as error:
                # Its file cannot be read, or is of a newer version, and stays as it is.
                self._refusals.append(str(error))
                name += "+"

    def _choose_trainee(self) -> None:
        known = [Choice("", name, name) for name in dict.fromkeys([self.progress.name, *trainees()])]

        def search(text: str) -> list[Choice]:
            name = text.strip()
            new = [Choice("", name, name, _("new trainee"))] if name and name not in trainees() else []
            return matching(known, text) + new

        title = _("Who is learning? Type a name to add someone")
        Picker(
            self,
            title,
            search,
            lambda choice: self._actions.guarded(lambda: self.become(choice.value), title),
        )
