"""The side column: titled panes one under another, each as tall as it needs."""

from PySide6.QtCore import QEvent, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QListWidget,
    QListWidgetItem,
    QSizePolicy,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from vedette.ui.kit import theme
from vedette.ui.kit.choices import Index
from vedette.ui.kit.widgets import ElidedLabel, column, row, tooltip

# A pane's text stands `MARGIN` from the edge. A selected line's background reaches `INSET` beyond its text.
MARGIN, INSET = 13, 6
_ABOVE, _BELOW, _SPACING = 7, 8, 3
_NARROWEST = 290
WRAPPED = int(Qt.TextFlag.TextWordWrap)


class Section(QWidget):
    """A pane under its title. `corner` stands at the title's right, and `foot` under the pane."""

    def __init__(self, pane: QWidget, *, corner: QWidget | None = None, foot: QWidget | None = None) -> None:
        super().__init__()
        self._pane, self._foot = pane, foot
        self.title = ElidedLabel(theme.MUTED, style=theme.caption)
        self._head = row(self.title, *filter(None, [corner]))
        self._head.setStretch(0, 1)
        self._head.setContentsMargins(INSET, 0, INSET, 0)
        pane.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        layout = column(self._head, pane, spacing=_SPACING)
        layout.setStretch(1, 1)
        layout.setContentsMargins(MARGIN - INSET, _ABOVE, MARGIN - INSET, _BELOW)
        if foot:
            foot.setContentsMargins(INSET, 0, INSET, 0)
            layout.addWidget(foot)
        self.setLayout(layout)

    def heightForWidth(self, width: int) -> int:
        width -= 2 * (MARGIN - INSET)
        heights = [self._head.sizeHint().height()]
        for part in (self._pane, self._foot):
            if part and not part.isHidden():
                wanted = part.heightForWidth(width)
                heights.append(wanted if wanted >= 0 else part.sizeHint().height())
        return _ABOVE + sum(heights) + _SPACING * (len(heights) - 1) + _BELOW


class SideColumn(QWidget):
    """When the panes cannot all have their height, the tallest give way, and scroll.

    A pane that is no `Section` takes all the room that is left.
    """

    def __init__(self) -> None:
        super().__init__()
        self.panes: list[QWidget] = []
        self.setAutoFillBackground(True)
        self.setBackgroundRole(theme.SIDE)

    def add(self, pane: QWidget) -> None:
        put_away = pane.isHidden() and pane.testAttribute(Qt.WidgetAttribute.WA_WState_ExplicitShowHide)
        pane.setParent(self)
        self.panes.append(pane)
        pane.setVisible(not put_away)

    def minimumSizeHint(self) -> QSize:
        return QSize(_NARROWEST, 0)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self._arrange()
        return super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for pane in self._shown()[1:]:
                painter.fillRect(0, pane.y() - 1, self.width(), 1, theme.colour(theme.LINE))

    def _shown(self) -> list[QWidget]:
        return [pane for pane in self.panes if not pane.isHidden()]

    def _arrange(self) -> None:
        shown, width, top = self._shown(), self.width(), 0
        wanted = [
            pane.heightForWidth(width) if isinstance(pane, Section) else self.height() for pane in shown
        ]
        for pane, height in zip(shown, shares(wanted, self.height() - len(shown) + 1), strict=True):
            if (place := QRect(0, top, width, height)) != pane.geometry():
                pane.setGeometry(place)
                self.update()
            top += height + 1


def refit(pane: QWidget) -> None:
    """Give a pane its new height now. Left to Qt, it would first be painted with its old one."""
    section = pane.parentWidget()
    if section and (side := section.parentWidget()):
        QApplication.sendEvent(side, QEvent(QEvent.Type.LayoutRequest))


def shares(wanted: list[int], room: int) -> list[int]:
    """Each gets what it wants, or else an equal share of what the smaller ones leave."""
    given = list(wanted)
    for served, at in enumerate(sorted(range(len(wanted)), key=wanted.__getitem__)):
        given[at] = min(wanted[at], room // (len(wanted) - served))
        room -= given[at]
    return given


class PaintedList(QListWidget):
    """A list in a side pane, whose lines wrap. Its items hold what a screen reader says."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.viewport().setBackgroundRole(theme.SIDE)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setWordWrap(True)
        self.setItemDelegate(_Delegate(self))
        self._heights: dict[int, tuple[int, int]] = {}

    def line_height(self, line: int, width: int) -> int:
        raise NotImplementedError

    def paint_line(self, painter: QPainter, line: int, box: QRect) -> None:
        raise NotImplementedError

    def show_lines(self, spoken: list[str]) -> None:
        """Fill the list. Clear it before its lines change, since Qt measures them as they go."""
        self._heights.clear()
        for text in spoken:
            QListWidgetItem(text, self).setToolTip(tooltip(text))
        self._fit_scroll_bar()
        self.updateGeometry()

    def height_of(self, line: int, width: int) -> int:
        known = self._heights.get(line)
        if known is None or known[0] != width:
            known = self._heights[line] = (width, self.line_height(line, width - 2 * INSET))
        return known[1]

    def heightForWidth(self, width: int) -> int:
        return sum(self.height_of(line, width) for line in range(self.count()))

    def line_box(self, line: int) -> QRect:
        return self.visualRect(self.model().index(line, 0)).adjusted(INSET, 0, -INSET, 0)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit_scroll_bar()
        return super().event(event)

    def _fit_scroll_bar(self) -> None:
        """Left to Qt, the bar would stay once there: beside it the lines wrap more, and so need it."""
        fits, policies = self.heightForWidth(self.width()) <= self.height(), Qt.ScrollBarPolicy
        self.setVerticalScrollBarPolicy(policies.ScrollBarAlwaysOff if fits else policies.ScrollBarAsNeeded)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._heights.clear()
            self._fit_scroll_bar()
            self.updateGeometry()
        super().changeEvent(event)


class _Delegate(QStyledItemDelegate):
    def __init__(self, owner: PaintedList) -> None:
        super().__init__(owner)
        self._owner = owner

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        width = self._owner.viewport().width()
        return QSize(width, self._owner.height_of(index.row(), width))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        lit = option.state & QStyle.StateFlag.State_Selected
        focused = option.state & QStyle.StateFlag.State_HasFocus
        if lit or focused:
            theme.paint_box(
                painter,
                QRectF(option.rect),
                theme.TINT if lit else None,
                theme.ACCENT if focused else None,
                3,
            )
        painter.save()
        self._owner.paint_line(painter, index.row(), option.rect.adjusted(INSET, 0, -INSET, 0))
        painter.restore()
