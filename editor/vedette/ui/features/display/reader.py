"""A page about the open record, to read, print or keep as PDF."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QDialog, QPushButton, QTextBrowser, QWidget

from vedette.document import Key
from vedette.errors import VedetteError
from vedette.i18n import _, ngettext
from vedette.record.display import folded, title_of
from vedette.ui.features.display.pages import changes_html, public_html
from vedette.ui.host.host import Host
from vedette.ui.host.record_files import read_records
from vedette.ui.kit import dialogs, printing
from vedette.ui.kit.keys import key_name
from vedette.ui.kit.widgets import column, grouped, named, row

# Pages are laid out on the interface thread.
_MOST_PRINTED = 2000


class Printout(NamedTuple):
    """A page of HTML, and its title."""

    html: str
    title: str

    def output(self, parent: QWidget, host: Host, *, pdf: bool) -> None:
        name = re.sub(r"\W+", "-", folded(self.title))[:60] or "notice"
        output = printing.save_pdf if pdf else printing.print_html
        if path := output(parent, self.html, self.title, f"{name}.pdf"):
            host.session.say(_("{file} is saved.").format(file=path.name))


class Reader(QDialog):
    """Shows a printout, with buttons to print or save it."""

    def __init__(self, host: Host, title: str, page: Printout) -> None:
        super().__init__(host.window)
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
        printer.clicked.connect(
            lambda: host.actions.guarded(lambda: page.output(self, host, pdf=False), title)
        )
        pdf.clicked.connect(lambda: host.actions.guarded(lambda: page.output(self, host, pdf=True), title))
        close.clicked.connect(self.reject)
        QShortcut(QKeySequence.StandardKey.Print, self).activated.connect(printer.click)
        self.setLayout(column(self.text, row(printer, pdf, None, close), margin=8))
        close.setDefault(True)
        self.text.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            self.text.scrollToAnchor("change")


class PublicView(QTextBrowser):
    """The open record as a catalogue would show it, in place of the form."""

    def __init__(self, host: Host) -> None:
        super().__init__()
        self._session, self._actions = host.session, host.actions
        self.setAccessibleName(_("Public display"))
        self.setTabChangesFocus(True)
        self.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.document().setDocumentMargin(24)
        self._session.changed.connect(self._show)
        key_of = host.actions.key_of
        host.actions.hint(
            self, (key_name("Esc"), _("back to the form")), (key_of("file.print"), _("print the record"))
        )

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._actions["view.public"].trigger()
        else:
            super().keyPressEvent(event)

    def _show(self) -> None:
        if self.isVisible():
            record = self._session.record
            self.setHtml(public_html(record, self._session.tables) if record else "")


class RecordPages:
    """The commands that show, print or save a page about the open record."""

    def __init__(self, host: Host) -> None:
        self._host, self._session = host, host.session

    def print_public(self, keys: Sequence[Key]) -> None:
        self._public(keys).output(self._host.window, self._host, pdf=False)

    def save_public(self, keys: Sequence[Key]) -> None:
        self._public(keys).output(self._host.window, self._host, pdf=True)

    def show_changes(self) -> None:
        session = self._session
        if session.record and session.key is not None:
            html = changes_html(session.document.original(session.key), session.record)
            self._show(_("What have I changed?"), Printout(html, title_of(session.record)), 0.92)

    def _show(self, title: str, page: Printout, share: float) -> None:
        reader = Reader(self._host, title, page)
        reader.resize(self._host.window.size() * share)
        dialogs.run_dialog(reader)

    def _public(self, keys: Sequence[Key]) -> Printout:
        if len(keys) > _MOST_PRINTED:
            text = _("At most {count} records can be printed at once. Select fewer, or export them.")
            raise VedetteError(text.format(count=grouped(_MOST_PRINTED)))
        spec = self._session.spec
        pages = read_records(
            self._host,
            keys,
            lambda records: [
                Printout(public_html(one, spec.tables_for(one)), title_of(one)) for _key, one in records
            ],
        )
        if not pages:
            raise VedetteError(_("A damaged record cannot be printed."))
        title = ngettext("{count} record", "{count} records", len(pages)).format(count=len(pages))
        return Printout("<br>".join(page.html for page in pages), title) if len(pages) > 1 else pages[0]
