"""How a window is laid out: its size and place, its panes, and the script option. All are remembered."""

from PySide6.QtCore import QByteArray, QObject, QPoint, QSize, Qt
from PySide6.QtWidgets import QSplitter

from vedette.i18n import N_, _
from vedette.transfer import Script
from vedette.ui.app.workspace import FileWorkspace
from vedette.ui.editor.record_editor import RecordEditor
from vedette.ui.host.host import Host

_FIRST_SIZE = QSize(1366, 740)
# On a screen no larger than this, the first window is maximised.
_FILLED_SCREEN = QSize(1920, 1080)
_CASCADE = QPoint(28, 28)
_PANES = {
    "list": N_("List of records"),
    "findings": N_("Findings"),
    "preview": N_("Transfer preview"),
    "rule": N_("Rule of the zone"),
}


class Arrangement(QObject):
    """Restores a file's window as it was left, and adds the View menu's switches for its panes."""

    def __init__(self, host: Host, editor: RecordEditor, workspace: FileWorkspace) -> None:
        super().__init__(host)
        self._host, self._editor, self._settings = host, editor, host.application.settings
        self._workspace, settings = workspace, self._settings
        self._panes = {name: editor.frames.get(name, workspace.record_pane) for name in _PANES}
        self._splitters = {"list_split": workspace.splitter, "form_split": editor}
        self._add_actions()
        self._restore_place(settings.text("window"))
        for key, splitter in self._splitters.items():
            _restore_sizes(splitter, settings.texts(key))
        for name in self._panes.keys() & settings.texts("hidden_panes"):
            self._show(name, False)
        self._script = next((one for one in Script if one.value == settings.text("script")), Script.FIRST)
        host.session.set_script(self._script)
        host.session.changed.connect(self._remember_script)
        host.closing.connect(self._remember)
        workspace.list_needed.connect(self._reveal_list)

    def _remember(self) -> None:
        window = self._host.window
        # A splitter that was never shown has no real sizes, nor has one with a pane shut.
        widths = {
            "list_split": self._workspace.splitter.sizes(),
            "form_split": self._editor.lasting_sizes(),
        }
        sizes = {
            key: list(map(str, both)) for key, both in widths.items() if self._host.has_file() and all(both)
        }
        self._settings.set(window=bytes(window.saveGeometry().toHex().data()).decode(), **sizes)

    def _reveal_list(self) -> None:
        if self._panes["list"].isHidden():
            self._choose({"list": True})

    def _add_actions(self) -> None:
        self._host.actions.separate("view")
        for name, text in _PANES.items():
            self._host.actions.add(
                f"view.show_{name}",
                _(text),
                lambda name=name: self._choose({name: self._is_put_away(name)}),  # type: ignore[misc]
                when=self._host.has_file,
                checked=True,
            )
        columns = self._host.actions.add(
            "view.list_columns",
            _("List in columns"),
            self._switch_columns,
            "Shift+F11",
            when=self._host.has_file,
            checked=False,
        )
        self._workspace.record_pane.list.widened.connect(columns.setChecked)
        self._host.actions.add(
            "view.form_alone",
            _("Form alone"),
            lambda: self._choose(dict.fromkeys(_PANES, self._is_alone())),
            "Ctrl+Shift+F",
            when=self._host.has_file,
            checked=False,
        )

    def _switch_columns(self) -> None:
        """The list has columns whenever it is wide enough."""
        self._reveal_list()
        wide = self._host.actions["view.list_columns"].isChecked()
        self._workspace.widen_list(wide)

    def _is_alone(self) -> bool:
        return all(map(self._is_put_away, _PANES))

    def _is_put_away(self, name: str) -> bool:
        """By the user's choice: a pane may also be hidden for a while, to make room for another."""
        return self._panes[name].isHidden() if name == "list" else self._editor.is_put_away(name)

    def _choose(self, shown: dict[str, bool]) -> None:
        for name, visible in shown.items():
            if (
                not visible
                and (focus := self._host.window.focusWidget())
                and self._panes[name].isAncestorOf(focus)
            ):
                self._editor.focus_view()
            self._show(name, visible)
        self._settings.set(hidden_panes=list(filter(self._is_put_away, _PANES)))

    def _show(self, name: str, visible: bool) -> None:
        if name == "list":
            self._panes[name].setVisible(visible)
        else:
            self._editor.show_pane(name, visible)
        self._host.actions[f"view.show_{name}"].setChecked(visible)
        self._host.actions["view.form_alone"].setChecked(self._is_alone())

    def _restore_place(self, stored: str) -> None:
        window = self._host.window
        # Qt brings a window back from a screen that is no longer there.
        if not window.restoreGeometry(QByteArray.fromHex(stored.encode("ascii", "ignore"))):
            room = window.screen().availableSize()
            window.resize(_FIRST_SIZE.expandedTo(room * 0.7).boundedTo(room))
            if room.width() <= _FILLED_SCREEN.width() or room.height() <= _FILLED_SCREEN.height():
                window.setWindowState(Qt.WindowState.WindowMaximized)
        if (others := self._host.application.hosts()) and not window.isMaximized():
            place = others[-1].window.pos() + _CASCADE
            if window.screen().availableGeometry().contains(window.rect().translated(place)):
                window.move(place)

    def _remember_script(self) -> None:
        if self._host.session.script != self._script:
            self._script = self._host.session.script
            self._settings.set(script=self._script.value)


def _restore_sizes(splitter: QSplitter, stored: list[str]) -> None:
    sizes = [int(size) for size in stored if size.isdecimal() and len(size) < 6]
    if len(sizes) == splitter.count() and all(sizes):
        splitter.setSizes(sizes)
