"""The way through training: each lesson, then its exercises; after them all, the cases."""

from collections.abc import Iterator
from enum import Enum, auto
from random import Random
from typing import NamedTuple

from vedette.i18n import Label, _
from vedette.tables import Spec
from vedette.training import written
from vedette.training.exercise import Exercise, Kind, Skill, Topic
from vedette.training.generation import Generator
from vedette.training.lessons.course import Lesson, course
from vedette.training.progress import Transcript


class Activity(Enum):
    """What a stage of the path is."""

    LESSON = auto()
    EXERCISES = auto()
    CASE = auto()


class Stage(NamedTuple):
    """One stop on the path. `id` and `number` are those of its lesson or its case."""

    activity: Activity
    id: str
    number: int
    title: Label

    @property
    def name(self) -> str:
        names = {
            Activity.LESSON: _("Lesson {number}: {title}"),
            Activity.EXERCISES: _("Exercises of lesson {number}"),
            Activity.CASE: _("Case {number}: {title}"),
        }
        return names[self.activity].format(number=self.number, title=self.title)

    @property
    def lesson(self) -> Lesson:
        return course()[self.number - 1]

    def is_done(self, progress: Transcript) -> bool:
        return self.id in (progress.lessons if self.activity is Activity.LESSON else progress.practised)


def stages() -> list[Stage]:
    taught = [
        Stage(activity, lesson.id, number, lesson.title)
        for number, lesson in enumerate(course(), 1)
        for activity in (Activity.LESSON, Activity.EXERCISES)
    ]
    cases = enumerate(written.cases().items(), 1)
    return taught + [
        Stage(Activity.CASE, name, number, Label(**data["name"])) for number, (name, data) in cases
    ]


def next_stage(progress: Transcript) -> Stage | None:
    return next((stage for stage in stages() if not stage.is_done(progress)), None)


def exercises_of(stage: Stage, spec: Spec, seed: int) -> list[Exercise]:
    if stage.activity is Activity.CASE:
        return [written.case(spec, written.cases()[stage.id])]
    random = Random(seed)
    questions = [written.question(data, random) for data in stage.lesson.questions]
    return questions + list(_ordered(stage.lesson, spec, seed))


def _ordered(lesson: Lesson, spec: Spec, seed: int) -> Iterator[Exercise]:
    generator = Generator(spec, seed)
    for order in lesson.practice:
        kind, _space, rest = order.partition(" ")
        if kind == "brief":
            yield written.brief(spec, written.briefs()[rest])
            continue
        zone, _space, topic = rest.partition(" ")
        skill = Skill(zone, Topic(topic)) if topic else None
        # A second zone may not have been taught yet. A site's own tables may give no such exercise.
        if exercise := generator.draw(zone, Kind(kind), skill, alone=kind != Kind.CONVERT.value):
            yield exercise
