"""The words in and around a row's box."""

from typing import NamedTuple

from vedette.editing.layout import CODED, FormRow, Layout, LockReason, Role
from vedette.i18n import N_, Label, _
from vedette.record.display import shown
from vedette.tables import Rules
from vedette.tables.coded import choices, value_in_words
from vedette.tables.positions import explanation
from vedette.transfer import LinkState, is_pending, link_state
from vedette.transfer.display import heading_subfields
from vedette.ui.editor.form.value_box import Face
from vedette.ui.host.session import Session
from vedette.ui.host.suggestions import origin_word
from vedette.ui.kit import theme

LOCK_WORDS = {
    LockReason.TRANSFERRED: N_("protected"),
    LockReason.LOAD_ONLY: N_("load only"),
    LockReason.COMPUTED: N_("computed"),
    LockReason.BY_POSITION: N_("by position, below"),
}
STATE_WORDS = {
    LinkState.CURRENT: N_("✓ current"),
    LinkState.STALE: N_("! stale"),
    LinkState.WRONG_TYPE: N_("✕ wrong type"),
    LinkState.UNKNOWN: N_("not verified"),
}
_STATE_ROLES = {
    LinkState.CURRENT: theme.SUCCESS,
    LinkState.STALE: theme.WARNING,
    LinkState.WRONG_TYPE: theme.ERROR,
}


class RowText(NamedTuple):
    """The texts of a row. `detail` and `side` stand at the right of its box, and `note` under it."""

    code: str
    name: str
    placeholder: str = ""
    # What the box shows in place of the value: a link's heading, or the name of a code.
    face: Face = ()
    detail: str = ""
    side: str = ""
    side_role: theme.Role = theme.MUTED
    note: str = ""
    note_role: theme.Role = theme.MUTED
    # A search that was typed here and not linked.
    held: str = ""


def codes_of(row: FormRow) -> dict[str, Label]:
    """The list that a row's value is picked from; empty if it has none."""
    return row.span.codes if row.span else choices(row.value_kind)


def row_text(row: FormRow, layout: Layout, session: Session) -> RowText:
    lock, rules = _(LOCK_WORDS[row.lock]) if row.lock else "", session.rules
    if row.role == Role.LINK and rules:
        return _link_text(row, layout, rules, session)
    if row.span:
        hint = _("code or name") if row.span.codes else "" if row.span.label else row.span.all_numbers
        text = RowText(row.span.numbers, row.span.name, hint, side=lock)
        return _named(text, row.span.read(row.value), row.span.meaning(row.value), session)
    named = row.row or (rules.row_for(row.code) if rules else None)
    name = named.name if named else _("Not in the table") if rules and row.code else ""
    text = RowText(f"${row.code}" if row.code else "", name, side=lock)
    if row.lock == LockReason.TRANSFERRED and not row.value:
        return text._replace(placeholder=_("filled in by the link"))
    if row.is_coded and session.codes_shown:
        return text._replace(note="" if row.lock == LockReason.BY_POSITION else explanation(row.value, CODED))
    if row.is_coded or codes_of(row):
        meaning = value_in_words(row.value, row.value_kind)
        text = text._replace(placeholder="" if row.is_coded else _("code or name"))
        return _named(text, row.value, "" if meaning == shown(row.value) else meaning, session)
    return text


def _named(text: RowText, code: str, meaning: str, session: Session) -> RowText:
    """The meaning is in the box and the code beside it, or the other way round under View › Codes."""
    if not meaning or session.codes_shown:
        return text._replace(detail=meaning)
    return text._replace(face=(("", meaning),), detail=code)


def _link_text(row: FormRow, layout: Layout, rules: Rules, session: Session) -> RowText:
    link = rules.table.link
    assert link is not None
    code, hint = f"${row.code}" if session.codes_shown else "", _("a few letters, or a number")
    if row.position is None:
        return RowText(code, _("New subdivision"), hint)
    name = _("Head") if link.subdivisions else _("Linked record") if link.to_records else _("Authority")
    if row.place:
        name = kind.name if (kind := rules.row_for(row.kind)) and kind.name else _("Subdivision")
    if not row.value:
        return RowText(code, name, hint)
    number, segment = row.value.strip(), layout.segments[row.place or 0]
    target = session.heading(number)
    state = link_state(layout.zone, link, segment, target)
    side = _(STATE_WORDS[state])
    if state == LinkState.UNKNOWN and is_pending(layout.zone, segment):
        side = _("pending")
    elif not session.findings_shown or (link.to_records and state == LinkState.UNKNOWN):
        # An exercise must not give its answer away, and most linked records are in another file.
        side, state = "", LinkState.UNKNOWN
    elif target and target.is_seen:
        side, state = origin_word(target), LinkState.UNKNOWN
    elif target and origin_word(target):
        side = f"{origin_word(target)}  {side}"
    tag = link.subdivisions.get(row.kind) or link.head_from[0]
    heading = tuple((f"${code}", value) for code, value in heading_subfields(layout.heading(row), tag))
    return RowText(
        code,
        name,
        hint,
        face=heading or (("", row.value),),
        detail=number if heading else "",
        side=side,
        side_role=_STATE_ROLES.get(state, theme.MUTED),
    )
