"""The look of Qt's own controls: flat, with round corners, and outlines that show on a dark ground."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QProxyStyle,
    QSplitter,
    QSplitterHandle,
    QStyle,
    QStyleOption,
    QStyleOptionButton,
    QStyleOptionComplex,
    QStyleOptionFrame,
    QWidget,
)

from vedette.ui.kit import theme

_Element = QStyle.PrimitiveElement
_State = QStyle.StateFlag
_FRAMES = {_Element.PE_Frame, _Element.PE_FrameMenu, _Element.PE_PanelMenu, _Element.PE_FrameTabWidget}
_HEADERS = {QStyle.ControlElement.CE_HeaderSection, QStyle.ControlElement.CE_HeaderEmptyArea}
_THUMB = 6  # pixels across a scroll bar's thumb


class Flat(QProxyStyle):
    """Fusion, which obeys a palette on every system, without its gradients."""

    def __init__(self) -> None:
        super().__init__("Fusion")

    def drawPrimitive(
        self, element: _Element, option: QStyleOption, painter: QPainter, widget: QWidget | None = None
    ) -> None:
        if element == _Element.PE_PanelButtonCommand:
            _paint_button(option, painter)
        elif (
            element == _Element.PE_PanelLineEdit
            and isinstance(option, QStyleOptionFrame)
            and option.lineWidth
        ):
            _paint_ringed(option, painter, theme.Role.Base, theme.Role.Dark)
        else:
            super().drawPrimitive(element, option, painter, widget)
            if element in _FRAMES:
                lit = element == _Element.PE_Frame and option.state & _State.State_HasFocus
                theme.paint_box(painter, QRectF(option.rect), None, theme.ACCENT if lit else theme.OUTLINE, 0)
            elif element in (_Element.PE_IndicatorCheckBox, _Element.PE_IndicatorRadioButton):
                radius = 1 if element == _Element.PE_IndicatorCheckBox else option.rect.height() / 2
                ink = theme.ACCENT if option.state & _State.State_HasFocus else theme.Role.Dark
                theme.paint_box(painter, QRectF(option.rect), None, ink, radius)

    def drawControl(
        self,
        element: QStyle.ControlElement,
        option: QStyleOption,
        painter: QPainter,
        widget: QWidget | None = None,
    ) -> None:
        if element not in _HEADERS:
            super().drawControl(element, option, painter, widget)
            return
        box = option.rect
        painter.fillRect(box, theme.colour(theme.Role.Window))
        for edge in ((box.left(), box.bottom(), box.width(), 1), (box.right(), box.top(), 1, box.height())):
            painter.fillRect(*edge, theme.colour(theme.LINE))

    def drawComplexControl(
        self,
        control: QStyle.ComplexControl,
        option: QStyleOptionComplex,
        painter: QPainter,
        widget: QWidget | None = None,
    ) -> None:
        if control != QStyle.ComplexControl.CC_ScrollBar or widget is None:
            super().drawComplexControl(control, option, painter, widget)
            return
        painter.fillRect(option.rect, theme.colour(theme.SIDE))
        if getattr(option, "maximum", 1) == getattr(option, "minimum", 0):
            return
        thumb = QRectF(self.subControlRect(control, option, QStyle.SubControl.SC_ScrollBarSlider, widget))
        pointed = bool(option.state & (_State.State_MouseOver | _State.State_Sunken))
        inset = (min(option.rect.width(), option.rect.height()) - _THUMB - 2 * pointed - 1) / 2
        thumb.adjust(
            *((0, inset, 0, -inset) if option.state & _State.State_Horizontal else (inset, 0, -inset, 0))
        )
        theme.paint_box(painter, thumb, theme.Role.Dark if pointed else theme.OUTLINE, radius=_THUMB / 2)


def _paint_button(option: QStyleOption, painter: QPainter) -> None:
    features = option.features if isinstance(option, QStyleOptionButton) else None
    enabled = option.state & _State.State_Enabled
    default = enabled and features and features & QStyleOptionButton.ButtonFeature.DefaultButton
    fill = theme.Role.Base if enabled else theme.Role.Window
    if option.state & (_State.State_Sunken | _State.State_On):
        fill = theme.LINE
    elif default or (enabled and option.state & _State.State_MouseOver):
        fill = theme.TINT
    _paint_ringed(option, painter, fill, theme.ACCENT if default else theme.OUTLINE)


def _paint_ringed(option: QStyleOption, painter: QPainter, fill: theme.Role, outline: theme.Role) -> None:
    """The control that has the keyboard has a thicker outline, in the accent."""
    box, focused = QRectF(option.rect), option.state & _State.State_HasFocus
    theme.paint_box(painter, box, fill, theme.ACCENT if focused else outline)
    if focused:
        theme.paint_box(painter, box.adjusted(1, 1, -1, -1), None, theme.ACCENT, theme.RADIUS - 1)


class Splitter(QSplitter):
    """Panes side by side, parted by a hairline that can be dragged."""

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setHandleWidth(1)

    def createHandle(self) -> QSplitterHandle:
        return _Hairline(self.orientation(), self)


class _Hairline(QSplitterHandle):
    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.contentsRect(), theme.colour(theme.LINE))
