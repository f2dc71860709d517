"""The palette of characters."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QInputMethodEvent
from PySide6.QtWidgets import QApplication, QWidget

from vedette.i18n import _
from vedette.ui.features.characters import catalogue
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.picker import Picker
from vedette.ui.kit.widgets import column


class Palette(QWidget):
    """A pop-up, so that the box keeps its caret, its selection and any search under way."""

    def __init__(self, box: QWidget) -> None:
        super().__init__(box.window(), Qt.WindowType.Popup)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._box = box
        window, recent = box.window(), catalogue.recent()
        self.resize(window.screen().availableSize())
        title = _("Special character: type its name or its code point")
        self.picker = _Picker(self, title, lambda query: catalogue.search(query, recent), self._insert)
        size = self.picker.size()
        self.setLayout(column(self.picker))
        self.resize(size)
        self.move(window.mapToGlobal(QPoint(max(0, (window.width() - size.width()) // 2), 56)))
        self.show()
        self.picker.query.setFocus()

    def _insert(self, choice: Choice) -> None:
        catalogue.remember(choice.value)
        # As an input method would, so that every kind of box takes it as typing.
        event = QInputMethodEvent()
        event.setCommitString(choice.value)
        QApplication.sendEvent(self._box, event)


class _Picker(Picker):
    def dismiss(self) -> None:
        if self._open:
            self._open = False
            self.window().close()
