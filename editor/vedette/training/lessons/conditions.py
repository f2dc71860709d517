"""What a step points at, and what ends it."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from vedette.record import Record, Zone
from vedette.record.display import folded
from vedette.tables.model import LINK_CODE


class Place(NamedTuple):
    """Somewhere in the editor: a pane's name, or a tag and perhaps a part (`$a`, `~1`, `+`, `script`)."""

    name: str
    part: str = ""

    @classmethod
    def parse(cls, text: str) -> "Place":
        return cls(*text.split())

    @property
    def is_zone(self) -> bool:
        return self.name.isdigit()

    def holds(self, other: "Place") -> bool:
        return self.name == other.name and self.part in ("", other.part)


class Pattern(NamedTuple):
    """A zone to look for, in the text form. Omitted parts, and the value of a bare code, match anything."""

    tag: str
    indicators: str
    values: dict[str, list[str]]

    @classmethod
    def parse(cls, text: str) -> "Pattern":
        head, *subfields = re.split(r" \$", text)
        tag, _space, indicators = head.partition(" ")
        values: dict[str, list[str]] = {}
        for subfield in subfields:
            values.setdefault(subfield[0], []).extend(filter(None, [subfield[1:].strip()]))
        return cls(tag, indicators.replace("#", " "), values)

    def matches(self, zone: Zone) -> bool:
        if zone.tag != self.tag or not zone.indicators.startswith(self.indicators):
            return False
        for code, wanted in self.values.items():
            found = [folded(value) for value in zone.values(code) if value.strip()]
            if not found or (wanted and found != [folded(value) for value in wanted]):
                return False
        return True

    def is_in(self, record: Record) -> bool:
        return any(self.matches(zone) for zone in record.zones)


class Scene(NamedTuple):
    """The state of the editor, against which a step's condition is tested."""

    record: Record
    material: str | None = None
    caret: Place | None = None
    # The number of the authority that is highlighted among the hits.
    proposal: str | None = None
    # The code that is highlighted in an open list of choices.
    highlighted: str | None = None
    record_type: str | None = None


@dataclass(frozen=True)
class Condition:
    """What the trainee must achieve to finish a step. Every field that is set must hold."""

    has: tuple[Pattern, ...] = ()
    lacks: tuple[Pattern, ...] = ()
    material: str | None = None
    caret: Place | None = None
    proposal: str | None = None
    highlighted: str | None = None
    record_type: str | None = None

    def holds(self, scene: Scene) -> bool:
        # An authority that is already linked counts as proposed: the trainee is ahead of the step.
        linked = [number for zone in scene.record.zones for number in zone.values(LINK_CODE)]
        return (
            all(pattern.is_in(scene.record) for pattern in self.has)
            and not any(pattern.is_in(scene.record) for pattern in self.lacks)
            and self.material in (None, scene.material)
            and self.record_type in (None, scene.record_type)
            and (self.caret is None or (scene.caret is not None and self.caret.holds(scene.caret)))
            and self.proposal in (None, scene.proposal, *linked)
            and self.highlighted in (None, scene.highlighted)
        )
