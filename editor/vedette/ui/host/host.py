"""All that a feature may touch. The same `Host` serves the three kinds of window."""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QObject, QRect, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QWidget

from vedette.checks import Finding, LoadedData
from vedette.document import Document, Key
from vedette.record import Record
from vedette.settings import Settings
from vedette.tables import Spec
from vedette.ui.host.actions import Actions, Keys
from vedette.ui.host.session import Session
from vedette.ui.host.suggestions import LinkRow, SuggestionSource
from vedette.ui.kit.widgets import grouped


class Purpose(Enum):
    """What a window is for. It decides which features the window gets."""

    FILE = auto()
    TRAINING = auto()
    AUTHORITY = auto()


class Application(Protocol):
    """What all the windows share."""

    settings: Settings
    spec: Spec

    def hosts(self, purpose: Purpose = Purpose.FILE) -> list["Host"]:
        """The open windows of one kind, the oldest first."""

    def open_window(self, purpose: Purpose = Purpose.FILE, parent: QWidget | None = None) -> "Host":
        """A file's window is shown at once. The feature that opens another kind shows it when it is ready."""

    def recheck(self) -> None:
        """Tell every file's window that the authorities have changed."""

    def reload_tables(self, parent: QWidget) -> None: ...

    def quit(self) -> None: ...


class Editor(Protocol):
    """What a feature may ask of the form and its side panes. A part is a row or an indicator: `$a`, `~1`."""

    # Those given to `add_suggestions`, for a view that has a list of suggestions of its own.
    suggestion_sources: list[SuggestionSource]

    def add_pane(self, pane: QWidget) -> None: ...

    def add_view(self, view: QWidget) -> None: ...

    def add_suggestions(self, source: SuggestionSource) -> None: ...

    def add_link_handler(self, handler: Callable[[], bool]) -> None: ...

    def add_focus_stop(self, widget: QWidget) -> None:
        """Let F6 reach a widget that stands outside the editor."""

    def show_pane(self, name: str, shown: bool) -> None:
        """Show or hide `preview`, `rule`, `findings`, or `selectors` with the record's header."""

    def replace_rule(self, pane: QWidget | None, *, wide: bool = False) -> None:
        """Show an added pane in place of the preview and the zone's rule. None brings them back."""

    def show_view(self, view: QWidget | None) -> None:
        """Show an added view. None brings the form back."""

    def focus_view(self) -> None: ...

    def go_to(self, finding: Finding) -> None: ...

    def pointed_findings(self) -> list[Finding]:
        """The one chosen in the list if that has the keyboard, else those at the caret."""

    def link_row(self) -> LinkRow | None:
        """The link of the head or subdivision that has the caret."""

    def close_suggestions(self) -> None: ...

    def element_at(self, position: int | None) -> str | None:
        """The table's element for a subfield of the open zone."""

    def caret_part(self) -> str: ...

    def go_to_part(self, zone: int, part: str) -> None: ...

    def bring_into_view(self, name: str, part: str = "") -> None:
        """Show the pane, or scroll to the zone, that `area_of` names, without moving the caret."""

    def area_of(self, name: str, part: str = "") -> QRect:
        """Where a pane, or a zone named by its tag, is in the window. Empty if it is out of view."""


class Workspace(Protocol):
    """What a feature may ask of the start page and the list of records."""

    @property
    def has_file(self) -> bool: ...

    def show_document(self, document: Document) -> None: ...

    def show_only(self, name: str, keys: Sequence[Key]) -> None:
        """List these records, given in the file's order, until the filter is touched."""

    def step(self, count: int) -> None:
        """Open a neighbour of the open record in the list."""

    def chosen_keys(self) -> Sequence[Key]:
        """The records selected in the list, in its order, if there are several; else the open one."""

    def on_selection(self, slot: Callable[[int], object]) -> None:
        """Call `slot` with the number of records selected, whenever that changes."""

    def choose_order(self) -> None: ...

    def focus_filter(self) -> None: ...

    def add_start_way(self, text: str, description: str, slot: Callable[[], object], icon: str) -> None: ...

    def show_recent(self, paths: list[Path], open_file: Callable[[Path], object]) -> None: ...

    def add_shortcut(self, key: QKeySequence.StandardKey, action: QAction) -> None:
        """A key that holds in the list and on the start page, where no text is typed."""


class Host(QObject):
    """One window, as its features see it. `window` is for parenting dialogs, and for its title and size."""

    # The window has agreed to close. Its session still holds the document.
    closing = Signal()

    def __init__(
        self,
        application: Application,
        purpose: Purpose,
        window: QMainWindow,
        session: Session,
        actions: Actions,
        editor: Editor,
        workspace: Workspace,
    ) -> None:
        super().__init__(window)
        self.application, self.purpose, self.window = application, purpose, window
        self.session, self.actions, self.editor, self.workspace = session, actions, editor, workspace
        self._close_checks: list[Callable[[], bool]] = []
        # By suffix, in lower case.
        self.openers: dict[str, Callable[[Path], object]] = {}

    def has_file(self) -> bool:
        return self.workspace.has_file

    def add_pane(self, pane: QWidget) -> None:
        """Put a pane in the side column."""
        self.editor.add_pane(pane)

    def add_view(self, view: QWidget) -> None:
        """Add another view of the open record, which `editor.show_view` puts in place of the form."""
        self.editor.add_view(view)

    def add_suggestions(self, source: SuggestionSource) -> None:
        """Add lines under the hits of a link row, after those of the sources added earlier."""
        self.editor.add_suggestions(source)

    def add_link_handler(self, handler: Callable[[], bool]) -> None:
        """Handle the link key where the form has no link row. `handler` returns whether it did something."""
        self.editor.add_link_handler(handler)

    def add_records_action(
        self, name: str, for_one: str, for_many: str, slot: Callable[[Sequence[Key]], object], *keys: Keys
    ) -> QAction:
        """A command on the open record or those selected. `for_many` then names it, with a `{count}`."""
        action = self.actions.add(
            name,
            for_one,
            lambda: slot(self.workspace.chosen_keys()),
            *keys,
            when=lambda: self.session.key is not None,
        )
        self.workspace.on_selection(
            lambda count: action.setText(for_many.format(count=grouped(count)) if count > 1 else for_one)
        )
        return action

    def add_toolbar_control(self, control: QWidget) -> None:
        """Put a control, such as a `Pill`, at the right end of the toolbar."""
        self.actions.toolbar.add_control(control)

    def add_status_indicator(self, indicator: QWidget) -> None:
        """Put a label, or a bare `Pill`, at the right end of the status line."""
        self.actions.status.addPermanentWidget(indicator)

    def add_opener(self, suffix: str, open_file: Callable[[Path], object]) -> None:
        """Take the files with this suffix, which hold no records, however the user opens them."""
        self.openers[suffix] = open_file

    def add_close_check(self, may_close: Callable[[], bool]) -> None:
        """`may_close` can ask the user, and keep the window open."""
        self._close_checks.append(may_close)

    def may_close(self) -> bool:
        return all(check() for check in self._close_checks)

    def replace_centre(self, widget: QWidget) -> QWidget:
        """Show `widget` in the window. The caller places the editor, which is returned, inside it."""
        editor = self.window.takeCentralWidget()
        assert editor is not None
        self.window.setCentralWidget(widget)
        return editor

    def free_host(self) -> "Host":
        """A window that can take a file: this one if it has none, else a new one."""
        return self.application.open_window() if self.has_file() else self

    def add_records(
        self, records: Sequence[Record], text: str, *, loaded: bool | Sequence[LoadedData] = False
    ) -> None:
        """Add records to the window's file, or to a new file, and put the caret in the first.

        `loaded` says what in them was not keyed: everything, nothing, or that part of each.
        """
        if not self.has_file():
            self.workspace.show_document(Document.new())
        session = self.session
        added = {session.document.new_key(): record for record in records}
        parts: Sequence[Record | LoadedData] = records if loaded is True else loaded or ()
        for key, part in zip(added, parts, strict=False):
            session.count_as_loaded(key, part)
        session.apply_many(added, text)
        session.show_record(next(iter(added)))
        self.editor.focus_view()
