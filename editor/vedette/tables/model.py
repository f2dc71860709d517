"""A zone's table, as printed: rows by materials."""

from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from vedette.i18n import N_, Label, _

EVERY_MATERIAL = "ALL"
ANY_SUBDIVISION = "*"
LINK_CODE = "3"
ENTRY_CODE = "a"


class Status(StrEnum):
    """What a cell of a table says of an element, under the BnF's letter."""

    MANDATORY = "O"
    APPLICABLE = "A"
    OPTIONAL = "F"
    FORBIDDEN = "I"
    LOAD_ONLY = "C"

    @property
    def word(self) -> str:
        return _(_STATUS_WORDS[self])


_STATUS_WORDS = {
    Status.MANDATORY: N_("mandatory"),
    Status.APPLICABLE: N_("applicable"),
    Status.OPTIONAL: N_("optional"),
    Status.FORBIDDEN: N_("forbidden"),
    Status.LOAD_ONLY: N_("load only"),
}


class Row(NamedTuple):
    """One row of a table: an element, and its status for each material.

    `element` is `zone`, `~1`, `~1=#`, `$a`, or for subdivisions `$gy` and `$g*`.
    """

    element: str
    cells: tuple[Status, ...]
    label: Label = Label()
    repeatable: bool | None = None
    protected: bool | None = None
    confirmed: bool = True

    @property
    def is_subfield(self) -> bool:
        return self.element[0] == "$"

    @property
    def code(self) -> str:
        """A subfield row's code, as written in a file."""
        return self.element[1]

    @property
    def kind(self) -> str:
        """The subdivisions that a subfield row is about; empty for the head."""
        return self.element[2:]

    @property
    def name(self) -> str:
        return str(self.label)


@dataclass(frozen=True)
class LinkRule:
    """How a zone links to authorities or to records: which it takes, and which subfields stay its own."""

    # Headings, such as `166`, or record types, such as `COL`.
    head_from: tuple[str, ...]
    # The code that opens a subdivision, and the heading that gives it.
    subdivisions: dict[str, str] = field(default_factory=dict)
    own: frozenset[str] = frozenset()
    dropped: frozenset[str] = frozenset()
    isni_code: str | None = None
    scripts: bool = False
    use: str = "name"
    # Subfields that are composed rather than copied, each with its text's name in spec/transfers.toml.
    mapped: dict[str, str] = field(default_factory=dict)
    # Own subfields that are written before the link.
    leading: frozenset[str] = frozenset()
    # The zone by which the linked record links back.
    answer: str | None = None
    # Further headings that give a subdivision, each with its code.
    more_subdivisions: dict[str, str] = field(default_factory=dict)

    @cached_property
    def to_records(self) -> bool:
        """Whether it links to bibliographic records."""
        return not all(map(str.isdigit, self.head_from))

    @cached_property
    def subdivision_kinds(self) -> dict[str, str]:
        """Every heading that gives a subdivision, with the code that opens it."""
        return {tag: kind for kind, tag in self.subdivisions.items()} | self.more_subdivisions

    def kind_from(self, heading_tag: str | None) -> str | None:
        return self.subdivision_kinds.get(heading_tag or "")


class ValueKind(NamedTuple):
    """What a subfield's value must be: `number`, `coded`, `function:0,4`, `isbn`…"""

    name: str
    options: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Table:
    """A zone's table: a row for each element, a column for each material, and its link rule."""

    tag: str
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    official: bool
    source: str = ""
    version: str = ""
    record_types: tuple[str, ...] = ()
    link: LinkRule | None = None
    values: dict[str, ValueKind] = field(default_factory=dict)
    # The rows that a new zone opens with: a convenience, not a rule.
    usual: tuple[str, ...] = ()
    # Its indicators, likewise, where the rows do not list their values.
    usual_indicators: str = ""
    help: Label = field(default_factory=Label)

    @cached_property
    def by_element(self) -> dict[str, Row]:
        return {row.element: row for row in self.rows}

    @property
    def zone_row(self) -> Row:
        return self.by_element["zone"]

    @property
    def name(self) -> str:
        return self.zone_row.name

    @property
    def labels_confirmed(self) -> bool:
        """Whether a BnF document gives every label. The statuses are confirmed only if `official`."""
        return all(row.confirmed for row in self.rows)

    def covers(self, material: str | None) -> bool:
        return material in self.columns or EVERY_MATERIAL in self.columns

    def status(self, row: Row, material: str | None) -> Status:
        """A row's status. For a material with no column, it is inferred from those that allow the zone."""
        if material in self.columns:
            return row.cells[self.columns.index(material)]
        allowing = zip(row.cells, self.zone_row.cells, strict=True)
        letters = {cell for cell, zone in allowing if zone != Status.FORBIDDEN}
        if material is None and row is self.zone_row and letters == {Status.MANDATORY}:
            # When the material is unknown, a zone is mandatory only if it is so for every material.
            letters = set(row.cells)
        if len(letters) <= 1:
            return letters.pop() if letters else Status.FORBIDDEN
        return Status.LOAD_ONLY if letters == {Status.FORBIDDEN, Status.LOAD_ONLY} else Status.OPTIONAL
