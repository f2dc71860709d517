"""Exporting for delivery."""

from vedette.document.delivery import deliver, refusals
from vedette.i18n import _, ngettext
from vedette.ui.features.files import write_failures
from vedette.ui.features.files.write_failures import Destination
from vedette.ui.host.host import Host
from vedette.ui.host.record_files import choose_record_file, refuse_if_open
from vedette.ui.kit import dialogs
from vedette.ui.kit.tasks import run_and_wait

_MOST_LISTED = 500


class Exporting:
    """Writes the records that may be delivered to another file."""

    def __init__(self, host: Host) -> None:
        self._host, self._session = host, host.session

    def export(self) -> None:
        """Write the records that have no error, and list the others."""
        host, title = self._host, _("Export for delivery")
        session, checker = self._session, self._session.new_checker()
        faulty = run_and_wait(
            host.window,
            _("Checking the records…"),
            lambda progress: refusals(session.loads, checker, progress),
        )
        left = len(self._session.document) - len(faulty)
        if faulty:
            details = "\n\n".join(list(faulty.values())[:_MOST_LISTED])
            text = ngettext(
                "{count} record has errors, and is refused.",
                "{count} records have errors, and are refused.",
                len(faulty),
            ).format(count=len(faulty))
            if not left:
                return dialogs.tell(host.window, title, text, details)
            answer = ngettext("Export the other record", "Export the {count} others", left).format(count=left)
            if dialogs.ask(host.window, title, text, answer, details=details) is None:
                return None
        chosen = choose_record_file(host, title, "", self._session.document.format)

        def attempt(target: Destination) -> None:
            refuse_if_open(host, target.path)
            run_and_wait(
                host.window,
                title,
                lambda progress: deliver(session.document, faulty, target.path, target.format, progress),
            )

        if chosen and write_failures.persist(host, Destination(*chosen), attempt):
            self._session.say(
                ngettext("{count} record exported.", "{count} records exported.", left).format(count=left)
            )
        return None
