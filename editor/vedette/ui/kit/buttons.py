"""The window's quiet buttons: a pill, a link, an icon, and a switch between a few choices."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QFont, QFontMetrics, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton, QWidget

from vedette.ui.kit import theme
from vedette.ui.kit.icons import paint_icon
from vedette.ui.kit.keys import with_key
from vedette.ui.kit.widgets import row, tooltip

_CENTRED = Qt.AlignmentFlag.AlignCenter


class _Painted(QToolButton):
    """It never takes the caret, unless it is given a focus policy: its action has a key."""

    def __init__(self, text: str = "", slot: Callable[[], object] | None = None) -> None:
        super().__init__()
        self.setText(text)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        if slot:
            self.clicked.connect(lambda: slot())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def _is_pointed(self) -> bool:
        return self.isEnabled() and (self.underMouse() or self.isDown())

    def _write(self, painter: QPainter, box: QRectF, font: QFont, role: theme.Role) -> None:
        painter.setFont(font)
        painter.setPen(theme.colour(role if self.isEnabled() else theme.MUTED))
        room = int(box.width()) + 2
        text = QFontMetrics(font).elidedText(self.text(), Qt.TextElideMode.ElideRight, room)
        painter.drawText(box, _CENTRED | Qt.TextFlag.TextDontClip, text)


class Pill(_Painted):
    """Shows a present choice, and opens the others: through its slot, or its menu.

    A `bare` one has no outline, and small muted text.
    """

    def __init__(
        self, text: str = "", slot: Callable[[], object] | None = None, *, bare: bool = False
    ) -> None:
        super().__init__(text, slot)
        self._bare = bare

    def sizeHint(self) -> QSize:
        metrics = QFontMetrics(self._font())
        width = metrics.horizontalAdvance(self.text()) + metrics.height() + 2 * self._padding()
        return QSize(width, metrics.height() + (4 if self._bare else 8))

    def minimumSizeHint(self) -> QSize:
        whole = self.sizeHint()
        return QSize(min(whole.width(), 3 * whole.height()), whole.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        box, font, padding = QRectF(self.rect()), self._font(), self._padding()
        fill, outline = (None, None) if self._bare else (theme.Role.Base, theme.OUTLINE)
        arrow = QFontMetrics(font).height()
        with QPainter(self) as painter:
            theme.paint_box(
                painter,
                box,
                theme.TINT if self._is_pointed() else fill,
                theme.ACCENT if self.hasFocus() else outline,
            )
            ink = theme.MUTED if self._bare else theme.Role.Text
            self._write(painter, box.adjusted(padding, 0, -padding - arrow, 0), font, ink)
            corner = QRectF(box.right() - arrow - padding / 2, 0, arrow * 0.85, box.height())
            paint_icon(painter, corner, "down", theme.MUTED)

    def _font(self) -> QFont:
        return theme.small(self.font()) if self._bare else self.font()

    def _padding(self) -> int:
        return 3 if self._bare else 9


class ChoicePill(Pill):
    """A bare pill with a menu of choices, which the arrow keys also step through."""

    chosen = Signal()

    def __init__(self, name: str, choices: Sequence[str]) -> None:
        super().__init__(choices[0], bare=True)
        self.index = 0
        self.setAccessibleName(name)
        self.setToolTip(tooltip(name))
        self._menu, group = QMenu(self), QActionGroup(self)
        self.choices = [QAction(text, group, checkable=True) for text in choices]
        self._menu.addActions(self.choices)
        group.triggered.connect(self._take)
        self.clicked.connect(self.pop_up)
        self.set_index(0)

    def set_index(self, index: int) -> None:
        self.index = index
        self.choices[index].setChecked(True)
        self.setAccessibleDescription(self.choices[index].text())

    def pop_up(self) -> None:
        self._menu.popup(self.mapToGlobal(self.rect().bottomLeft()))
        self._menu.setActiveAction(self.choices[self.index])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps: dict[int, int] = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}
        if event.key() not in steps:
            super().keyPressEvent(event)
        elif 0 <= (index := self.index + steps[event.key()]) < len(self.choices):
            self.choices[index].trigger()

    def _take(self, choice: QAction) -> None:
        self.set_index(self.choices.index(choice))
        self.chosen.emit()


class LinkButton(_Painted):
    """A command written as a link. `small` suits the edge of a pane."""

    def __init__(
        self, text: str = "", slot: Callable[[], object] | None = None, *, small: bool = False
    ) -> None:
        super().__init__(text, slot)
        self._small = small
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def sizeHint(self) -> QSize:
        metrics = QFontMetrics(self._font())
        return QSize(metrics.horizontalAdvance(self.text()) + 2, metrics.height() + 2)

    def paintEvent(self, event: QPaintEvent) -> None:
        font = self._font()
        font.setUnderline(self._is_pointed() or self.hasFocus())
        with QPainter(self) as painter:
            self._write(painter, QRectF(self.rect()), font, theme.ACCENT)

    def _font(self) -> QFont:
        return theme.small(self.font()) if self._small else QFont(self.font())


class IconButton(_Painted):
    """One of our icons alone. `name` is what a tooltip and a screen reader say."""

    def __init__(self, icon: str, name: str, slot: Callable[[], object] | None = None) -> None:
        super().__init__("", slot)
        self._icon = icon
        self.setAccessibleName(name)
        self.setToolTip(tooltip(name))

    def sizeHint(self) -> QSize:
        side = self.fontMetrics().height() + 4
        return QSize(side, side)

    def paintEvent(self, event: QPaintEvent) -> None:
        box, pointed = QRectF(self.rect()), self._is_pointed()
        with QPainter(self) as painter:
            theme.paint_box(
                painter, box, theme.TINT if pointed else None, theme.ACCENT if self.hasFocus() else None
            )
            paint_icon(
                painter, box.adjusted(3, 3, -3, -3), self._icon, theme.ACCENT if pointed else theme.MUTED
            )


class Switch(QWidget):
    """Checkable actions side by side, each under a short name. The one that is checked stands out."""

    def __init__(self, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.buttons = [_Segment(text, action) for text, action in actions.items()]
        self.setLayout(row(*self.buttons, spacing=0))
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            theme.paint_box(painter, QRectF(self.rect()), None, theme.OUTLINE)


class _Segment(_Painted):
    def __init__(self, text: str, action: QAction) -> None:
        super().__init__(text)
        self._action = action
        self.setCheckable(True)
        self.setToolTip(with_key(action.text(), action.shortcut().toString()))
        action.changed.connect(self._follow)
        self._follow()

    def nextCheckState(self) -> None:
        if not self._action.isChecked():
            self._action.trigger()

    def sizeHint(self) -> QSize:
        metrics = QFontMetrics(theme.scaled(self.font(), 1, bold=True))
        return QSize(metrics.horizontalAdvance(self.text()) + 22, metrics.height() + 8)

    def paintEvent(self, event: QPaintEvent) -> None:
        box, chosen = QRectF(self.rect()), self.isChecked() and self.isEnabled()
        with QPainter(self) as painter:
            if chosen or self._is_pointed():
                fill = theme.Role.Base if chosen else theme.LINE
                theme.paint_box(painter, box.adjusted(1, 1, -1, -1), fill, radius=theme.RADIUS - 1)
            font = theme.scaled(self.font(), 1, bold=chosen)
            self._write(painter, box, font, theme.ACCENT if chosen else theme.Role.Text)

    def _follow(self) -> None:
        self.setChecked(self._action.isChecked())
        self.setEnabled(self._action.isEnabled())
