"""Plays a series of exercises: the prompt, hints, the answer, feedback, and the score."""

from collections.abc import Callable, Iterable, Iterator
from html import escape

from PySide6.QtWidgets import QPushButton, QTextBrowser, QWidget

from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.record import Record
from vedette.training.exercise import Attempt, Exercise
from vedette.training.hints import Hint, hints
from vedette.training.marking import Mark, mark
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.feedback import feedback_html, verdict
from vedette.ui.features.training.pages import FeedbackPage, QuizPage
from vedette.ui.host.session import Caret
from vedette.ui.kit import theme
from vedette.ui.kit.keys import key_button, with_key
from vedette.ui.kit.markup import coloured
from vedette.ui.kit.widgets import column, named, row

Then = Callable[[list[Attempt]], object]


def play(
    bench: Bench,
    exercises: Iterable[Exercise],
    total: int,
    *,
    exam: bool = False,
    authorities: Iterable[Record] = (),
    then: Then | None = None,
) -> None:
    """Run a series. `then` gets the attempts when it ends or is left, if there is any."""
    player = Player(bench, iter(exercises), total, exam, then)
    bench.show_coach(player)
    bench.session.authorities.add(authorities)
    player.begin()


class Player(QWidget):
    """The coach of a series of exercises."""

    def __init__(
        self,
        bench: Bench,
        exercises: Iterator[Exercise],
        total: int,
        exam: bool,
        then: Then | None,
    ) -> None:
        super().__init__()
        self._bench, self._session = bench, bench.session
        self._exercises, self._total, self._exam, self._then = exercises, total, exam, then
        # The one being answered; None while feedback or the score is shown.
        self.exercise: Exercise | None = None
        self.results: list[tuple[Attempt, Mark]] = []
        self.hints: list[Hint] = []
        self._heading, self._over = "", False
        self.prompt = named(QTextBrowser(), _("Instructions"))
        self.prompt.setTabChangesFocus(True)
        self.setFocusProxy(self.prompt)
        self.quiz, self.reading = QuizPage(), FeedbackPage()
        self.go_on = self._button("Ctrl+S", self._go_on)
        self.hint = self._button("Ctrl+J", self._give_hint, _("Hint"))
        self.reveal = self._button("Ctrl+R", self._reveal, _("Show the findings"))
        leave = bench.host.actions.button("training.home", _("Stop"))
        self.setLayout(row(self.prompt, column(self.go_on, self.hint, self.reveal, leave)))
        self.quiz.options.taken.connect(self._go_on)
        self.reading.read.connect(self._go_on)

    def begin(self) -> None:
        self._bench.left.connect(self._leave)
        self._session.set_exam(self._exam)
        self._bench.host.editor.show_pane("rule", not self._exam)
        for page in (self.quiz, self.reading):
            self._bench.show_work(page)
        try:
            self._next()
        except VedetteError:
            self._bench.go_home()
            raise

    def _button(self, key: str, slot: Callable[[], None], text: str = "") -> QPushButton:
        return key_button(text, lambda: self._bench.host.actions.guarded(slot, _("Training")), key)

    def _next(self) -> None:
        self.exercise = exercise = next(self._exercises, None) if len(self.results) < self._total else None
        if exercise is None:
            return self._show_score()
        self.hints = []
        place = _("Exercise {rank} of {total}").format(rank=len(self.results) + 1, total=self._total)
        self._heading = (
            f"<b>{escape(place)} — {escape(exercise.kind.word)}</b><br>{escape(str(exercise.prompt))}"
        )
        self._bench.load(exercise.record, exercise=True)
        self._bench.show_work(None if exercise.record else self.quiz)
        self._session.say("")
        self._start_in_form(exercise.record) if exercise.record else self.quiz.show_question(exercise)
        return self._show(with_key(_("Hand in"), "Ctrl+S"))

    def _start_in_form(self, record: Record) -> None:
        tables = (self._session.tables.get(zone.tag) for zone in record.zones)
        first = next((index for index, table in enumerate(tables) if table and table.official), None)
        self._bench.host.editor.focus_view()
        if first is not None:
            self._session.move_to(Caret(first))

    def _show(self, action: str) -> None:
        hint = (
            coloured(
                _("Hint {rank}: {text}").format(rank=len(self.hints), text=self.hints[-1].text), theme.ACCENT
            )
            if self.hints and self.exercise
            else ""
        )
        if self._session.record and not hint:
            keys = _(
                "Ctrl+Enter adds a zone, F3 links it, Ctrl+D adds a subfield, Ctrl+I goes to the indicators. "
                "Ctrl+Shift+D removes a row, Ctrl+Shift+K a zone."
            )
            hint = coloured(keys, theme.MUTED)
        self.prompt.setHtml(
            f'<div style="white-space: pre-wrap">{self._heading}{"<br>" if hint else ""}{hint}</div>'
        )
        self.go_on.setText(action)
        helped = self.exercise is not None and not self._exam
        self.hint.setEnabled(helped and len(self.hints) < 3)
        self.reveal.setEnabled(helped and bool(self._session.record) and not self._session.findings_shown)

    def _go_on(self) -> None:
        if self._over:
            self._bench.go_home()
        elif self.exercise:
            self._hand_in(self.exercise)
        else:
            self._next()

    def _hand_in(self, exercise: Exercise) -> None:
        session = self._session
        answer = session.record.settled() if session.record else self.quiz.answer
        marked = mark(exercise, answer, session.spec, session.authorities)
        attempt = marked.attempt(exercise, answer, len(self.hints) + session.findings_shown, self._exam)
        self.results.append((attempt, marked))
        try:
            self._bench.progress.record(attempt)
        except VedetteError as error:
            session.say(str(error))
        if self._exam:
            return self._next()
        self.exercise = None
        return self._read(feedback_html(exercise, answer, marked), with_key(_("Next"), "Enter"))

    def _read(self, html: str, action: str) -> None:
        self._bench.load(None, exercise=True)
        self.reading.setHtml(html)
        self._bench.show_work(self.reading)
        self.reading.setFocus()
        self._show(action)

    def _show_score(self) -> None:
        right = sum(attempt.score == 1 for attempt, _mark in self.results)
        score = _("Right answers: {right} of {total}.").format(right=right, total=len(self.results))
        self._heading, self._over = f"<b>{escape(_('The series is over.'))}</b><br>{escape(score)}", True
        self._session.set_exam(False)
        parts = [
            f"<p>{rank}. {escape(str(attempt.exercise.prompt))}</p>"
            f"{feedback_html(attempt.exercise, attempt.answer, marked)}<hr>"
            if self._exam
            else f"<p><b>{escape(verdict(marked))}</b> — {rank}. {escape(str(attempt.exercise.prompt))}</p>"
            for rank, (attempt, marked) in enumerate(self.results, 1)
        ]
        self._read("".join(parts), with_key(_("Finish"), "Enter"))
        self._report()

    def _give_hint(self) -> None:
        session, exercise = self._session, self.exercise
        if exercise is None:
            return
        self.hints.append(hint := hints(exercise, session.spec, session.authorities)[len(self.hints)])
        if session.record is None:
            self.quiz.matrix.show()
            self.quiz.matrix.show_table(session.spec.bibliographic.get(hint.tag), exercise.material)
            self.quiz.matrix.light(hint.element)
        elif zone := session.record.first(hint.tag):
            session.move_to(Caret(session.record.zones.index(zone)))
            session.point(hint.element)
        self._show(self.go_on.text())

    def _reveal(self) -> None:
        self._session.show_findings(True)
        self._bench.host.editor.focus_view()
        self._show(self.go_on.text())

    def _leave(self) -> None:
        self._bench.left.disconnect(self._leave)
        self._session.set_exam(False)
        self._bench.host.editor.show_pane("rule", True)
        self._report()

    def _report(self) -> None:
        then, self._then = self._then, None
        if then and self.results:
            then([attempt for attempt, _mark in self.results])
