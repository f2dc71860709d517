"""An indicator: labelled choices where the table lists values, else one free character."""

from PySide6.QtCore import QEvent, QObject, QRegularExpression, Qt, Signal
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from vedette.editing.layout import indicator_lock
from vedette.editing.offers import Mode, Offer, indicator_offers
from vedette.i18n import _
from vedette.record import Zone
from vedette.tables import Rules
from vedette.ui.editor.form.row_text import LOCK_WORDS
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import ElidedLabel, row, visible

# Where a combo box keeps an item's flags. The usual way to them is the model's `item()`, but on
# PySide6 6.8 and 6.9 what that returns outlives `clear()`, and crashes the editor.
_FLAGS_ROLE = Qt.ItemDataRole.UserRole - 1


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


class Indicator(QWidget):
    """The choice of one indicator's value."""

    chosen = Signal(int, str)
    entered = Signal(int)

    def __init__(self, number: int) -> None:
        super().__init__()
        self.number = number
        self.offers: list[Offer] = []
        self._shown: object = None
        self.name = ElidedLabel(theme.MUTED)
        self.choices = ChoiceBox()
        self.free = QLineEdit(alignment=Qt.AlignmentFlag.AlignCenter)
        self.free.setValidator(QRegularExpressionValidator(QRegularExpression("[0-9a-z# ]?"), self.free))
        # A protected value is plain text: a disabled box is hard to read.
        self.protected = ElidedLabel()
        self.setLayout(row(self.name, self.choices, self.free, self.protected))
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
        if self._shown == (shown := (value, lock, rules, mode, self.fontMetrics().height())):
            return
        self._shown = shown
        table_row = rules.indicator_row(self.number) if rules else None
        name = (table_row.name if table_row else "") or _("Indicator {number}").format(number=self.number)
        self.name.set_text(name)
        self.offers = indicator_offers(rules, self.number, mode) if rules else []
        if self.offers and value not in [offer.key for offer in self.offers]:
            self.offers.append(Offer(value, "", refusal=_("not in the table of this zone")))
        self._fill(value)
        self.choices.setVisible(bool(self.offers) and lock is None)
        self.free.setVisible(not self.offers and lock is None)
        self.protected.setVisible(lock is not None)
        meaning = next((offer.label for offer in self.offers if offer.key == value), "")
        why = _(LOCK_WORDS[lock]) if lock else ""
        self.protected.set_text(f"{_written(value)}  {meaning}".strip() + f" ({why})")
        self.free.setFixedWidth(2 * self.fontMetrics().height())
        self.free.setText(_written(value))
        self.free.selectAll() if self.free.hasFocus() else self.free.deselect()
        self.control.setEnabled(lock is None)
        for control in (self.choices, self.free):
            control.setAccessibleName(name)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn:
            self.free.selectAll() if watched is self.free else None
            self.entered.emit(self.number)
        # Undo belongs to the record, not to this box.
        return event.type() == QEvent.Type.ShortcutOverride

    def _fill(self, value: str) -> None:
        self.choices.clear()
        for at, offer in enumerate(self.offers):
            reason = f" — {offer.refusal}" if offer.refusal else ""
            self.choices.addItem(f"{_written(offer.key)}  {offer.label}{reason}")
            if offer.refusal:
                self.choices.setItemData(at, Qt.ItemFlag.NoItemFlags.value, _FLAGS_ROLE)
            if offer.key == value:
                self.choices.setCurrentIndex(at)

    def _typed(self, text: str) -> None:
        self.chosen.emit(self.number, text.replace("#", " ") or " ")
        self.free.selectAll()


def _written(value: str) -> str:
    return visible(value).replace(" ", "#")
