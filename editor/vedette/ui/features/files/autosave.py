"""Feeds a window's edits to its document's journal, and tells other processes which file it has."""

from collections.abc import Collection
from contextlib import suppress

from PySide6.QtCore import QObject, Qt, Signal

from vedette.document import Key, locks, workspace
from vedette.formats.atomic import cause_of
from vedette.i18n import _
from vedette.ui.host.host import Host
from vedette.ui.kit import dialogs


class Autosave(QObject):
    """Journals each edit, so that a crash loses nothing."""

    _failed = Signal(str)

    def __init__(self, host: Host) -> None:
        super().__init__(host.window)
        self._host, self._session = host, host.session
        self._claim: locks.Lock | None = None
        self._warned = False
        self._failed.connect(self._warn, Qt.ConnectionType.QueuedConnection)
        self._session.edited.connect(self._edited)
        self._session.undo_stack.cleanChanged.connect(self._note_state)
        self._session.undo_stack.indexChanged.connect(self._note_state)
        self._session.document_replaced.connect(self.follow_file)
        self._session.saved.connect(self.follow_file)

    def follow_file(self) -> None:
        """The document is another, or has just been saved."""
        if self._claim:
            self._claim.release()
        path = self._session.document.path
        self._claim = locks.claim(path) if path else None
        self._warned = False
        self._note_state()

    def _edited(self, keys: Collection[Key]) -> None:
        # The undo stack has not moved yet; if it comes back to the saved state, it says so next.
        self._note(keys, modified=True)

    def _note_state(self) -> None:
        self._note((), modified=not self._session.undo_stack.isClean())

    def _note(self, keys: Collection[Key], *, modified: bool) -> None:
        document = self._session.document
        if modified and document.journal is None:
            try:
                document.start_journal(self._report)
            except OSError as error:
                self._report(cause_of(error))
        document.note(keys, modified=modified)

    def _report(self, reason: str) -> None:
        with suppress(RuntimeError):  # the window has closed meanwhile
            self._failed.emit(reason)

    def _warn(self, reason: str) -> None:
        if self._warned:
            return
        self._warned = True
        text = _(
            "The recovery journal cannot be written in {folder}: {reason}. "
            "You can go on, but save often: a crash would lose the changes that are not saved."
        )
        dialogs.tell(self._host.window, _("Recovery"), text.format(folder=workspace.root(), reason=reason))
