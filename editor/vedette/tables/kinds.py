"""A record's material and record type: read from the Guide, and written to it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from vedette.i18n import Label, _
from vedette.record import Record, Subfield, Zone


class RecordKind(NamedTuple):
    """A material or a record type, with its letters in the Guide if they are known."""

    code: str
    label: Label
    letter: str | None
    # Whether a BnF document gives its name.
    confirmed: bool
    letter_inferred: bool = False

    @property
    def name(self) -> str:
        return f"{self.code} {self.label}"


@dataclass(frozen=True)
class _Axis:
    """Materials, or record types: they differ only in where they are written."""

    kinds: dict[str, RecordKind]
    position: int
    width: int
    deciding: int
    local_code: str

    def verify(self) -> None:
        """Raise ValueError unless each kind that is written can be read back."""
        if not isinstance(self.position, int) or not 0 <= self.position <= 24 - self.width:
            raise ValueError(_("“{text}” is not a position of the Guide").format(text=self.position))
        for code, kind in self.kinds.items():
            if kind.letter and (other := self.in_guide(" " * self.position + kind.letter)) != code:
                raise ValueError(
                    _("{first} and {second} have the same letter").format(first=other, second=code)
                )

    def in_guide(self, guide: str) -> str | None:
        return self._by_letters.get(guide[self.position : self.position + self.deciding])

    @cached_property
    def _by_letters(self) -> dict[str, str]:
        """Of two kinds with the same letters, the first."""
        kinds = reversed(self.kinds.values())
        return {kind.letter[: self.deciding]: kind.code for kind in kinds if kind.letter}

    def written(self, guide: str, code: str) -> str:
        letter, current = self.kinds[code].letter, self.in_guide(guide)
        # If we know no letter for this kind, an unknown letter in the Guide may be right: keep it.
        if current == code or (letter is None and current is None):
            return guide
        guide = guide.ljust(24)
        return guide[: self.position] + (letter or "").ljust(self.width) + guide[self.position + self.width :]


class Kinds:
    """All the materials and record types. Reads a record's own, and changes them."""

    def __init__(self, data: dict[str, Any]) -> None:
        self.materials = _kinds(data["materials"], 1)
        self.record_types = _kinds(data["record_types"], 3)
        self.aliases: dict[str, str] = data["aliases"]
        local = data["local_zone"]
        self.local_tag: str = local["tag"]
        self._material = _Axis(self.materials, data["material_position"], 1, 1, local["material"])
        self._record_type = _Axis(self.record_types, data["record_type_position"], 3, 2, local["record_type"])
        self._material.verify()
        self._record_type.verify()

    def canonical(self, code: str) -> str:
        code = code.strip().upper()
        return self.aliases.get(code, code)

    def material_of(self, record: Record) -> str | None:
        return self._read(self._material, record.guide, record.first(self.local_tag))

    def letters(self) -> dict[int, tuple[tuple[str, Label], ...]]:
        """By position in the Guide: each known letter, with `#` for a blank, and what it means."""
        return {
            axis.position: tuple(
                (kind.letter.rstrip().replace(" ", "#"), kind.label)
                for kind in axis.kinds.values()
                if kind.letter
            )
            for axis in (self._material, self._record_type)
        }

    def of(self, record: Record) -> tuple[str | None, str | None]:
        """The material and the record type."""
        local = record.first(self.local_tag)
        return self._read(self._material, record.guide, local), self._read(
            self._record_type, record.guide, local
        )

    def with_material(self, record: Record, material: str) -> Record:
        return self._write(self._material, record, material)

    def with_record_type(self, record: Record, record_type: str) -> Record:
        return self._write(self._record_type, record, record_type)

    def _read(self, axis: _Axis, guide: str, local: Zone | None) -> str | None:
        if local and (chosen := self.canonical(local.first(axis.local_code) or "")) in axis.kinds:
            return chosen
        return axis.in_guide(guide)

    def _write(self, axis: _Axis, record: Record, code: str) -> Record:
        record = record.with_guide(axis.written(record.guide, code))
        choice = [] if axis.kinds[code].letter else [Subfield(axis.local_code, code)]
        local = record.first(self.local_tag)
        if local is None:
            return record.adding(Zone(self.local_tag, subfields=tuple(choice))) if choice else record
        others = [subfield for subfield in local.subfields if subfield.code != axis.local_code]
        subfields = choice + others if axis is self._material else others + choice
        index = record.zones.index(local)
        return (
            record.with_zone(index, local.with_subfields(subfields)) if subfields else record.without(index)
        )


def _kinds(entries: dict[str, dict[str, Any]], width: int) -> dict[str, RecordKind]:
    kinds = {}
    stated = {entry.get("letter") for entry in entries.values()}
    for code, entry in entries.items():
        letter = entry["letter"].replace("#", " ") if "letter" in entry else None
        if letter is not None and len(letter) != width:
            message = _("“{text}” is not a possible value of “{key}”")
            raise ValueError(message.format(text=entry["letter"], key=f"{code}.letter"))
        inferred = letter is None and entry.get("inferred_letter") not in stated | {None}
        letter = entry["inferred_letter"] if inferred else letter
        label = Label(entry.get("fr", ""), entry.get("en", ""))
        kinds[code] = RecordKind(code, label, letter, entry.get("confirmed", True), inferred)
    return kinds
