"""Waiting for long work without a dialog, which would take the caret and the keys typed meanwhile."""

import time
from collections import deque
from collections.abc import Callable

from PySide6.QtCore import QEvent, QEventLoop, QObject, Qt, QTimer
from PySide6.QtGui import QInputMethodEvent, QKeyEvent
from PySide6.QtWidgets import QApplication, QFrame, QProgressBar, QPushButton, QWidget

from vedette.i18n import _
from vedette.ui.kit import theme
from vedette.ui.kit.keys import with_key
from vedette.ui.kit.widgets import label, named, row

Kind = QEvent.Type
_BANNER_DELAY = 0.2  # seconds, so that a short wait does not flicker
_TYPING_PAUSE = 0.6  # seconds without a key, after which the user is taken to have stopped typing
# These would change the file that the work is using.
_BLOCKED = {Kind.MouseButtonPress, Kind.MouseButtonDblClick, Kind.ContextMenu, Kind.Drop, Kind.Close}


class Banner(QFrame):
    """Says what the window is waiting for. Its button never takes the caret."""

    def __init__(self, window: QWidget, title: str, cancel: Callable[[], object]) -> None:
        super().__init__(window)
        self.setFrameShape(QFrame.Shape.Box)
        self.setAutoFillBackground(True)
        self.setBackgroundRole(theme.TINT)
        self.bar = named(QProgressBar(), title)
        self.bar.setMinimumWidth(24 * self.fontMetrics().averageCharWidth())
        self.button = QPushButton(with_key(_("Cancel"), "Esc"), autoDefault=False)
        self.button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.button.clicked.connect(lambda: cancel())
        self.setLayout(row(label(title, bold=True), self.bar, self.button, margin=12, spacing=12))
        self.adjustSize()
        self.move((window.width() - self.width()) // 2, max(0, window.height() - 2 * self.height()))
        self.hide()


class Wait(QObject):
    """Keeps the windows painted while work runs. Keys typed meanwhile are held, and played once it ends."""

    def __init__(self, window: QWidget, title: str, cancel: Callable[[], object]) -> None:
        super().__init__(window)
        self._cancel, self._banner = cancel, Banner(window, title, cancel)
        self._dialog = QApplication.activeModalWidget()
        self._held: deque[QKeyEvent] = deque()
        self._last_key = 0.0
        self._waiting, self._playing = True, False
        self._player = QTimer(self, singleShot=True)
        self._player.timeout.connect(self._play)

    def run(
        self, finished: Callable[[], bool], failed: Callable[[], bool], share: Callable[[], float]
    ) -> None:
        loop, timer, began = QEventLoop(), QTimer(self, interval=20), time.monotonic()

        def poll() -> None:
            self._banner.bar.setValue(round(100 * share()))
            self._banner.setVisible(time.monotonic() - began > _BANNER_DELAY)
            # A failure opens a question, which the next space would answer unread.
            if finished() and not (failed() and time.monotonic() - self._last_key < _TYPING_PAUSE):
                loop.quit()

        timer.timeout.connect(poll)
        timer.start()
        _application().installEventFilter(self)
        loop.exec()
        timer.stop()
        self._banner.hide()
        self._banner.deleteLater()
        self._waiting = False
        self._player.start() if self._held else self._end()

    def eventFilter(self, target: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind in _BLOCKED:
            blocked = self._waiting and isinstance(target, QWidget) and not self._under_new_dialog()
            if blocked and target is not self._banner.button:
                event.ignore()
                return True
        elif kind in (Kind.KeyPress, Kind.ShortcutOverride, Kind.InputMethod) and self._holds(event):
            event.accept()  # an accepted ShortcutOverride comes back as a plain key
            if isinstance(event, QInputMethodEvent):
                if text := event.commitString():
                    self._hold(0, Qt.KeyboardModifier.NoModifier, text)
            elif kind == Kind.KeyPress and isinstance(event, QKeyEvent):
                self._hold(event.key(), event.modifiers(), event.text())
            return True
        return False

    def _under_new_dialog(self) -> bool:
        return QApplication.activeModalWidget() is not self._dialog

    def _holds(self, event: QEvent) -> bool:
        # While held keys are played, new ones queue behind them.
        return not self._under_new_dialog() and (self._waiting or (event.spontaneous() and bool(self._held)))

    def _hold(self, key: int, modifiers: Qt.KeyboardModifier, text: str) -> None:
        if key == Qt.Key.Key_Escape and self._waiting:
            self._cancel()
        else:
            self._held.append(QKeyEvent(Kind.KeyPress, key, modifiers, text))
            self._last_key = time.monotonic()

    def _play(self) -> None:
        if not self._playing and QApplication.activeModalWidget() and self._under_new_dialog():
            # The work has led to a question. Text waits for its box; commands no longer mean what they did.
            self._held = deque(key for key in self._held if key.text() and key.text().isprintable())
            self._player.start(100)
        elif self._held and (target := QApplication.focusWidget() or self._focus_left_in_window()):
            self._playing = True
            self._player.start(0)
            QApplication.sendEvent(target, self._held.popleft())
        else:
            self._end()

    def _focus_left_in_window(self) -> QWidget | None:
        window = self.parent()
        return window.focusWidget() if isinstance(window, QWidget) else None

    def _end(self) -> None:
        _application().removeEventFilter(self)
        self.deleteLater()


def _application() -> QObject:
    application = QApplication.instance()
    assert application is not None
    return application
