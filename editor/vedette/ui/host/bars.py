"""The toolbar and the status line."""

from PySide6.QtCore import QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QMainWindow,
    QSizePolicy,
    QStatusBar,
    QToolBar,
    QToolButton,
    QWidget,
)

from vedette.i18n import _
from vedette.ui.kit import theme
from vedette.ui.kit.icons import paint_icon
from vedette.ui.kit.keys import with_key
from vedette.ui.kit.widgets import ElidedLabel, panel, row, tooltip

_HINT = "key hint"
_PADDING, _GAP = 8, 6


class Toolbar(QToolBar):
    """Buttons for the commonest commands, and at the right the controls that features add."""

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(_("Toolbar"), window)
        self.setMovable(False)
        self.toggleViewAction().setVisible(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.buttons: list[_ToolButton] = []
        self._left, self._right = row(spacing=2), row()
        layout = row(self._left, None, self._right)
        layout.setContentsMargins(4, 0, 4, 3)
        self._content = panel(layout)
        self._content.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.addWidget(self._content)
        window.addToolBar(self)

    def add_button(self, action: QAction, icon: str, text: str = "") -> None:
        self.buttons.append(_ToolButton(action, icon, text))
        self._left.addWidget(self.buttons[-1])

    def add_group(self, *widgets: QWidget) -> None:
        """Start a group, after a line."""
        for widget in (_Separator(), *widgets) if self._left.count() else widgets:
            self._left.addWidget(widget)

    def add_control(self, control: QWidget) -> None:
        self._right.addWidget(control)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self._fit()
        return super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(0, self.height() - 1, self.width(), 1, theme.colour(theme.LINE))

    def _fit(self) -> None:
        """In a narrow window the buttons keep their icons, and lose their words."""
        hidden = sum(button.text_width() for button in self.buttons if not button.worded)
        worded = self._content.sizeHint().width() + hidden <= self.width() - _PADDING
        for button in self.buttons:
            button.set_worded(worded)


class _ToolButton(QToolButton):
    def __init__(self, action: QAction, icon: str, text: str) -> None:
        super().__init__()
        self._action, self._icon, self.worded = action, icon, True
        self.setText(text)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.clicked.connect(action.trigger)
        action.changed.connect(self._follow)
        self._follow()

    def set_worded(self, worded: bool) -> None:
        if worded != self.worded:
            self.worded = worded
            self.updateGeometry()

    def text_width(self) -> int:
        return self.fontMetrics().horizontalAdvance(self.text()) + _GAP if self.text() else 0

    def sizeHint(self) -> QSize:
        width = self._icon_side() + 2 * _PADDING + (self.text_width() if self.worded else 0)
        return QSize(width, self.fontMetrics().height() + 10)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        box, side = QRectF(self.rect()), self._icon_side()
        with QPainter(self) as painter:
            if not self.isEnabled():
                painter.setOpacity(0.45)
            elif self.underMouse() or self._action.isChecked():
                theme.paint_box(painter, box, theme.LINE, theme.OUTLINE if self.isDown() else None)
            paint_icon(painter, QRectF(_PADDING, 0, side, box.height()), self._icon)
            if self.worded:
                painter.setPen(theme.colour(theme.Role.Text))
                words = box.adjusted(_PADDING + side + _GAP, 0, 0, 0)
                painter.drawText(words, Qt.AlignmentFlag.AlignVCenter, self.text())

    def _icon_side(self) -> int:
        return self.fontMetrics().height() * 4 // 9 * 2

    def _follow(self) -> None:
        name = self._action.text().replace("&&", "&").rstrip("…")
        self.setEnabled(self._action.isEnabled())
        self.setAccessibleName(name)
        self.setToolTip(tooltip(with_key(name, self._action.shortcut().toString())))
        self.update()


class _Separator(QWidget):
    def sizeHint(self) -> QSize:
        return QSize(15, 1)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(7, 4, 1, self.height() - 8, theme.colour(theme.OUTLINE))


class StatusLine(QStatusBar):
    """The keys that serve where the caret is. A message hides them for a while."""

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.setSizeGripEnabled(False)
        self.setContentsMargins(6, 0, 6, 0)
        self.hints = ElidedLabel(theme.MUTED, style=theme.small)
        # The label shows messages too: Qt would paint them over it.
        self.addPermanentWidget(self.hints, 1)
        self.messageChanged.connect(self._show_hint)
        window.setStatusBar(self)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._show_hint)

    def set_hint(self, widget: QWidget, text: str) -> None:
        if widget.property(_HINT) != text:
            widget.setProperty(_HINT, text)
            self._show_hint()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(0, 0, self.width(), 1, theme.colour(theme.LINE))

    def _show_hint(self) -> None:
        widget: QWidget | None = self.window().focusWidget()
        while widget and not widget.property(_HINT):
            widget = widget.parentWidget()
        message = self.currentMessage()
        self.hints.setForegroundRole(theme.Role.Text if message else theme.MUTED)
        self.hints.set_text(message or (widget.property(_HINT) if widget else ""))
