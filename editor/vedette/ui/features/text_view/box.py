"""A box of lines whose codes stay in order on screen, whatever the direction of the values."""

import re

from PySide6.QtCore import QEvent, QMimeData, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QTextBlock, QTextCursor, QTextOption
from PySide6.QtWidgets import QPlainTextEdit

from vedette.editing.text_lines import changed_lines, spelt_out
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.widgets import utf16_length

# Put before each code that follows right-to-left text. It never leaves this box: a mark that
# belongs to the data is spelt out as an escape.
MARK = "\u200e"
_RIGHT_TO_LEFT = re.compile(
    "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]"
)
_BREAK = re.compile("\r\n|[\r\n\u2028\u2029]")
Key, Standard, Modifier = Qt.Key, QKeySequence.StandardKey, Qt.KeyboardModifier
_OWN_CHORDS = (Standard.Copy, Standard.Cut, Standard.Paste, Standard.SelectAll)


def _marked(text: str) -> str:
    found = _RIGHT_TO_LEFT.search(text)
    return text[: found.end()] + text[found.end() :].replace("$", MARK + "$") if found else text


class LineBox(QPlainTextEdit):
    """The text view's editing box. Its rows and columns ignore the direction marks that it inserts."""

    typed = Signal()
    moved = Signal()
    # A paste, a cut or a new line: what follows is another undo step.
    paused = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.texts = [""]
        # The same lines as the document holds them, with their marks.
        self._held = [""]
        self.is_filling = False
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)
        self.setWordWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option = self.document().defaultTextOption()
        option.setTextDirection(Qt.LayoutDirection.LeftToRight)
        self.document().setDefaultTextOption(option)
        self.textChanged.connect(self._read)
        self.cursorPositionChanged.connect(self._report_move)

    def set_texts(self, texts: list[str]) -> None:
        self.texts, self._held, self.is_filling = texts, list(map(_marked, texts)), True
        self.setPlainText("\n".join(self._held))
        self.is_filling = False

    def set_text(self, row: int, text: str) -> None:
        """Rewrite one row. A caret in another row stays where it is."""
        self.texts[row], self._held[row] = text, _marked(text)
        self._rewrite(self.document().findBlockByNumber(row), self._held[row])

    def place(self) -> tuple[int, int]:
        cursor = self.textCursor()
        units = cursor.block().text().encode("utf-16-le", "surrogatepass")[: 2 * cursor.positionInBlock()]
        return cursor.blockNumber(), len(units.decode("utf-16-le", "surrogatepass").replace(MARK, ""))

    def rows_in_view(self) -> range:
        """Wrapped lines count as one, so the last of these rows may be below the view."""
        first = self.firstVisibleBlock().blockNumber()
        count = self.viewport().height() // self.fontMetrics().height() + 2
        return range(first, min(first + count, len(self.texts)))

    def cursor_at(self, row: int, column: int) -> QTextCursor:
        block = self.document().findBlockByNumber(row)
        cursor = QTextCursor(block)
        cursor.setPosition(block.position() + utf16_length(_marked(self.texts[row][:column])))
        return cursor

    def go_to(self, row: int, column: int) -> None:
        self.is_filling = True
        self.setTextCursor(self.cursor_at(row, column))
        self.is_filling = False

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            # Leave Ctrl shortcuts, such as undo, to the window. Ctrl+Alt is AltGr, which types a character.
            chord = event.modifiers() & (Modifier.ControlModifier | Modifier.AltModifier)
            own = any(map(event.matches, _OWN_CHORDS)) or event.key() in (Key.Key_Left, Key.Key_Right)
            if chord in (Modifier.ControlModifier, Modifier.AltModifier) and not own:
                event.ignore()
                return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, text = event.key(), event.text()
        if self.isReadOnly():
            super().keyPressEvent(event)
        elif key in ENTER:
            self.paused.emit()
            self.insertPlainText("\n")
            self.ensureCursorVisible()
        elif text > "\x7f" and spelt_out(text) != text:
            self.insertPlainText(spelt_out(text))
        else:
            if event.matches(Standard.Cut):
                self.paused.emit()
            self._step_over_mark(key, event.modifiers())
            super().keyPressEvent(event)

    def insertFromMimeData(self, source: QMimeData) -> None:
        self.paused.emit()
        self.insertPlainText("\n".join(map(spelt_out, _BREAK.split(source.text()))))
        self.ensureCursorVisible()
        self.paused.emit()

    def canInsertFromMimeData(self, source: QMimeData) -> bool:
        return source.hasText() and not any(url.isLocalFile() for url in source.urls())

    def createMimeDataFromSelection(self) -> QMimeData:
        # Qt's own copy turns no-break spaces into spaces.
        data = QMimeData()
        data.setText(self.textCursor().selectedText().replace(MARK, "").replace("\u2029", "\n"))
        return data

    def _step_over_mark(self, key: int, modifiers: Qt.KeyboardModifier) -> None:
        steps: dict[int, int] = {Key.Key_Left: -1, Key.Key_Backspace: -1, Key.Key_Right: 1, Key.Key_Delete: 1}
        cursor, step = self.textCursor(), steps.get(key, 0)
        selecting = key in (Key.Key_Left, Key.Key_Right) and bool(modifiers & Modifier.ShiftModifier)
        beside = self.document().characterAt(cursor.position() + min(step, 0))
        if step and beside == MARK and (selecting or not cursor.hasSelection()):
            modes = QTextCursor.MoveMode
            cursor.setPosition(cursor.position() + step, modes.KeepAnchor if selecting else modes.MoveAnchor)
            self.setTextCursor(cursor)

    def _raw(self) -> list[str]:
        return self.document().toRawText().split("\u2029")

    def _report_move(self) -> None:
        # Qt signals a cursor move before the text change that caused it.
        if not self.is_filling and self._raw() == self._held:
            self.moved.emit()

    def _read(self) -> None:
        if self.is_filling:
            return
        raw = self._raw()
        start, old_end, end = changed_lines(self._held, raw)
        typed = [text.replace(MARK, "") for text in raw[start:end]]
        changed = typed != self.texts[start:old_end]
        self.texts, self._held = [*self.texts[:start], *typed, *self.texts[old_end:]], raw
        if stale := [row for row, text in enumerate(typed, start) if _marked(text) != raw[row]]:
            place = self.place()
            for row in stale:
                self._held[row] = _marked(self.texts[row])
                self._rewrite(self.document().findBlockByNumber(row), self._held[row])
            self.go_to(*place)
        if changed:
            self.typed.emit()

    def _rewrite(self, block: QTextBlock, text: str) -> None:
        self.is_filling = True
        cursor = QTextCursor(block)
        cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
        cursor.insertText(text)
        self.is_filling = False
