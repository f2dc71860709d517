"""Choosing by typing, in a panel over the window rather than in a dialog."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QObject, QRectF, Qt
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QWidget

from vedette.i18n import _
from vedette.ui.kit import theme
from vedette.ui.kit.buttons import LinkButton
from vedette.ui.kit.choices import Choice, ChoiceList, matching
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.tasks import Latest
from vedette.ui.kit.widgets import column, label, named, row

# The object name of a widget that a picker must not cover.
KEPT_IN_VIEW = "kept in view"
_MOST_LINES, _FRAME_LINES = 19, 6
_SHADOW = 8
Source = Sequence[Choice] | Callable[[str], Sequence[Choice]]


class Picker(QFrame):
    """A panel over the window, in which the user types to narrow a list and picks one choice.

    `describe` says what the highlighted choice would do; a click then only highlights.
    With `background`, the source is searched off the interface thread.
    """

    def __init__(
        self,
        anchor: QWidget,
        title: str,
        source: Source,
        then: Callable[[Choice], object],
        *,
        describe: Callable[[Choice], str] | None = None,
        current: int = 0,
        background: bool = False,
    ) -> None:
        window = anchor.window()
        super().__init__(window)
        for other in window.findChildren(Picker):
            if other is not self:
                other.dismiss()
        self._source, self._then, self._describe = source, then, describe
        self._previous = window.focusWidget()
        self._open = True
        self._latest = Latest() if background else None
        self.query = named(QLineEdit(placeholderText=_("Type to search")), title)
        self.list = ChoiceList(title, _("Nothing matches."))
        self.description = label(wrap=True)
        self._lay_out(title)
        self.query.installEventFilter(self)
        self.query.textChanged.connect(self._search)
        self.list.highlighted.connect(self._explain)
        (self.list.itemDoubleClicked if describe else self.list.itemClicked).connect(self.choose)
        self.show()
        self.list.offer(self._choices(""), current)
        self.query.setFocus()

    def choose(self) -> None:
        if self._latest:
            self._latest.finish()
        choice = self.list.current
        if choice and not choice.refused and self._open:
            self.dismiss()
            self._then(choice)

    def dismiss(self) -> None:
        if not self._open:
            return
        self._open = False
        if self._latest:
            self._latest.abandon()
        if self._previous and self.window().focusWidget() is self.query:
            self._previous.setFocus()
        self.hide()
        self.deleteLater()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFocusEvent) and event.lostFocus():
            if event.reason() not in (
                Qt.FocusReason.ActiveWindowFocusReason,
                Qt.FocusReason.PopupFocusReason,
            ):
                self.dismiss()
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() in ENTER:
                self.choose()
            elif event.key() in (Qt.Key.Key_Escape, Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
                self.dismiss()
            else:
                return self.list.steer(event.key())
            return True
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(0, 0, 0, 9))
            box = QRectF(self.contentsRect())
            for spread in range(1, _SHADOW - 1):
                painter.drawRoundedRect(
                    box.adjusted(-spread, 2 - spread, spread, spread + 2), 8 + spread, 8 + spread
                )
            theme.paint_box(painter, box, theme.Role.Base, theme.Role.Dark, 8)

    def _lay_out(self, title: str) -> None:
        self.setContentsMargins(*[_SHADOW] * 4)
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.query.setTextMargins(4, 2, 4, 2)
        # A click inside the panel must not take the caret out of it.
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setFocusProxy(self.query)
        self.description.setForegroundRole(theme.Role.WindowText)
        self.description.setAlignment(Qt.AlignmentFlag.AlignTop)
        buttons = row(
            None,
            LinkButton(_("Choose (Enter)"), self.choose),
            LinkButton(_("Cancel (Esc)"), self.dismiss),
            spacing=16,
        )
        body = row(self.list, self.description, spacing=12)
        body.setStretch(0, 4)
        body.setStretch(1, 5)
        heading = label(title, theme.Role.WindowText, bold=True)
        self.setLayout(column(heading, self.query, body, buttons, margin=10))
        self.description.setVisible(self._describe is not None)
        window, letters = self.window(), 125 if self._describe else 100
        width = min(letters * self.fontMetrics().averageCharWidth(), window.width() - 40)
        band = window.findChild(QWidget, KEPT_IN_VIEW)
        top = band.mapTo(window, band.rect().bottomLeft()).y() + 1 if band and band.isVisible() else 56
        lines = _MOST_LINES if callable(self._source) or self._describe else len(self._source) + _FRAME_LINES
        height = min(
            min(lines, _MOST_LINES) * self.list.line_height() + 2 * _SHADOW, window.height() - top - 14
        )
        self.setGeometry((window.width() - width) // 2, top, width, height)

    def _search(self, text: str) -> None:
        if self._latest:
            self._latest.run(lambda: self._choices(text), self.list.offer)
        else:
            self.list.offer(self._choices(text))

    def _choices(self, text: str) -> Sequence[Choice]:
        return self._source(text) if callable(self._source) else matching(self._source, text)

    def _explain(self) -> None:
        choice = self.list.current
        self.description.setText(self._describe(choice) if choice and self._describe else "")
        item = self.list.currentItem()
        self.query.setAccessibleDescription(f"{item.text()} {self.description.text()}" if item else "")
