"""The rows that the form shows for a zone."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from vedette.editing.offers import Mode, is_transferred
from vedette.editing.subfields import can_remove, with_mandatory_rows
from vedette.record import Zone
from vedette.tables import Row, Rules, Status
from vedette.tables.model import LINK_CODE, ValueKind
from vedette.tables.positions import Span, spans_of
from vedette.transfer import Segment, segments_of
from vedette.transfer.segments import HEAD

CODED = "coded"


class Role(Enum):
    """What a row of the form edits."""

    TEXT = auto()
    LINK = auto()
    # Some positions of a value of fixed length.
    SPAN = auto()


class Lock(Enum):
    """Why a row of the form cannot be typed in."""

    TRANSFERRED = auto()
    LOAD_ONLY = auto()
    COMPUTED = auto()
    # Edited through the rows of its positions.
    BY_POSITION = auto()


class FormRow(NamedTuple):
    """One row of the form: a subfield, a link, or some positions of a coded value."""

    role: Role
    code: str
    value: str
    # In the layout's zone. None for a control zone, and for the row that adds a subdivision.
    position: int | None = None
    row: Row | None = None
    mandatory: bool = False
    lock: Lock | None = None
    removable: bool = False
    # The head (0) or subdivision that the row belongs to, and its kind.
    place: int | None = None
    kind: str = HEAD
    value_kind: ValueKind | None = None
    span: Span | None = None


class Layout(NamedTuple):
    """The rows of the form for one zone.

    `zone` is a draft with the mandatory rows in place. `stored` gives each one's place in the record.
    """

    zone: Zone
    stored: list[int | None]
    rows: list[FormRow]

    def row_at(self, stored_position: int) -> int | None:
        """The index of the row that shows a subfield of the record."""
        position = self.stored.index(stored_position) if stored_position in self.stored else -1
        return next((index for index, row in enumerate(self.rows) if row.position == position), None)


def control_layout(zone: Zone, spans: tuple[Span, ...]) -> Layout:
    text = zone.text or ""
    return Layout(zone, [], list(_span_rows(text, spans, None)) or [FormRow(Role.TEXT, "", text)])


def zone_layout(zone: Zone, rules: Rules | None, mode: Mode) -> Layout:
    draft, stored = with_mandatory_rows(zone, rules)
    link = rules.table.link if rules else None
    segments = segments_of(draft, link) if link else []
    rows = []
    for position, (code, value) in enumerate(draft.subfields):
        row = _subfield_row(draft, position, rules, segments, mode)
        if row.value_kind and row.value_kind.name == CODED and row.lock is None:
            rows += [row._replace(lock=Lock.BY_POSITION), *_span_rows(value, spans_of(CODED), position, code)]
        else:
            rows.append(row)
    if link and link.subdivisions and segments[0].number:
        rows.append(FormRow(Role.LINK, LINK_CODE, "", place=len(segments)))
    return Layout(draft, stored, rows)


def indicator_lock(zone: Zone, rules: Rules | None, number: int, mode: Mode) -> Lock | None:
    if rules is None:
        return None
    if _is_locked_load(rules, rules.zone_status, mode):
        return Lock.LOAD_ONLY
    row = rules.indicator_row(number)
    allowed = rules.allowed_indicators(number)
    # A protected indicator stays editable while its value is wrong, so that it can be corrected.
    sound = not allowed or zone.indicators[number - 1 : number] in allowed
    return Lock.TRANSFERRED if row and sound and is_transferred(zone, rules, row) else None


def _span_rows(
    value: str, spans: tuple[Span, ...], position: int | None, code: str = ""
) -> Iterator[FormRow]:
    for span in spans:
        yield FormRow(
            Role.SPAN, code, value, position, lock=Lock.COMPUTED if span.computed else None, span=span
        )


def _subfield_row(
    zone: Zone, position: int, rules: Rules | None, segments: list[Segment], mode: Mode
) -> FormRow:
    code, value = zone.subfields[position]
    if rules is None:
        return FormRow(Role.TEXT, code, value, position, removable=True)
    link = rules.table.link
    place = None
    if link and code not in link.own:
        place = next(rank for rank, segment in enumerate(segments) if position < segment.end)
    segment = None if place is None else segments[place]
    kind = segment.kind if segment else HEAD
    row = rules.row_for(code, kind)
    status = rules.status(row) if row else None
    first_of_code = position == next(at for at, other in enumerate(zone.subfields) if other.code == code)
    is_link = segment is not None and code == LINK_CODE and (position == segment.link or first_of_code)
    peers = zone.subfields[segment.start : segment.end] if segment else zone.subfields
    needed = status == Status.MANDATORY and sum(other.code == code for other in peers) == 1
    lock = None
    if row and not is_link and is_transferred(zone, rules, row):
        lock = Lock.TRANSFERRED
    elif _is_locked_load(rules, rules.zone_status, mode) or _is_locked_load(rules, status, mode):
        lock = Lock.LOAD_ONLY
    # Transferred text goes with its link, but what the table refuses can always be deleted.
    follows_link = (
        lock == Lock.TRANSFERRED and bool(segment and segment.number) and status != Status.LOAD_ONLY
    )
    kept = follows_link or (needed and rules.table.official and not mode.permissive)
    removable = status == Status.FORBIDDEN or not (kept or (is_link and not value))
    removable = removable and can_remove(zone, link, position)
    role = Role.LINK if is_link else Role.TEXT
    value_kind = rules.table.values.get(code)
    return FormRow(role, code, value, position, row, needed, lock, removable, place, kind, value_kind)


def _is_locked_load(rules: Rules, status: Status | None, mode: Mode) -> bool:
    return status == Status.LOAD_ONLY and rules.table.official and not (mode.migration or mode.permissive)
