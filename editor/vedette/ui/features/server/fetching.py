"""Verifying links when the user asks: their authorities are fetched, and the checks do the rest."""

from collections.abc import Iterator

from vedette.authorities.sru import linked
from vedette.errors import VedetteError
from vedette.i18n import _, ngettext
from vedette.ui.host.host import Host
from vedette.ui.host.network import Network
from vedette.ui.kit import dialogs
from vedette.ui.kit.tasks import Cancelled, Progress, run_and_wait

_MOST_LISTED = 2000


def verify_record(host: Host, network: Network) -> None:
    title, record = _("Verify the record’s links at the BnF…").rstrip("…"), host.session.record
    if record and network.allowed(host.window, title):
        _fetch(host, network, title, linked.linked_numbers([record]))


def verify_file(host: Host, network: Network) -> None:
    title, document = _("Verify the file’s links at the BnF…").rstrip("…"), host.session.document

    def numbers(progress: Progress) -> list[str]:
        return linked.linked_numbers(record for _key, record in document.walk(progress) if record)

    if network.allowed(host.window, title):
        _fetch(host, network, title, run_and_wait(host.window, _("Listing the links…"), numbers))


def _fetch(host: Host, network: Network, title: str, numbers: list[str]) -> None:
    client, sources, report = network.client(), host.session.authorities, linked.FetchReport()
    if not (numbers := linked.worth_asking(client, numbers, sources)):
        return host.session.say(_("There is no link to an authority that the server could have."))
    waiting, ending = _("Fetching authorities from {server}…").format(server=client.name), ""
    try:
        run_and_wait(
            host.window, waiting, lambda progress: linked.fetch(client, numbers, sources, report, progress)
        )
    except Cancelled:
        ending = _("You stopped the fetch. What was fetched is kept.")
    except VedetteError as error:
        ending = f"{error} {_('What was fetched is kept.')}"
    host.application.recheck()
    text = "\n".join(filter(None, (ending, *_said(report, len(numbers)))))
    if not (ending or report.missing):
        network.note_trouble("")
        return host.session.say(text)
    return dialogs.tell(host.window, title, text, " ".join(report.missing[:_MOST_LISTED]))


def _said(report: linked.FetchReport, asked: int) -> Iterator[str]:
    yield ngettext(
        "{count} authority fetched, of {total}.", "{count} authorities fetched, of {total}.", report.fetched
    ).format(count=report.fetched, total=asked)
    if count := len(report.missing):
        yield ngettext(
            "The server sent nothing for {count} number:",
            "The server sent nothing for {count} numbers:",
            count,
        ).format(count=count)
