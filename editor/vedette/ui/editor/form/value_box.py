"""The box in which a value is typed. It grows with its text, and changes only what the user changes."""

import math
from bisect import bisect_left

from PySide6.QtCore import QEvent, QMimeData, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QTextCursor, QTextOption
from PySide6.QtWidgets import QFrame, QPlainTextEdit

from vedette.editing.offers import CODES
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.widgets import utf16_length, visible

_MOST_LINES = 10
_BOX_CHORDS = {Qt.Key.Key_A, Qt.Key.Key_C, Qt.Key.Key_V, Qt.Key.Key_X, Qt.Key.Key_Left, Qt.Key.Key_Right}
Move = QTextCursor.MoveOperation


def changed_range(old: str, new: str) -> tuple[int, int]:
    """How many characters two texts share at their start, and then at their end."""
    start = _shared(old, new)
    return start, _shared(old[start:][::-1], new[start:][::-1])


def _shared(one: str, other: str) -> int:
    sizes = range(1, min(len(one), len(other)) + 1)
    return bisect_left(sizes, True, key=lambda size: one[:size] != other[:size])


def on_one_line(text: str) -> str:
    """Pasted text, with a space for each line break or control character."""
    text = text.strip("\r\n").replace("\r\n", " ")
    return "".join(
        letter if letter == sign else " " for letter, sign in zip(text, visible(text), strict=True)
    )


class ValueBox(QPlainTextEdit):
    """The text box for one subfield's value."""

    typed = Signal(str)
    # `$` and a code: the code, then the value before the caret and after it.
    subfield_asked = Signal(str, str, str)
    dollar_typed = Signal()
    entered = Signal()
    left = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.value = ""
        self.takes_codes = True
        self._setting = False
        self._after_dollar = False
        self._after_code = False
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)
        self.setWordWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(2)
        self.document().documentLayout().documentSizeChanged.connect(self._fit)
        self.textChanged.connect(self._read)
        self._fit()

    def set_value(self, value: str) -> None:
        """Show a value. The caret goes to the end of what differs, as after an undo."""
        if value == self.value:
            return
        _start, end = changed_range(self.value, value)
        self.value, self._setting, self._after_dollar = value, True, False
        self.setPlainText(visible(value))
        self._setting = False
        if self.hasFocus():
            cursor = self.textCursor()
            cursor.setPosition(utf16_length(value[: len(value) - end]))
            self.setTextCursor(cursor)

    def set_locked(self, locked: bool) -> None:
        if locked == self.isReadOnly():
            return
        self.setReadOnly(locked)
        if locked:
            flags = Qt.TextInteractionFlag
            self.setTextInteractionFlags(flags.TextSelectableByMouse | flags.TextSelectableByKeyboard)
        self.setFrameShape(QFrame.Shape.NoFrame if locked else QFrame.Shape.StyledPanel)
        self.viewport().setAutoFillBackground(not locked)
        # Without its frame, the text must stay in line with its label.
        inset = 2 if locked else 0
        self.setViewportMargins(inset, inset, 0, 0)
        self._fit()

    def start_subfield(self) -> None:
        """People type `$a Title`: that space is not part of the value."""
        self._after_code = True
        self.moveCursor(Move.Start)

    def at_edge(self, downwards: bool) -> bool:
        return not self.textCursor().movePosition(Move.Down if downwards else Move.Up)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            # Leave Ctrl and Alt shortcuts, such as undo, to the window. AltGr only types a character.
            chord = event.modifiers() & (
                Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
            )
            if chord and not _is_text(event) and not self._owns(event):
                event.ignore()
                return False
        elif event.type() == QEvent.Type.FontChange:
            self._fit()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        text = event.text()
        if event.key() in (Qt.Key.Key_Shift, Qt.Key.Key_AltGr, Qt.Key.Key_Control, Qt.Key.Key_Alt):
            # French keyboards need Shift for digits: pressing it after `$` must not end the wait for a code.
            return super().keyPressEvent(event)
        after_dollar, self._after_dollar = self._after_dollar, False
        after_code, self._after_code = self._after_code, False
        if after_dollar and len(text) == 1 and text in CODES:
            self._ask_for_subfield(text)
        elif (after_dollar and text == "$") or (after_code and text == " "):
            pass
        elif event.key() in ENTER:
            event.ignore()
        else:
            super().keyPressEvent(event)
            if text == "$" and self.takes_codes:
                self._after_dollar = True
                self.dollar_typed.emit()
        return None

    def insertFromMimeData(self, source: QMimeData) -> None:
        self.insertPlainText(on_one_line(source.text()))

    def canInsertFromMimeData(self, source: QMimeData) -> bool:
        return source.hasText() and not any(url.isLocalFile() for url in source.urls())

    def createMimeDataFromSelection(self) -> QMimeData:
        # Qt's own copy turns no-break spaces into spaces.
        data = QMimeData()
        data.setText(self.textCursor().selectedText())
        return data

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.entered.emit()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason):
            self._after_dollar = self._after_code = False
            cursor = self.textCursor()
            cursor.clearSelection()
            self.setTextCursor(cursor)
            self.left.emit()

    def _owns(self, event: QKeyEvent) -> bool:
        return event.key() in _BOX_CHORDS and (
            event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right)
            or not event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        )

    def _ask_for_subfield(self, code: str) -> None:
        cursor = self.textCursor()
        cursor.movePosition(Move.Start, QTextCursor.MoveMode.KeepAnchor)
        caret = len(cursor.selectedText())
        if self.isReadOnly() or self.value[caret - 1 : caret] != "$":
            self.subfield_asked.emit(code, self.value, "")
        else:
            self.subfield_asked.emit(code, self.value[: caret - 1], self.value[caret:])

    def _read(self) -> None:
        if self._setting:
            return
        # The box shows signs for control characters: splice the change into the real value.
        shown, now = visible(self.value), self.document().toRawText()
        if now != shown:
            start, end = changed_range(shown, now)
            inserted = on_one_line(now[start : len(now) - end])
            self.value = self.value[:start] + inserted + self.value[len(shown) - end :]
            self.typed.emit(self.value)

    def _fit(self) -> None:
        lines = max(1, round(self.document().size().height()))
        policy = Qt.ScrollBarPolicy
        self.setVerticalScrollBarPolicy(
            policy.ScrollBarAsNeeded if lines > _MOST_LINES else policy.ScrollBarAlwaysOff
        )
        # Lines in other scripts can be taller than the font's own.
        laid_out = self.document().firstBlock().layout().boundingRect().height()
        line = max(self.fontMetrics().lineSpacing(), laid_out / lines)
        self.setFixedHeight(math.ceil(min(lines, _MOST_LINES) * line) + 8)


def _is_text(event: QKeyEvent) -> bool:
    """Windows reports AltGr as Ctrl+Alt, with the character that it types."""
    both = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
    return event.modifiers() & both == both and event.text().isprintable() and bool(event.text())
