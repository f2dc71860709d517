"""The words around a row's box."""

from typing import NamedTuple

from vedette.editing.layout import CODED, FormRow, Layout, Lock, Role
from vedette.i18n import N_, _
from vedette.tables import LinkRule
from vedette.tables.data_files import function_codes
from vedette.tables.positions import explanation
from vedette.transfer import LinkState, Lookup, link_state, segments_of
from vedette.transfer.authority import heading_label

FUNCTION = "function"
LOCK_WORDS = {
    Lock.TRANSFERRED: N_("protected"),
    Lock.LOAD_ONLY: N_("load only"),
    Lock.COMPUTED: N_("computed"),
    Lock.BY_POSITION: N_("by position, below"),
}
STATE_WORDS = {
    LinkState.CURRENT: N_("✓ current"),
    LinkState.STALE: N_("! stale"),
    LinkState.WRONG_TYPE: N_("✕ wrong type"),
    LinkState.UNKNOWN: N_("? not at hand"),
}


class RowText(NamedTuple):
    """The texts shown around a row's box. `side` is the one beside it."""

    code: str
    name: str
    placeholder: str = ""
    side: str = ""
    explanation: str = ""


def row_text(row: FormRow, layout: Layout, link: LinkRule | None, lookup: Lookup) -> RowText:
    lock = _(LOCK_WORDS[row.lock]) if row.lock else ""
    if row.span:
        hint = _("code or name") if row.span.list_name else ""
        return RowText(row.span.numbers, row.span.name, hint, lock or row.span.meaning(row.value))
    if row.role == Role.LINK and link:
        return _link_text(row, layout, link, lookup)
    text = RowText(f"${row.code}" if row.code else "", row.row.name if row.row else "", side=lock)
    kind = row.value_kind
    if row.lock == Lock.TRANSFERRED and not row.value:
        return text._replace(placeholder=_("filled in by the link"))
    if kind and kind.name == FUNCTION:
        meaning = str(function_codes(kind.options).get(row.value, ""))
        return text._replace(placeholder=_("code or name of the function"), side=meaning or lock)
    if kind and kind.name == CODED and row.lock != Lock.BY_POSITION:
        return text._replace(explanation=explanation(row.value, CODED))
    return text


def _link_text(row: FormRow, layout: Layout, link: LinkRule, lookup: Lookup) -> RowText:
    hint = _("a few letters, or a number")
    if row.position is None:
        return RowText("+", _("New subdivision"), hint)
    name = _("Head") if link.subdivisions else _("Authority")
    if row.place:
        kind = heading_label(link.subdivisions.get(row.kind))
        name = _("Subdivision {code}").format(code=f"${row.kind}") if kind else _("Subdivision")
    side = ""
    if row.value:
        segment = segments_of(layout.zone, link)[row.place or 0]
        side = _(STATE_WORDS[link_state(layout.zone, link, segment, lookup(row.value.strip()))])
    return RowText(f"${row.code}", name, hint, side)
