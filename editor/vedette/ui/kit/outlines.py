"""Fusion outlines a control with a darker shade of the window, which cannot be seen on a dark one."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPen
from PySide6.QtWidgets import QProxyStyle, QStyle, QStyleOption, QWidget

from vedette.ui.kit import theme

_Element = QStyle.PrimitiveElement
_OUTLINED = {
    _Element.PE_Frame,
    _Element.PE_FrameLineEdit,
    _Element.PE_FrameMenu,
    _Element.PE_PanelMenu,
    _Element.PE_FrameTabWidget,
    _Element.PE_PanelButtonCommand,
    _Element.PE_IndicatorCheckBox,
    _Element.PE_IndicatorRadioButton,
}


class Outlined(QProxyStyle):
    """The Fusion style, with outlines that stay visible on dark palettes."""

    def __init__(self) -> None:
        super().__init__("Fusion")

    def drawPrimitive(
        self, element: _Element, option: QStyleOption, painter: QPainter, widget: QWidget | None = None
    ) -> None:
        super().drawPrimitive(element, option, painter, widget)
        if element not in _OUTLINED:
            return
        focused = bool(option.state & QStyle.StateFlag.State_HasFocus)
        painter.save()
        painter.setPen(QPen(theme.colour(theme.Role.Highlight if focused else theme.Role.Dark), 1 + focused))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        round_one = element == _Element.PE_IndicatorRadioButton
        (painter.drawEllipse if round_one else painter.drawRect)(
            option.rect.adjusted(focused, focused, -1, -1)
        )
        painter.restore()
