"""The commands that edit and walk through the open record."""

import re
from collections.abc import Callable

from PySide6.QtGui import QKeySequence

from vedette.authorities.local import form_zone
from vedette.editing.layout import FormRow, Role
from vedette.editing.offers import Offer, subfield_offers, zone_offer, zone_offers
from vedette.editing.subfields import new_zone
from vedette.i18n import _
from vedette.transfer import Script
from vedette.ui.editor.form.suggestions import codes_of
from vedette.ui.editor.record_editor import RecordEditor
from vedette.ui.host.actions import Actions
from vedette.ui.host.session import GUIDE, Caret
from vedette.ui.kit.choices import Choice, matching
from vedette.ui.kit.picker import Picker

Standard = QKeySequence.StandardKey


def install(actions: Actions, editor: RecordEditor) -> None:
    session, stack, commands = editor.session, editor.session.undo_stack, _Commands(editor)
    add = actions.add

    def record() -> object:
        return session.record

    def form() -> object:
        return session.record and editor.views.currentWidget() is editor.form

    def zone() -> object:
        return form() and session.zone

    def rows() -> object:
        return zone() and session.zone and not session.zone.is_control

    undo = add("edit.undo", _("Undo"), stack.undo, Standard.Undo)
    redo = add("edit.redo", _("Redo"), stack.redo, Standard.Redo, "Ctrl+Y")
    undo.setEnabled(False)
    redo.setEnabled(False)
    stack.undoTextChanged.connect(lambda text: undo.setText(_titled(_("Undo"), text)))
    stack.redoTextChanged.connect(lambda text: redo.setText(_titled(_("Redo"), text)))
    actions.separate("edit")
    selectors = editor.selectors
    add("record.material", _("Change the material…"), selectors.choose_material, "F9", when=selectors.applies)
    add(
        "record.type",
        _("Change the record type…"),
        selectors.choose_record_type,
        "Shift+F9",
        when=selectors.applies,
    )
    actions.separate("record")
    add("record.next_finding", _("Next finding"), lambda: commands.walk_findings(1), "F8", when=record)
    add(
        "record.previous_finding",
        _("Previous finding"),
        lambda: commands.walk_findings(-1),
        "Shift+F8",
        when=record,
    )
    add("record.fix", _("Apply the fix"), commands.fix, "F7", when=record)
    actions.separate("record")
    add("zone.add", _("Add a zone…"), commands.add_zone, "Ctrl+Enter", "Ctrl+Return", when=record)
    add("zone.remove", _("Remove the zone"), commands.remove_zone, "Ctrl+Shift+K", when=zone)
    add("zone.up", _("Move the zone up"), lambda: commands.move_zone(-1), "Ctrl+Shift+Up", when=zone)
    add("zone.down", _("Move the zone down"), lambda: commands.move_zone(1), "Ctrl+Shift+Down", when=zone)
    add("zone.previous", _("Previous zone"), lambda: commands.walk_zones(-1), "Ctrl+Up", when=form)
    add("zone.next", _("Next zone"), lambda: commands.walk_zones(1), "Ctrl+Down", when=form)
    actions.separate("zone")
    edits, on_row = editor.zone_editor.edits, commands.on_row
    add("zone.add_subfield", _("Add a subfield…"), commands.add_subfield, "Ctrl+D", when=rows)
    add("zone.remove_row", _("Remove the row"), lambda: on_row(edits.remove), "Ctrl+Shift+D", when=rows)
    add(
        "zone.row_up",
        _("Move the row up"),
        lambda: on_row(lambda row: edits.move(row, -1)),
        "Alt+Up",
        when=rows,
    )
    add(
        "zone.row_down",
        _("Move the row down"),
        lambda: on_row(lambda row: edits.move(row, 1)),
        "Alt+Down",
        when=rows,
    )
    add("zone.indicators", _("Go to the indicators"), commands.go_to_indicators, "Ctrl+I", when=rows)
    actions.separate("zone")
    add("authorities.link", _("Link, or open the row’s list"), commands.link, "F3", when=record)
    add(
        "authorities.script",
        _("Next script: first, transliterated, original"),
        commands.next_script,
        "F4",
        when=lambda: rows() and edits.link_rule and edits.link_rule.scripts,
    )
    actions.separate("authorities")
    add("view.next_pane", _("Next pane"), lambda: editor.cycle_panes(1), "F6")
    add("view.previous_pane", _("Previous pane"), lambda: editor.cycle_panes(-1), "Shift+F6")
    actions.separate("view")
    stack.canUndoChanged.connect(undo.setEnabled)
    stack.canRedoChanged.connect(redo.setEnabled)
    for signal in (session.changed, editor.views.currentChanged):
        signal.connect(lambda *_state: actions.update())


def _titled(verb: str, what: str) -> str:
    return _("{verb}: {what}").format(verb=verb, what=what.replace("&", "&&")[:60]) if what else verb


def _offer_choice(offer: Offer, prefix: str = "") -> Choice:
    note = offer.refusal or (offer.status.word if offer.status else "")
    return Choice(prefix + offer.key, offer.label, offer.key, note, bool(offer.refusal))


class _Commands:
    def __init__(self, editor: RecordEditor) -> None:
        self._editor, self._session, self._zone = editor, editor.session, editor.zone_editor

    def on_row(self, edit: Callable[[FormRow], None]) -> None:
        if self._zone.current:
            edit(self._zone.current.row)

    def add_zone(self) -> None:
        session, record = self._session, self._session.record
        if record is None:
            return
        offers = zone_offers(session.spec, record, session.mode) if session.tables.by_tag else []
        choices = [_offer_choice(offer) for offer in offers]

        def search(text: str) -> list[Choice]:
            tag = text.strip()
            if re.fullmatch("[0-9]{3}", tag) and tag != "000" and not session.tables.get(tag):
                return [_offer_choice(zone_offer(session.spec, record, tag, session.mode))]
            return matching(choices, text)

        Picker(self._editor, _("Add a zone: type its tag, or part of its name"), search, self._insert_zone)

    def remove_zone(self) -> None:
        session, record, zone = self._session, self._session.record, self._session.zone
        if record and zone:
            index = session.caret.zone
            caret = Caret(min(index, len(record.zones) - 2))
            session.apply(record.without(index), _("removing zone {tag}").format(tag=zone.tag), caret)

    def move_zone(self, step: int) -> None:
        session, record, zone = self._session, self._session.record, self._session.zone
        index = session.caret.zone
        if record and zone and 0 <= index + step < len(record.zones):
            moved = record.without(index).inserting(index + step, zone)
            session.apply(
                moved, _("moving zone {tag}").format(tag=zone.tag), session.caret._replace(zone=index + step)
            )

    def walk_zones(self, step: int) -> None:
        record, index = self._session.record, self._session.caret.zone + step
        if record and GUIDE <= index < len(record.zones):
            self._session.move_to(Caret(index))

    def add_subfield(self) -> None:
        edits, current = self._zone.edits, self._zone.current
        offers = subfield_offers(edits.layout.zone, self._session.rules, self._session.mode)
        after = current.row if current else None
        title = _("Add a subfield to zone {tag}").format(tag=edits.layout.zone.tag)
        choices = [_offer_choice(offer, "$") for offer in offers]
        Picker(self._editor, title, choices, lambda choice: edits.add_subfield(choice.value, after))

    def go_to_indicators(self) -> None:
        if controls := self._zone.header.controls():
            controls[0].setFocus()
        else:
            self._session.say(_("The indicators of this zone cannot be changed."))

    def link(self) -> None:
        current = self._zone.current
        if not (
            current and current.row.lock is None and (current.row.role == Role.LINK or codes_of(current.row))
        ):
            place = (current.row.place if current else None) or 0
            links = (
                widget
                for widget in self._zone.rows
                if widget.row.role == Role.LINK and widget.row.place == place
            )
            current = next((widget for widget in links if widget.row.lock is None), None)
        if current is None or self._editor.views.currentWidget() is not self._editor.form:
            if not any(handle() for handle in self._editor.link_handlers):
                self._session.say(_("This zone takes no link to an authority."))
            return
        self._session.move_to(Caret(self._session.caret.zone, row=current.index))
        self._zone.input.open_list(current)

    def next_script(self) -> None:
        scripts = list(Script)
        self._zone.input.choose_script(
            scripts[(scripts.index(self._zone.edits.shown_script()) + 1) % len(scripts)]
        )

    def walk_findings(self, step: int) -> None:
        listing = self._editor.findings
        if listing.findings:
            at = listing.currentRow()
            listing.setCurrentRow((at + step if at >= 0 or step > 0 else -1) % len(listing.findings))
            self._editor.go_to(listing.findings[listing.currentRow()])
        else:
            self._session.say(_("✓ Nothing to report."))

    def fix(self) -> None:
        listing = self._editor.findings
        at = listing.currentRow()
        listed = listing.findings[at : at + 1] if at >= 0 else []
        # A finding about no zone, such as a missing one, can only be pointed at in the list.
        pointed = [found for found in listed if listing.hasFocus() or found.zone is None]
        finding = next((found for found in pointed + self._zone.findings_at_caret() if found.fix), None)
        if finding:
            self._editor.fix(finding)
        else:
            self._session.say(_("No finding here has a safe fix."))

    def _insert_zone(self, choice: Choice) -> None:
        session, record, tag = self._session, self._session.record, choice.value
        if record:
            zone, index = new_zone(tag, session.tables.rules(tag, session.material)), record.place_for(tag)
            if record.is_authority and session.tables.get(tag):
                zone = form_zone(session.spec, tag)
            session.apply(record.inserting(index, zone), _("adding zone {tag}").format(tag=tag), Caret(index))
