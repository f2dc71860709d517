"""Which rows the open zone has, and what is said beside each."""

from dataclasses import dataclass, field

from vedette.checks import Finding
from vedette.editing.layout import FormRow, Layout, Role, control_layout, folded, zone_layout
from vedette.i18n import _
from vedette.record import GUIDE_TAG, Zone
from vedette.tables.positions import control_spans, guide_spans
from vedette.ui.editor.form.held import HeldText, Slot
from vedette.ui.editor.form.row_text import RowText
from vedette.ui.host.session import GUIDE, Caret, Session
from vedette.ui.kit import theme

# As `Caret.row`: the zone's last row.
LAST_ROW = -1


@dataclass
class Unfolded:
    """What the user has asked to see in the open zone. It is forgotten when the caret leaves the zone."""

    indicators: set[int] = field(default_factory=set)
    # The positions of `$w`.
    positions: bool = False
    # The subfield after which a subdivision is to be inserted, if not at the end.
    subdivision_after: int | None = None


def open_layout(session: Session, unfolded: Unfolded, held: list[HeldText]) -> Layout:
    record, zone = session.record, session.zone
    authority = bool(record and record.is_authority)
    if zone is None:
        guide = Zone(GUIDE_TAG, text=record.guide if record else "")
        layout = control_layout(guide, guide_spans(authority, session.spec.kinds))
    elif zone.text is not None:
        layout = control_layout(
            zone, control_spans(zone.tag, authority, zone.text) if session.tables.by_tag else ()
        )
    else:
        layout = zone_layout(zone, session.rules, session.mode)
    if not session.codes_shown:
        layout = folded(layout, session.rules, positions=unfolded.positions)
    rows = layout.rows
    if unfolded.subdivision_after is not None and rows[-1].role == Role.LINK and rows[-1].position is None:
        _insert(rows, rows.pop()._replace(after=unfolded.subdivision_after))
    slots = {Slot.of(row) for row in rows if row.role == Role.LINK}
    for one in held:
        if one.slot.place is None:
            after = None if one.after is None else min(one.after, len(layout.zone.subfields) - 1)
            _insert(rows, FormRow(Role.HELD, one.slot.code, one.text, removable=True, after=after))
        elif one.slot not in slots:
            # The link in which it was typed has gone.
            rows.append(FormRow(Role.HELD, one.slot.code, one.text, removable=True, place=one.slot.place))
    return layout


def with_held(text: RowText, row: FormRow, held: list[HeldText], refusal: str, *, searching: bool) -> RowText:
    """A row's texts, when it holds something that is not in the record."""
    if row.role == Role.HELD:
        if refusal:
            why = _("${code} cannot be added: {reason}.").format(code=row.code, reason=refusal)
            note = f"✕  {why} " + _("This text is not saved: change its code, or drop it with Esc.")
        else:
            note = "!  " + _("This text is not saved yet: Enter adds it.")
        return text._replace(note=note, note_role=theme.ERROR if refusal else theme.WARNING)
    search = next((one.text for one in held if one.slot == Slot.of(row)), "") if row.role == Role.LINK else ""
    if not search:
        return text
    text = text._replace(held=search, detail="", side="")
    note = "!  " + _("Not linked: Enter searches again, and Esc drops this text.")
    return text if searching else text._replace(note=note, note_role=theme.WARNING)


def findings_by_row(session: Session, layout: Layout) -> dict[int | None, list[Finding]]:
    """Those about the zone as a whole are under None. A zone that is only being started has none."""
    by_row: dict[int | None, list[Finding]] = {}
    index, zone = session.caret.zone, session.zone
    own = [found for found in session.findings if found.zone == index or (index == GUIDE and not found.tag)]
    if own and not (zone and zone.settled() is None):
        stored = layout.rows_of_stored()
        for found in own:
            at = _empty_row(layout, found.code) if found.position is None else stored.get(found.position)
            by_row.setdefault(at, []).append(found)
    return by_row


def row_for(layout: Layout, caret: Caret) -> int:
    """The row that a caret names. In a zone that is only entered, it is the first that holds text to type."""
    rows = layout.rows
    if caret.row is not None:
        return len(rows) - 1 if caret.row == LAST_ROW else min(caret.row, len(rows) - 1)
    named = (
        _empty_row(layout, caret.code)
        if caret.position is None
        else layout.rows_of_stored().get(caret.position)
    )
    if named is None and caret.code:
        named = next(
            (at for at, row in enumerate(rows) if (row.role, row.code) == (Role.HELD, caret.code)), None
        )
    return (next_stop(layout, 0) or 0) if named is None else named


def next_stop(layout: Layout, start: int) -> int | None:
    """The next row at which Enter stops."""
    rows = layout.rows
    return next((at for at in range(start, len(rows)) if not (rows[at].lock or rows[at].is_coded)), None)


def _empty_row(layout: Layout, code: str | None) -> int | None:
    """The row that waits for a code that is missing."""
    for at, row in enumerate(layout.rows if code else ()):
        if (row.code == code and not row.value) or (code, "") in layout.heading(row):
            return at
    return None


def _insert(rows: list[FormRow], new: FormRow) -> None:
    after = new.after
    above = [
        at
        for at, row in enumerate(rows)
        if row.position is not None and (after is None or row.position <= after)
    ]
    rows.insert(above[-1] + 1 if above else 0, new)
