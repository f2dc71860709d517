"""The commands on whole zones: add, copy, change the tag, move and remove."""

import re
from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from vedette.authorities.local import form_zone
from vedette.document import Key
from vedette.editing import zones
from vedette.editing.offers import Offer, zone_offer, zone_offers
from vedette.editing.subfields import new_zone
from vedette.i18n import _
from vedette.record import GUIDE_TAG, Record, Zone
from vedette.record.display import folded
from vedette.tables import Rules
from vedette.tables.data_files import spec_data
from vedette.ui.editor.form.phrases import phrases_of, spoken
from vedette.ui.host.session import GUIDE, Caret, Session
from vedette.ui.kit.choices import Choice, matching
from vedette.ui.kit.picker import Picker


def offer_choice(offer: Offer, prefix: str = "") -> Choice:
    note = offer.refusal or (offer.status.word if offer.status else "")
    return Choice(prefix + offer.key, offer.label, offer.key, note, bool(offer.refusal))


class ZoneCommands:
    """Edits the open record zone by zone. `anchor` is a widget of the window in which pickers open."""

    def __init__(self, session: Session, anchor: QWidget) -> None:
        self._session, self._anchor = session, anchor
        # The record that was open before this one, and this one.
        self._visited: tuple[Key | None, Key | None] = (None, None)
        session.changed.connect(self._note_record)
        session.document_replaced.connect(self._forget_records)

    def add(self) -> None:
        if record := self._session.record:
            self._choose_tag(_("Add a zone: type its tag, or part of its name"), record, self._add)

    def duplicate(self) -> None:
        session, record, zone = self._session, self._session.record, self._session.zone
        if not (record and zone):
            return
        if refusal := zone_offer(session.spec, record, zone.tag, session.mode).refusal:
            session.say(_("Zone {tag} cannot be added: {reason}.").format(tag=zone.tag, reason=refusal))
            return
        index, text = session.caret.zone + 1, _("duplicating zone {tag}").format(tag=zone.tag)
        self._vouch(zone, zone)
        # A copy of its own: lines and findings are remembered by the zone's identity.
        session.apply(record.inserting(index, zone._replace()), text, Caret(index))

    def retag(self) -> None:
        session, record, zone = self._session, self._session.record, self._session.zone
        if not (record and zone):
            return
        others, before = record.without(session.caret.zone), session.rules

        def change(tag: str) -> None:
            new, index = zones.retagged(zone, tag, self._rules(tag)), others.place_for(tag)
            if tag != zone.tag:
                self._vouch(zone, new)
                text = _("changing zone {old} to {new}").format(old=zone.tag, new=tag)
                session.apply(others.inserting(index, new), text, Caret(index))

        title = _("Change zone {tag} to: type the new tag, or part of its name").format(tag=zone.tag)
        self._choose_tag(
            title, others, change, lambda tag: zones.retag_refusal(zone, before, tag, self._rules(tag))
        )

    def repeat(self) -> None:
        """Offer the zones of the last record, starting from the open zone's tag."""
        session, record, key = self._session, self._session.record, self._last_key()
        last = None if key is None else session.document.record(key)
        if record is None or key is None or last is None:
            session.say(_("There is no earlier record to take a zone from."))
            return
        started = session.zone if session.zone and session.zone.settled() is None else None
        # A zone that is only started gives its place to the one of its tag.
        rest = record.without(session.caret.zone) if started else record
        identity = spec_data("templates")["identity"]
        sound = [
            zone.settled() for zone in session.loads.not_keyed(key, last, session.new_checker()).zones or ()
        ]
        choices = []
        for zone in (zone for zone in last.settled().zones if zone.tag not in identity):
            refusal = zone_offer(session.spec, rest, zone.tag, session.mode).refusal
            choices.append(Choice(zone.tag, spoken(phrases_of(zone, session)), zone, refusal, bool(refusal)))

        def insert(choice: Choice) -> None:
            zone: Zone = choice.value
            replaces = started is not None and started.tag == zone.tag
            index = session.caret.zone if replaces else record.place_for(zone.tag)
            if session.key is not None and zone in sound:
                session.count_as_linked(session.key, [zone])
            after = (rest if replaces else record).inserting(index, zone._replace())
            session.apply(after, _("repeating zone {tag}").format(tag=zone.tag), Caret(index))

        tag = session.zone.tag if session.zone else GUIDE_TAG
        nearest = next((at for at, choice in enumerate(choices) if choice.code >= tag), 0)
        Picker(self._anchor, _("Repeat a zone of the last record"), choices, insert, current=nearest)

    def remove(self) -> None:
        session, record, zone = self._session, self._session.record, self._session.zone
        if record and zone:
            index = session.caret.zone
            caret = Caret(min(index, len(record.zones) - 2))
            session.apply(record.without(index), _("removing zone {tag}").format(tag=zone.tag), caret)

    def move(self, step: int) -> None:
        session, record, zone = self._session, self._session.record, self._session.zone
        index = session.caret.zone
        if record and zone and 0 <= index + step < len(record.zones):
            text = _("moving zone {tag}").format(tag=zone.tag)
            session.apply(
                zones.moving(record, index, index + step), text, session.caret._replace(zone=index + step)
            )

    def sort(self) -> None:
        session, record = self._session, self._session.record
        if record is None:
            return
        ordered = zones.in_order(record)
        index = next((at for at, zone in enumerate(ordered.zones) if zone is session.zone), GUIDE)
        session.apply(ordered, _("putting the zones in order"), session.caret._replace(zone=index))
        session.say(
            _("The zones were already in order.") if ordered == record else _("The zones are now in order.")
        )

    def walk(self, step: int) -> None:
        record, index = self._session.record, self._session.caret.zone + step
        if record and GUIDE <= index < len(record.zones):
            self._session.move_to(Caret(index))

    def _choose_tag(
        self,
        title: str,
        record: Record,
        then: Callable[[str], None],
        refusal: Callable[[str], str] = lambda _tag: "",
    ) -> None:
        session, tables = self._session, self._session.tables

        def choice_of(offer: Offer) -> Choice:
            return offer_choice(offer._replace(refusal=offer.refusal or refusal(offer.key)))

        choices = list(
            map(choice_of, zone_offers(session.spec, record, session.mode) if tables.by_tag else [])
        )
        # A zone is found by the short name that the form shows, as well as by its full one.
        names = [Choice(one.code, f"{tables.short_name(one.code)} {one.text}", one) for one in choices]

        def search(text: str) -> list[Choice]:
            tag = text.strip()
            if re.fullmatch("[0-9]{3}", tag) and tag != GUIDE_TAG and not tables.get(tag):
                return [choice_of(zone_offer(session.spec, record, tag, session.mode))]
            found, key = [one.value for one in matching(names, text)], folded(text)
            return sorted(found, key=lambda one: bool(key) and folded(tables.short_name(one.code)) != key)

        Picker(self._anchor, title, search, lambda choice: then(choice.value))

    def _add(self, tag: str) -> None:
        session, record = self._session, self._session.record
        if record:
            zone, index = new_zone(tag, self._rules(tag)), record.place_for(tag)
            if record.is_authority and session.tables.get(tag):
                zone = form_zone(session.spec, tag)
            session.apply(record.inserting(index, zone), _("adding zone {tag}").format(tag=tag), Caret(index))

    def _rules(self, tag: str) -> Rules | None:
        return self._session.tables.rules(tag, self._session.material)

    def _vouch(self, source: Zone, copy: Zone) -> None:
        """Transferred text that was not keyed in the source is not keyed in its copy."""
        if self._session.key is not None and source in self._session.sound_links():
            self._session.count_as_linked(self._session.key, [copy])

    def _last_key(self) -> Key | None:
        """The record that was open before, or else the one above in the file."""
        document, (last, key) = self._session.document, self._visited
        if last is not None and last in document:
            return last
        return document.key_at(row - 1) if key is not None and (row := document.row_of(key)) else None

    def _note_record(self) -> None:
        if self._session.key != self._visited[1]:
            self._visited = (self._visited[1], self._session.key)

    def _forget_records(self) -> None:
        self._visited = (None, self._session.key)
