"""One local authority, in the same form as any record."""

from datetime import date
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QCloseEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QPushButton, QWidget

from vedette.authorities import Hit, local
from vedette.document import Document
from vedette.i18n import _
from vedette.record import Record
from vedette.tables.model import ENTRY_CODE
from vedette.transfer import Authority
from vedette.transfer.authority import heading_label
from vedette.ui.editor import commands as editing
from vedette.ui.editor.form.suggestions import hit_choice
from vedette.ui.editor.record_editor import RecordEditor
from vedette.ui.features.help import about as help
from vedette.ui.host.actions import Actions
from vedette.ui.host.session import Caret, Session
from vedette.ui.kit import dialogs, theme
from vedette.ui.kit.tasks import run_and_wait
from vedette.ui.kit.widgets import column, fit_window, label, panel, row

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow

_NOT_FOR_AUTHORITIES = ("record.material", "record.type", "authorities.script")


class AuthorityWindow(QMainWindow):
    # Once closed: the authority that was stored or chosen instead, or None.
    ended = Signal(object)

    @classmethod
    def new(
        cls, main: "MainWindow", parent: QWidget, tag: str, text: str = "", *, linking: bool = False
    ) -> "AuthorityWindow":
        draft = local.new_draft(main.session.spec, tag, text, date.today())
        return cls(main, parent, draft, tag, linking=linking)

    @classmethod
    def edit(cls, main: "MainWindow", parent: QWidget, authority: Authority) -> "AuthorityWindow":
        return cls(main, parent, local.draft_of(authority), authority.tag or "", authority.number)

    def __init__(
        self,
        main: "MainWindow",
        parent: QWidget,
        draft: Record,
        tag: str,
        number: str | None = None,
        *,
        linking: bool = False,
    ) -> None:
        super().__init__(parent, Qt.WindowType.Dialog)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowModality(Qt.WindowModality.ApplicationModal)
        self._main, self._parent, self._draft = main, parent, draft
        self._tag, self._number, self._linking = tag, number, linking
        self._result: Authority | None = None
        self.session = Session(main.session.spec, main.session.authorities, self)
        self.commands = Actions(self)
        self.editor = RecordEditor(self.session, self.commands)
        self._add_commands()
        self._lay_out()
        document = Document.new()
        document.put(document.new_key(), draft)
        self.session.open(document)
        self.session.said.connect(self.commands.say)
        fit_window(self, 160, 36)
        self.show()
        self.activateWindow()
        self._go_to_heading()

    def save(self) -> None:
        sources = self.session.authorities
        if self._number and not self._is_changed():
            self.close()
            return
        self._go_to_heading()
        number = self._number or local.new_number(sources.get)
        authority = local.finished(self.session.record or self._draft, self._tag, number, date.today())
        same = run_and_wait(self, self.windowTitle(), lambda _progress: local.namesakes(authority, sources))
        chosen = self._despite(same, authority) if same else authority
        if chosen is authority:
            run_and_wait(self, self.windowTitle(), lambda _progress: sources.add([authority.record]))
            self._main.application.recheck()
            said = _("Local authority {number} saved: {heading}")
            self._main.session.said.emit(said.format(number=number, heading=authority.display))
        if chosen:
            self._result = chosen
            self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._result is None and self._is_changed():
            question = _("What you typed in this authority is not saved.")
            if dialogs.ask(self, self.windowTitle(), question, _("Go on editing"), _("Discard it")) != 1:
                event.ignore()
                return
        # Its destruction would signal to widgets that are already gone.
        self.session.undo_stack.blockSignals(True)
        self.session.document.close()
        self.hide()
        self._parent.activateWindow()
        self.ended.emit(self._result)

    def _is_changed(self) -> bool:
        return (self.session.record or self._draft).settled() != self._draft.settled()

    def _despite(self, same: list[Hit], mine: Authority) -> Authority | None:
        """Which authority to go on with, when others have this heading."""
        usable = [hit.authority for hit in same if self._linking and hit.authority.linkable][:1]
        answers = [_("Link to {number} instead").format(number=other.number) for other in usable]
        text = _("“{heading}” is already a form of another authority.").format(heading=mine.display)
        details = "\n".join(f"{hit.authority.number}  {hit_choice(hit, None, 0).text}" for hit in same)
        rank = dialogs.ask(self, self.windowTitle(), text, *answers, _("Save mine too"), details=details)
        return None if rank is None else [*usable, mine][rank]

    def _go_to_heading(self) -> None:
        zones = self.session.record.zones if self.session.record else ()
        index = next((at for at, zone in enumerate(zones) if zone.tag == self._tag), None)
        if index is not None:
            codes = [subfield.code for subfield in zones[index].subfields]
            position = codes.index(ENTRY_CODE) if ENTRY_CODE in codes else None
            self.session.move_to(Caret(index, position, code=ENTRY_CODE))

    def _add_zone(self, tag: str | None) -> None:
        if tag and (record := self.session.record):
            after = record.adding(local.form_zone(self.session.spec, tag))
            self.session.apply(after, _("adding zone {tag}").format(tag=tag), Caret(record.place_for(tag)))

    def _add_commands(self) -> None:
        add, rejected = self.commands.add, local.rejected_tag(self._tag)
        saving = _("Save and link") if self._linking else _("Save")
        add("file.save", saving, self.save, QKeySequence.StandardKey.Save)
        add("file.close", _("Cancel"), self.close, "Ctrl+W")
        add(
            "zone.rejected",
            _("Add a rejected form"),
            lambda: self._add_zone(rejected),
            "Ctrl+R",
            when=lambda: rejected,
        )
        add("zone.note", _("Add a note"), lambda: self._add_zone(local.note_tag()), "Ctrl+T")
        editing.install(self.commands, self.editor)
        help.install(self.commands, self.editor)
        for name in _NOT_FOR_AUTHORITIES:
            self.commands[name].setVisible(False)

    def _lay_out(self) -> None:
        title = _("Local authority {number}") if self._number else _("New local authority")
        self.setWindowTitle(f"{title.format(number=self._number)} — {self._tag} {heading_label(self._tag)}")
        self.editor.selectors.hide()
        self.editor.hide_preview()
        notice = _("This authority is yours, not the BnF’s. Its tables are provisional: they only warn.")
        adding = map(self._button, ("zone.rejected", "zone.note"))
        ending = map(self._button, ("file.save", "file.close"))
        layout = column(label(notice, theme.MUTED), self.editor, row(*adding, None, *ending), margin=8)
        layout.setStretch(1, 1)
        self.setCentralWidget(panel(layout))

    def _button(self, name: str) -> QPushButton:
        button = self.commands.button(name)
        button.setEnabled(self.commands[name].isEnabled())
        return button
