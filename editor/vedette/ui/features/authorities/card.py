"""An authority's card: what it says, and the terms that it leads to."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QTextBrowser, QWidget

from vedette.authorities.card import OTHER, forms_of, notes_of, relations_of
from vedette.i18n import N_, _
from vedette.transfer import Authority
from vedette.transfer.authority import heading_label
from vedette.ui.host.suggestions import origin_word
from vedette.ui.kit import theme
from vedette.ui.kit.choices import Choice, ChoiceList
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.markup import coloured, text_html
from vedette.ui.kit.widgets import column, label, named

_KINDS = {
    "broader": N_("broader term"),
    "narrower": N_("narrower term"),
    "related": N_("related term"),
    OTHER: N_("other link"),
}


class TermList(ChoiceList):
    """Takes the keyboard itself, and is framed while it has it."""

    followed = Signal(object)

    def __init__(self) -> None:
        super().__init__(_("Linked terms"), _("No linked term."))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.itemClicked.connect(self._follow)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            self._follow()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.hasFocus():
            with QPainter(self.viewport()) as painter:
                painter.setPen(QPen(theme.colour(theme.Role.Text), 2))
                painter.drawRect(self.viewport().rect().adjusted(1, 1, -1, -1))

    def _follow(self) -> None:
        if self.current:
            self.followed.emit(self.current.value)


class Card(QWidget):
    """One authority's forms and notes, above its linked terms."""

    def __init__(self) -> None:
        super().__init__()
        self.text = named(QTextBrowser(), _("Authority card"))
        self.text.setTabChangesFocus(True)
        self.terms = TermList()
        title = label(_("Linked terms (Enter or a click follows one)"), theme.MUTED)
        layout = column(self.text, title, self.terms)
        layout.setStretchFactor(self.text, 3)
        layout.setStretchFactor(self.terms, 2)
        self.setLayout(layout)

    def show_authority(self, authority: Authority | None, term: int = 0) -> None:
        self.text.setHtml(_html(authority) if authority else "")
        choices = [
            Choice(_(_KINDS[one.kind]), f"{one.phrase} {one.text}".strip(), one, one.number or "")
            for one in (relations_of(authority) if authority else ())
        ]
        self.terms.offer(choices, term)


def _html(authority: Authority) -> str:
    seen = _(
        "This heading was seen in bibliographic records. That is enough to link it, but its authority record "
        "is not at hand, and may read otherwise today."
    )
    marks = [
        f"{authority.tag or ''} {heading_label(authority.tag)}",
        authority.number,
        origin_word(authority),
        "" if authority.linkable else _("must not be linked"),
    ]
    return "".join(
        [
            f"<h3>{text_html(authority.display)}</h3>",
            coloured(" · ".join(filter(None, marks)), theme.MUTED),
            f"<p>{text_html(seen)}</p>" if authority.is_seen else "",
            _section(_("Parallel forms"), forms_of(authority, authority.headings[1:])),
            _section(_("Notes"), notes_of(authority)),
            _section(_("Rejected forms"), forms_of(authority, authority.rejected_forms)),
        ]
    )


def _section(title: str, lines: Sequence[str]) -> str:
    return f"<p><b>{text_html(title)}</b><br>{'<br>'.join(map(text_html, lines))}</p>" if lines else ""
