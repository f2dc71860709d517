"""Verifying the open record's links in the background, once the network is on."""

import time

from PySide6.QtCore import QObject, QTimer

from vedette.errors import VedetteError
from vedette.ui.host.host import Host
from vedette.ui.host.network import Network
from vedette.ui.kit.tasks import Progress, Task

PAUSE = 600  # milliseconds on a record, so that walking through the list asks nothing
_REST = 60  # seconds for which a server that has failed is left alone


class BackgroundVerification(QObject):
    """Fetches the authorities that the open record lacks. Each number is asked for once."""

    def __init__(self, host: Host, network: Network) -> None:
        super().__init__(host)
        self._host, self._session, self._network = host, host.session, network
        self._task: Task[tuple[list[str], int]] | None = None
        self._asked: set[str] = set()
        self._resting_until = 0.0
        # Authorities have been stored that the windows do not show yet.
        self._arrived = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._verify)
        host.session.changed.connect(self._wait)
        network.switched.connect(self._start_afresh)
        host.closing.connect(self._abandon)

    def _wait(self) -> None:
        self._timer.start(PAUSE)

    def _start_afresh(self) -> None:
        self._abandon()
        self._asked, self._resting_until = set(), 0.0
        self._wait()

    def _abandon(self) -> None:
        if self._task:
            self._task.abandon()
            self._task = None

    def _verify(self) -> None:
        network, record, sources = self._network, self._session.record, self._session.authorities
        if self._arrived:
            self._recheck()
        if self._task or record is None or not network.is_on or time.monotonic() < self._resting_until:
            return
        asked = frozenset(self._asked)

        def work(progress: Progress) -> tuple[list[str], int]:
            from vedette.authorities.sru import linked

            numbers = [
                number
                for number in linked.linked_numbers([record])
                if number not in asked and not (sources.get(number) or sources.successor(number))
            ]
            client = network.client()
            numbers = linked.worth_asking(client, numbers, sources)
            linked.fetch(client, numbers, sources, report := linked.FetchReport(), progress)
            return numbers, report.fetched

        self._task = Task(work, self._verified)

    def _verified(self, task: Task[tuple[list[str], int]]) -> None:
        self._task = None
        try:
            numbers, fetched = task.result()
        except VedetteError as error:
            self._resting_until = time.monotonic() + _REST
            self._network.note_trouble(str(error))
            return
        if numbers:
            self._asked.update(numbers)
            self._network.note_trouble("")
            # The user may have opened another record meanwhile.
            self._wait()
        if fetched:
            self._arrived = True
            self._recheck()

    def _recheck(self) -> None:
        # A recheck would drop the preview of the highlighted hit, so it waits until that is gone.
        if self._session.proposal:
            self._wait()
        else:
            self._arrived = False
            self._host.application.recheck()
