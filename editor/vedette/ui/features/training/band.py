"""What practice and exams share: the brief above, and below it the form or a question."""

from collections.abc import Callable
from html import escape

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QGridLayout, QPushButton, QTextBrowser, QWidget

from vedette.editing.subfields import new_zone
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.record import Record
from vedette.training.exercise import Answer, Attempt, Exercise, Kind
from vedette.training.workshop import content
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.pages import FeedbackPage, QuizPage
from vedette.ui.host.session import Caret
from vedette.ui.kit import theme
from vedette.ui.kit.keys import key_button
from vedette.ui.kit.markup import coloured
from vedette.ui.kit.widgets import column, named, row

Then = Callable[[list[Attempt]], object]


class Band(QWidget):
    """The coach of a series. It shows one and reads the answer. A subclass says what follows."""

    def __init__(self, bench: Bench, total: int, then: Then | None) -> None:
        super().__init__()
        self._bench, self._session, self._total, self._then = bench, bench.session, total, then
        # The one being answered; None while feedback or the score is shown.
        self.exercise: Exercise | None = None
        self._heading = ""
        self.prompt = named(QTextBrowser(), _("Brief"))
        self.prompt.setTabChangesFocus(True)
        self.setFocusProxy(self.prompt)
        self.quiz, self.reading = QuizPage(), FeedbackPage()
        self.go_on = self._button("Ctrl+S", self._go_on)
        # The key that goes on in a lesson.
        QShortcut(QKeySequence("Ctrl+G"), self.go_on).activated.connect(self.go_on.click)
        self.quiz.options.taken.connect(self.go_on.click)
        self.reading.read.connect(self.go_on.click)

    @property
    def answer(self) -> Answer:
        """None while the trainee has neither chosen nor changed anything."""
        record = self._session.record
        if record is None:
            return self.quiz.answer
        return None if self.exercise and record.settled() == self.exercise.record else record.settled()

    def begin(self) -> None:
        self._bench.left.connect(self._leave)
        for page in (self.quiz, self.reading):
            self._bench.show_work(page)
        try:
            self._start()
        except VedetteError:
            self._bench.go_home()
            raise

    def _start(self) -> None:
        raise NotImplementedError

    def _go_on(self) -> None:
        raise NotImplementedError

    def _attempts(self) -> list[Attempt]:
        raise NotImplementedError

    def _button(self, key: str, slot: Callable[[], None], text: str = "") -> QPushButton:
        return key_button(text, lambda: self._bench.host.actions.guarded(slot, _("Training")), key)

    def _lay_out(self, *buttons: QPushButton) -> None:
        """The main button, with the others two by two under it."""
        grid = QGridLayout()
        grid.setSpacing(4)
        grid.addWidget(self.go_on, 0, 0, 1, 2)
        for rank, button in enumerate(
            (*buttons, self._bench.host.actions.button("training.home", _("Stop")))
        ):
            grid.addWidget(button, 1 + rank // 2, rank % 2)
        layout = row(self.prompt, column(grid, None))
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def _present(self, exercise: Exercise, rank: int, answer: Answer = None) -> None:
        """`rank` counts from 0. `answer` is the one already given, on coming back to an exercise."""
        bench, session = self._bench, self._session
        place = _("Exercise {rank} of {total}").format(rank=rank + 1, total=self._total)
        title = f"{place} — {exercise.kind.word}" if self._total > 1 else exercise.kind.word
        self._heading = f"<b>{escape(title)}</b><br>{escape(str(exercise.prompt))}"
        bench.load(exercise.record and self._with_place_to_start(exercise.record), exercise=True)
        bench.show_pages(exercise.pages)
        bench.show_work(None if exercise.record else self.quiz)
        session.say("")
        if exercise.record is None:
            table = session.spec.bibliographic.get(exercise.zone) if exercise.kind == Kind.STATUS else None
            self.quiz.show_question(exercise, table, answer if isinstance(answer, int) else None)
        else:
            if isinstance(answer, Record):
                session.apply(answer, _("bringing back your answer"))
            self._start_in_form()
        self.exercise = exercise

    def _with_place_to_start(self, record: Record) -> Record:
        """A record that has only coded data gets an empty title: the form would open on the Guide."""
        if record.is_authority or not all(zone.is_control for zone in record.zones):
            return record
        spec, tag = self._session.spec, content("exercises")["title"]["tag"]
        return record.adding(new_zone(tag, spec.bibliographic.rules(tag, spec.kinds.material_of(record))))

    def _start_in_form(self) -> None:
        zones = self._session.record.zones if self._session.record else ()
        tables = (self._session.tables.get(zone.tag) for zone in zones)
        first = next((index for index, table in enumerate(tables) if table and table.official), None)
        self._bench.host.editor.focus_view()
        if first is not None:
            self._session.move_to(Caret(first))

    def _show_brief(self, below: str = "") -> None:
        """`below` is HTML. It follows the form's keys."""
        recalled = ""
        if self._session.record:
            keys = _(
                "Ctrl+Enter adds a zone, F3 links it, Ctrl+D adds a subfield, Ctrl+I goes to the indicators. "
                "Ctrl+Shift+D removes a row, Ctrl+Shift+K a zone."
            )
            recalled = coloured(keys, theme.MUTED)
        parts = (
            f'<div style="white-space: pre-wrap">{part}</div>'
            for part in (self._heading, recalled, below)
            if part
        )
        self.prompt.setHtml("".join(parts))
        self._bench.fit_coach(self.prompt)

    def _read(self, html: str) -> None:
        self.exercise = None
        self._bench.load(None, exercise=True)
        self.reading.setHtml(html)
        self._bench.show_work(self.reading)
        self.reading.setFocus()

    def _conclude(self, text: str, html: str) -> None:
        self._heading = f"<b>{escape(_('The series is over.'))}</b><br>{escape(text)}"
        self._bench.show_pages(())
        self._read(html)

    def _store(self, attempt: Attempt) -> None:
        try:
            self._bench.progress.record(attempt)
        except VedetteError as error:
            self._session.say(str(error))

    def _leave(self) -> None:
        self._bench.left.disconnect(self._leave)
        self._report()

    def _report(self) -> None:
        then, self._then = self._then, None
        if then and (attempts := self._attempts()):
            then(attempts)
