"""The guided course: its list, its keys, and the coach that plays a lesson."""

from typing import TYPE_CHECKING

from vedette.i18n import _
from vedette.training.lessons.course import course, next_lesson
from vedette.ui.features.training.lessons.coach import GO_ON, RESET, RESTART, Coach, open_lesson
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.picker import Picker

if TYPE_CHECKING:
    from vedette.ui.features.training.bench import TrainingWindow


def install(window: "TrainingWindow") -> None:
    def coach() -> Coach | None:
        return window.coach if isinstance(window.coach, Coach) else None

    for name, text, method, key in (
        (GO_ON, _("Go on with the lesson"), Coach.go_on, "Ctrl+G"),
        (RESET, _("Start the step again"), Coach.reset_step, "Ctrl+R"),
        (RESTART, _("Start the lesson again"), Coach.restart, "Ctrl+Shift+R"),
    ):
        window.commands.add(name, text, lambda method=method: method(coach()), key, when=coach)  # type: ignore[misc]
    window.home.add_way(
        _("Lessons…"), _("Start here: a guided course, step by step"), lambda: _choose_lesson(window)
    )


def _choose_lesson(window: "TrainingWindow") -> None:
    done, lessons = window.progress.lessons, course()
    following = next_lesson(done)
    choices = [
        Choice(
            str(rank),
            str(lesson.title),
            lesson,
            "✓ " + _("lesson done")
            if lesson.id in done
            else "▶ " + _("up next")
            if lesson is following
            else "",
        )
        for rank, lesson in enumerate(lessons, 1)
    ]
    Picker(
        window,
        _("Choose a lesson"),
        choices,
        lambda choice: open_lesson(window, choice.value),
        current=lessons.index(following) if following else 0,
    )
