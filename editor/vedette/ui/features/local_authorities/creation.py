"""Creating a local authority from a link row, and linking it there."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QWidget

from vedette.authorities import Hit, local
from vedette.editing.offers import headings_for
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.record.numbers import is_identifier, parse_number
from vedette.transfer import Authority
from vedette.transfer.authority import heading_label
from vedette.ui.host.host import Host
from vedette.ui.host.suggestions import LinkRow, Query, SuggestionSource
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.picker import Picker


def choose_kind(anchor: QWidget, tags: Sequence[str], then: Callable[[str], object]) -> None:
    """Asks only if there is a choice."""
    if len(tags) == 1:
        then(tags[0])
    else:
        choices = [Choice(tag, str(heading_label(tag)), tag) for tag in tags]
        Picker(anchor, _("Which kind of local authority?"), choices, lambda choice: then(choice.value))


class LocalCreation(SuggestionSource):
    """The last line under a link row, and the command, that open the form of a new local authority."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._host, self._session = host, host.session

    def lines(self, query: Query, hits: list[Hit]) -> list[Choice]:
        tags = local.creatable(query.tags)
        if not tags or parse_number(query.text) or is_identifier(query.text):
            return []
        text = _("Create the local authority “{text}”…").format(text=query.text.strip())
        key = self._host.actions.key_of("authorities.new_local")
        return [Choice("+", text, lambda: self._begin(tags, query.text, self._host.editor.link_row()), key)]

    def at_caret(self) -> None:
        """From a link row, the authority is linked there. From anywhere else, it is only stored."""
        link_row, zone, rules = self._link_row(), self._session.zone, self._session.rules
        if link_row is None or zone is None or rules is None:
            self._begin(local.creatable(), "", None)
            return
        wanted = headings_for(zone, rules, link_row.row.place or 0, self._session.mode)
        if not (tags := local.creatable(wanted)):
            raise VedetteError(_("No kind of local authority fits this place."))
        text = link_row.search_text
        self._host.editor.close_suggestions()
        self._begin(tags, text, link_row)

    def _link_row(self) -> LinkRow | None:
        """The row under the caret if it is a link, else the zone's head if it is not linked yet."""
        found = self._host.editor.link_row()
        if found is None or found.row.lock is not None:
            return None
        return found if found.has_caret or not (found.row.place or found.row.value) else None

    def _begin(self, tags: Sequence[str], text: str, link_row: LinkRow | None) -> None:
        from vedette.ui.features.local_authorities.authority_form import AuthorityForm

        def come_back(authority: Authority | None) -> None:
            if link_row:
                self._host.actions.guarded(lambda: link_row.resume(text, authority), _("Local authority"))

        def open_form(tag: str) -> None:
            form = AuthorityForm.new(self._host, self._host.window, tag, text, linking=link_row is not None)
            form.ended.connect(come_back)

        choose_kind(self._host.window, tags, open_form)
