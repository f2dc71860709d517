"""Series of exercises, drawn from the official tables and the practice authorities with a seed."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime
from functools import lru_cache
from itertools import islice
from random import Random

from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.tables import Spec, Table
from vedette.training import quizzes, repairs, tasks, uncontrolled
from vedette.training.exercise import Exercise, Kind, Skill, Topic
from vedette.training.mastery import Standing
from vedette.training.progress import Transcript
from vedette.training.workshop import Unsuited, Workshop, official_tables
from vedette.transfer import LinkRefused

GENERATED: dict[Kind, Callable[[Workshop, Table], Exercise]] = {
    Kind.STATUS: quizzes.status_question,
    Kind.REPAIR: repairs.repair,
    Kind.BUILD: tasks.build,
    Kind.PREDICT: quizzes.transfer_question,
    Kind.ADAPT: tasks.adapt,
    Kind.CONVERT: uncontrolled.convert,
}
_SHARES = {Kind.STATUS: 3, Kind.REPAIR: 3, Kind.BUILD: 2, Kind.PREDICT: 1, Kind.ADAPT: 1, Kind.CONVERT: 1}
_DRAWS = 300
_REMEMBERED = 20
_LOOKS = 5


class Generator:
    """Draws exercises from the tables and the practice authorities."""

    def __init__(self, spec: Spec, seed: int) -> None:
        self.spec = spec
        self._workshop = Workshop(spec, Random(seed))
        self._recent: list[Exercise] = []

    def series(self, zone: str | None = None, kind: Kind | None = None) -> Iterator[Exercise]:
        while True:
            exercise = self.draw(zone, kind)
            if exercise is None:
                raise VedetteError(_("The official tables give no such exercise. Try another zone or kind."))
            yield exercise

    def draw(
        self,
        zone: str | None = None,
        kind: Kind | None = None,
        skill: Skill | None = None,
        *,
        alone: bool = False,
    ) -> Exercise | None:
        """A recent exercise comes again only if there is no other. `alone` keeps to one zone."""
        workshop, found = self._workshop, None
        tables = [table for table in official_tables(workshop.spec) if zone in (None, table.tag)]
        kinds = (
            [kind] if kind else workshop.random.choices(list(_SHARES), list(_SHARES.values()), k=_DRAWS // 10)
        )
        for attempt in range(_DRAWS):
            with suppress(Unsuited, LinkRefused):
                # Ten tries a kind, so that those which are hard to draw keep their share.
                exercise = GENERATED[kinds[attempt // 10 % len(kinds)]](workshop, workshop.pick(tables))
                if alone and len({each.zone for each in exercise.skills}) > 1:
                    continue
                if skill is None or skill in exercise.skills:
                    found = exercise
                    if exercise not in self._recent or attempt > _REMEMBERED:
                        break
        self._recent = [*self._recent[-_REMEMBERED:], found] if found else self._recent
        return found


def adaptive(generator: Generator, progress: Transcript) -> Iterator[Exercise]:
    """First the rules that are due, then those not yet mastered.

    Each exercise is drawn when its turn comes, so that a rule missed a moment ago can return.
    """
    fresh, trainable = generator.series(), trainable_skills(generator.spec)

    def is_needed(exercise: Exercise) -> bool:
        return any(not progress.standings.get(skill, Standing()).mastered for skill in exercise.skills)

    while True:
        due = [skill for skill in progress.due(datetime.now().astimezone()) if skill in trainable]
        found = next(filter(None, (generator.draw(skill.zone, skill=skill) for skill in due[:3])), None)
        yield found or next(filter(is_needed, islice(fresh, _LOOKS)), None) or next(fresh)


@lru_cache(maxsize=1)
def trainable_skills(spec: Spec) -> set[Skill]:
    """The cells of the chart that some exercise is about."""
    skills = set()
    for table in official_tables(spec):
        topics = {topic for asked, _question in quizzes.status_questions(spec, table) for topic in asked}
        topics |= {Topic.LINK, Topic.TRANSFER} if table.link else set()
        topics |= {Topic.LINK} if uncontrolled.is_uncontrolled(table) else set()
        for material in filter(table.covers, spec.kinds.materials):
            rules = spec.bibliographic.rules(table.tag, material)
            if rules:
                topics |= {fault.topic for fault in repairs.possible_faults(rules)}
        skills |= {Skill(table.tag, topic) for topic in topics}
    return skills
