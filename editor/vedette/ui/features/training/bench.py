"""The training window: a home page, and a bench with a coach beside the real form."""

from collections.abc import Callable, Iterable
from typing import ClassVar

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QStackedWidget, QWidget

from vedette.authorities import AuthoritySources, Store
from vedette.document import Document
from vedette.editing.offers import Mode
from vedette.i18n import _
from vedette.record import Record
from vedette.tables import Spec
from vedette.training.exercise import Attempt, Exercise
from vedette.training.progress import Transcript
from vedette.transfer import Script
from vedette.ui.editor import commands as editing
from vedette.ui.editor.record_editor import RecordEditor
from vedette.ui.features.appearance import menu
from vedette.ui.features.help import about as help
from vedette.ui.features.help import palette
from vedette.ui.features.links import offer_conversion
from vedette.ui.features.training import lessons, practice, trainer
from vedette.ui.features.training.home import Home
from vedette.ui.host.actions import Actions
from vedette.ui.host.session import Session
from vedette.ui.kit.picker import KEPT_IN_VIEW


class TrainingWindow(QMainWindow):
    # The bench is being left: whatever plays on it must stop.
    left_bench = Signal()
    # A window without a parent needs someone to hold it.
    _open: ClassVar[list["TrainingWindow"]] = []

    def __init__(self, spec: Spec, size: QSize) -> None:
        super().__init__()
        self._open.append(self)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"{_('Training')} — Vedette")
        self.session = Session(spec, AuthoritySources(Store()), self, practising=True)
        self.commands = Actions(self)
        self.editor = RecordEditor(self.session, self.commands)
        self.home = Home(self)
        self.coach: QWidget | None = None
        self._coaches, self._work, self._pages = QStackedWidget(), QStackedWidget(), QStackedWidget()
        self._coaches.setObjectName(KEPT_IN_VIEW)
        self._work.addWidget(self.editor)
        self._bench = QSplitter(Qt.Orientation.Vertical)
        self._bench.setContentsMargins(6, 4, 6, 0)
        self._bench.setChildrenCollapsible(False)
        self._bench.addWidget(self._coaches)
        self._bench.addWidget(self._work)
        self._bench.setStretchFactor(1, 1)
        self._pages.addWidget(self.home)
        self._pages.addWidget(self._bench)
        self.setCentralWidget(self._pages)
        self.session.said.connect(self.commands.say)
        self.statusBar()
        self.resize(size)
        self._install()
        self.go_home()

    @property
    def progress(self) -> Transcript:
        return self.home.progress

    def load(self, record: Record | None, *, exercise: bool = False) -> None:
        """Put a record in the form. An exercise allows mistakes, and holds findings back."""
        session, document = self.session, Document.new()
        if record:
            document.put(document.new_key(), record)
        session.mode, session.findings_shown, session.script = (
            Mode(permissive=exercise),
            not exercise,
            Script.FIRST,
        )
        session.open(document)
        if record and session.key is not None:
            session.count_as_loaded(session.key, record)
        session.recheck()

    def show_bench(self, coach: QWidget) -> None:
        """The coach goes above the form. The window owns it until the bench is left."""
        self._leave_bench()
        self.coach = coach
        self._coaches.addWidget(coach)
        self.editor.panes.insert(0, coach)
        self._pages.setCurrentWidget(self._bench)
        height = min(7 * self.fontMetrics().height(), coach.sizeHint().height())
        self._bench.setSizes([height, self.height() - height])
        self.show_work(None)

    def show_work(self, page: QWidget | None) -> None:
        """A page in place of the form; None brings the form back."""
        if page and self._work.indexOf(page) < 0:
            self._work.addWidget(page)
        self._work.setCurrentWidget(page or self.editor)

    def go_home(self) -> None:
        self._leave_bench()
        self._pages.setCurrentWidget(self.home)
        self.home.refresh()
        self.commands.update()

    def play(
        self,
        exercises: Iterable[Exercise],
        total: int,
        *,
        exam: bool = False,
        authorities: Iterable[Record] = (),
        then: Callable[[list[Attempt]], object] | None = None,
    ) -> None:
        """Run a series. `then` gets the attempts when it ends or is left, if there is any."""
        from vedette.ui.features.training.player import Player

        player = Player(self, iter(exercises), total, exam, then)
        self.show_bench(player)
        self.session.authorities.add(authorities)
        player.begin()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._leave_bench()
        self.session.undo_stack.blockSignals(True)
        if self in self._open:
            self._open.remove(self)

    def _install(self) -> None:
        add = self.commands.add
        add("training.home", _("Back to the training menu"), self.go_home, "F12", when=lambda: self.coach)
        add("file.close", _("Close the window"), self.close, "Ctrl+W")
        editing.install(self.commands, self.editor)
        offer_conversion(self.editor)
        palette.install(self.commands, self)
        menu.install(self.commands, self)
        help.install(self.commands, self.editor)
        # The home page's ways in, in their order.
        lessons.install(self)
        practice.install(self)
        trainer.install(self)
        self.home.add_way(
            _("Rule book"),
            _("Browse the tables, compare materials, print a sheet"),
            lambda: help.open_book(self.editor),
        )

    def _leave_bench(self) -> None:
        coach, self.coach = self.coach, None
        if coach is None:
            return
        self.left_bench.emit()
        self.editor.panes.remove(coach)
        self.load(None)
        self.session.authorities = AuthoritySources(Store())
        self.session.recheck()
        pages = [page for at in range(1, self._work.count()) if (page := self._work.widget(at))]
        for stack, widget in [(self._coaches, coach), *((self._work, page) for page in pages)]:
            stack.removeWidget(widget)
            widget.deleteLater()
