"""The commands that suit a zone or a row: their menus, and the keys that the status line recalls."""

from PySide6.QtWidgets import QMenu

from vedette.editing.layout import FormRow, Role
from vedette.i18n import _
from vedette.tables import LinkRule
from vedette.ui.editor.form.row_text import codes_of
from vedette.ui.editor.form.row_widget import RowWidget
from vedette.ui.host.actions import Actions
from vedette.ui.kit.keys import key_name

_ZONE = (
    *("zone.add", "zone.duplicate", "zone.repeat", "zone.retag", ""),
    *("edit.copy_zone", "edit.paste", "zone.add_subfield", "zone.indicators", ""),
    *("zone.up", "zone.down", "zone.sort", "", "zone.remove"),
)


def zone_menu(actions: Actions) -> QMenu:
    return actions.menu(*_ZONE)


def row_menu(actions: Actions, widget: RowWidget, link: LinkRule | None) -> QMenu:
    row, box = widget.row, widget.box
    is_link, is_text = row.role == Role.LINK, row.role in (Role.TEXT, Role.HELD) and row.lock is None
    wanted = (
        ("record.fix", any(finding.fix for finding in widget.findings)),
        ("authorities.link", is_link or not widget.opener.isHidden()),
        ("authorities.browse", is_link and link and not link.to_records),
        ("record.follow_link", is_link and link and link.to_records),
        ("", True),
        ("zone.add_subfield", row.code),
        ("zone.insert_subdivision", is_link),
        ("zone.recode", is_text and row.code),
        ("", True),
        ("zone.row_up", widget.movable),
        ("zone.row_down", widget.movable),
        ("zone.remove_row", row.removable),
        ("", True),
    )
    usable = {name for name, action in actions.by_name.items() if action.isEnabled()} | {""}
    menu = actions.menu(*(name for name, suits in wanted if suits and name in usable))
    selected = box.textCursor().hasSelection()
    menu.addAction(_("Cut"), box.cut).setEnabled(selected and not (box.face or box.isReadOnly()))
    menu.addAction(_("Copy"), box.copy_text).setEnabled(selected or bool(box.face))
    menu.addAction(_("Paste"), box.paste).setEnabled(box.canPaste())
    return menu


def hints(row: FormRow | None, link: LinkRule | None, *, searching: bool) -> list[tuple[str, str]]:
    """Each key as it is shown, and what it does. No row means an indicator."""
    enter = key_name("Enter")
    if row is None:
        return [("← →", _("choose")), (enter, _("back to the text"))]
    if searching:
        taking = _("make the link") if row.role == Role.LINK else _("take")
        return [
            (_("{key} or Tab").format(key=enter), taking),
            ("↑ ↓", _("choose")),
            (key_name("Esc"), _("give up")),
        ]
    own = []
    if row.role == Role.LINK:
        own = [(_("A few letters"), _("search"))]
        own += [(key_name("Shift+F3"), _("see the authority"))] if link and not link.to_records else []
    elif (listed := codes_of(row)) or row.is_coded:
        own = [("F3", _("open the list") if listed else _("show the positions"))]
    subfield = [(_("$ and a code"), _("subfield"))] if row.code else []
    return [*own, (enter, _("next box")), *subfield, (key_name("Ctrl+Enter"), _("new zone"))]
