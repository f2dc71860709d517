"""The top of the open zone: its name, its indicators, the script option and its menu."""

from PySide6.QtCore import QPoint, Signal
from PySide6.QtWidgets import QWidget

from vedette.editing.offers import Offer
from vedette.i18n import N_, _
from vedette.record import GUIDE_TAG
from vedette.transfer import Script
from vedette.ui.editor.form.columns import MARGIN, Columns
from vedette.ui.editor.form.indicators import Indicator, SideBySide, Wording
from vedette.ui.host.session import Session
from vedette.ui.kit.buttons import IconButton
from vedette.ui.kit.widgets import label, visible

SCRIPT_NAMES = {
    Script.FIRST: N_("first form"),
    Script.TRANSLITERATED: N_("transliterated"),
    Script.ORIGINAL: N_("original script"),
}
_GAP = 10


class ZoneHeader(QWidget):
    """The top of the open zone. An option that leaves nothing to choose takes no room."""

    menu_asked = Signal(QPoint)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._shown: object = None
        self._arranged: object = None
        self.title = label(bold=True, wrap=True)
        self.title.setParent(self)
        self.indicators = [Indicator(1, self), Indicator(2, self)]
        self.script = SideBySide(self)
        self.script.setAccessibleName(_("Script to transfer (F4)"))
        self._scripts = [Offer("", _(name)) for name in SCRIPT_NAMES.values()]
        self.more = IconButton("more", _("Commands for this zone"), self._ask_for_menu)
        self.more.setParent(self)

    def show_zone(self, session: Session, script: Script | None, asked: set[int]) -> None:
        """`script` is None where there is none to choose. The indicators in `asked` show in any case."""
        zone, rules = session.zone, session.rules
        has_indicators = zone is not None and not zone.is_control
        tag, name = (zone.tag, rules.table.name if rules else "") if zone else (GUIDE_TAG, _("Guide"))
        name = name or session.tables.short_name(tag) or (_("Zone without a table") if has_indicators else "")
        self.title.setText(f"{visible(tag)}  {name}")
        self.more.setVisible(zone is not None)
        for indicator in self.indicators:
            if zone and has_indicators:
                indicator.show_indicator(zone, rules, session.mode)
            indicator.setVisible(has_indicators and (indicator.has_choice or indicator.number in asked))
        self.script.setVisible(script is not None)
        self.script.offer(self._scripts, list(SCRIPT_NAMES).index(script or Script.FIRST))
        options = [(one.isHidden(), one.offers, one.caption.text()) for one in self.indicators]
        self._shown = (self.title.text(), zone and zone.indicators, options, script)

    def controls(self) -> list[QWidget]:
        """The controls that can take the keyboard focus now."""
        controls = [*(indicator.control for indicator in self.indicators), self.script]
        return [control for control in controls if control.isVisibleTo(self)]

    def arrange(self, columns: Columns, top: int, width: int) -> int:
        """Returns the height that it takes."""
        if self._arranged != (self._shown, columns, width):
            self._arranged = (self._shown, columns, width)
            self.setGeometry(0, top, width, self._lay_out(width))
        return self.height()

    def _lay_out(self, width: int) -> int:
        """The options stand beside the title if they fit there, and else under it."""
        button, left = self.more.sizeHint(), MARGIN + 2
        line, right = button.height() + 4, width - 2 * button.width() - 8
        self.more.setGeometry(right + button.width() // 2 + 3, 1, button.width(), button.height())
        title = min(self.title.fontMetrics().horizontalAdvance(self.title.text()) + 4, right - left)
        self.title.setGeometry(left, 0, title, max(self.title.heightForWidth(title), line - 2))
        every: list[Indicator | SideBySide] = [*self.indicators, self.script]
        options = [one for one in every if not one.isHidden()]
        beside, under = right - left - title, right - left + _GAP
        attempts = [(beside, Wording.WHOLE), (beside, Wording.BRIEF), *((under, one) for one in Wording)]
        for room, wording in attempts:
            needed = self._fit(options, wording, right - left)
            if needed <= room:
                break
        height = max(line, self.title.height())
        if not options:
            return height
        top, x = (0, right - needed + _GAP) if room == beside else (height, max(left, right - needed + _GAP))
        for option in options:
            if x + option.width() > right:
                top, x = top + line, left
            option.move(x, top + 1)
            x += option.width() + _GAP
        return max(height, top + line)

    def _fit(self, options: list[Indicator | SideBySide], wording: Wording, most: int) -> int:
        for option in options:
            if isinstance(option, Indicator):
                option.fit(wording, most)
            else:
                option.resize(min(option.sizeHint().width(), most), option.sizeHint().height())
        return sum(option.width() + _GAP for option in options)

    def _ask_for_menu(self) -> None:
        self.menu_asked.emit(self.more.mapToGlobal(self.more.rect().bottomLeft()))
