"""The command palette and the sheet of keys. Both are read from the window's actions."""

from collections.abc import Iterator
from html import escape

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from vedette.i18n import N_, _
from vedette.ui.host.actions import Actions
from vedette.ui.kit import dialogs, theme
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.keys import key_button, key_name
from vedette.ui.kit.picker import Picker
from vedette.ui.kit.widgets import column, fit_window, named, row

_IN_THE_FORM = (
    (N_("Enter"), N_("Take the highlighted hit, or go to the next box")),
    (N_("↑ ↓"), N_("Previous or next row, zone or hit")),
    (N_("Esc"), N_("Close the list of hits")),
    (N_("$ and a code"), N_("Start the next subfield")),
    (N_("$$"), N_("Type a dollar sign")),
    (N_("Backspace"), N_("In an empty row, remove it")),
)


def commands_of(actions: Actions) -> Iterator[tuple[str, QAction]]:
    """Each command with its menu's name, in the menus' order."""
    for menu in actions.menus.values():
        for action in menu.actions():
            if action.isVisible() and not action.isSeparator():
                yield _plain(menu.title()), action


def _plain(text: str) -> str:
    return "&".join(part.replace("&", "") for part in text.split("&&"))


def _key(action: QAction) -> str:
    return key_name(action.shortcut().toString())


def open_palette(actions: Actions, window: QWidget) -> None:
    choices = [
        Choice(
            menu,
            ("✓ " if action.isChecked() else "") + _plain(action.text()),
            action,
            _key(action),
            not action.isEnabled(),
        )
        for menu, action in commands_of(actions)
    ]
    usable_first = sorted(choices, key=lambda choice: choice.refused)
    Picker(window, _("Find a command"), usable_first, lambda choice: choice.value.trigger())


def show_keys(actions: Actions, window: QWidget) -> None:
    groups = {_("In the form"): [(_(key), _(text)) for key, text in _IN_THE_FORM]}
    for menu, action in commands_of(actions):
        if _key(action):
            # Undo and Redo name their last step after a colon.
            groups.setdefault(menu, []).append(
                (_key(action), _plain(action.text()).partition(":")[0].strip("…\u00a0"))
            )
    dialog, sheet = QDialog(window), named(QTextBrowser(), _("Keyboard shortcuts"))
    dialog.setWindowTitle(_("Keyboard shortcuts"))
    sheet.setTabChangesFocus(True)
    sheet.setHtml(_in_columns(groups))
    dialog.setLayout(column(sheet, row(None, key_button(_("Close"), dialog.reject)), margin=8))
    fit_window(dialog, 185, 33)
    dialogs.run_dialog(dialog)


def _in_columns(groups: dict[str, list[tuple[str, str]]]) -> str:
    columns: list[list[str]] = [[], [], []]
    tint = theme.colour(theme.TINT).name()
    for name, keys in groups.items():
        lines = min(columns, key=len)
        lines.append(f'<tr><td colspan="2" bgcolor="{tint}"><b>{escape(name)}</b></td></tr>')
        lines += [
            f'<tr><td style="white-space: pre"><b>{escape(key)}</b>  </td><td>{escape(text)}</td></tr>'
            for key, text in keys
        ]
    cells = "".join(
        f'<td width="33%"><table width="100%" cellspacing="0">{"".join(lines)}</table></td>'
        for lines in columns
    )
    return f'<table width="100%" cellpadding="5"><tr>{cells}</tr></table>'
