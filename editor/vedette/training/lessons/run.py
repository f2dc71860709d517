"""A trainee's way through one lesson."""

from collections.abc import Iterator

from vedette.i18n import _
from vedette.record import Zone
from vedette.record.display import folded
from vedette.tables import Spec
from vedette.tables.model import LINK_CODE
from vedette.training.lessons.conditions import Condition, Pattern, Place, Scene
from vedette.training.lessons.course import Lesson, Step
from vedette.transfer.display import heading_text


class Run:
    """A lesson in progress: it knows the current step, and moves on when that is done."""

    def __init__(self, lesson: Lesson, spec: Spec) -> None:
        self.lesson, self._kinds, self._tables = lesson, spec.kinds, spec.bibliographic
        self.rank = 0
        # The step's question has been given its right answer.
        self.answered = False
        # The record as this step needs it: what the earlier steps asked for, and no stray edit.
        self.checkpoint = spec.kinds.with_material(lesson.record, lesson.material)

    @property
    def step(self) -> Step | None:
        """None once the lesson is over."""
        return self.lesson.steps[self.rank] if self.rank < len(self.lesson.steps) else None

    @property
    def waits(self) -> bool:
        """Whether the trainee has only to go on: the step explains, or its question is answered."""
        step = self.step
        return step is None or (step.until is None and (step.question is None or self.answered))

    def read_on(self) -> bool:
        if self.step is None or not self.waits:
            return False
        self.rank, self.answered = self.rank + 1, False
        return True

    def answer(self, option: int) -> str:
        """Answer the step's question, and be told why that is right or wrong."""
        question = self.step.question if self.step else None
        assert question is not None
        self.answered = option == question.right
        return str(question.explanation if self.answered else question.objections[option])

    def observe(self, scene: Scene) -> bool:
        """Move on if the trainee has done what the step asks."""
        until = self.step.until if self.step else None
        if until is None or not until.holds(scene):
            return False
        self._keep(until, scene)
        self.rank += 1
        return True

    def wrong_move(self, scene: Scene) -> str:
        """What the trainee has done to the record that the step did not ask for. Empty if nothing."""
        return next(self._wrong_moves(self.step, scene), "") if self.step else ""

    def _wrong_moves(self, step: Step, scene: Scene) -> Iterator[str]:
        until, before, record = step.until or Condition(), self.checkpoint, scene.record
        material, record_type = self._kinds.of(before)
        if scene.material not in (material, until.material):
            yield _("You have chosen the material {code}.").format(code=scene.material)
        if scene.record_type not in (record_type, until.record_type):
            yield _("You have chosen the record type {code}.").format(code=scene.record_type)
        removable = {pattern.tag for pattern in until.lacks if not pattern.values} | {self._kinds.local_tag}
        for tag in dict.fromkeys(zone.tag for zone in before.zones):
            if tag not in removable and not record.first(tag):
                yield _("You have removed zone {tag}.").format(tag=tag)
        # A zone may be added a step early, and holds nothing yet.
        coming = [each.until for each in self.lesson.steps[self.rank : self.rank + 2] if each.until]
        expected = {zone.tag for zone in before.zones} | {self._kinds.local_tag}
        expected |= {pattern.tag for each in coming for pattern in each.has}
        expected |= {each.caret.name for each in coming if each.caret}
        for zone in record.zones:
            if zone.tag not in expected:
                yield _("You have added a zone {tag}, which this step does not ask for.").format(tag=zone.tag)
        for zone in record.settled().zones:
            if zone not in before.zones and zone.tag != self._kinds.local_tag:
                yield from self._stray_edits(zone, [each for each in until.has if each.tag == zone.tag])

    def _stray_edits(self, zone: Zone, patterns: list[Pattern]) -> Iterator[str]:
        table, olds = self._tables.get(zone.tag), self.checkpoint.all(zone.tag)
        rule, links = table.link if table else None, zone.values(LINK_CODE)
        chains = [old.values(LINK_CODE) for old in olds] + [
            each.values.get(LINK_CODE, []) for each in patterns
        ]
        if links and links not in chains:
            held = [each for each in zone.subfields if not rule or each.code not in rule.own]
            text = _("Zone {tag} is now linked to “{text}”, which this step does not ask for.")
            yield text.format(tag=zone.tag, text=heading_text(held, rule.head_from[0] if rule else None))
        firsts = [old.indicators[:1] for old in olds] + [each.indicators[:1] for each in patterns]
        if olds and zone.indicators[:1] not in firsts:
            yield _("You have changed the first indicator of zone {tag}.").format(tag=zone.tag)
        for code, value in zone.subfields:
            if (rule and code not in rule.own) or any(value in old.values(code) for old in olds):
                continue
            wanted = [each for pattern in patterns for each in pattern.values.get(code, ())]
            if not wanted:
                yield _("You have typed “{text}” in ${code}, which this step does not ask for.").format(
                    text=value, code=code
                )
            elif not any(folded(each).startswith(folded(value)) for each in wanted):
                yield _("${code} holds “{text}”, not “{wanted}”.").format(
                    code=code, text=value, wanted=wanted[0]
                )

    def zone_to_return_to(self, scene: Scene) -> str | None:
        """The zone in which the step is done, if the caret has left it."""
        step = self.step
        if (
            step is None
            or step.until is None
            or step.point is None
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
        record = self._kinds.with_material(record, until.material) if until.material else record
        self.checkpoint = (
            self._kinds.with_record_type(record, until.record_type) if until.record_type else record
        )
