"""The rule book's window."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QDialog, QTabWidget, QWidget

from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.ui.features.rule_book.answers import AnswerLine
from vedette.ui.features.rule_book.question_pages import CodePage, ComparePage, MaterialPage
from vedette.ui.features.rule_book.zone_page import ZonePage
from vedette.ui.host.session import Session
from vedette.ui.kit import dialogs, printing, theme
from vedette.ui.kit.keys import key_button, sequences
from vedette.ui.kit.widgets import ElidedLabel, column, named, row


class RuleBook(QDialog):
    """The dialog that holds the rule book's pages, and prints them."""

    def __init__(self, parent: QWidget, session: Session, *, at_caret: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Rule book"))
        spec, rules = session.spec, session.rules if at_caret else None
        material = session.material or next(iter(spec.kinds.materials))
        element = (session.element or "") if rules else ""
        authority = bool(rules and session.record and session.record.is_authority)
        self.tabs = named(QTabWidget(), _("Rule book"))
        self.zone_page = ZonePage(spec.bibliographic, spec.kinds.materials, material)
        self.material_page = MaterialPage(spec, material)
        self.compare_page = ComparePage(spec, material)
        self.code_page = CodePage(spec, element[:2] if element.startswith("$") else "")
        self._pages: list[ZonePage | MaterialPage | ComparePage | CodePage] = [
            self.zone_page,
            self.material_page,
            self.compare_page,
            self.code_page,
        ]
        titles = [_("Zones"), _("One material"), _("Two materials"), _("Where is it allowed?")]
        for page, title in zip(self._pages, titles, strict=True):
            self._add(page, title)
        for question in (self.material_page, self.compare_page, self.code_page):
            question.followed.connect(self._follow)
        self.status = ElidedLabel(theme.MUTED)
        self._lay_out()
        self.resize(parent.window().size() * 0.96)
        if authority:
            self._pages.append(page := ZonePage(spec.authority, {}, None))
            self._add(page, _("Authority zones"))
        self._turn_to(self._pages[-1] if authority else self.zone_page)
        if rules and isinstance(opened := self.tabs.currentWidget(), ZonePage):
            opened.open_on(rules.table, element, session.material)
            # Only once the table has its size can the cell be brought into view.
            QTimer.singleShot(0, self, lambda: opened.matrix.scrollTo(opened.matrix.currentIndex()))
        elif at_caret and (zone := session.zone) and not zone.is_control:
            message = _("Zone {tag} has no table: it can be edited freely, and is not checked.")
            self.status.set_text(message.format(tag=zone.tag))

    def _add(self, page: QWidget, title: str) -> None:
        number = self.tabs.count() + 1
        keys = [*sequences(f"Ctrl+{number}"), *sequences(f"F{number + 1}")]
        shortcut = QShortcut(self)
        shortcut.setKeys(keys)
        shortcut.activated.connect(lambda: self._turn_to(page))
        self.tabs.addTab(page, f"{title} (F{number + 1})")

    def _lay_out(self) -> None:
        foot = row(
            self.status,
            key_button(_("Print…"), lambda: self._output(pdf=False), "Ctrl+P"),
            key_button(_("Save as PDF…"), lambda: self._output(pdf=True), "Ctrl+S"),
            key_button(_("Close"), self.reject),
        )
        foot.setStretch(0, 1)
        self.setLayout(column(self.tabs, foot, margin=8))

    def _turn_to(self, page: QWidget) -> None:
        self.tabs.setCurrentWidget(page)
        page.setFocus()

    def _follow(self, line: AnswerLine) -> None:
        self._turn_to(self.zone_page)
        self.zone_page.open_on(line.table, line.element, line.material or self.zone_page.material)

    def _output(self, *, pdf: bool) -> None:
        sheet = self._pages[self.tabs.currentIndex()].sheet()
        if sheet is None:
            self.status.set_text(_("There is nothing to print on this page."))
            return
        try:
            output = printing.save_pdf if pdf else printing.print_html
            if path := output(self, sheet.html, sheet.title, sheet.file_name):
                self.status.set_text(_("Saved as {file}").format(file=path))
        except VedetteError as error:
            dialogs.tell(self, self.windowTitle(), str(error))
