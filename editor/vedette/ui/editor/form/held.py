"""Text that was typed and could not enter the record. It is kept in view until the user deals with it."""

from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from vedette.document import Key
from vedette.editing.layout import FormRow, Role
from vedette.i18n import _, ngettext
from vedette.record import Zone
from vedette.ui.editor.form.speech import announce
from vedette.ui.host.session import Caret, Session
from vedette.ui.kit import theme
from vedette.ui.kit.buttons import LinkButton
from vedette.ui.kit.widgets import isolated, label, row

_NEW_SUBDIVISION = -1
_MOST_LETTERS = 40


class Slot(NamedTuple):
    """Where in its zone a text was typed: a link's place, or else a code that was refused."""

    code: str
    place: int | None = None

    @classmethod
    def of(cls, row: FormRow) -> "Slot":
        if row.role != Role.LINK:
            return cls(row.code, row.place)
        return cls(row.code, _NEW_SUBDIVISION if row.position is None else row.place)


class HeldText(NamedTuple):
    """A search that was not linked, or a value typed under a code that the table refuses."""

    key: Key
    zone_index: int
    zone: Zone
    slot: Slot
    text: str
    # The subfield after which it was typed.
    after: int | None = None

    @property
    def brief(self) -> str:
        text = isolated(self.text if len(self.text) <= _MOST_LETTERS else self.text[:_MOST_LETTERS] + "…")
        return f"${self.slot.code} {text}" if self.slot.place is None else text


class HeldTexts(QObject):
    """The held texts of a window. Each follows its zone when the record is edited."""

    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self.texts: list[HeldText] = []
        # The one that is being typed, of which the user needs no reminder.
        self._typing: HeldText | None = None
        self._zone_count = 0
        session.changed.connect(self._follow)
        session.saved.connect(self.end_typing)
        session.document_replaced.connect(self.clear)

    @property
    def left_behind(self) -> list[HeldText]:
        return [held for held in self.texts if held.text and held is not self._typing]

    def in_zone(self, index: int) -> list[HeldText]:
        return [held for held in self.texts if (held.key, held.zone_index) == (self._session.key, index)]

    def keep(self, slot: Slot, text: str, after: int | None = None) -> None:
        """Hold a text in the open zone, in place of what that slot held."""
        session = self._session
        if session.key is not None and session.zone:
            old = self.get(slot)
            self._typing = HeldText(session.key, session.caret.zone, session.zone, slot, text, after)
            kept = [self._typing if held is old else held for held in self.texts]
            self._set(kept if old else [*kept, self._typing])

    def get(self, slot: Slot) -> HeldText | None:
        return next((held for held in self.in_zone(self._session.caret.zone) if held.slot == slot), None)

    def drop(self, gone: HeldText | None) -> None:
        if gone:
            self._set([held for held in self.texts if held is not gone])

    def end_typing(self) -> None:
        if self._typing:
            self._typing = None
            self.changed.emit()

    def clear(self) -> None:
        self._set([])

    def _set(self, texts: list[HeldText]) -> None:
        self.texts = texts
        self.changed.emit()

    def _follow(self) -> None:
        followed = [kept for held in self.texts if (kept := self._followed(held))]
        self._zone_count = len(self._session.record.zones) if self._session.record else 0
        if followed != self.texts:
            self._set(followed)

    def _followed(self, held: HeldText) -> HeldText | None:
        """None once the user has removed its zone or its record, or has left it empty."""
        session, index = self._session, held.zone_index
        if not held.text and (held.key, index) != (session.key, session.caret.zone):
            return None
        if held.key != session.key or session.record is None:
            return held if held.key in session.document else None
        zones = session.record.zones
        if zones[index : index + 1] == (held.zone,):
            return held
        if held.zone in zones:
            return held._replace(zone_index=zones.index(held.zone))
        edited = index < len(zones) == self._zone_count and zones[index].tag == held.zone.tag
        return held._replace(zone=zones[index]) if edited else None


def reminder(texts: list[HeldText], opened: Key | None) -> str:
    """Names the last of these texts, and says that none is saved."""
    last, others = texts[-1], len(texts) - 1
    wording = (
        _("“{text}”, typed in zone {tag}, was refused: it is not saved.")
        if last.slot.place is None
        else _("“{text}”, typed in zone {tag}, is not linked: it is not saved.")
    )
    if last.key != opened:
        wording = _("In another record: {reminder}").format(reminder=wording)
    more = ngettext("Nor is {count} other text.", "Nor are {count} other texts.", others) if others else ""
    return f"{wording.format(text=last.brief, tag=last.zone.tag)} {more.format(count=others)}".strip()


class Reminder(QWidget):
    """The line under the form that tells of held texts, in whichever record they are."""

    resized = Signal()

    def __init__(self, session: Session, held: HeldTexts, parent: QWidget) -> None:
        super().__init__(parent)
        self._session, self._held = session, held
        self.text = label(role=theme.WARNING, wrap=True)
        self.back = LinkButton(_("Go back to it"), self.go_back)
        self.discard = LinkButton(_("Discard it"), self._discard)
        layout = row(self.text, self.back, self.discard, spacing=14)
        layout.setContentsMargins(14, 5, 14, 5)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.setBackgroundRole(theme.Role.Window)
        self.setAutoFillBackground(True)
        self.hide()
        held.changed.connect(self._show)
        session.changed.connect(self._show)

    def go_back(self) -> None:
        if texts := self._held.left_behind:
            last = texts[-1]
            self._session.show_record(last.key, Caret(last.zone_index, code=last.slot.code))

    def _discard(self) -> None:
        self._held.drop(self._held.left_behind[-1])
        self._session.redraw()

    def _show(self) -> None:
        texts = self._held.left_behind
        text = f"!  {reminder(texts, self._session.key)}" if texts else ""
        if text != self.text.text():
            self.text.setText(text)
            self.setVisible(bool(texts))
            self.resized.emit()
            announce(self.window(), text)
