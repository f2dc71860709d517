"""Fetching the authorities that the open file links to."""

from collections.abc import Iterator

from vedette.authorities.sru import linked
from vedette.errors import VedetteError
from vedette.i18n import _, ngettext
from vedette.record import Record
from vedette.ui.host.host import Host
from vedette.ui.host.network import Network
from vedette.ui.kit import dialogs
from vedette.ui.kit.tasks import Cancelled, Progress, run_and_wait

_MOST_LISTED = 2000


def run(host: Host, network: Network) -> None:
    title, tally = _("Fetch the linked authorities"), linked.Tally()
    if not network.allowed(host.window, title):
        return
    client, document, sources = network.client(), host.session.document, host.session.authorities

    def records(progress: Progress) -> Iterator[Record]:
        document.index(lambda share: progress(share / 2))
        for rank, (_key, record) in enumerate(document.items()):
            progress((1 + rank / len(document)) / 2)
            if record:
                yield record

    numbers = run_and_wait(
        host.window,
        _("Listing the links…"),
        lambda progress: linked.worth_asking(client, linked.linked_numbers(records(progress)), sources),
    )
    if not numbers:
        return dialogs.tell(
            host.window, title, _("This file links to no authority that the server could have.")
        )
    waiting, ending = _("Fetching authorities from {server}…").format(server=client.name), ""
    try:
        run_and_wait(
            host.window, waiting, lambda progress: linked.fetch(client, numbers, sources, tally, progress)
        )
    except Cancelled:
        ending = _("You stopped the fetch. What was fetched is kept.")
    except VedetteError as error:
        ending = f"{error} {_('What was fetched is kept.')}"
    host.application.recheck()
    text = "\n".join(filter(None, (ending, *_report(tally, len(numbers)))))
    return dialogs.tell(host.window, title, text, " ".join(tally.missing[:_MOST_LISTED]))


def _report(tally: linked.Tally, asked: int) -> Iterator[str]:
    yield ngettext(
        "{count} authority fetched, of {total}.", "{count} authorities fetched, of {total}.", tally.fetched
    ).format(count=tally.fetched, total=asked)
    if count := len(tally.missing):
        yield ngettext(
            "The server sent nothing for {count} number:",
            "The server sent nothing for {count} numbers:",
            count,
        ).format(count=count)
