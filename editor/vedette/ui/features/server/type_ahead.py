"""A server's hits, under those at hand."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer

from vedette.authorities import Hit
from vedette.authorities.sources import for_place
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.record.display import folded
from vedette.transfer import Authority, RecordTarget
from vedette.ui.host.host import Host
from vedette.ui.host.network import Network, unreadable_text
from vedette.ui.host.suggestions import InPlace, Query, SuggestionSource, hit_choice
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.tasks import Progress, Task
from vedette.ui.kit.widgets import grouped

if TYPE_CHECKING:
    from vedette.authorities.sru.hits import Found
    from vedette.authorities.sru.response import ResultPage

PAUSE = 400  # milliseconds without a key before the server is asked
_FEWEST_LETTERS = 3


class RemoteHits(SuggestionSource):
    """Asks the server once typing pauses, and stores the authority that gets linked."""

    def __init__(self, host: Host, network: Network) -> None:
        super().__init__(host)
        self._host, self._network = host, network
        self.status = ""
        self._query: Query | None = None
        self._hits: dict[str, Hit] = {}
        self._page: ResultPage | None = None
        self._task: Task[Found] | None = None
        # The text of the line that asks the server; empty if there is nothing to ask.
        self._offer = ""
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._ask)
        host.session.document_replaced.connect(self.stop)

    def start(self, query: Query) -> None:
        self._hits, self._page = {}, None
        key = folded(query.text)
        self._query = query if key and query.tags else None
        if not (self._query and self._network.is_on):
            return
        if len(key) < _FEWEST_LETTERS:
            self._offer = _("Search {server}").format(server=self._network.server)
        else:
            self.status = self._searching()
            self._timer.start(PAUSE)

    def stop(self) -> None:
        self._timer.stop()
        if self._task:
            self._task.abandon()
        self._task, self._query, self.status, self._offer = None, None, "", ""

    def lines(self, query: Query, hits: list[Hit]) -> list[Choice]:
        if not self._network.is_on:
            text = (
                _("Search {server} for “{text}”…")
                if self._network.uses_own
                else _("Search the BnF for “{text}”…")
            )
            text = text.format(server=self._network.server, text=query.text.strip())
            return [Choice("", text, lambda: self._turn_on(query.text))] if self._query else []
        listed = {hit.authority.number for hit in hits}
        new = (hit for number, hit in self._hits.items() if number not in listed)
        choices = [hit_choice(hit, query.rule, query.place) for hit in new]
        lines = [choice._replace(note=f"{choice.note} · {_('online')}") for choice in choices]
        return [*lines, Choice("", self._offer, InPlace(self._ask))] if self._offer else lines

    def _searching(self) -> str:
        return _("Searching {server}…").format(server=self._network.server)

    def _turn_on(self, text: str) -> None:
        link_row = self._host.editor.link_row()
        self._network.allowed(self._host.window, _("Search the authorities"))
        if link_row:
            link_row.resume(text, None)

    def _ask(self) -> None:
        query, after, network = self._query, self._page, self._network
        if query is None or self._task or not network.is_on:
            return
        sources, spec = self._host.session.authorities, self._host.session.spec

        def work(progress: Progress) -> "Found":
            from vedette.authorities.sru.hits import find
            from vedette.authorities.sru.linked import is_users_own
            from vedette.authorities.sru.records import find_records

            if query.rule.to_records:
                return find_records(
                    network.client(), query.text, query.rule, spec, lambda: progress(0), after
                )
            found = find(network.client(), query.text, query.tags, lambda: progress(0), after)
            hits = (hit for hit in found.hits if not is_users_own(hit.authority.number, sources))
            return found._replace(hits=for_place(hits, query.rule, query.place))

        self._task, self.status = Task(work, self._show), self._searching()
        self.changed.emit()

    def _show(self, task: "Task[Found]") -> None:
        self._task, server = None, self._network.server
        try:
            found = task.result()
        except VedetteError as error:
            self.status, self._offer = str(error), _("Try {server} again").format(server=server)
        else:
            self._page = found.page
            for hit in found.hits:
                self._hits.setdefault(hit.authority.number, hit)
            self._offer = _("More from {server}").format(server=server) if found.page.following else ""
            self.status = f"{self._summary(found.page)} {unreadable_text(found.unreadable)}".strip()
        self.changed.emit()

    def _summary(self, page: "ResultPage") -> str:
        if not page.total:
            return _("{server} found nothing.").format(server=self._network.server)
        return _("{read} of {total} results read from {server}, of which {count} for this place.").format(
            server=self._network.server,
            read=grouped(page.following - 1 if page.following else page.total),
            total=grouped(page.total),
            count=grouped(len(self._hits)),
        )

    def taken(self, value: object) -> None:
        """What is linked is stored, for work offline. A record is kept only while the file is open."""
        host = self._host
        if isinstance(value, RecordTarget):
            if any(hit.authority is value for hit in self._hits.values()):
                host.session.records.remember([value])
                host.session.recheck()
        elif isinstance(value, Authority) and (hit := self._hits.get(value.number)):
            # The line taken may be a seen heading or a pending link, whose authority the server has sent.
            records = [hit.authority.record]
            host.actions.guarded(lambda: host.session.authorities.add(records), _("Network and server…"))
            host.application.recheck()
