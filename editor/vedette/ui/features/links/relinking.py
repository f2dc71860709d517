"""Refreshing links, replacing an authority, and converting a file's uncontrolled subjects."""

from vedette.document import Key
from vedette.editing.changes import Change
from vedette.editing.conversion import conversions
from vedette.editing.relinking import duplicates, linked_zones, refreshes, replacements
from vedette.i18n import _, ngettext
from vedette.record import Record
from vedette.record.numbers import parse_number
from vedette.transfer import Authority, segments_of
from vedette.transfer.display import heading_text
from vedette.ui.host.host import Host
from vedette.ui.host.review import in_file, in_record, review
from vedette.ui.host.review_item import Item
from vedette.ui.host.suggestions import hit_choice
from vedette.ui.kit import dialogs
from vedette.ui.kit.choices import Choice, matching
from vedette.ui.kit.picker import Picker
from vedette.ui.kit.tasks import run_and_wait


class Relinking:
    """The commands that change many links at once, each through a review."""

    def __init__(self, host: Host) -> None:
        self._host, self._session = host, host.session
        # A refresh must never write a heading that another program has just replaced in the store.
        if host.session.authorities.catch_up():
            host.application.recheck()

    def refresh_zone(self) -> None:
        items = in_record(self._session, self._refreshes)
        self._review_refresh([item for item in items if item.change.at == self._session.caret.zone])

    def refresh_record(self) -> None:
        self._review_refresh(in_record(self._session, self._refreshes))

    def refresh_file(self) -> None:
        run_and_wait(self._host.window, _("Reading the records…"), self._session.records.update)
        self._review_refresh(in_file(self._host.window, self._session, self._refreshes))

    def convert_file(self) -> None:
        host, session, title = self._host, self._session, _("Linking uncontrolled subjects")
        items = in_file(
            host.window, session, lambda _key, record: conversions(record, session.spec, session.authorities)
        )
        review(host.window, session, title, items, _("This file has no uncontrolled subject."))
        if left := list(dict.fromkeys(item.key for item in items if not item.changes_something)):
            host.workspace.show_only(_("subjects left to link"), left)

    def replace(self) -> None:
        linked = self._linked_in_record()

        def old_ones(text: str) -> list[Choice]:
            number = parse_number(text)
            found = matching(linked, text) + [
                choice._replace(value=choice.value.number) for choice in self._search(text)
            ]
            # The old authority need not be at hand.
            return found or ([Choice("", number, number)] if number else [])

        def choose_new(old: Choice) -> None:
            def run(new: Choice) -> None:
                self._host.actions.guarded(
                    lambda: self._replace(old.value, new.value), _("Replacing an authority")
                )

            Picker(
                self._host.window,
                _("Replace “{heading}” by which authority?").format(heading=old.text),
                self._search,
                run,
                background=True,
            )

        Picker(
            self._host.window, _("Which authority is to be replaced?"), old_ones, choose_new, background=True
        )

    def _refreshes(self, _key: Key, record: Record) -> list[Change]:
        session = self._session
        return refreshes(record, session.spec, session.target, session.authorities.successor)

    def _review_refresh(self, items: list[Item]) -> None:
        nothing = _("No link is stale, as far as the authorities at hand can tell.")
        review(self._host.window, self._session, _("Refreshing links"), items, nothing)

    def _search(self, text: str) -> list[Choice]:
        return [hit_choice(hit, None, 0) for hit in self._session.authorities.search(text)]

    def _linked_in_record(self) -> list[Choice]:
        """The links of the open record, those of the open zone first."""
        session, choices = self._session, dict[str, Choice]()
        zones = list(linked_zones(session.record, session.spec)) if session.record else []
        for _index, zone, rule in sorted(zones, key=lambda found: found[0] != session.caret.zone):
            for segment in segments_of(zone, rule):
                text = heading_text((zone.subfields[at] for at in segment.positions), rule.head_from[0])
                if segment.number and not rule.to_records:
                    choices.setdefault(segment.number, Choice(zone.tag, text, segment.number, segment.number))
        return list(choices.values())

    def _replace(self, number: str, new: Authority) -> None:
        host, session, title = self._host, self._session, _("Replacing an authority")
        items = in_file(
            host.window, session, lambda _key, record: replacements(record, session.spec, number, new)
        )
        changed = review(
            host.window, session, title, items, _("No zone of this file is linked to that authority.")
        )
        warned = dict.fromkeys(item.key for item in items if item.note and item.key in changed)
        records = ((key, session.document.record(key)) for key in warned)
        if doubled := [key for key, record in records if record and duplicates(record, session.spec)]:
            host.workspace.show_only(_("duplicates"), doubled)
            text = ngettext(
                "{count} record now holds the same zone twice. The list shows it; F7 drops a duplicate.",
                "{count} records now hold the same zone twice. The list shows them; F7 drops a duplicate.",
                len(doubled),
            )
            dialogs.tell(host.window, title, text.format(count=len(doubled)))
