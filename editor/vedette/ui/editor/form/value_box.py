"""The box in which a value is typed. It grows with its text, and changes only what the user changes."""

import math
from bisect import bisect_left

from PySide6.QtCore import QEvent, QMimeData, Qt, Signal
from PySide6.QtGui import (
    QFocusEvent,
    QInputMethodEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QResizeEvent,
    QTextCursor,
    QTextOption,
)
from PySide6.QtWidgets import QApplication, QFrame, QPlainTextEdit, QTextEdit, QWidget

from vedette.editing.offers import CODES
from vedette.editing.pasting import is_zone_text
from vedette.ui.kit import theme
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.rich_text import selection
from vedette.ui.kit.widgets import isolated, utf16_length, visible

_MOST_LINES = 10
_BOX_CHORDS = {Qt.Key.Key_A, Qt.Key.Key_C, Qt.Key.Key_V, Qt.Key.Key_X, Qt.Key.Key_Left, Qt.Key.Key_Right}
# The caret returns after these, so the selection is kept for a menu's command.
_COMING_BACK = (
    Qt.FocusReason.ActiveWindowFocusReason,
    Qt.FocusReason.PopupFocusReason,
    Qt.FocusReason.MenuBarFocusReason,
)
Move = QTextCursor.MoveOperation
# Pairs of a code, which may be empty, and a text.
Face = tuple[tuple[str, str], ...]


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
    """The text box for one subfield's value.

    It can show a face instead: a heading, or the name of a code. A face is not edited: typing replaces it.
    """

    typed = Signal(str)
    # `$` and a code: the code, then the value before the caret and after it.
    subfield_asked = Signal(str, str, str)
    dollar_typed = Signal()
    # Where the pasted text begins and ends in the value.
    pasted = Signal(int, int)
    # The clipboard holds whole zones, which are no value.
    zones_pasted = Signal()
    entered = Signal()
    left = Signal()
    clicked = Signal()
    grown = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.value = ""
        self.face: Face = ()
        self.takes_codes = True
        self._setting = False
        self._after_dollar = False
        # A `$` would replace the face or the selection, so it is written only if it proves to be text.
        self._dollar_waits = False
        self._after_code = False
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)
        self.setWordWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(1)
        self.document().documentLayout().documentSizeChanged.connect(self._fit)
        self.textChanged.connect(self._read)
        self._fit()

    def set_value(self, value: str) -> None:
        """Show a value. The caret goes to the end of what differs, as after an undo."""
        if value == self.value and not self.face:
            return
        _start, end = changed_range(self.value, value)
        self._fill(value, (), visible(value))
        if self.hasFocus():
            cursor = self.textCursor()
            cursor.setPosition(utf16_length(value[: len(value) - end]))
            self.setTextCursor(cursor)

    def set_face(self, face: Face) -> None:
        if face != self.face:
            self._fill("", face, "".join(_face_parts(face)).rstrip())

    def set_locked(self, locked: bool) -> None:
        if locked == self.isReadOnly():
            return
        self.setReadOnly(locked)
        if locked:
            flags = Qt.TextInteractionFlag
            self.setTextInteractionFlags(flags.TextSelectableByMouse | flags.TextSelectableByKeyboard)

    def start_subfield(self) -> None:
        """People type `$a Title`: that space is not part of the value."""
        self._after_code = True

    def at_edge(self, downwards: bool) -> bool:
        return bool(self.face) or not self.textCursor().movePosition(Move.Down if downwards else Move.Up)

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
        elif event.type() == QEvent.Type.PaletteChange:
            self._colour_codes()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        text = event.text()
        if event.key() in (Qt.Key.Key_Shift, Qt.Key.Key_AltGr, Qt.Key.Key_Control, Qt.Key.Key_Alt):
            # French keyboards need Shift for digits: pressing it after `$` must not end the wait for a code.
            return super().keyPressEvent(event)
        after_dollar, self._after_dollar = self._after_dollar, False
        after_code, self._after_code = self._after_code, False
        waiting, self._dollar_waits = self._dollar_waits and after_dollar, False
        writes = _writes(event)
        if after_dollar and len(text) == 1 and text in CODES:
            self._ask_for_subfield(text, written=not waiting)
        elif event.key() in ENTER:
            event.ignore()
        elif waiting and writes and not self.isReadOnly():
            self._drop_face()
            self.insertPlainText(text if text == "$" else f"${text}")
        elif (after_dollar and text == "$") or (text == " " and (after_code or self.face)):
            pass
        elif text == "$" and self.takes_codes:
            self._dollar_waits = bool(self.face) or self.textCursor().hasSelection() or self.isReadOnly()
            if not self._dollar_waits:
                super().keyPressEvent(event)
            self._after_dollar = True
            self.dollar_typed.emit()
        elif not self.face or writes or event.matches(QKeySequence.StandardKey.Paste):
            self._drop_face() if writes else None
            super().keyPressEvent(event)
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy_text()
        return None

    def copy_text(self) -> None:
        """Copy the selection, or the face without its codes."""
        if self.face:
            QApplication.clipboard().setText(" ".join(text for _code, text in self.face))
        else:
            self.copy()

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        if event.commitString() or event.preeditString():
            self._drop_face()
        super().inputMethodEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit()

    def insertFromMimeData(self, source: QMimeData) -> None:
        if is_zone_text(source.text()) and source.text() == QApplication.clipboard().text():
            self.zones_pasted.emit()
        elif text := on_one_line(source.text()):
            self._drop_face()
            self.insertPlainText(text)
            end = self._caret()
            self.pasted.emit(max(end - len(text), 0), end)

    def canInsertFromMimeData(self, source: QMimeData) -> bool:
        return source.hasText() and not any(url.isLocalFile() for url in source.urls())

    def createMimeDataFromSelection(self) -> QMimeData:
        # Qt's own copy turns no-break spaces into spaces.
        data = QMimeData()
        data.setText(self.textCursor().selectedText())
        return data

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            # Qt wraps the text anew only when asked for its size, and does not always signal the change.
            self.blockBoundingRect(self.document().firstBlock())
            self._fit()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.entered.emit()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in _COMING_BACK:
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

    def _caret(self) -> int:
        """As an index of the value, where Qt counts some characters twice."""
        cursor = self.textCursor()
        cursor.clearSelection()
        cursor.movePosition(Move.Start, QTextCursor.MoveMode.KeepAnchor)
        return len(cursor.selectedText())

    def _ask_for_subfield(self, code: str, *, written: bool) -> None:
        caret = self._caret()
        if written and self.value[caret - 1 : caret] == "$":
            self.subfield_asked.emit(code, self.value[: caret - 1], self.value[caret:])
        else:
            self.subfield_asked.emit(code, self.value, "")

    def _fill(self, value: str, face: Face, text: str) -> None:
        had_face, self.value, self.face = bool(self.face), value, face
        self._setting, self._after_dollar = True, False
        self.setPlainText(text)
        self._setting = False
        if face or had_face:
            self._colour_codes()

    def _drop_face(self) -> None:
        if self.face and not self.isReadOnly():
            self._fill("", (), "")

    def _colour_codes(self) -> None:
        marks, start = [], 0
        for (code, _text), part in zip(self.face, _face_parts(self.face), strict=True):
            mark = QTextEdit.ExtraSelection()
            mark.cursor = selection(self.document(), start, len(code))
            mark.format.setForeground(theme.colour(theme.ACCENT))
            marks.append(mark)
            start += utf16_length(part)
        self.setExtraSelections(marks)
        self.setCursorWidth(0 if self.face else 1)

    def _read(self) -> None:
        if self._setting:
            return
        if self.face:
            # A screen reader or a drop has edited the text without a key.
            self.face = ()
            self._colour_codes()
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
        height = math.ceil(min(lines, _MOST_LINES) * line) + 3
        if height != self.maximumHeight():
            self.setFixedHeight(height)
            self.grown.emit()


def _face_parts(face: Face) -> list[str]:
    return [f"{code}\u202f" * bool(code) + f"{isolated(visible(text))}   " for code, text in face]


def _writes(event: QKeyEvent) -> bool:
    """Whether the key types a character."""
    chord = event.modifiers() & Qt.KeyboardModifier.ControlModifier
    return bool(event.text()) and visible(event.text()) == event.text() and (not chord or _is_text(event))


def _is_text(event: QKeyEvent) -> bool:
    """Windows reports AltGr as Ctrl+Alt, with the character that it types."""
    both = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
    return event.modifiers() & both == both and event.text().isprintable() and bool(event.text())
