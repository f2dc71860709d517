"""One local authority, in the same form as any record."""

from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QPushButton, QWidget

from vedette.authorities import Hit, local
from vedette.document import Document
from vedette.i18n import _
from vedette.record import Record
from vedette.tables.model import ENTRY_CODE
from vedette.transfer import Authority
from vedette.transfer.authority import heading_label
from vedette.ui.host.host import Host, Purpose
from vedette.ui.host.session import Caret
from vedette.ui.host.suggestions import hit_choice
from vedette.ui.kit import dialogs, theme
from vedette.ui.kit.tasks import run_and_wait
from vedette.ui.kit.widgets import column, fit_window, label, row

_NOT_FOR_AUTHORITIES = ("record.material", "record.type", "authorities.script")


class AuthorityForm(QWidget):
    """Opens a modal window on one local authority, and stores it."""

    # Once closed: the authority that was stored or chosen instead, or None.
    ended = Signal(object)

    @classmethod
    def new(
        cls, host: Host, parent: QWidget, tag: str, text: str = "", *, linking: bool = False
    ) -> "AuthorityForm":
        draft = local.new_draft(host.session.spec, tag, text, date.today())
        return cls(host, parent, draft, tag, linking=linking)

    @classmethod
    def edit(cls, host: Host, parent: QWidget, authority: Authority) -> "AuthorityForm":
        return cls(host, parent, local.draft_of(authority), authority.tag or "", authority.number)

    def __init__(
        self,
        host: Host,
        parent: QWidget,
        draft: Record,
        tag: str,
        number: str | None = None,
        *,
        linking: bool = False,
    ) -> None:
        super().__init__()
        self._opener, self._parent, self._draft = host, parent, draft
        self._tag, self._number, self._linking = tag, number, linking
        self._result: Authority | None = None
        self._host = host.application.open_window(Purpose.AUTHORITY, parent)
        self.session, window = self._host.session, self._host.window
        self._host.add_close_check(self._may_close)
        self._host.closing.connect(self._end)
        self._add_commands()
        self._lay_out()
        document = Document.new()
        document.put(document.new_key(), draft)
        self.session.open(document)
        fit_window(window, 160, 36)
        window.show()
        window.activateWindow()
        self._go_to_heading()

    def save(self) -> None:
        sources = self.session.authorities
        if self._number and not self._is_changed():
            self._host.window.close()
            return
        self._go_to_heading()
        number = self._number or local.new_number(sources.get)
        authority = local.finished(self.session.record or self._draft, self._tag, number, date.today())
        same = run_and_wait(self, self.windowTitle(), lambda _progress: local.namesakes(authority, sources))
        chosen = self._despite(same, authority) if same else authority
        if chosen is authority:
            run_and_wait(self, self.windowTitle(), lambda _progress: sources.add([authority.record]))
            self._host.application.recheck()
            said = _("Local authority {number} saved: {heading}")
            self._opener.session.say(said.format(number=number, heading=authority.display))
        if chosen:
            self._result = chosen
            self._host.window.close()

    def _may_close(self) -> bool:
        if self._result or not self._is_changed():
            return True
        question = _("What you typed in this authority is not saved.")
        return dialogs.ask(self, self.windowTitle(), question, _("Go on editing"), _("Discard it")) == 1

    def _end(self) -> None:
        self._host.window.hide()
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
        add, rejected = self._host.actions.add, local.rejected_tag(self._tag)
        saving = _("Save and link") if self._linking else _("Save")
        add("file.save", saving, self.save, QKeySequence.StandardKey.Save)
        add("file.close", _("Cancel"), self._host.window.close, "Ctrl+W")
        add(
            "zone.rejected",
            _("Add a rejected form"),
            lambda: self._add_zone(rejected),
            "Ctrl+R",
            when=lambda: rejected,
        )
        add("zone.note", _("Add a note"), lambda: self._add_zone(local.note_tag()), "Ctrl+T")
        for name in _NOT_FOR_AUTHORITIES:
            self._host.actions[name].setVisible(False)

    def _lay_out(self) -> None:
        title = _("Local authority {number}") if self._number else _("New local authority")
        self.setWindowTitle(f"{title.format(number=self._number)} — {self._tag} {heading_label(self._tag)}")
        self._host.window.setWindowTitle(self.windowTitle())
        for name in ("selectors", "preview"):
            self._host.editor.show_pane(name, False)
        notice = _("This authority is yours, not the BnF’s. Its tables are provisional: they only warn.")
        adding = map(self._button, ("zone.rejected", "zone.note"))
        ending = map(self._button, ("file.save", "file.close"))
        editor = self._host.replace_centre(self)
        layout = column(label(notice, theme.MUTED), editor, row(*adding, None, *ending), margin=8)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def _button(self, name: str) -> QPushButton:
        button = self._host.actions.button(name)
        button.setEnabled(self._host.actions[name].isEnabled())
        return button
