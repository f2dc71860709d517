"""The guided course: its list, its keys, and the coach that plays a lesson."""

from vedette.i18n import _
from vedette.training.lessons.course import course, next_lesson
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.lessons.coach import GO_ON, RESET, RESTART, Coach, open_lesson
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.picker import Picker


def add_ways(bench: Bench) -> None:
    def coach() -> Coach | None:
        return bench.coach if isinstance(bench.coach, Coach) else None

    for name, text, method, key in (
        (GO_ON, _("Go on with the lesson"), Coach.go_on, "Ctrl+G"),
        (RESET, _("Start the step again"), Coach.reset_step, "Ctrl+R"),
        (RESTART, _("Start the lesson again"), Coach.restart, "Ctrl+Shift+R"),
    ):
        bench.host.actions.add(name, text, lambda method=method: method(coach()), key, when=coach)  # type: ignore[misc]
    bench.home.add_way(
        _("Lessons…"), _("Start here: a guided course, step by step"), lambda: _choose_lesson(bench)
    )


def _choose_lesson(bench: Bench) -> None:
    done, lessons = bench.progress.lessons, course()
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
        bench,
        _("Choose a lesson"),
        choices,
        lambda choice: open_lesson(bench, choice.value),
        current=lessons.index(following) if following else 0,
    )
