"""A page about the open record, to read, print or keep as PDF."""

import re
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtGui import QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QDialog, QPushButton, QTextBrowser, QWidget

from vedette.i18n import _
from vedette.record.display import folded, title_of
from vedette.ui.features.display.pages import changes_html, public_html
from vedette.ui.kit import dialogs, printing
from vedette.ui.kit.widgets import column, named, row

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow


class Printout(NamedTuple):
    html: str
    title: str

    def print(self, parent: QWidget) -> None:
        printing.print_html(parent, self.html, self.title)

    def save(self, parent: QWidget, window: "MainWindow") -> None:
        name = re.sub(r"\W+", "-", folded(self.title))[:60] or "notice"
        if path := printing.save_pdf(parent, self.html, self.title, f"{name}.pdf"):
            window.session.said.emit(_("{file} is saved.").format(file=path.name))


class Reader(QDialog):
    def __init__(self, window: "MainWindow", title: str, page: Printout) -> None:
        super().__init__(window)
        self.setWindowTitle(title)
        self.text = named(QTextBrowser(), title)
        self.text.setTabChangesFocus(True)
        self.text.document().setDocumentMargin(14)
        self.text.setHtml(page.html)
        printer, pdf, close = (
            QPushButton(_("Print…")),
            QPushButton(_("Save as PDF…")),
            QPushButton(_("Close")),
        )
        printer.clicked.connect(lambda: page.print(self))
        pdf.clicked.connect(lambda: window.commands.guarded(lambda: page.save(self, window), pdf.text()))
        close.clicked.connect(self.reject)
        QShortcut(QKeySequence.StandardKey.Print, self).activated.connect(printer.click)
        self.setLayout(column(self.text, row(printer, pdf, None, close), margin=8))
        close.setDefault(True)
        self.text.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            self.text.scrollToAnchor("change")


def show_public(window: "MainWindow") -> None:
    reader = Reader(window, _("Public display"), _public(window))
    reader.resize(window.size() * 0.68)
    dialogs.run_dialog(reader)


def print_public(window: "MainWindow") -> None:
    _public(window).print(window)


def save_public(window: "MainWindow") -> None:
    _public(window).save(window, window)


def show_changes(window: "MainWindow") -> None:
    session = window.session
    if session.record and session.key is not None:
        html = changes_html(session.document.original(session.key), session.record)
        reader = Reader(window, _("What have I changed?"), Printout(html, title_of(session.record)))
        reader.resize(window.size() * 0.92)
        dialogs.run_dialog(reader)


def _public(window: "MainWindow") -> Printout:
    record = window.session.record
    assert record is not None
    return Printout(public_html(record, window.session.tables), title_of(record))
