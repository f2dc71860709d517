"""Plays an exam: no help, any exercise in any order, and the marks at the end."""

from collections.abc import Callable, Sequence
from html import escape

from PySide6.QtCore import QTimer

from vedette.i18n import _, ngettext
from vedette.training.exercise import Answer, Attempt, Exercise
from vedette.training.marking import Mark, mark
from vedette.ui.features.training.band import Band, Then
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.feedback import feedback_html, total_text
from vedette.ui.kit.dialogs import ask
from vedette.ui.kit.keys import with_key

Kept = Callable[[list[Answer]], object]
_KEEP_AFTER = 1000


class Exam(Band):
    """The coach of an exam. `answers` are those of an earlier sitting; `kept` is told of every change."""

    def __init__(
        self,
        bench: Bench,
        exercises: Sequence[Exercise],
        then: Then | None,
        answers: Sequence[Answer] = (),
        kept: Kept | None = None,
    ) -> None:
        super().__init__(bench, len(exercises), then)
        self._exercises, self._kept = exercises, kept
        self.answers: list[Answer] = [*answers, *[None] * len(exercises)][: len(exercises)]
        self.rank = 0
        self.results: list[tuple[Attempt, Mark]] = []
        self.back = self._button("Alt+PgUp", lambda: self._turn_to(self.rank - 1), _("Previous"))
        self.end = self._button("Ctrl+Shift+S", self._end, _("End the exam"))
        self._lay_out(self.back, self.end)
        self._keeping = QTimer(self, singleShot=True, interval=_KEEP_AFTER)
        self._keeping.timeout.connect(lambda: bench.host.actions.guarded(self._keep, _("Exam")))
        self.quiz.options.itemSelectionChanged.connect(self._keep_soon)

    def may_leave(self) -> bool:
        self._keep()
        if self.exercise is None or all(answer is None for answer in self.answers):
            return True
        if self._kept:
            text = _("The exam is not over. Your answers are kept: open it again to go on.")
        else:
            text = _("The exam is not over. If you stop now, it ends with the answers given so far.")
        return ask(self, _("Exam"), text, _("Go on with the exam"), _("Stop"), cancel=False) == 1

    def _start(self) -> None:
        self._session.edited.connect(self._keep_soon)
        self._set_closed(True)
        self._turn_to(next((rank for rank, answer in enumerate(self.answers) if answer is None), 0))

    def _set_closed(self, closed: bool) -> None:
        self._session.set_exam(closed)
        self._bench.host.editor.show_pane("rule", not closed)

    def _turn_to(self, rank: int) -> None:
        self._keep()
        self.rank, self.exercise = rank, None
        self._present(self._exercises[rank], rank, self.answers[rank])
        self.back.setEnabled(rank > 0)
        self.go_on.setText(with_key(_("Next") if rank + 1 < self._total else _("Hand in"), "Ctrl+S"))
        self._show_brief()

    def _keep_soon(self) -> None:
        if not self._keeping.isActive():
            self._keeping.start()

    def _keep(self) -> None:
        self._keeping.stop()
        if self.exercise and (answer := self.answer) != self.answers[self.rank]:
            self.answers[self.rank] = answer
            if self._kept:
                self._kept(list(self.answers))

    def _go_on(self) -> None:
        if self.exercise is None:
            self._bench.go_home()
        elif self.rank + 1 < self._total:
            self._turn_to(self.rank + 1)
        else:
            self._end()

    def _end(self) -> None:
        self._keep()
        blanks = [rank for rank, answer in enumerate(self.answers) if answer is None]
        text = _("Once the exam is handed in, no answer can be changed.")
        if blanks:
            words = ngettext(
                "Exercise {ranks} has no answer.", "Exercises {ranks} have no answer.", len(blanks)
            )
            text = f"{words.format(ranks=', '.join(str(rank + 1) for rank in blanks))} {text}"
        choice = ask(
            self, _("End the exam"), text, _("Go on with the exam"), _("Hand in the exam"), cancel=False
        )
        if choice == 1:
            self._mark(self._total)
            self._show_marks()
            self._report()
        elif choice == 0 and blanks:
            self._turn_to(blanks[0])

    def _mark(self, count: int) -> None:
        session = self._session
        for exercise, answer in zip(self._exercises[:count], self.answers, strict=False):
            marked = mark(exercise, answer, session.spec, session.authorities)
            self.results.append((marked.attempt(exercise, answer, 0, True), marked))
            self._store(self.results[-1][0])

    def _show_marks(self) -> None:
        self._set_closed(False)
        if any(exercise.is_sealed for exercise in self._exercises):
            advice = _("Your exam is handed in. Give your trainer the file of your results.")
            self._conclude(_("Your trainer will mark your answers."), escape(advice))
        else:
            parts = (
                f"<p>{rank}. {escape(str(attempt.exercise.prompt))}</p>"
                f"{feedback_html(attempt.exercise, attempt.answer, marked)}<hr>"
                for rank, (attempt, marked) in enumerate(self.results, 1)
            )
            self._conclude(total_text(self._attempts()), "".join(parts))
        self.go_on.setText(with_key(_("Finish"), "Enter"))
        self.back.setEnabled(False)
        self.end.setEnabled(False)
        self._show_brief()

    def _attempts(self) -> list[Attempt]:
        return [attempt for attempt, _mark in self.results]

    def _leave(self) -> None:
        self._session.edited.disconnect(self._keep_soon)
        self._bench.host.actions.guarded(self._keep, _("Exam"))
        if self.exercise and not self._kept:
            self._mark(
                max((rank + 1 for rank, answer in enumerate(self.answers) if answer is not None), default=0)
            )
        self._set_closed(False)
        super()._leave()
