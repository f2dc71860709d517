"""The top of the open zone: its name, its buttons, its indicators and the script option."""

from functools import partial

from PySide6.QtWidgets import QWidget

from vedette.i18n import N_, _
from vedette.transfer import Script
from vedette.ui.editor.form.indicators import ChoiceBox, Indicator
from vedette.ui.host.actions import Actions
from vedette.ui.host.session import Session
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import ElidedLabel, column, label, mouse_button, panel, row, set_bold

SCRIPT_NAMES = {
    Script.FIRST: N_("first form"),
    Script.TRANSLITERATED: N_("transliterated"),
    Script.ORIGINAL: N_("original script"),
}


def action_buttons(actions: Actions, *buttons: tuple[str, str, str]) -> list[QWidget]:
    """Mouse buttons for actions, each given as its text, its full name and the action's name."""

    def trigger(name: str) -> None:
        actions[name].trigger()

    return [mouse_button(text, name, partial(trigger, action)) for text, name, action in buttons]


class ZoneHeader(QWidget):
    """The top of the open zone: its name, buttons, indicators and script option."""

    def __init__(self, actions: Actions) -> None:
        super().__init__()
        self.title = ElidedLabel()
        set_bold(self.title)
        self.standing = ElidedLabel(theme.MUTED)
        buttons = action_buttons(
            actions,
            ("↑", _("Move the zone up"), "zone.up"),
            ("↓", _("Move the zone down"), "zone.down"),
            ("✕", _("Remove the zone"), "zone.remove"),
        )
        self._buttons = panel(row(*buttons, spacing=0))
        self.indicators = [Indicator(1), Indicator(2)]
        self.script = ChoiceBox()
        self.script.setAccessibleName(_("Script to transfer"))
        self.script.addItems([_(name) for name in SCRIPT_NAMES.values()])
        self._script_option = panel(row(label(_("Script (F4)"), theme.MUTED), self.script))
        self._options = panel(row(*self.indicators, self._script_option, None, spacing=14))
        layout = column(
            row(self.title, self.standing, None, self._buttons, spacing=10), self._options, spacing=0
        )
        layout.setContentsMargins(10, 0, 0, 3)
        self.setLayout(layout)

    def show_zone(self, session: Session, script: Script) -> None:
        zone, rules = session.zone, session.rules
        self.title.set_text(
            f"{zone.tag}  {rules.table.name if rules else ''}" if zone else f"000  {_('Guide')}"
        )
        standing = _("no table") if rules is None else "" if rules.table.official else _("provisional table")
        self.standing.set_text(standing if zone and not zone.is_control else "")
        self._buttons.setVisible(zone is not None)
        self._options.setVisible(zone is not None and not zone.is_control)
        if zone and not zone.is_control:
            for indicator in self.indicators:
                indicator.show_indicator(zone, rules, session.mode)
            self._script_option.setVisible(bool(rules and rules.table.link and rules.table.link.scripts))
            self.script.setCurrentIndex(list(SCRIPT_NAMES).index(script))

    def controls(self) -> list[QWidget]:
        """The controls that can take the keyboard focus now."""
        controls = [*(indicator.control for indicator in self.indicators), self.script]
        return [control for control in controls if control.isVisibleTo(self) and control.isEnabled()]
