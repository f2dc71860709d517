"""A link rule, shown and editable."""

from collections.abc import Collection

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QWidget

from vedette.i18n import _
from vedette.tables.printed import LINK_FIELDS
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import label, named

_SWITCHES = {"scripts": ("no", "yes"), "use": ("name", "subject")}


class LinkForm(QWidget):
    """Asks what an imported zone links to, which its printed table does not say."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.linked = QCheckBox(_("The zone is linked to authorities"))
        self.linked.clicked.connect(self.changed)
        self.boxes: dict[str, QLineEdit | QCheckBox] = {}
        self.marks = {key: label(role=theme.WARNING) for key in LINK_FIELDS}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.linked, 0, 0, 1, 3)
        for rank, (key, field) in enumerate(LINK_FIELDS.items(), 1):
            line, start = rank % 4, rank // 4 * 3
            if key in _SWITCHES:
                self.boxes[key] = switch = QCheckBox(_(field.label))
                switch.clicked.connect(self.changed)
                grid.addWidget(switch, line, start, 1, 2)
            else:
                self.boxes[key] = box = named(QLineEdit(), _(field.label))
                box.textEdited.connect(self.changed)
                grid.addWidget(label(_(field.label)), line, start)
                grid.addWidget(box, line, start + 1)
            grid.addWidget(self.marks[key], line, start + 2)
            self.marks[key].setMinimumWidth(self.fontMetrics().horizontalAdvance(_("(guessed)")) + 12)

    def fill(self, fields: dict[str, str] | None) -> None:
        self.linked.setChecked(fields is not None)
        for key, box in self.boxes.items():
            value = (fields or {}).get(key, "")
            if isinstance(box, QCheckBox):
                box.setChecked(value == _SWITCHES[key][1])
            else:
                box.setText(value)

    def fields(self) -> dict[str, str] | None:
        if not self.linked.isChecked():
            return None
        return {
            key: _SWITCHES[key][box.isChecked()] if isinstance(box, QCheckBox) else box.text()
            for key, box in self.boxes.items()
        }

    def mark(self, guesses: Collection[str]) -> None:
        for key, box in self.boxes.items():
            self.marks[key].setText(_("(guessed)") if key in guesses else "")
            box.setAccessibleDescription(self.marks[key].text())
            box.setEnabled(self.linked.isChecked())
