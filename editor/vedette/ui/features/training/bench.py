"""The middle of the training window: a home page, or a coach above the real form."""

from collections.abc import Sequence
from typing import Protocol, runtime_checkable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTextBrowser, QWidget

from vedette.authorities import AuthoritySources, Store
from vedette.document import Document
from vedette.editing.offers import Mode
from vedette.record import Record
from vedette.training.exercise import Page
from vedette.training.progress import Transcript
from vedette.transfer import Script
from vedette.ui.features.training.document_pane import DocumentPane
from vedette.ui.features.training.home import Home
from vedette.ui.host.host import Host
from vedette.ui.kit.picker import KEPT_IN_VIEW


@runtime_checkable
class _Wary(Protocol):
    def may_leave(self) -> bool: ...


class _Coaches(QStackedWidget):
    def focusInEvent(self, event: QFocusEvent) -> None:
        if coach := self.currentWidget():
            coach.setFocus(event.reason())


class Bench(QStackedWidget):
    """Where lessons, exercises and the trainer's pages are played. The coach is the band that leads them."""

    # The coach is being taken away: whatever it plays must stop.
    left = Signal()

    def __init__(self, host: Host) -> None:
        super().__init__()
        self.host, self.session = host, host.session
        self.home = Home(host)
        self.coach: QWidget | None = None
        self._coaches, self._work = _Coaches(), QStackedWidget()
        self._coaches.setObjectName(KEPT_IN_VIEW)
        self._editor = host.replace_centre(self)
        self._work.addWidget(self._editor)
        self._bench = QSplitter(Qt.Orientation.Vertical)
        self._bench.setContentsMargins(6, 4, 6, 0)
        self._bench.setChildrenCollapsible(False)
        self._bench.addWidget(self._coaches)
        self.pages = DocumentPane()
        self._table = QSplitter()
        self._table.setChildrenCollapsible(False)
        self._table.addWidget(self.pages)
        self._table.addWidget(self._work)
        self._table.setStretchFactor(1, 1)
        self._bench.addWidget(self._table)
        self._bench.setStretchFactor(1, 1)
        self.addWidget(self.home)
        self.addWidget(self._bench)
        host.editor.add_focus_stop(self.pages)
        host.editor.add_focus_stop(self._coaches)
        host.add_close_check(self._may_leave)
        host.closing.connect(self._leave)

    @property
    def progress(self) -> Transcript:
        return self.home.progress

    def load(self, record: Record | None, *others: Record, exercise: bool = False) -> None:
        """Put a record in the form, with `others` to link to.

        An exercise allows mistakes, and holds findings back.
        """
        session, document = self.session, Document.new()
        for each in (record, *others) if record else ():
            document.put(document.new_key(), each)
        session.set_mode(Mode(permissive=exercise))
        session.show_findings(not exercise)
        session.set_script(Script.FIRST)
        session.open(document)
        if record and session.key is not None:
            session.count_as_loaded(session.key, record)
        session.recheck()

    def show_coach(self, coach: QWidget) -> None:
        """The coach goes above the form. The bench owns it until it is left."""
        self._leave()
        self.coach = coach
        self._coaches.addWidget(coach)
        self.setCurrentWidget(self._bench)
        height = min(7 * self.fontMetrics().height(), coach.sizeHint().height())
        self._bench.setSizes([height, self.window().height() - height])
        self.show_pages(())
        self.show_work(None)
        self.host.actions.update()

    def fit_coach(self, text: QTextBrowser) -> None:
        """Give the coach the height that shows this text of its own whole, up to two fifths of the window."""
        if self.coach and (layout := self.coach.layout()):
            layout.activate()
            document = text.document().clone()
            document.setTextWidth(text.width() - 2 * text.frameWidth())
            needed = (
                self.coach.height() - text.height() + 2 * text.frameWidth() + document.size().height() + 4
            )
            height = min(round(needed), self.height() * 2 // 5)
            self._bench.setSizes([height, self.height() - height])

    def show_pages(self, pages: Sequence[Page]) -> None:
        """The document to catalogue, left of the form."""
        self.pages.show_pages(pages)
        self.pages.setVisible(bool(pages))
        self._table.setSizes([self.width() // 4, self.width() * 3 // 4])

    def show_work(self, page: QWidget | None) -> None:
        """A page in place of the form; None brings the form back."""
        if page and self._work.indexOf(page) < 0:
            self._work.addWidget(page)
        self._work.setCurrentWidget(page or self._editor)

    def stop(self) -> None:
        """Go back to the menu, if the coach agrees."""
        if self._may_leave():
            self.go_home()

    def go_home(self) -> None:
        self._leave()
        self.setCurrentWidget(self.home)
        self.home.refresh()
        self.host.actions.update()

    def _may_leave(self) -> bool:
        """A coach with something to lose has a `may_leave`, which can ask."""
        return not isinstance(self.coach, _Wary) or self.coach.may_leave()

    def _leave(self) -> None:
        coach, self.coach = self.coach, None
        if coach is None:
            return
        self.left.emit()
        self.load(None)
        self.session.recheck(authorities=AuthoritySources(Store()))
        pages = [page for at in range(1, self._work.count()) if (page := self._work.widget(at))]
        for stack, widget in [(self._coaches, coach), *((self._work, page) for page in pages)]:
            stack.removeWidget(widget)
            widget.deleteLater()
