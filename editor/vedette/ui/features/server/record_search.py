"""Starting a record from a server's own."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QDialog, QLineEdit, QPushButton, QTextBrowser, QWidget

from vedette.authorities.sru import address
from vedette.authorities.sru.response import ResultPage
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.record import Record
from vedette.record.display import imprint, title_of
from vedette.ui.host.host import Host
from vedette.ui.host.network import Network, unreadable_text
from vedette.ui.kit.choices import Choice, ChoiceList
from vedette.ui.kit.dialogs import run_dialog
from vedette.ui.kit.markup import zone_html
from vedette.ui.kit.tasks import Progress, Task
from vedette.ui.kit.widgets import column, fit_window, grouped, label, named, row


def run(host: Host, network: Network) -> None:
    if network.allowed(host.window, _("New record from the BnF…").rstrip("…")):
        dialog = RecordSearch(host.window, network)
        if run_dialog(dialog):
            host.add_records(dialog.chosen, _("new record"), loaded=True)


class RecordSearch(QDialog):
    """Enter searches; once there are results, it takes the highlighted one."""

    def __init__(self, parent: QWidget, network: Network) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("New record from the BnF…").rstrip("…"))
        self._network = network
        self._task: Task[ResultPage] | None = None
        self._page: ResultPage | None = None
        self._families: list[list[Record]] = []
        self.chosen: list[Record] = []
        prompt = _("Type an ISBN, words of the title, or an ark.")
        self.query = named(QLineEdit(placeholderText=prompt), prompt)
        self.server = named(QComboBox(), _("Server"))
        # A team's server often holds authorities alone.
        for at in dict.fromkeys((network.address, address.BNF)):
            self.server.addItem(address.server_name(at), at)
        self.list = ChoiceList(_("Records found"), _("Type above, then press Enter."))
        self.preview = named(QTextBrowser(openLinks=False), _("Preview of the record"))
        self.preview.setTabChangesFocus(True)
        self.status = label(wrap=True)
        self.search, self.more = QPushButton(_("Search")), QPushButton(_("More results"))
        self.take, self.cancel = QPushButton(_("Start from this record")), QPushButton(_("Cancel"))
        self._lay_out()
        self._connect()
        self._clear()

    def accept(self) -> None:
        if choice := self.list.current:
            self.chosen = choice.value
            super().accept()

    def done(self, result: int) -> None:
        self._abandon()
        super().done(result)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        pressed = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        return pressed and isinstance(event, QKeyEvent) and self.list.steer(event.key())

    def _lay_out(self) -> None:
        top, body = row(self.query, self.server, self.search), row(self.list, self.preview)
        body.setStretch(0, 5)
        body.setStretch(1, 5)
        bottom = row(self.more, None, self.take, self.cancel)
        self.setLayout(column(top, body, self.status, bottom, margin=16, spacing=10))
        fit_window(self, 150, 31)
        self.query.setFocus()

    def _connect(self) -> None:
        self.query.installEventFilter(self)
        self.query.textChanged.connect(self._clear)
        self.server.currentIndexChanged.connect(self._clear)
        self.list.highlighted.connect(self._show_preview)
        self.list.itemDoubleClicked.connect(self.accept)
        self.search.clicked.connect(lambda: self._ask(None))
        self.more.clicked.connect(lambda: self._ask(self._page))
        self.take.clicked.connect(self.accept)
        self.cancel.clicked.connect(self.reject)

    def _abandon(self) -> None:
        if self._task:
            self._task.abandon()
            self._task = None

    def _clear(self) -> None:
        self._abandon()
        self._page, self._families = None, []
        self._offer("", 0)

    def _ask(self, after: ResultPage | None) -> None:
        if self._task:
            return
        if after is None:
            self._clear()
        network, at, text = self._network, self.server.currentData(), self.query.text()

        def work(progress: Progress) -> ResultPage:
            if after and after.following:
                return network.client(at).page(after.query, lambda: progress(0), after.following)
            return network.client(at).bibliographic(text, lambda: progress(0))

        self.query.setFocus()
        self.status.setText(_("Searching {server}…").format(server=self.server.currentText()))
        self._task = Task(work, self._show)

    def _show(self, task: Task[ResultPage]) -> None:
        self._task, current = None, max(self.list.currentRow(), 0)
        try:
            self._page = page = task.result()
        except VedetteError as error:
            return self._offer(str(error), current)
        self._families += [family for family in page.families if not family[0].is_authority]
        status = _("Records shown: {count} of {total}.") if page.total else _("{server} found nothing.")
        status = status.format(
            count=len(self._families), total=grouped(page.total), server=self.server.currentText()
        )
        return self._offer(f"{status} {unreadable_text(page.unreadable)}".strip(), current)

    def _offer(self, status: str, current: int) -> None:
        choices = [Choice("", title_of(family[0]), family, imprint(family[0])) for family in self._families]
        self.list.offer(choices, current)
        self.status.setText(status)
        self.query.setAccessibleDescription(status)
        self.more.setEnabled(bool(self._page and self._page.following))
        self.take.setEnabled(bool(choices))
        (self.take if choices else self.search).setDefault(True)

    def _show_preview(self) -> None:
        choice = self.list.current
        records = choice.value if choice else []
        self.preview.setHtml("<hr>".join("<br>".join(map(zone_html, record.zones)) for record in records))
        self.query.setAccessibleDescription(choice.text if choice else "")
