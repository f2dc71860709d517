"""The guided course: what comes next, the list of stages, and the keys of a lesson."""

from vedette.i18n import _
from vedette.training.lessons.path import Activity, Stage, next_stage, stages
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.lessons.coach import GO_ON, RESET, RESTART, Coach, open_lesson
from vedette.ui.features.training.practice import practise, practise_stage
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.picker import Picker


def add_ways(bench: Bench) -> None:
    def coach() -> Coach | None:
        return bench.coach if isinstance(bench.coach, Coach) else None

    def go_on() -> None:
        stage = next_stage(bench.progress)
        _open(bench, stage) if stage else practise(bench)

    def name_next() -> None:
        stage, path = next_stage(bench.progress), stages()
        done = sum(each.is_done(bench.progress) for each in path)
        onward.setText(_("Go on with the course") if done else _("Start the course"))
        following = stage.name if stage else _("The course is finished: practise the rules that are due")
        count = _("Stages done: {done} of {total}").format(done=done, total=len(path))
        onward.setDescription(f"{following}\n{count}")

    for name, text, method, key in (
        (GO_ON, _("Go on with the lesson"), Coach.go_on, "Ctrl+G"),
        (RESET, _("Start the step again"), Coach.reset_step, "Ctrl+R"),
        (RESTART, _("Start the lesson again"), Coach.restart, "Ctrl+Shift+R"),
    ):
        bench.host.actions.add(name, text, lambda method=method: method(coach()), key, when=coach)  # type: ignore[misc]
    add = bench.home.add_way
    onward = add("", "", go_on)
    bench.home.refreshed.connect(name_next)
    taught = (Activity.LESSON, Activity.EXERCISES)
    add(
        _("Lessons…"),
        _("Any lesson, or its exercises"),
        lambda: _choose(bench, _("Choose a lesson"), *taught),
    )
    add(
        _("Cases…"),
        _("Whole documents to catalogue, from the title page to the subject"),
        lambda: _choose(bench, _("Choose a document"), Activity.CASE),
    )


def _open(bench: Bench, stage: Stage) -> None:
    open_lesson(bench, stage.lesson) if stage.activity is Activity.LESSON else practise_stage(bench, stage)


def _choose(bench: Bench, title: str, *activities: Activity) -> None:
    listed = [stage for stage in stages() if stage.activity in activities]
    following = next((stage for stage in listed if not stage.is_done(bench.progress)), None)

    def choice_of(stage: Stage) -> Choice:
        note = (
            "✓ " + _("done")
            if stage.is_done(bench.progress)
            else "▶ " + _("up next")
            if stage is following
            else ""
        )
        if stage.activity is Activity.EXERCISES:
            return Choice("", stage.name, stage, note)
        return Choice(str(stage.number), str(stage.title), stage, note)

    current = listed.index(following) if following else 0
    Picker(
        bench, title, list(map(choice_of, listed)), lambda choice: _open(bench, choice.value), current=current
    )
