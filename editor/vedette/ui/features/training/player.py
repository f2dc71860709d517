"""Plays a series of exercises: hints, the answer, a second try, feedback, and the score."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import islice

from vedette.i18n import _
from vedette.record import Record
from vedette.training.exercise import Answer, Attempt, Exercise
from vedette.training.hints import Hint, hints
from vedette.training.marking import Mark, mark
from vedette.ui.features.training.band import Band, Then
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.exam import Exam, Kept
from vedette.ui.features.training.feedback import feedback_html, outcome, retry_html, total_text
from vedette.ui.host.session import Caret
from vedette.ui.kit import theme
from vedette.ui.kit.keys import key_name, with_key
from vedette.ui.kit.markup import coloured

_GIVE_UP = "Ctrl+M"


def play(
    bench: Bench,
    exercises: Iterable[Exercise],
    total: int,
    *,
    exam: bool = False,
    authorities: Iterable[Record] = (),
    then: Then | None = None,
    answers: Sequence[Answer] = (),
    kept: Kept | None = None,
    finished: Then | None = None,
) -> None:
    """Run a series. `then` gets the attempts when it ends or is left, if there is any.

    An exam resumes from `answers`, and gives them to `kept` as they change; `then` then waits for its end.
    Practice gives them to `finished` as soon as its last exercise is marked.
    """
    band: Band
    if exam:
        band = Exam(bench, list(islice(exercises, total)), then, answers, kept)
    else:
        band = Player(bench, iter(exercises), total, then, finished)
    bench.show_coach(band)
    bench.session.authorities.add(authorities)
    band.begin()


class Player(Band):
    """The coach of a series for practice."""

    def __init__(
        self,
        bench: Bench,
        exercises: Iterator[Exercise],
        total: int,
        then: Then | None,
        finished: Then | None,
    ) -> None:
        super().__init__(bench, total, then)
        self._exercises, self._finished = exercises, finished
        # The last try at each exercise.
        self.results: list[tuple[Attempt, Mark]] = []
        self.hints: list[Hint] = []
        self._left_hints: list[Hint] | None = None
        self._retrying = self._over = False
        self.hint = self._button("Ctrl+J", self._give_hint, _("Hint"))
        self.reveal = self._button("Ctrl+R", self._reveal, _("Findings"))
        self.give_up = self._button(_GIVE_UP, lambda: self._hand_in(last=True), _("See the model"))
        self._lay_out(self.hint, self.reveal, self.give_up)

    def _start(self) -> None:
        exercise = next(self._exercises, None) if len(self.results) < self._total else None
        if exercise is None:
            return self._show_score()
        self.hints, self._left_hints, self._retrying = [], None, False
        self._present(exercise, len(self.results))
        self.go_on.setText(with_key(_("Hand in"), "Ctrl+S"))
        return self._show()

    def _show(self) -> None:
        below = []
        if self.exercise and self._retrying:
            below.append(retry_html(self.results[-1][1]))
        if self.exercise and self.hints:
            text = _("Hint {rank}: {text}").format(rank=len(self.hints), text=self.hints[-1].text)
            below.append(coloured(text, theme.ACCENT))
        self._show_brief("<br>".join(below))
        answering = self.exercise is not None
        self.hint.setEnabled(answering and self._left_hints != [])
        self.reveal.setEnabled(answering and bool(self._session.record) and not self._session.findings_shown)
        self.give_up.setEnabled(answering)

    def _go_on(self) -> None:
        if self._over:
            self._bench.go_home()
        elif self.exercise is None:
            self._start()
        elif self.answer is None:
            text = _("There is no answer to hand in yet. If you do not know, {key} shows the model.")
            self._session.say(text.format(key=key_name(_GIVE_UP)))
        else:
            self._hand_in(last=self._retrying)

    def _hand_in(self, *, last: bool) -> None:
        session, exercise, answer = self._session, self.exercise, self.answer
        if exercise is None:
            return
        if self._retrying and answer in (None, self.results[-1][0].answer):
            attempt, marked = self.results[-1]
        else:
            marked = mark(exercise, answer, session.spec, session.authorities)
            helps = len(self.hints) + session.findings_shown
            attempt = marked.attempt(exercise, answer, helps, False, tries=1 + self._retrying)
            self.results[len(self.results) - self._retrying :] = [(attempt, marked)]
            self._store(attempt)
        # With two options, a second try would be no try.
        if marked.score < 1 and not last and len(exercise.options) != 2:
            self._retrying = True
            self.quiz.strike(answer if isinstance(answer, int) else None)
        else:
            self._read(feedback_html(exercise, attempt.answer, marked))
            self.go_on.setText(with_key(_("Next"), "Enter"))
            if self._finished and len(self.results) == self._total:
                self._finished(self._attempts())
        self._show()

    def _show_score(self) -> None:
        self._over = True
        if self._total == 1:
            return self._bench.go_home()
        lines = (
            f"<p><b>{escape(outcome(each, marked))}</b> — {rank}. {escape(str(each.exercise.prompt))}</p>"
            for rank, (each, marked) in enumerate(self.results, 1)
        )
        self._conclude(total_text(self._attempts()), "".join(lines))
        self.go_on.setText(with_key(_("Finish"), "Enter"))
        self._show()
        return self._report()

    def _attempts(self) -> list[Attempt]:
        return [attempt for attempt, _mark in self.results]

    def _give_hint(self) -> None:
        session, exercise = self._session, self.exercise
        if exercise is None:
            return
        if self._left_hints is None:
            self._left_hints = hints(exercise, session.spec, session.authorities)
        self.hints.append(hint := self._left_hints.pop(0))
        if session.record is None:
            if hint.element:
                self.quiz.matrix.light(hint.element)
        elif zone := session.record.first(hint.tag):
            session.move_to(Caret(session.record.zones.index(zone)))
            session.point(hint.element)
        self._show()

    def _reveal(self) -> None:
        self._session.show_findings(True)
        self._bench.host.editor.focus_view()
        self._show()
