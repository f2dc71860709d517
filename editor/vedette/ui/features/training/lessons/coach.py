"""The band above the form that tells a lesson, and watches what the trainee does."""

import re
from collections.abc import Callable
from html import escape

from PySide6.QtCore import Qt, QTimer, SignalInstance
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent
from PySide6.QtWidgets import QApplication, QFrame, QPushButton, QTextBrowser, QWidget

from vedette.i18n import _
from vedette.training.lessons.conditions import Place, Scene
from vedette.training.lessons.course import Lesson, course
from vedette.training.lessons.path import Activity, Stage
from vedette.training.lessons.run import Run
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.lessons.pointer import Pointer, open_picker
from vedette.ui.features.training.pages import Options
from vedette.ui.features.training.practice import practise_stage
from vedette.ui.kit import theme
from vedette.ui.kit.keys import key_name, with_key
from vedette.ui.kit.markup import coloured
from vedette.ui.kit.picker import Picker
from vedette.ui.kit.widgets import ElidedLabel, column, label, named, row, set_bold

GO_ON, RESET, RESTART = "training.lesson_go_on", "training.lesson_reset", "training.lesson_restart"


def open_lesson(bench: Bench, lesson: Lesson) -> None:
    coach = Coach(bench, lesson)
    bench.show_coach(coach)
    coach.begin()


def step_html(text: str) -> str:
    """In a lesson's text, [Ctrl+D] is a key, and *this* is a new word or something to type."""
    text = re.sub(r"\*(.+?)\*", r"<b>\1</b>", escape(text))
    return re.sub(r"\[(.+?)\]", lambda keys: f"<b><nobr>[{escape(key_name(keys[1]))}]</nobr></b>", text)


class Coach(QFrame):
    """The coach of one lesson."""

    def __init__(self, bench: Bench, lesson: Lesson) -> None:
        super().__init__()
        self._bench, self._session = bench, bench.session
        self.run = Run(lesson, bench.session.spec)
        self._rank = course().index(lesson) + 1
        self._first_caret: Place | None = None
        self._praised = False
        self.pointer = Pointer(bench.host)
        self.title, self.count = ElidedLabel(), label(bold=True)
        # What the coach says of the trainee's last move, under the step's text.
        self.remark, self._remark_role, self._said = "", theme.SUCCESS, ("", "")
        self.options = Options()
        self.options.taken.connect(self.go_on)
        self.text = named(QTextBrowser(), _("Step of the lesson"))
        self.next = self._button(_("Continue"), GO_ON)
        self._lay_out()
        # An edit and the move of the caret that follows it are judged together.
        self._looking = QTimer(self, singleShot=True)
        self._looking.timeout.connect(self._look)

    def begin(self) -> None:
        for signal, slot in self._watched():
            signal.connect(slot)
        self._bench.load(self.run.checkpoint, *self.run.lesson.others)
        self._bench.host.editor.focus_view()
        self._show_step()

    def go_on(self) -> None:
        if self.run.step is None:
            lesson = self.run.lesson
            practise_stage(self._bench, Stage(Activity.EXERCISES, lesson.id, self._rank, lesson.title))
        elif self.run.read_on():
            self._enter_step(praised=False)
        elif self.run.step.question:
            self._answer()
        else:
            self._session.say(_("This step goes on by itself, once you have done what it asks."))

    def _answer(self) -> None:
        if (chosen := self.options.chosen) is None:
            self.options.setFocus()
            return self._remark("! " + _("Choose an answer first."), theme.WARNING)
        reason = self.run.answer(chosen)
        if not self.run.answered:
            self.options.strike(chosen)
            return self._remark(f"✕ {reason} {_('Try again.')}", theme.ERROR)
        self.next.setText(with_key(_("Continue"), self._go_on_key()))
        self._said = self._said[0], escape(_("Enter goes on."))
        return self._remark(f"✓ {_('Right')}. {reason}", theme.SUCCESS)

    def _go_on_key(self) -> str:
        return self._bench.host.actions[GO_ON].shortcut().toString()

    def reset_step(self) -> None:
        """Put the record and the caret back as the step needs them."""
        if picker := open_picker(self._bench):
            picker.dismiss()
        self._bench.host.editor.close_suggestions()
        # As an edit, since a step may ask to undo the one before it.
        self._session.apply(self.run.checkpoint, _("starting the step again"))
        place, tags = self._first_caret, [zone.tag for zone in self.run.checkpoint.zones]
        if tag := self.run.zone_to_return_to(Scene(self.run.checkpoint, caret=place or Place(""))):
            place = Place(tag)
        if place and place.name in tags:
            self._bench.host.editor.go_to_part(tags.index(place.name), place.part)
        self._bench.host.editor.focus_view()
        self._praised = False
        self._look_soon()

    def restart(self) -> None:
        open_lesson(self._bench, self.run.lesson)

    def _lay_out(self) -> None:
        set_bold(self.title)
        title = _("Lesson {number}: {title}")
        self.title.set_text(title.format(number=self._rank, title=self.run.lesson.title))
        self.text.setTabChangesFocus(True)
        self.text.setFrameShape(QFrame.Shape.NoFrame)
        self.text.viewport().setAutoFillBackground(False)
        self.text.document().setDocumentMargin(0)
        self.text.setMinimumHeight(5 * self.fontMetrics().lineSpacing() + 12)
        self.setFocusProxy(self.text)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setBackgroundRole(theme.TINT)
        self.setAutoFillBackground(True)
        buttons = (
            self._button(_("Start the step again"), RESET),
            self._button(_("Start the lesson again"), RESTART),
            self._button(_("Leave the lesson"), "training.home"),
        )
        top, middle = row(self.title, self.count, None, spacing=18), row(self.text, self.options, spacing=12)
        middle.setStretch(0, 3)
        middle.setStretch(1, 2)
        self.setLayout(column(top, middle, row(self.next, None, *buttons), margin=6, spacing=3))

    def _button(self, text: str, action: str) -> QPushButton:
        button = self._bench.host.actions.button(action, text)
        # A click must leave the caret in the form, where the step expects it.
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        return button

    def _watched(self) -> list[tuple[SignalInstance, Callable[..., None]]]:
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        return [
            (self._session.changed, self._look_soon),
            (self._session.pointed, self._look_soon),
            (application.focusChanged, self._follow_focus),
            (self._bench.left, self._stop),
        ]

    def _stop(self) -> None:
        for signal, slot in self._watched():
            signal.disconnect(slot)
        self._looking.stop()
        if picker := open_picker(self._bench):
            picker.dismiss()
        self.pointer.point_at(None)
        self.pointer.deleteLater()

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        picker = new.parentWidget() if new else None
        if isinstance(picker, Picker) and picker.window() is self.window():
            picker.list.highlighted.connect(self._look_soon)
        self._look_soon()

    def _look_soon(self) -> None:
        self._looking.start()

    def _look(self) -> None:
        if self._session.record is None or (self.run.step and self.run.step.question):
            return
        picker, proposal = open_picker(self._bench), self._session.proposal
        choice = picker.list.current if picker else None
        scene = Scene(
            self._session.record.settled(),
            self._session.material,
            None if picker else self._caret(),
            proposal.authority.number if proposal else None,
            choice.code if choice else None,
            self._session.record_type,
        )
        if self.run.observe(scene):
            self._enter_step(praised=True)
        elif move := self.run.wrong_move(scene._replace(record=self._session.record)):
            way_back = _("{key} starts the step again.").format(key=self._bench.host.actions.key_of(RESET))
            self._remark(f"! {move} {way_back}", theme.ERROR)
        elif tag := self.run.zone_to_return_to(scene):
            away = _("This step is done in zone {tag}: go back with {up} or {down}.")
            self._remark(
                "! " + away.format(tag=tag, up=key_name("Ctrl+Up"), down=key_name("Ctrl+Down")), theme.WARNING
            )
        else:
            self._remark("✓ " + _("Well done.") if self._praised else "", theme.SUCCESS)

    def _caret(self) -> Place | None:
        zone = self._session.zone
        return Place(zone.tag, self._bench.host.editor.caret_part()) if zone else None

    def _remark(self, text: str, role: theme.Role) -> None:
        if (text, role) != (self.remark, self._remark_role):
            self.remark, self._remark_role = text, role
            self._write()
            QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self.text, text))

    def _write(self) -> None:
        # Praise is for the step before, so it comes first; any other remark is about this one.
        remark = f"<b>{coloured(self.remark, self._remark_role)}</b>"
        praise = self._praised and self._remark_role == theme.SUCCESS
        before, after = (f"{remark} ", "") if praise else ("", f"<div>{remark}</div>" if self.remark else "")
        say, do = self._said
        do = f"<div style='margin-top: 5px'>▶ {do}</div>"
        rest = after + do if self.run.answered else do + after
        self.text.setHtml(f"<div>{before}{say}</div>{rest}")
        self._bench.fit_coach(self.text)

    def _enter_step(self, *, praised: bool) -> None:
        self._praised, self._first_caret = (
            praised and not (self.run.step and self.run.step.question),
            self._caret(),
        )
        self.remark = ""
        self._session.say("")
        self._show_step()
        self._look_soon()
        if self.run.step is None:
            lesson = self.run.lesson
            self._bench.host.actions.guarded(
                lambda: self._bench.progress.finish_lesson(lesson.id), str(lesson.title)
            )

    def _show_step(self) -> None:
        run, step = self.run, self.run.step
        key, question = self._go_on_key(), step.question if step else None
        if step:
            count = _("Step {number} of {total}").format(number=run.rank + 1, total=len(run.lesson.steps))
            say, do = (
                str(step.say),
                str(step.do) or _("When you have read this, press [{key}].").format(key=key),
            )
            do = _("Choose with the arrows or by number, then press Enter.") if question else do
        else:
            count, say = (
                _("Lesson finished"),
                _("*To remember:* {summary}").format(summary=run.lesson.summary),
            )
            do = _("[{key}] starts this lesson’s exercises.").format(key=key)
        self.count.setText(count)
        self._said = step_html(say), step_html(do)
        acts = step is not None and step.until is not None
        if (self.next.hasFocus() and acts) or self.options.hasFocus():
            self._bench.host.editor.focus_view()
        self.options.setVisible(question is not None)
        if question:
            self._bench.host.editor.close_suggestions()
            self.options.offer(question)
        self.next.setText(with_key(_("Hand in") if question else _("Continue"), key))
        self.next.setEnabled(not acts)
        self._write()
        self.pointer.point_at(step.point if step else None)
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self.text, self.text.toPlainText()))
