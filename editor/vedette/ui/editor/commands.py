"""The commands that edit and walk through the open record."""

from collections.abc import Callable

from PySide6.QtGui import QKeySequence

from vedette.checks.wording import message, severity_word
from vedette.editing.layout import FormRow, Role
from vedette.editing.offers import subfield_offers
from vedette.i18n import _
from vedette.settings import user_settings
from vedette.transfer import Script
from vedette.ui.editor import text_commands
from vedette.ui.editor.form.held import reminder
from vedette.ui.editor.form.row_text import codes_of
from vedette.ui.editor.form.speech import speak_at_caret
from vedette.ui.editor.record_editor import RecordEditor
from vedette.ui.editor.zone_commands import ZoneCommands, offer_choice
from vedette.ui.host.host import Host, Purpose
from vedette.ui.host.session import Caret
from vedette.ui.kit import dialogs
from vedette.ui.kit.picker import Picker

Standard = QKeySequence.StandardKey


def install(host: Host, editor: RecordEditor) -> None:
    session, stack, commands = editor.session, editor.session.undo_stack, _Commands(editor)
    actions, add, zones = host.actions, host.actions.add, ZoneCommands(session, editor)

    def record() -> object:
        return session.record

    def form() -> object:
        return session.record and editor.views.currentWidget() is editor.form

    def zone() -> object:
        return form() and session.zone

    def rows() -> object:
        return zone() and session.zone and not session.zone.is_control

    undo = add("edit.undo", _("Undo"), commands.undo, Standard.Undo)
    redo = add("edit.redo", _("Redo"), commands.redo, Standard.Redo, "Ctrl+Y")
    undo.setEnabled(False)
    redo.setEnabled(False)
    stack.undoTextChanged.connect(lambda text: undo.setText(_titled(_("Undo"), text)))
    stack.redoTextChanged.connect(lambda text: redo.setText(_titled(_("Redo"), text)))
    actions.separate("edit")
    text_commands.install(host)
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
    add("zone.add", _("Add a zone…"), zones.add, "Ctrl+Enter", "Ctrl+Return", when=record)
    add(
        "zone.duplicate",
        _("Duplicate the zone"),
        zones.duplicate,
        "Ctrl+Shift+Enter",
        "Ctrl+Shift+Return",
        when=zone,
    )
    add("zone.repeat", _("Repeat a zone of the last record…"), zones.repeat, "Shift+F4", when=form)
    add("zone.retag", _("Change the zone’s tag…"), zones.retag, "Shift+F2", when=zone)
    add("zone.remove", _("Remove the zone"), zones.remove, "Ctrl+Shift+K", when=zone)
    actions.separate("zone")
    add("zone.up", _("Move the zone up"), lambda: zones.move(-1), "Ctrl+Shift+Up", when=zone)
    add("zone.down", _("Move the zone down"), lambda: zones.move(1), "Ctrl+Shift+Down", when=zone)
    add("zone.sort", _("Put the zones in order"), zones.sort, "Ctrl+Shift+W", when=form)
    add("zone.previous", _("Previous zone"), lambda: zones.walk(-1), "Ctrl+Up", when=form)
    add("zone.next", _("Next zone"), lambda: zones.walk(1), "Ctrl+Down", when=form)
    actions.separate("zone")
    edits, on_row = editor.zone_editor.edits, commands.on_row
    add("zone.add_subfield", _("Add a subfield…"), commands.add_subfield, "Ctrl+D", when=rows)
    add(
        "zone.insert_subdivision",
        _("Insert a subdivision here"),
        lambda: on_row(commands.insert_subdivision),
        "Ctrl+Shift+I",
        when=lambda: rows() and edits.link_rule and edits.link_rule.subdivisions,
    )
    add(
        "zone.recode",
        _("Change the subfield’s code…"),
        lambda: on_row(commands.recode),
        "Ctrl+Shift+Y",
        when=rows,
    )
    remove = editor.zone_editor.input.remove
    add("zone.remove_row", _("Remove the row"), lambda: on_row(remove), "Ctrl+Shift+D", when=rows)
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
    if host.purpose is not Purpose.TRAINING:
        session.show_codes(user_settings().flag("codes"))
    codes = add("view.codes", _("Codes"), commands.switch_codes, "Ctrl+Shift+X", checked=session.codes_shown)
    session.changed.connect(lambda: codes.setChecked(session.codes_shown))
    actions.separate("view")
    if host.purpose is Purpose.FILE:
        host.add_close_check(commands.may_close)
    add("view.next_pane", _("Next pane"), lambda: editor.cycle_panes(1), "F6")
    add("view.previous_pane", _("Previous pane"), lambda: editor.cycle_panes(-1), "Shift+F6")
    actions.separate("view")
    stack.canUndoChanged.connect(undo.setEnabled)
    stack.canRedoChanged.connect(redo.setEnabled)
    for signal in (session.changed, editor.views.currentChanged):
        signal.connect(lambda *_state: actions.update())


def _titled(verb: str, what: str) -> str:
    return _("{verb}: {what}").format(verb=verb, what=what.replace("&", "&&")[:60]) if what else verb


class _Commands:
    def __init__(self, editor: RecordEditor) -> None:
        self._editor, self._session, self._zone = editor, editor.session, editor.zone_editor

    def on_row(self, edit: Callable[[FormRow], None]) -> None:
        if self._zone.current:
            edit(self._zone.current.row)

    def undo(self) -> None:
        """Says what it took back: that may be out of sight, and the last message is no longer true."""
        stack = self._session.undo_stack
        if not self._zone.input.undo_search():
            step = stack.undoText()
            stack.undo()
            self._session.say(_("Undone: {step}.").format(step=step))

    def redo(self) -> None:
        stack = self._session.undo_stack
        step = stack.redoText()
        stack.redo()
        self._session.say(_("Redone: {step}.").format(step=step))

    def add_subfield(self) -> None:
        edits, current = self._zone.edits, self._zone.current
        offers = subfield_offers(edits.layout.zone, self._session.rules, self._session.mode)
        after = current.row if current else None
        title = _("Add a subfield to zone {tag}").format(tag=edits.layout.zone.tag)
        choices = [offer_choice(offer, "$") for offer in offers]
        Picker(self._editor, title, choices, lambda choice: edits.add_subfield(choice.value, after))

    def recode(self, row: FormRow) -> None:
        if row.lock or row.role not in (Role.TEXT, Role.HELD):
            self._session.say(_("The code of this row cannot be changed."))
            return
        offers = subfield_offers(self._zone.edits.layout.zone, self._session.rules, self._session.mode)
        choices = [offer_choice(offer, "$") for offer in offers if offer.key != row.code]
        title = _("Change ${code} to").format(code=row.code)
        Picker(self._editor, title, choices, lambda choice: self._zone.input.recode(row, choice.value))

    def insert_subdivision(self, row: FormRow) -> None:
        """Bring the row for a new subdivision under the head or subdivision that has the caret."""
        edits, session = self._zone.edits, self._session
        segments = edits.layout.segments
        if not (segments and segments[0].number):
            session.say(_("Link the head first."))
            return
        ends = [one.end - 1 for one in segments[:-1] if row.position is not None and row.position < one.end]
        self._zone.unfolded.subdivision_after = ends[0] if ends else None
        session.redraw()
        rows = enumerate(edits.layout.rows)
        new = next(at for at, one in rows if one.role == Role.LINK and one.position is None)
        session.move_to(Caret(session.caret.zone, row=new))

    def go_to_indicators(self) -> None:
        header = self._zone.header
        # The first that offers a choice. If none does, both are shown.
        choices = [one.control for one in header.indicators if one.has_choice]
        if not choices:
            self._zone.unfolded.indicators |= {1, 2}
            self._session.redraw()
        if controls := choices or header.controls():
            controls[0].setFocus()
        else:
            self._session.say(_("The indicators of this zone cannot be changed."))

    def switch_codes(self) -> None:
        session, current = self._session, self._zone.current
        position = current.row.position if current else None
        # The rows change, so the caret is named by its subfield.
        stored = None if position is None else self._zone.edits.layout.stored[position]
        session.note_caret(Caret(session.caret.zone, stored))
        session.show_codes(not session.codes_shown)
        session.request_focus()
        if not session.practising:
            user_settings().set(codes=session.codes_shown)

    def may_close(self) -> bool:
        form = self._editor.form
        form.held.end_typing()
        if not (texts := form.held.left_behind):
            return True
        answers = (_("Go back to it"), _("Discard it"))
        answer = dialogs.ask(
            form.window(), _("Text that is not saved"), reminder(texts, self._session.key), *answers
        )
        if answer == 0:
            form.reminder.go_back()
        return answer == 1

    def link(self) -> None:
        current = self._zone.current
        row = current.row if current else None
        if not (row and row.lock is None and (row.role == Role.LINK or row.is_coded or codes_of(row))):
            place = (row.place if row else None) or 0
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
        self._zone.open_list(current)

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
            finding = listing.findings[listing.currentRow()]
            self._editor.go_to(finding)
            said = _("Finding {number} of {total}, {severity}: {message}").format(
                number=listing.currentRow() + 1,
                total=len(listing.findings),
                severity=severity_word(finding.severity),
                message=message(finding, self._session.tables),
            )
            speak_at_caret(self._editor.window(), said)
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
        elif any(found.fix for found in listing.findings):
            self._session.say(
                _("Nothing to fix in this zone. F8 goes to the next finding, then F7 fixes it.")
            )
        else:
            self._session.say(_("No finding here has a safe fix."))
