"""Finding, replacing and editing, in the record, the selected records or the whole file."""

from array import array
from collections.abc import Sequence

from vedette.document import Key
from vedette.editing.batch import BatchEdit, BatchEditor, Operation, Selector
from vedette.editing.saved_edits import saved_edits
from vedette.editing.searching import Search
from vedette.i18n import N_, _
from vedette.ui.features.batch.find_dialog import OPERATIONS, FindDialog, Scope
from vedette.ui.host.host import Host
from vedette.ui.host.record_files import walk
from vedette.ui.host.review import in_file, review, skipped_text
from vedette.ui.host.session import Caret
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.picker import Picker
from vedette.ui.kit.tasks import Progress, run_and_wait

_TITLES = {
    Operation.REPLACE: N_("Replacing text"),
    Operation.ADD_ZONE: N_("Adding a zone"),
    Operation.REMOVE_ZONES: N_("Removing zones"),
    Operation.ADD_SUBFIELD: N_("Adding a subfield"),
    Operation.REMOVE_SUBFIELDS: N_("Removing subfields"),
}


class FindReplace:
    """Carries out what the find dialog asks."""

    def __init__(self, host: Host) -> None:
        self._host, self._session = host, host.session
        self._dialog = FindDialog(host.window, host.session)

    def run(self, *, finding: bool) -> None:
        dialog, chosen = self._dialog, self._host.workspace.chosen_keys()
        if not dialog.ask(len(chosen), finding=finding):
            return
        opened = [] if self._session.key is None else [self._session.key]
        keys = {Scope.FILE: None, Scope.RECORD: opened, Scope.SELECTION: chosen}[dialog.chosen_scope]
        if dialog.changing:
            self._change(dialog.edit, keys)
        elif dialog.chosen_scope == Scope.RECORD:
            self._go_to_match(dialog.edit.search(), self._session.caret)
        else:
            self._list(dialog.edit, keys)

    def run_saved(self) -> None:
        """On the selected records if there are several, else on the whole file."""
        host, chosen = self._host, self._host.workspace.chosen_keys()
        keys = chosen if len(chosen) > 1 else None

        def run(choice: Choice) -> None:
            host.actions.guarded(lambda: self._change(choice.value, keys), choice.text)

        choices = [
            Choice("★", name, edit, _(OPERATIONS[edit.operation])) for name, edit in saved_edits().items()
        ]
        if choices:
            title = _("Edit to run on the selected records") if keys else _("Edit to run on the whole file")
            Picker(host.window, title, choices, run)
        else:
            self._session.say(_("You have saved no edit yet. “Edit several records” can save one."))

    def _change(self, edit: BatchEdit, keys: Sequence[Key] | None) -> None:
        host, session = self._host, self._session
        batch = BatchEditor(edit, session.spec, session.mode, session.new_judge())
        items = in_file(host.window, session, lambda _key, record: batch.changes(record), keys)
        title, remark = _(_TITLES[edit.operation]), skipped_text(batch.skipped)
        review(host.window, session, title, items, _("Nothing to change."), remark)

    def _list(self, edit: BatchEdit, within: Sequence[Key] | None) -> None:
        document, search, selector = self._session.document, edit.search(), Selector(edit, self._session.spec)

        def work(progress: Progress) -> Sequence[Key]:
            rows = walk(document, within, progress)
            return array(
                "i", (key for key, record in rows if selector.takes(record) and any(search.matches(record)))
            )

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
