"""Learning the headings of the open file, without slowing the window."""

from PySide6.QtCore import QObject, QTimer, Signal

from vedette.errors import VedetteError
from vedette.formats.model import MEGABYTE
from vedette.i18n import _
from vedette.ui.host.host import Host
from vedette.ui.kit import dialogs
from vedette.ui.kit.tasks import OncePainted, Progress, Task, run_and_wait

# A small file is learnt whole as it opens. Of a large one, only these first records are.
FIRST = 200
# The rest is learnt a slice at a time, once the file is read to its end and while the user does nothing.
SLICE = 500
PAUSE = 200  # milliseconds between two slices
_AFTER_A_KEY = 1500  # milliseconds


class BackgroundLearning(QObject):
    """The store remembers how far each file was learnt, so a large one goes on where it stopped."""

    learnt = Signal()

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._host, self._session = host, host.session
        self._task: Task[tuple[int, int]] | None = None
        # How many of the file's records are learnt; None before the first slice.
        self._done: int | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._learn_slice)
        self._first_slice = OncePainted(host.window, lambda: self._timer.start(0))
        host.session.document_replaced.connect(self._begin)
        host.session.changed.connect(self._give_way)

    def forget(self) -> None:
        host, title = self._host, _("Forget the seen headings…").rstrip("…")
        text = _(
            "The headings seen in your files will no longer be offered. Your authorities and your records "
            "stay as they are. A file’s headings are learnt again when you next open it."
        )
        if dialogs.ask(host.window, title, text, _("Forget them")) == 0:
            self._stop()
            run_and_wait(host.window, title, lambda _progress: self._session.authorities.seen.forget())
            host.application.recheck()

    def _begin(self) -> None:
        self._stop()
        self._done = None
        if self._session.document.opened_from:
            self._first_slice.request()

    def _stop(self) -> None:
        self._timer.stop()
        if self._task:
            self._task.abandon()
            self._task = None

    def _give_way(self) -> None:
        if self._done is not None and self._timer.isActive():
            self._timer.start(_AFTER_A_KEY)

    def _learn_slice(self) -> None:
        session, expected = self._session, self._done
        document, sources, spec, opened = (
            session.document,
            session.authorities,
            session.spec,
            session.document.opened_from,
        )
        if opened is None or document.unreadable:
            return
        if expected is not None and (Task.any_running() or not document.complete):
            self._timer.start(_AFTER_A_KEY)
            return
        # By its size too: a large file may happen to be read to its end before the first slice.
        whole = expected is None and document.complete and opened[1].size <= MEGABYTE
        most = len(document) if whole else FIRST if expected is None else SLICE

        def work(progress: Progress) -> tuple[int, int]:
            from vedette.editing.seen import seen_file, sightings

            file = seen_file(*opened)
            start = sources.learnt(file)
            # If the store has gone back, the user has had everything forgotten in another window.
            stop = min(start + most, document.rows_read) if start >= (expected or 0) else start
            keys = range(start, max(start, stop))
            found = sightings(document.originals(keys), spec)
            progress(0)
            # A small file with no heading is no reason to create a store.
            if keys and (found or not whole):
                sources.seen.learn(file, keys, found)
            return start, keys.stop

        self._task = Task(work, lambda task: self._go_on(task, whole))

    def _go_on(self, task: Task[tuple[int, int]], whole: bool) -> None:
        self._task, first = None, self._done is None
        try:
            start, self._done = task.result()
        except VedetteError as error:
            self._session.say(_("This file’s headings could not be remembered: {cause}").format(cause=error))
            return
        ended = whole or (start == self._done and self._session.document.complete)
        if first or ended:
            self.learnt.emit()
        if first and start < self._done:
            self._session.redraw()
        if not ended:
            self._timer.start(_AFTER_A_KEY if first else PAUSE)
