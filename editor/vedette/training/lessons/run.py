"""A trainee's way through one lesson."""

from vedette.record import Record
from vedette.tables import Spec
from vedette.tables.model import LINK_CODE
from vedette.training.lessons.conditions import Condition, Place, Scene
from vedette.training.lessons.course import Lesson, Step


class Run:
    """A lesson in progress: it knows the current step, and moves on when that is done."""

    def __init__(self, lesson: Lesson, spec: Spec) -> None:
        self.lesson, self._kinds = lesson, spec.kinds
        self.rank = 0
        # The record as this step needs it: what the earlier steps asked for, and no stray edit.
        self.checkpoint = spec.kinds.with_material(lesson.record, lesson.material)

    @property
    def step(self) -> Step | None:
        """None once the lesson is over."""
        return self.lesson.steps[self.rank] if self.rank < len(self.lesson.steps) else None

    def read_on(self) -> bool:
        """Leave a step that only explains."""
        explains = self.step is not None and self.step.until is None
        self.rank += explains
        return explains

    def observe(self, scene: Scene) -> bool:
        """Move on if the trainee has done what the step asks."""
        until = self.step.until if self.step else None
        if until is None or not until.holds(scene):
            return False
        self._keep(until, scene)
        self.rank += 1
        return True

    def is_astray(self, scene: Scene) -> bool:
        """Whether the record has lost the step's zone or material, or gained a link that is not asked for."""
        if (step := self.step) is None:
            return False
        until, tag = step.until or Condition(), step.point.name
        lost = self.checkpoint.first(tag) is not None and scene.record.first(tag) is None
        materials = (self._kinds.material_of(self.checkpoint), until.material)
        expected = _chains(self.checkpoint) + [(zone.tag, zone.values.get(LINK_CODE)) for zone in until.has]
        stray = any(chain not in expected for chain in _chains(scene.record.settled()))
        return lost or stray or scene.material not in materials

    def zone_to_return_to(self, scene: Scene) -> str | None:
        """The zone in which the step is done, if the caret has left it."""
        step = self.step
        if (
            step is None
            or step.until is None
            or scene.caret is None
            or not scene.record.first(step.point.name)
        ):
            return None
        # Some steps ask the trainee to move the caret there, and need no reminder.
        asked = self.rank == 0 or step.until.caret == Place(step.point.name)
        return None if asked or scene.caret.name == step.point.name else step.point.name

    def _keep(self, until: Condition, scene: Scene) -> None:
        tags = {pattern.tag for pattern in (*until.has, *until.lacks)}
        record = self.checkpoint.with_zones(zone for zone in self.checkpoint.zones if zone.tag not in tags)
        for pattern in until.has:
            record = record.adding(next(filter(pattern.matches, scene.record.zones)))
        self.checkpoint = self._kinds.with_material(record, until.material) if until.material else record


def _chains(record: Record) -> list[tuple[str, list[str] | None]]:
    return [(zone.tag, links) for zone in record.zones if (links := zone.values(LINK_CODE))]
