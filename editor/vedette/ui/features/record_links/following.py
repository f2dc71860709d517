"""Going from a record to those that it links to or that link to it, and back."""

from typing import NamedTuple

from PySide6.QtCore import QObject

from vedette.document import Key
from vedette.document.families import parent_of
from vedette.document.record_index import Backlink
from vedette.editing.record_links import answering_zone
from vedette.formats.text import record_text, zone_line
from vedette.i18n import _, ngettext
from vedette.record import Record, Zone
from vedette.record.display import imprint, title_of
from vedette.record.numbers import is_public
from vedette.transfer import RecordTarget
from vedette.transfer.provenance import zone_display
from vedette.transfer.records import RecordLink, record_links, target_of
from vedette.ui.host.host import Host
from vedette.ui.host.network import network_of
from vedette.ui.host.session import Caret
from vedette.ui.kit import dialogs
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.picker import Picker
from vedette.ui.kit.tasks import Progress, run_and_wait

# More records than this are shown in the record list, rather than in a picker.
_MOST_PICKED = 300


class AnsweringLink(NamedTuple):
    """A link back that a record of the file lacks."""

    key: Key
    record: Record
    zone: Zone


class Following(QObject):
    """The commands of the links between records. It remembers where each link was followed from."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._host, self._session = host, host.session
        self._trail: list[tuple[Key, Caret]] = []
        self._session.document_replaced.connect(self._forget)

    def links(self) -> list[RecordLink]:
        """The open record's links to records."""
        record = self._session.record
        return list(record_links(record, self._session.spec)) if record else []

    def origin(self) -> tuple[Key, Caret] | None:
        """Where `come_back` leads."""
        session = self._session
        places = (place for place in reversed(self._trail) if place[0] != session.key)
        return next((place for place in places if place[0] in session.document), None)

    def own_number(self) -> str | None:
        target = target_of(self._session.record, self._session.spec) if self._session.record else None
        return target.number if target else None

    def missing_answer(self) -> AnsweringLink | None:
        """For the link that has the caret, or else for another of the record."""
        session = self._session
        for link in sorted(self.links(), key=lambda link: link.at != session.caret.zone):
            key = session.records.key_of(link.number) if link.rule.answer else None
            target = None if key is None else session.document.record(key)
            zone = target and session.record and answering_zone(session.record, link, target, session.spec)
            if key is not None and target and zone:
                return AnsweringLink(key, target, zone)
        return None

    def follow(self) -> None:
        """The link that has the caret; else one of the record's, or an ANL's parent."""
        session, links = self._session, self.links()
        links = [link for link in links if link.at == session.caret.zone] or links
        parent = None if session.key is None else parent_of(session.document, session.key)
        if len(links) == 1:
            self._open(links[0].number)
        elif links:
            title, guarded = _("Open the linked record"), self._host.actions.guarded
            choices = [
                Choice(one.zone.tag, zone_display(one.zone, one.rule), one.number, one.number)
                for one in links
            ]
            Picker(
                self._host.window,
                title,
                choices,
                lambda choice: guarded(lambda: self._open(choice.value), title),
            )
        elif parent is not None:
            self._go_to(parent)
        else:
            session.say(_("This record links to no other record."))

    def come_back(self) -> None:
        if place := self.origin():
            while self._trail.pop() is not place:
                continue
            self._session.show_record(*place)

    def list_backlinks(self) -> None:
        session, number, title = self._session, self.own_number(), _("Records that link here")
        self._read_file()
        found = session.records.links_to(number) if number else []
        if not found:
            session.say(_("No record of this file links to this one."))
        elif len(found) > _MOST_PICKED:
            keys = sorted({backlink.key for backlink in found}, key=session.document.row_of)
            self._host.workspace.show_only(_("records that link here"), keys)
        else:
            choices = [self._backlink_choice(backlink, number) for backlink in found]
            Picker(self._host.window, title, choices, lambda choice: self._go_to(*choice.value))

    def answer(self) -> None:
        session = self._session
        self._read_file()
        if (answer := self.missing_answer()) is None or session.key is None:
            session.say(_("No record of this file lacks a link back to this one."))
            return
        session.count_as_linked(answer.key, [answer.zone])
        # Naming the open record too keeps it on screen.
        changes = {session.key: session.record, answer.key: answer.record.adding(answer.zone)}
        session.apply_many(changes, _("adding the answering link"))
        said = _("“{title}” now has: {zone}")
        session.say(said.format(title=title_of(answer.record), zone=zone_line(answer.zone)))

    def verify(self) -> None:
        """Fetch the linked records that the file lacks, so that their links can be judged and refreshed."""
        session = self._session
        self._read_file()
        numbers = dict.fromkeys(link.number for link in self.links())
        absent = [one for one in numbers if is_public(one) and session.records.key_of(one) is None]
        if not absent:
            session.say(_("This record links to no record that the server could give."))
        elif (found := self._fetch(absent)) is not None:
            text = ngettext(
                "{count} linked record of {total} found.",
                "{count} linked records of {total} found.",
                len(found),
            )
            session.say(text.format(count=len(found), total=len(absent)))

    def _open(self, number: str) -> None:
        host, session = self._host, self._session
        self._read_file()
        if (key := session.records.key_of(number)) is not None:
            self._go_to(key)
            return
        known = session.records.get(number)
        found = [known] if known else self._fetch([number]) if is_public(number) else None
        if not found:
            text = (
                _("Record {number} is not in this file.")
                if found is None
                else _("Record {number} is neither in this file nor on the server.")
            )
            session.say(text.format(number=number))
            return
        record, title = found[0].record, found[0].display
        text = _("This record is not in the file. Here it is as the server has it.")
        if dialogs.ask(host.window, title, text, _("Add it to the file"), details=record_text(record)) == 0:
            self._leave()
            host.add_records([record], _("adding the linked record"), loaded=True)

    def _fetch(self, numbers: list[str]) -> list[RecordTarget] | None:
        """None if the user leaves the network off."""
        from vedette.authorities.sru.records import fetch_records

        host, session, network = self._host, self._session, network_of(self._host.application)
        title = _("Fetching the linked records")
        if not network.allowed(host.window, title):
            return None

        def work(progress: Progress) -> list[RecordTarget]:
            return fetch_records(network.client(), numbers, session.spec, lambda: progress(0))

        found = run_and_wait(host.window, title, work)
        session.records.remember(found)
        session.recheck()
        return found

    def _backlink_choice(self, backlink: Backlink, number: str | None) -> Choice:
        record = self._session.document.record(backlink.key) or Record()
        links = record_links(record, self._session.spec)
        at = next((one.at for one in links if (one.zone.tag, one.number) == (backlink.tag, number)), 0)
        title = title_of(record) or _("(no title)")
        return Choice(backlink.tag, title, (backlink.key, Caret(at)), imprint(record))

    def _read_file(self) -> None:
        records = self._session.records
        if not records.is_current:
            run_and_wait(self._host.window, _("Reading the records…"), records.update)
            self._session.recheck()

    def _go_to(self, key: Key, caret: Caret | None = None) -> None:
        self._leave()
        self._session.show_record(key, caret)
        self._host.editor.focus_view()
        self._session.say(_("{key} comes back.").format(key=self._host.actions.key_of("record.come_back")))

    def _leave(self) -> None:
        if self._session.key is not None:
            self._trail.append((self._session.key, self._session.caret))

    def _forget(self) -> None:
        self._trail.clear()
