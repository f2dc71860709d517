"""Find and replace, in the record or the whole file."""

from array import array
from collections.abc import Sequence

from vedette.document import Key
from vedette.editing.changes import Change
from vedette.editing.replacing import Replacer
from vedette.editing.searching import Search
from vedette.i18n import _
from vedette.record import Record
from vedette.ui.features.batch.find_dialog import FindDialog
from vedette.ui.host.host import Host
from vedette.ui.host.review import in_file, in_record, review, skipped_text
from vedette.ui.host.session import Caret
from vedette.ui.kit.tasks import Progress, run_and_wait


class FindReplace:
    """Carries out what the find dialog asks."""

    def __init__(self, host: Host) -> None:
        self._host, self._session = host, host.session
        self._dialog = FindDialog(host.window, host.session)

    def run(self) -> None:
        dialog = self._dialog
        if not dialog.ask():
            return
        if dialog.replacer:
            self._replace(dialog.replacer, dialog.whole_file)
        elif dialog.whole_file:
            self._list(dialog.search)
        else:
            self._go_to_match(dialog.search, self._session.caret)

    def _replace(self, replacer: Replacer, whole_file: bool) -> None:
        host, session = self._host, self._session

        def propose(_key: Key, record: Record) -> list[Change]:
            return replacer.changes(record)

        items = in_file(host.window, session, propose) if whole_file else in_record(session, propose)
        remark = skipped_text(replacer.skipped)
        review(host.window, session, _("Replacing text"), items, _("Nothing to change."), remark)

    def _list(self, search: Search) -> None:
        document = self._session.document

        def work(progress: Progress) -> Sequence[Key]:
            keys = array("i")
            for key, record in document.walk(progress):
                if record and any(search.matches(record)):
                    keys.append(key)
            return keys

        if keys := run_and_wait(self._host.window, _("Reading the records…"), work):
            self._host.workspace.show_only(_("search results"), keys)
            self._session.show_record(keys[0])
            self._go_to_match(search, Caret())
        else:
            self._session.say(_("Nothing was found."))

    def _go_to_match(self, search: Search, after: Caret) -> None:
        session = self._session
        matches = list(search.matches(session.record)) if session.record else []
        if not matches:
            session.say(_("Nothing was found."))
            return
        here = (after.zone, after.position or 0)
        match = next((found for found in matches if (found.zone, found.position or 0) > here), matches[0])
        session.move_to(Caret(match.zone, match.position))
        count = sum(len(found.spans) for found in matches)
        session.say(_("Matches in this record: {count}.").format(count=count))
