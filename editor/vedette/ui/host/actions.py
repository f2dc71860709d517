"""A window's actions, declared once. The menus and the shortcuts follow from them."""

from collections.abc import Callable
from contextlib import suppress

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QPushButton, QWidget

from vedette.errors import VedetteError
from vedette.i18n import N_, _
from vedette.ui.host.bars import StatusLine, Toolbar
from vedette.ui.kit.dialogs import tell
from vedette.ui.kit.keys import key_name, sequences, with_key
from vedette.ui.kit.tasks import Cancelled

Keys = str | QKeySequence.StandardKey
_MESSAGE_TIME = 12_000
MENUS = {
    "file": N_("&File"),
    "edit": N_("&Edit"),
    "record": N_("&Record"),
    "zone": N_("&Zone"),
    "authorities": N_("&Authorities"),
    "tools": N_("T&ools"),
    "view": N_("&View"),
    "training": N_("&Training"),
    "help": N_("&Help"),
}


class Actions:
    """The commands of one window, by name."""

    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        self.toolbar, self.status = Toolbar(window), StatusLine(window)
        self.by_name: dict[str, QAction] = {}
        self.menus: dict[str, QMenu] = {}
        self._conditions: dict[QAction, Callable[[], object]] = {}
        for name, title in MENUS.items():
            self.menus[name] = window.menuBar().addMenu(_(title))
            self.menus[name].menuAction().setVisible(False)

    def __getitem__(self, name: str) -> QAction:
        return self.by_name[name]

    def add(
        self,
        name: str,
        text: str,
        slot: Callable[[], object],
        *keys: Keys,
        when: Callable[[], object] | None = None,
        checked: bool | None = None,
    ) -> QAction:
        """`name` is `menu.action`. `when` says whether it can run; `checked` makes it a switch."""
        action = QAction(text, self._window)
        groups = (sequences(key) if isinstance(key, str) else QKeySequence.keyBindings(key) for key in keys)
        action.setShortcuts(list(dict.fromkeys(sequence for group in groups for sequence in group)))
        action.triggered.connect(lambda: self.guarded(slot, text))
        if checked is not None:
            action.setCheckable(True)
            action.setChecked(checked)
        if when:
            self._conditions[action] = when
            action.setEnabled(bool(when()))
        menu = self.menus[name.partition(".")[0]]
        menu.addAction(action)
        menu.menuAction().setVisible(True)
        self.by_name[name] = action
        return action

    def separate(self, menu: str) -> None:
        self.menus[menu].addSeparator()

    def update(self) -> None:
        for action, condition in self._conditions.items():
            action.setEnabled(bool(condition()))

    def key_of(self, name: str) -> str:
        """An action's first shortcut, as this system writes it."""
        return key_name(self.by_name[name].shortcut().toString())

    def button(self, name: str, text: str = "") -> QPushButton:
        """A button that runs an action, and shows its key."""
        action = self.by_name[name]
        button = QPushButton(with_key(text or action.text(), action.shortcut().toString()))
        button.clicked.connect(action.trigger)
        return button

    def move(self, name: str, *, before: str) -> None:
        self.menus[name.partition(".")[0]].insertAction(self[before], self[name])

    def menu(self, *names: str) -> QMenu:
        """A menu to pop up once. An empty name is a separator; a name this window lacks is left out."""
        menu = QMenu(self._window)
        for name in names:
            if name in self.by_name:
                menu.addAction(self[name])
            elif not name:
                menu.addSeparator()
        menu.aboutToHide.connect(menu.deleteLater)
        return menu

    def hint(self, widget: QWidget, *keys: tuple[str, str]) -> None:
        """What the status line says while the caret is in `widget`: each key as shown, and what it does."""
        lines = (_("{verb}: {what}").format(verb=key, what=what) for key, what in keys)
        self.status.set_hint(widget, "  ·  ".join(lines))

    def say(self, text: str) -> None:
        self.status.showMessage(text, _MESSAGE_TIME)

    def guarded(self, slot: Callable[[], object], title: str) -> None:
        """Run a command; a failure that is meant for the user is shown, not raised."""
        try:
            with suppress(Cancelled):
                slot()
        except VedetteError as error:
            tell(self._window, title.replace("&", "").rstrip("…"), str(error))
