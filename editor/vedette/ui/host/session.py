"""What a window is editing: the document, the record, the caret, the findings and the undo stack."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QMetaMethod, QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from vedette.authorities import AuthoritySources, Hit
from vedette.checks import Checker, Finding, LoadedData, loaded_data
from vedette.document import Document, Key
from vedette.document.loaded import Loads
from vedette.document.overlay import Version
from vedette.document.record_index import RecordIndex
from vedette.editing.judge import Judge
from vedette.editing.offers import Mode
from vedette.i18n import _
from vedette.record import Record, Zone
from vedette.record.numbers import number_of
from vedette.tables import NO_RULES, LinkRule, Rules, Spec
from vedette.transfer import Authority, Script

GUIDE = -1


class Caret(NamedTuple):
    """A zone, and in it a subfield, an indicator, a code that is missing, or a row of the form."""

    zone: int = GUIDE
    position: int | None = None
    indicator: int | None = None
    code: str | None = None
    row: int | None = None


class Proposal(NamedTuple):
    """The zone as it would become if the highlighted authority were linked."""

    zone: Zone
    authority: Authority


class Session(QObject):
    """The state of one window. Anyone may read its fields; only its methods change them, and signal it."""

    # The record, its findings or the open zone.
    changed = Signal()
    # The table row under the caret, or the proposal.
    pointed = Signal()
    focus_requested = Signal()
    paste_requested = Signal()
    # The keys that an edit, an undo or a redo has just touched.
    edited = Signal(object)
    document_replaced = Signal()
    rules_changed = Signal()
    saved = Signal()
    said = Signal(str)

    def __init__(
        self, spec: Spec, authorities: AuthoritySources, parent: QObject, *, practising: bool = False
    ) -> None:
        super().__init__(parent)
        self.spec, self.authorities, self.practising = spec, authorities, practising
        self.undo_stack = QUndoStack(self)
        self.document = Document.new()
        # The document's records as targets of links. It is empty until a feature has it read the file.
        self.records = RecordIndex(self.document, spec)
        self.mode = Mode()
        self.script = Script.FIRST
        # View › Codes: numbers, `$w` and sort keys show everywhere.
        self.codes_shown = False
        # An exercise holds findings back until they are asked for.
        self.findings_shown = True
        self.in_exam = False
        self.key: Key | None = None
        self.record: Record | None = None
        self.findings: list[Finding] = []
        self.tables = NO_RULES.tables
        self.material: str | None = None
        self.record_type: str | None = None
        self.caret = Caret()
        self.element: str | None = None
        self.proposal: Proposal | None = None
        self._checker = self.new_checker()
        self.loads = Loads(self.document)
        self._loaded = LoadedData()
        self._follow_up: Callable[[Record, Record], Record] = lambda _before, after: after

    @property
    def zone(self) -> Zone | None:
        """The open zone; None for the Guide."""
        return self.record.zones[self.caret.zone] if self.record and self.caret.zone != GUIDE else None

    @property
    def rules(self) -> Rules | None:
        return self.tables.rules(zone.tag, self.material) if (zone := self.zone) else None

    def new_checker(self) -> Checker:
        """A checker like the session's own, for other records or another thread."""
        return Checker(self.spec, self.authorities, records=self.records.get, practising=self.practising)

    def target(self, number: str) -> Authority | None:
        """What a link's number names: an authority at hand, or a record of the open file."""
        return self.authorities.get(number) or self.records.get(number)

    def heading(self, number: str) -> Authority | None:
        """As `target`, or else a heading that was only seen: enough to show a link, not to judge it."""
        return self.authorities.heading(number) or self.records.get(number)

    def search(self, text: str, tags: Sequence[str], rule: LinkRule) -> list[Hit]:
        """What a link row offers from what is at hand. It is meant for a worker thread."""
        if not rule.to_records:
            return self.authorities.search(text, tags)
        records = self.records
        if records.is_quick:
            records.update()
        own = number_of(record.identifier) if (record := self.record) else None
        return [Hit(target, target.display) for target in records.search(text, rule) if target.number != own]

    def new_judge(self) -> Judge:
        """What tells whether an edit may be made, in the session's mode. Each thread needs its own."""
        return Judge(self.new_checker(), self.mode)

    def count_as_loaded(self, key: Key, data: Record | LoadedData) -> None:
        """This was not keyed: it comes from a file, a server or a migration."""
        self.loads.add(key, loaded_data(data) if isinstance(data, Record) else data)
        if key == self.key:
            self._loaded = self.loads.of(key)

    def count_as_linked(self, key: Key, zones: Iterable[Zone]) -> None:
        """The transferred text of these zones was not keyed. Call it before the edit that brings them."""
        if zones := tuple(zones):
            self.count_as_loaded(key, LoadedData(zones=zones))

    def sound_links(self) -> list[Zone]:
        """The open record's zones whose transferred text was not keyed: a copy may count them as linked."""
        if self.key is None or self.record is None:
            return []
        return list(self.loads.not_keyed(self.key, self.record, self._checker).zones or ())

    def findings_of(self, key: Key, record: Record | None, checker: Checker) -> list[Finding]:
        """The findings of any record. It is safe on a worker thread, with a checker of its own."""
        return self.loads.findings(key, record, checker)

    def open(self, document: Document) -> None:
        self.document.close()
        self.document, self.key, self.record, self.loads = document, None, None, Loads(document)
        self.records = RecordIndex(document, self.spec)
        self._checker = self.new_checker()
        self.undo_stack.clear()
        self.document_replaced.emit()
        # The list may have opened it already.
        if self.key is None:
            self.show_record(document.key_at(0) if len(document) else None)

    def show_record(self, key: Key | None, caret: Caret | None = None) -> None:
        if key != self.key:
            self.element = None
            self._loaded = LoadedData() if key is None else self.loads.of(key)
            self.caret = caret or Caret(_first_data_zone(None if key is None else self.document.record(key)))
        self.key, self.caret = key, caret or self.caret
        self._refresh()
        if caret:
            self.focus_requested.emit()

    def move_to(self, caret: Caret) -> None:
        self.caret, self.proposal = caret, None
        self.changed.emit()
        self.focus_requested.emit()

    def point(self, element: str | None, proposal: Proposal | None = None) -> None:
        self.element, self.proposal = element, proposal
        self.pointed.emit()

    def apply(self, record: Record, text: str, caret: Caret | None = None, *, typing: object = None) -> None:
        """Edit the open record. Edits in a row with the same `typing` token are one undo step."""
        if self.key is not None and record != self.record:
            record = self.followed(record)
            self._note_links(self.key, record, by_link=False)
            self.undo_stack.push(_Edit(self, {self.key: record}, text, caret, typing))
        elif caret:
            self.move_to(caret)

    def apply_zone(self, zone: Zone, text: str, caret: Caret | None = None, *, typing: object = None) -> None:
        """An edit by the form, where transferred text is locked: any that is new was given by a link."""
        if self.record and self.key is not None:
            record = self.record.with_zone(self.caret.zone, zone)
            self._note_links(self.key, record, by_link=True)
            self.apply(record, text, caret, typing=typing)

    def follow_edits(self, follow_up: Callable[[Record, Record], Record]) -> None:
        """`follow_up(before, after)` completes each edit of the open record, within the same undo step.

        It may rewrite zones, but adds and removes none.
        """
        self._follow_up = follow_up

    def followed(self, edited: Record) -> Record:
        """The open record as `apply` would store this edit of it."""
        return self._follow_up(self.record, edited) if self.record else edited

    def prepare(self, key: Key, record: Record) -> Version:
        """For a worker thread: a record in the form that `apply_many` stores at once, in little memory."""
        self._note_migrated(key, record)
        return self.document.version_for(key, record, packed=True)

    def apply_many(self, records: Mapping[Key, Version], text: str, caret: Caret | None = None) -> None:
        """Change, add (under a new key) or delete (None) several records in one undo step."""
        if records:
            self.undo_stack.push(_Edit(self, records, text, caret, None))

    def set_mode(self, mode: Mode) -> None:
        self.mode = mode
        self._refresh()

    def set_script(self, script: Script) -> None:
        """The form of heading that the next link transfers."""
        self.script = script

    def show_codes(self, shown: bool) -> None:
        self.codes_shown = shown
        self.changed.emit()

    def show_findings(self, shown: bool) -> None:
        self.findings_shown = shown
        self._refresh()

    def set_exam(self, in_exam: bool) -> None:
        self.in_exam = in_exam

    def note_caret(self, caret: Caret) -> None:
        """The keyboard has moved within the open zone, which needs no redrawing."""
        self.caret = caret

    def redraw(self) -> None:
        """Have the views show the session again, after one of them showed something else for a while."""
        self.changed.emit()

    def request_focus(self) -> None:
        self.focus_requested.emit()

    def request_paste(self) -> None:
        """Have the clipboard's zones or records pasted."""
        if self.isSignalConnected(QMetaMethod.fromSignal(self.paste_requested)):
            self.paste_requested.emit()
        else:
            self.say(_("Whole zones cannot be pasted in this window."))

    def say(self, text: str) -> None:
        """Show a message in the status bar."""
        self.said.emit(text)

    def mark_saved(self) -> None:
        self.undo_stack.setClean()
        self.saved.emit()

    def recheck(self, *, spec: Spec | None = None, authorities: AuthoritySources | None = None) -> None:
        """The tables or the authorities have changed, or are replaced by those given."""
        self.spec = self.spec if spec is None else spec
        self.authorities = self.authorities if authorities is None else authorities
        self._checker = self.new_checker()
        self.rules_changed.emit()
        self._refresh()

    def _note_links(self, key: Key, record: Record, *, by_link: bool) -> None:
        self.count_as_linked(key, self._checker.given_links(record, self.record, self._loaded, by_link))

    def _note_migrated(self, key: Key, record: Record) -> None:
        """In migration mode, whatever an edit adds to a record counts as loaded."""
        if self.mode.migration:
            held, known = loaded_data(record).subfields, self.loads.of(key).subfields
            if added := Counter({datum: count for datum, count in held.items() if count > known[datum]}):
                self.count_as_loaded(key, LoadedData(added))

    def _refresh(self) -> None:
        key = self.key
        self.record = record = None if key is None else self.document.record(key)
        rules = self.spec.rules_for(record) if record else NO_RULES
        self.tables, self.material, self.record_type = rules.tables, rules.material, rules.record_type
        self.proposal = None
        findings = [] if key is None else self.loads.findings(key, record, self._checker, self._loaded)
        self.findings = findings if self.findings_shown else []
        last = len(record.zones) - 1 if record else GUIDE
        self.caret = self.caret if self.caret.zone <= last else Caret(last)
        self.changed.emit()

    def _version_for(self, key: Key, edited: Version) -> Version:
        if isinstance(edited, Record):
            self._note_migrated(key, edited)
        elif edited is not None:
            return edited
        return self.document.version_for(key, edited)

    def _store(self, versions: Mapping[Key, Version], shown: Key, caret: Caret | None) -> None:
        self.document.store(versions)
        self.records.note(versions)
        self.edited.emit(list(versions))
        if shown in self.document:
            self.show_record(shown, caret)
        else:
            row = min(self.document.row_of(shown), len(self.document) - 1)
            self.show_record(self.document.key_at(row) if row >= 0 else None)


class _Edit(QUndoCommand):
    def __init__(
        self,
        session: Session,
        after: Mapping[Key, Version],
        text: str,
        caret: Caret | None,
        typing: object,
    ) -> None:
        super().__init__(text)
        self._session = session
        self._after = {key: session._version_for(key, edited) for key, edited in after.items()}
        self._before = {key: session.document.version(key) for key in after}
        stays = session.key is not None and (len(after) > 1 or session.key in after)
        self._shown = session.key if stays and session.key is not None else next(iter(after))
        self._caret_before = session.caret if stays else None
        self._caret_after = caret
        self._typing = typing and (self._shown, typing)

    def id(self) -> int:
        return 1 if self._typing else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._typing != self._typing:
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._session._store(self._after, self._shown, self._caret_after)
        # The first time, the caret is where the user has it; a later redo must bring it back.
        self._caret_after = self._caret_after or self._caret_before

    def undo(self) -> None:
        self._session._store(self._before, self._shown, self._caret_before)


def _first_data_zone(record: Record | None) -> int:
    zones = record.zones if record else ()
    return next((index for index, zone in enumerate(zones) if not zone.is_control), GUIDE)
