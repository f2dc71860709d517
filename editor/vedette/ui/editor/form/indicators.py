"""An indicator: its few values side by side, a list if there are many, or else one free character."""

from collections.abc import Sequence
from enum import Enum, auto
from itertools import takewhile

from PySide6.QtCore import QEvent, QObject, QRect, QRectF, QRegularExpression, QSize, Qt, Signal
from PySide6.QtGui import (
    QFontMetrics,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QRegularExpressionValidator,
)
from PySide6.QtWidgets import QComboBox, QLineEdit, QToolTip, QWidget

from vedette.editing.layout import indicator_lock
from vedette.editing.offers import Mode, Offer, indicator_offers
from vedette.i18n import _
from vedette.record import Zone
from vedette.tables import Rules
from vedette.ui.editor.form.row_text import LOCK_WORDS
from vedette.ui.kit import theme
from vedette.ui.kit.icons import paint_icon
from vedette.ui.kit.widgets import ElidedLabel, tooltip, visible

# Where a combo box keeps an item's flags. The usual way to them is the model's `item()`, but on
# PySide6 6.8 and 6.9 what that returns outlives `clear()`, and crashes the editor.
_FLAGS_ROLE = Qt.ItemDataRole.UserRole - 1
_MOST_SIDE_BY_SIDE = 3
_PADDING = 8
_ARROWS: dict[int, Qt.Key] = {Qt.Key.Key_Left: Qt.Key.Key_Up, Qt.Key.Key_Right: Qt.Key.Key_Down}


class Wording(Enum):
    """How much of their names the values show. The first that fits is used."""

    WHOLE = auto()
    # Without the words that they all share.
    BRIEF = auto()
    CHOSEN_ONLY = auto()


class ChoiceBox(QComboBox):
    """A combo box that gives way, and that scrolling the form does not change."""

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setMinimumWidth(60)

    def wheelEvent(self, event: QEvent) -> None:
        event.ignore()

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()


class SideBySide(ChoiceBox):
    """Shows two or three values at once. To the keyboard and to a screen reader, it is a combo box."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__()
        self.setParent(parent)
        self.setMinimumWidth(0)
        # A click chooses, and leaves the caret in the text.
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.offers: Sequence[Offer] = ()
        self.wording = Wording.WHOLE

    def offer(self, offers: Sequence[Offer], current: int) -> None:
        if offers != self.offers:
            self.offers = offers
            self.clear()
            for at, offer in enumerate(offers):
                reason = f" — {offer.refusal}" if offer.refusal else ""
                self.addItem(f"{_written(offer.key)}  {offer.label}{reason}".strip())
                if offer.refusal:
                    self.setItemData(at, Qt.ItemFlag.NoItemFlags.value, _FLAGS_ROLE)
        self.setCurrentIndex(current)

    def segments(self) -> dict[int, tuple[QRect, str]]:
        """The room and the text of each value in view, by its index."""
        current, usable = self.currentIndex(), self._usable()
        shown = usable if len(usable) <= _MOST_SIDE_BY_SIDE else [current]
        names = [self.offers[at].label for at in shown]
        if self.wording != Wording.WHOLE:
            names = _distinctive(names)
        metrics, left, segments = QFontMetrics(theme.scaled(self.font(), 0.92, bold=True)), 0, {}
        for at, name in zip(shown, names, strict=True):
            key, named = _written(self.offers[at].key), at == current or self.wording != Wording.CHOSEN_ONLY
            text = f"{key} {name}".strip() if named or not key else key
            width = metrics.horizontalAdvance(text) + 2 * _PADDING
            segments[at] = (QRect(left, 0, width, metrics.height() + 5), text)
            left += width
        return segments

    def sizeHint(self) -> QSize:
        last = max((box for box, _text in self.segments().values()), key=QRect.right, default=QRect())
        return QSize(last.right() + 1 + (last.height() if self._is_list() else 0), last.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        whole, arrow = QRectF(self.rect()), self.height() if self._is_list() else 0
        with QPainter(self) as painter:
            for at, (room, text) in self.segments().items():
                chosen, box = at == self.currentIndex(), room & self.rect().adjusted(0, 0, -arrow, 0)
                if chosen and not arrow:
                    theme.paint_box(painter, QRectF(box), theme.TINT)
                ink = theme.ERROR if self.offers[at].refusal else theme.ACCENT if chosen else theme.Role.Text
                painter.setPen(theme.colour(ink))
                painter.setFont(theme.scaled(self.font(), 0.92, bold=chosen))
                cut = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, box.width())
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, cut)
            if arrow:
                paint_icon(painter, whole.adjusted(whole.width() - arrow, 4, -4, -4), "down", theme.MUTED)
            theme.paint_box(painter, whole, None, theme.ACCENT if self.hasFocus() else theme.OUTLINE)
            if self.hasFocus():
                theme.paint_box(painter, whole.adjusted(1, 1, -1, -1), None, theme.ACCENT, theme.RADIUS - 1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._is_list():
            super().mousePressEvent(event)
        elif event.button() == Qt.MouseButton.LeftButton:
            self._choose(self._index_at(event.position().x()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = [_written(offer.key) for offer in self.offers]
        if event.text() and event.text() in keys:
            self._choose(keys.index(event.text()))
        elif event.key() in _ARROWS:
            super().keyPressEvent(QKeyEvent(event.type(), _ARROWS[event.key()], event.modifiers()))
        elif event.text() == " " or not event.text().isalnum():
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            value = self.itemText(self._index_at(event.x()))
            QToolTip.showText(event.globalPos(), tooltip(f"{self.accessibleName()}\n{value}"), self)
            return True
        return super().event(event)

    def _usable(self) -> list[int]:
        return [at for at, offer in enumerate(self.offers) if not offer.refusal or at == self.currentIndex()]

    def _is_list(self) -> bool:
        return len(self._usable()) > _MOST_SIDE_BY_SIDE

    def _index_at(self, x: float) -> int:
        under = (at for at, (box, _text) in self.segments().items() if x <= box.right())
        return next(under, self.currentIndex())

    def _choose(self, index: int) -> None:
        if index != self.currentIndex() and not self.offers[index].refusal:
            self.setCurrentIndex(index)
            self.activated.emit(index)


class Indicator(QWidget):
    """The choice of one indicator's value."""

    chosen = Signal(int, str)
    entered = Signal(int)

    def __init__(self, number: int, parent: QWidget) -> None:
        super().__init__(parent)
        self.number = number
        self.offers: list[Offer] = []
        # False if it has one possible value and holds it, or if its value is not the user's to set.
        self.has_choice = False
        self._shown: object = None
        self.choices = SideBySide(self)
        self.caption = ElidedLabel(theme.MUTED, style=theme.small)
        self.free = QLineEdit(self, alignment=Qt.AlignmentFlag.AlignCenter)
        self.free.setValidator(QRegularExpressionValidator(QRegularExpression("[0-9a-z# ]?"), self.free))
        self.caption.setParent(self)
        self.choices.activated.connect(lambda at: self.chosen.emit(number, self.offers[at].key))
        self.free.textEdited.connect(self._typed)
        for control in (self.choices, self.free):
            control.installEventFilter(self)

    @property
    def control(self) -> QWidget:
        return self.choices if self.offers else self.free

    def show_indicator(self, zone: Zone, rules: Rules | None, mode: Mode) -> None:
        value = zone.indicators.ljust(2)[self.number - 1]
        lock = indicator_lock(zone, rules, self.number, mode)
        if self._shown == (shown := (value, lock, rules, mode)):
            return
        self._shown = shown
        self.offers = indicator_offers(rules, self.number, mode) if rules else []
        if self.offers and value not in [offer.key for offer in self.offers]:
            self.offers.append(
                Offer(value, "", refusal="" if mode.permissive else _("not in the table of this zone"))
            )
        keys = [offer.key for offer in self.offers]
        self.choices.offer(self.offers, keys.index(value) if keys else -1)
        others = [offer for offer in self.offers if offer.key != value and not offer.refusal]
        self.has_choice = lock is None and bool(others or not keys)
        caption = _("Ind. {number}").format(number=self.number)
        if lock:
            # A protected value is plain text: a disabled box is hard to read.
            meaning = self.offers[keys.index(value)].label if keys else ""
            caption = f"{caption}  {_written(value)} {meaning}".strip() + f" ({_(LOCK_WORDS[lock])})"
        self.caption.set_text(caption)
        self.free.setText(_written(value))
        self.free.selectAll() if self.free.hasFocus() else self.free.deselect()
        table_row = rules.indicator_row(self.number) if rules else None
        name = _("Indicator {number}").format(number=self.number)
        for control in (self.choices, self.free):
            control.setVisible(control is self.control and lock is None)
            control.setAccessibleName(f"{name}, {table_row.name}" if table_row and table_row.name else name)

    def fit(self, wording: Wording, most: int) -> None:
        """Take the room that this wording needs. Values that have names need no caption."""
        self.choices.wording, line = wording, self.fontMetrics().height()
        named = self.has_choice and any(offer.label for offer in self.offers) and wording != Wording.WHOLE
        caption = 0 if named else min(self.caption.sizeHint().width() + 5, most)
        size = self.choices.sizeHint() if self.offers else QSize(line + 10, line + 4)
        width = 0 if self.control.isHidden() else min(size.width(), most - caption)
        self.caption.setGeometry(0, 0, caption, size.height())
        self.control.setGeometry(caption, 0, width, size.height())
        self.resize(caption + width, size.height())
        self.choices.update()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn:
            self.free.selectAll() if watched is self.free else None
            self.entered.emit(self.number)
        # Undo belongs to the record, not to this box.
        return event.type() == QEvent.Type.ShortcutOverride

    def _typed(self, text: str) -> None:
        self.chosen.emit(self.number, text.replace("#", " ") or " ")
        self.free.selectAll()


def _written(value: str) -> str:
    return visible(value).replace(" ", "#")


def _distinctive(names: list[str]) -> list[str]:
    """The names without the first and last words that they all share, if that leaves something of each."""
    words = [name.split() for name in names]
    first, last = _shared(words), _shared([each[::-1] for each in words])
    brief = [" ".join(each[first : len(each) - last]) for each in words]
    return brief if all(brief) else names


def _shared(names: list[list[str]]) -> int:
    return len(list(takewhile(lambda words: len(set(words)) == 1, zip(*names, strict=False))))
