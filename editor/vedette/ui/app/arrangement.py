"""How a window is laid out: its size and place, its panes, and the script option. All are remembered."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QPoint, QSize, Qt
from PySide6.QtWidgets import QSplitter, QWidget

from vedette.i18n import N_, _
from vedette.settings import Settings
from vedette.transfer import Script

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow

_FIRST_SIZE = QSize(1366, 740)
_CASCADE = QPoint(28, 28)
_PANES = {
    "list": N_("List of records"),
    "preview": N_("Transfer preview"),
    "rule": N_("Rule of the zone"),
    "findings": N_("Findings"),
}


class Arrangement:
    def __init__(self, window: "MainWindow") -> None:
        self._window, editor, settings = window, window.editor, Settings()
        side = [
            next(frame for frame in _parts(editor.side) if frame.isAncestorOf(pane))
            for pane in (editor.preview, editor.rule, editor.findings)
        ]
        self._panes: dict[str, QWidget] = dict(zip(_PANES, (window.record_pane, *side), strict=True))
        self._splitters = {"list_split": window.workspace, "form_split": editor, "side_split": editor.side}
        self._add_actions()
        self._restore_place(settings.text("window"))
        for key, splitter in self._splitters.items():
            _restore_sizes(splitter, settings.texts(key))
        for name in self._panes.keys() & settings.texts("hidden_panes"):
            self._show(name, False)
        self._script = next((one for one in Script if one.value == settings.text("script")), Script.FIRST)
        window.session.script = self._script
        window.session.changed.connect(self._remember_script)

    def remember(self) -> None:
        window = self._window
        # A splitter that was never shown has no real sizes, nor has one with a pane shut.
        sizes = {
            key: list(map(str, splitter.sizes()))
            for key, splitter in self._splitters.items()
            if window.has_file and all(splitter.sizes())
        }
        Settings().set(window=bytes(window.saveGeometry().toHex().data()).decode(), **sizes)

    def reveal(self, name: str) -> None:
        """For a command that needs the pane."""
        if self._panes[name].isHidden():
            self._choose({name: True})

    def _add_actions(self) -> None:
        window = self._window
        window.commands.separate("view")
        for name, text in _PANES.items():
            window.commands.add(
                f"view.show_{name}",
                _(text),
                lambda name=name: self._choose({name: self._panes[name].isHidden()}),  # type: ignore[misc]
                when=lambda: window.has_file,
                checked=True,
            )
        window.commands.add(
            "view.form_alone",
            _("Form alone"),
            lambda: self._choose(dict.fromkeys(_PANES, self._is_alone())),
            "Ctrl+Shift+F",
            when=lambda: window.has_file,
            checked=False,
        )

    def _is_alone(self) -> bool:
        return all(pane.isHidden() for pane in self._panes.values())

    def _choose(self, shown: dict[str, bool]) -> None:
        for name, visible in shown.items():
            if (
                not visible
                and (focus := self._window.focusWidget())
                and self._panes[name].isAncestorOf(focus)
            ):
                self._window.editor.focus_view()
            self._show(name, visible)
        # The menu has the user's choice: a pane may also be hidden for a while, to make room for another.
        hidden = [name for name in _PANES if not self._window.commands[f"view.show_{name}"].isChecked()]
        Settings().set(hidden_panes=hidden)

    def _show(self, name: str, visible: bool) -> None:
        self._panes[name].setVisible(visible)
        self._window.editor.fit_side()
        self._window.commands[f"view.show_{name}"].setChecked(visible)
        self._window.commands["view.form_alone"].setChecked(self._is_alone())

    def _restore_place(self, stored: str) -> None:
        window = self._window
        # Qt brings a window back from a screen that is no longer there.
        if not window.restoreGeometry(QByteArray.fromHex(stored.encode("ascii", "ignore"))):
            room = window.screen().availableSize()
            window.resize(_FIRST_SIZE.boundedTo(room))
            if room.width() <= _FIRST_SIZE.width() or room.height() <= _FIRST_SIZE.height() + _CASCADE.y():
                window.setWindowState(Qt.WindowState.WindowMaximized)
        if (others := window.application.windows) and not window.isMaximized():
            place = others[-1].pos() + _CASCADE
            if window.screen().availableGeometry().contains(window.rect().translated(place)):
                window.move(place)

    def _remember_script(self) -> None:
        if self._window.session.script != self._script:
            self._script = self._window.session.script
            Settings().set(script=self._script.value)


def _parts(splitter: QSplitter) -> list[QWidget]:
    return [part for at in range(splitter.count()) if (part := splitter.widget(at))]


def _restore_sizes(splitter: QSplitter, stored: list[str]) -> None:
    sizes = [int(size) for size in stored if size.isdecimal() and len(size) < 6]
    if len(sizes) == splitter.count() and all(sizes):
        splitter.setSizes(sizes)
