"""The authority browser: a search, a card, and a way back into the zone."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QSplitter, QWidget

from vedette.authorities import AuthoritySources, Hit
from vedette.authorities.card import Relation
from vedette.authorities.sources import HIT_LIMIT
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.transfer import Authority, segments_of
from vedette.transfer.authority import heading_label
from vedette.transfer.linking import fitting_tags
from vedette.ui.features.authorities.card import Card
from vedette.ui.host.host import Host
from vedette.ui.host.suggestions import LinkRow, hit_choice
from vedette.ui.kit import theme
from vedette.ui.kit.choices import ChoiceList
from vedette.ui.kit.dialogs import run_dialog
from vedette.ui.kit.keys import ENTER, key_button
from vedette.ui.kit.tasks import Latest
from vedette.ui.kit.widgets import column, fit_window, label, named, panel, row


class Target(NamedTuple):
    """The link that the browser was opened from."""

    link_row: LinkRow
    tags: tuple[str, ...]
    number: str | None


def browse(host: Host) -> None:
    session, target = host.session, _target(host)
    first = session.proposal.authority if session.proposal else None
    number = target.number if target else None
    browser = Browser(host.window, session.authorities, target.tags if target else ())
    if first := first or (session.authorities.heading(number) if number else None):
        browser.start_on(first)
    elif number:
        browser.say_absent(number)
    accepted = run_dialog(browser)
    if browser.forgot:
        host.application.recheck()
    if accepted and target and browser.shown:
        target.link_row.link(browser.shown)


def _target(host: Host) -> Target | None:
    zone, rules, link_row = host.session.zone, host.session.rules, host.editor.link_row()
    if not (zone and rules and rules.table.link and link_row) or rules.table.link.to_records:
        return None
    rule, place = rules.table.link, link_row.row.place or 0
    segments = segments_of(zone, rule)
    return Target(
        link_row, fitting_tags(rule, place), segments[place].number if place < len(segments) else None
    )


class Browser(QDialog):
    """Searches all the authorities, and follows the terms that they lead to."""

    def __init__(self, parent: QWidget, sources: AuthoritySources, linkable_tags: tuple[str, ...]) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Authority browser"))
        self._sources, self._tags = sources, linkable_tags
        self._search = Latest()
        # Each authority that was left, with the term that was followed from it.
        self._trail: list[tuple[Authority, int]] = []
        self.shown: Authority | None = None
        self.box = named(QLineEdit(), _("Search the authorities"))
        self.box.setPlaceholderText(_("Beginnings of words, a number or an ark"))
        self.hits, self.card = (
            ChoiceList(_("Authorities found"), _("Type above to search your authorities.")),
            Card(),
        )
        self.count, self.status = label(role=theme.MUTED, wrap=True), label(wrap=True)
        self.back = key_button(_("Go back"), self._go_back, "Alt+Left")
        self.link = key_button(_("Link this authority"), self._link, "Ctrl+Return")
        self.forget, self.forgot = key_button(_("Forget this heading"), self._forget, "Ctrl+Shift+D"), False
        self._lay_out()
        self.box.textEdited.connect(self._look_for)
        self.hits.highlighted.connect(self._show_hit)
        self.hits.itemClicked.connect(self._show_hit)
        self.card.terms.followed.connect(self._follow)
        self._show(None)

    def start_on(self, authority: Authority) -> None:
        self.hits.offer([hit_choice(Hit(authority, authority.display), None, 0)])

    def say_absent(self, number: str) -> None:
        self.status.setText(_("Authority {value} is not among the authorities at hand.").format(value=number))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steers = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
        if not self.box.hasFocus() or event.key() not in (*ENTER, *steers):
            super().keyPressEvent(event)
            return
        self._search.finish()
        if not self.hits.steer(event.key()) and self.shown:
            (self.card.terms if self.card.terms.choices else self.card.text).setFocus()

    def done(self, result: int) -> None:
        self._search.abandon()
        super().done(result)

    def _lay_out(self) -> None:
        close = key_button(_("Close"), self.reject)
        sides = QSplitter(childrenCollapsible=False)
        sides.addWidget(panel(column(self.box, self.count, self.hits)))
        sides.addWidget(self.card)
        sides.setSizes([460, 600])
        layout = column(
            sides, self.status, row(self.back, self.forget, None, self.link, close), margin=12, spacing=8
        )
        layout.setStretchFactor(sides, 1)
        self.setLayout(layout)
        self.count.hide()
        self.link.setVisible(bool(self._tags))
        fit_window(self, 155, 34)
        self.box.setFocus()

    def _look_for(self, text: str) -> None:
        sources, tags = self._sources, self._tags

        def search() -> list[Hit]:
            # Those that fit the zone must not be crowded out by the other kinds.
            fitting = sources.search(text, tags) if tags else []
            return fitting + [hit for hit in sources.search(text) if hit.authority.tag not in tags]

        self._search.run(search, self._show_hits)

    def _show_hits(self, hits: list[Hit]) -> None:
        self.hits.offer([hit_choice(hit, None, 0) for hit in hits])
        if len(hits) >= HIT_LIMIT:
            self.count.setText(_("These are the first hits: type more to narrow the search."))
        else:
            self.count.setText("" if hits or not self.box.text() else _("No authority at hand matches."))
        self.count.setVisible(bool(self.count.text()))

    def _show_hit(self) -> None:
        self._trail.clear()
        self._show(self.hits.current.value if self.hits.current else None)

    def _follow(self, relation: Relation) -> None:
        number = relation.number
        found = (
            (self._sources.get(number) or self._sources.successor(number) or self._sources.heading(number))
            if number
            else None
        )
        if found and self.shown:
            self._trail.append((self.shown, self.card.terms.currentRow()))
            self._show(found)
        else:
            self.say_absent(number or relation.text or relation.phrase)

    def _go_back(self) -> None:
        self._show(*self._trail.pop())
        self.card.terms.setFocus()

    def _forget(self) -> None:
        if self.shown and self.shown.is_seen:
            try:
                self._sources.seen.forget(self.shown.number)
            except VedetteError as error:
                self.status.setText(str(error))
                return
            self.forgot = True
            self.box.setFocus()
            self._show(None)
            self._look_for(self.box.text())

    def _link(self) -> None:
        self._search.finish()
        if self.link.isEnabled():
            self.accept()

    def _show(self, authority: Authority | None, term: int = 0) -> None:
        self.shown = authority
        self.card.show_authority(authority, term)
        misfit = bool(authority and self._tags and authority.tag not in self._tags)
        kinds = ", ".join(f"{tag} {heading_label(tag)}" for tag in self._tags)
        refusal = _("This authority cannot be linked here. This place takes: {kinds}.").format(kinds=kinds)
        self.status.setText(refusal if misfit else "")
        self.forget.setVisible(bool(authority and authority.is_seen))
        self.back.setEnabled(bool(self._trail))
        self.link.setEnabled(bool(authority and authority.linkable and authority.tag in self._tags))
