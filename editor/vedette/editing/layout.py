"""The rows that the form shows for a zone."""

from collections import Counter
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from vedette.editing.offers import Mode, is_transferred
from vedette.editing.subfields import fixed_positions, with_mandatory_rows
from vedette.record import Subfield, Zone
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
    # Text typed under a code that the table refuses. It is on screen, and not in the record.
    HELD = auto()


class LockReason(Enum):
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
    lock: LockReason | None = None
    removable: bool = False
    # The head (0) or subdivision that the row belongs to, and its kind.
    place: int | None = None
    kind: str = HEAD
    value_kind: ValueKind | None = None
    span: Span | None = None
    # For a link: the transferred subfields that it stands for, which have no row of their own.
    covers: tuple[int, ...] = ()
    # For a row that is not in the zone yet: the subfield that it follows. None is the zone's end.
    after: int | None = None

    @property
    def is_coded(self) -> bool:
        """Whether this is a whole value of fixed length, such as `$w`."""
        return self.value_kind is not None and self.value_kind.name == CODED

    @property
    def end(self) -> int | None:
        """The subfield after which one is added from this row."""
        return self.after if self.position is None else max((self.position, *self.covers))


class Layout(NamedTuple):
    """The rows of the form for one zone.

    `zone` is a draft with the mandatory rows in place. `stored` gives each one's place in the record.
    """

    zone: Zone
    stored: list[int | None]
    rows: list[FormRow]
    # The head and the subdivisions, if the zone takes a link.
    segments: Sequence[Segment] = ()

    def rows_of_stored(self) -> dict[int | None, int]:
        """For each subfield of the record, the index of the row that shows it."""
        return {
            self.stored[position]: index
            for index, row in reversed(list(enumerate(self.rows)))
            if row.position is not None
            for position in (row.position, *row.covers)
        }

    def heading(self, row: FormRow) -> list[Subfield]:
        return [self.zone.subfields[position] for position in row.covers]


def control_layout(zone: Zone, spans: tuple[Span, ...]) -> Layout:
    text = zone.text or ""
    return Layout(zone, [], list(_span_rows(text, spans, None)) or [FormRow(Role.TEXT, "", text)])


def zone_layout(zone: Zone, rules: Rules | None, mode: Mode) -> Layout:
    draft, stored = with_mandatory_rows(zone, rules)
    link = rules.table.link if rules else None
    segments = segments_of(draft, link) if link else []
    rows = []
    for row in _subfield_rows(draft, rules, segments, mode):
        if row.is_coded and row.lock is None:
            rows.append(row._replace(lock=LockReason.BY_POSITION))
            rows += _span_rows(row.value, spans_of(CODED), row.position, row.code)
        else:
            rows.append(row)
    if link and link.subdivisions and segments[0].number:
        rows.append(FormRow(Role.LINK, LINK_CODE, "", place=len(segments)))
    return Layout(draft, stored, rows, segments)


def folded(layout: Layout, rules: Rules | None, *, positions: bool) -> Layout:
    """The rows when codes are not shown: one for each link, and none that is computed.

    A `$w` has one row too, followed by those of its positions if `positions` asks for them.
    """
    links = {row.place: row for row in reversed(layout.rows) if row.role == Role.LINK}
    covers: dict[int | None, list[int]] = {place: [] for place in links}
    rows: list[FormRow] = []
    for row in layout.rows:
        link = links.get(row.place) if row.role == Role.TEXT and row.position is not None else None
        # What the table forbids keeps its row, so that it can be seen and removed.
        allowed = rules and row.row and rules.status(row.row) != Status.FORBIDDEN
        follows = link and link.value and row.lock == LockReason.TRANSFERRED and allowed
        waits_for_link = link and row.row and not row.value
        if (follows or waits_for_link) and row.position is not None:
            covers[row.place].append(row.position)
        elif row.role == Role.SPAN and row.position is not None:
            rows += [row] if positions and rows and rows[-1].position == row.position else []
        elif row.lock != LockReason.COMPUTED:
            rows.append(row._replace(lock=None) if row.lock == LockReason.BY_POSITION else row)
    return layout._replace(
        rows=[
            row._replace(covers=tuple(covers[row.place])) if row is links.get(row.place) else row
            for row in rows
        ]
    )


def indicator_lock(zone: Zone, rules: Rules | None, number: int, mode: Mode) -> LockReason | None:
    if rules is None:
        return None
    if _is_locked_load(rules, rules.zone_status, mode):
        return LockReason.LOAD_ONLY
    row = rules.indicator_row(number)
    allowed = rules.allowed_indicators(number)
    # A protected indicator stays editable while its value is wrong, so that it can be corrected.
    sound = not allowed or zone.indicators[number - 1 : number] in allowed
    return LockReason.TRANSFERRED if row and sound and is_transferred(zone, rules, row) else None


def _span_rows(
    value: str, spans: tuple[Span, ...], position: int | None, code: str = ""
) -> Iterator[FormRow]:
    for span in spans:
        yield FormRow(
            Role.SPAN, code, value, position, lock=LockReason.COMPUTED if span.computed else None, span=span
        )


def _subfield_rows(zone: Zone, rules: Rules | None, segments: list[Segment], mode: Mode) -> Iterator[FormRow]:
    if rules is None:
        for position, (code, value) in enumerate(zone.subfields):
            yield FormRow(Role.TEXT, code, value, position, removable=True)
        return
    link, codes = rules.table.link, [subfield.code for subfield in zone.subfields]
    places = {
        position: place
        for place, segment in enumerate(segments)
        for position in range(segment.start, segment.end)
        if link and codes[position] not in link.own
    }
    counts = Counter((places.get(position), code) for position, code in enumerate(codes))
    link_positions = {segment.link for segment in segments} | {codes.index(LINK_CODE) if link else None}
    fixed = fixed_positions(zone, link)
    for position, (code, value) in enumerate(zone.subfields):
        place = places.get(position)
        segment = None if place is None else segments[place]
        kind = segment.kind if segment else HEAD
        row = rules.row_for(code, kind)
        status = rules.status(row) if row else None
        is_link = segment is not None and position in link_positions
        needed = status == Status.MANDATORY and counts[place, code] == 1
        lock = None
        if row and not is_link and is_transferred(zone, rules, row):
            lock = LockReason.TRANSFERRED
        elif _is_locked_load(rules, rules.zone_status, mode) or _is_locked_load(rules, status, mode):
            lock = LockReason.LOAD_ONLY
        # Transferred text goes with its link, but what the table refuses can always be deleted.
        follows_link = (
            lock == LockReason.TRANSFERRED and bool(segment and segment.number) and status != Status.LOAD_ONLY
        )
        kept = follows_link or (needed and rules.table.official and not mode.permissive)
        removable = status == Status.FORBIDDEN or not (kept or (is_link and not value))
        removable = removable and position not in fixed
        role = Role.LINK if is_link else Role.TEXT
        value_kind = rules.table.values.get(code)
        yield FormRow(role, code, value, position, row, needed, lock, removable, place, kind, value_kind)


def _is_locked_load(rules: Rules, status: Status | None, mode: Mode) -> bool:
    return status == Status.LOAD_ONLY and rules.table.official and not (mode.migration or mode.permissive)
