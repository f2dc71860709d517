"""The lines under a link to a record, besides the hits that `Session.search` gives."""

from vedette.authorities import Hit
from vedette.editing.general_data import UsualCodes, started
from vedette.editing.record_links import titled_record
from vedette.editing.templates import new_number
from vedette.i18n import _
from vedette.record.display import folded
from vedette.record.numbers import is_identifier, parse_number
from vedette.transfer import RecordTarget
from vedette.transfer.authority import heading_label
from vedette.ui.features.record_links.indexing import Indexing
from vedette.ui.host.host import Host, Purpose
from vedette.ui.host.suggestions import Query, SuggestionSource, hit_choice
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.tasks import Latest

# The record types that are worth making from a title alone: the others are described with the item in hand.
_MADE_FROM_A_TITLE = ("COL", "PER", "ENS")


class RecordLines(SuggestionSource):
    """Gives a large file's hits once it has been read, and offers to make the record that is missing."""

    def __init__(self, host: Host, indexing: Indexing) -> None:
        super().__init__(host)
        self._host, self._session, self._indexing = host, host.session, indexing
        self._query: Query | None = None
        self._late: list[Hit] = []
        self._search = Latest()
        indexing.finished.connect(self._search_again)

    def start(self, query: Query) -> None:
        if query.rule.to_records and not self._session.records.is_quick:
            self._query, self.status = query, _("Reading the records…")
            self._indexing.start()

    def stop(self) -> None:
        self._search.abandon()
        self._query, self._late, self.status = None, [], ""

    def lines(self, query: Query, hits: list[Hit]) -> list[Choice]:
        if not query.rule.to_records:
            return []
        shown = {hit.authority.number for hit in hits}
        late = [hit for hit in self._late if hit.authority.number not in shown]
        choices = [hit_choice(hit, query.rule, 0) for hit in late]
        # A series' former title is a series too.
        own, types = self._session.record_type, query.rule.head_from
        title, record_type = query.text.strip(), own if own and own in types else types[0]
        is_new = folded(title) not in ("", *(folded(hit.text) for hit in hits + late))
        can_add = self._host.purpose is Purpose.FILE and self._session.material and not self.status
        is_title = not (parse_number(title) or is_identifier(title))
        if can_add and is_new and is_title and record_type in _MADE_FROM_A_TITLE:
            text = _("Create a record for “{title}”").format(title=title)
            note = str(heading_label(record_type))
            choices.append(Choice(record_type, text, lambda: self._create(record_type, title), note))
        return choices

    def _search_again(self) -> None:
        def show(hits: list[Hit]) -> None:
            self._late, self.status = hits, ""
            self.changed.emit()

        if query := self._query:
            self._search.run(lambda: self._session.search(query.text, query.tags, query.rule), show)

    def _create(self, record_type: str, title: str) -> None:
        session, link_row = self._session, self._host.editor.link_row()
        if not (link_row and session.material and session.record and session.key is not None):
            return
        number = new_number(lambda taken: session.records.key_of(taken) is not None)
        record = titled_record(session.spec, session.material, record_type, title, number)
        record = started(session.spec, record, UsualCodes.of_user())
        text = _("new linked record")
        session.undo_stack.beginMacro(text)
        try:
            # Naming the open record too keeps it on screen.
            session.apply_many({session.key: session.record, session.document.new_key(): record}, text)
            link_row.resume("", RecordTarget(record, record_type))
        finally:
            session.undo_stack.endMacro()
        said = _("“{title}” is at the end of the file. To complete it, press {key} in the link.")
        session.say(said.format(title=title, key=self._host.actions.key_of("record.follow_link")))
