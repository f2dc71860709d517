"""Turning one uncontrolled subject into a linked zone, term by term."""

from collections.abc import Callable
from html import escape
from itertools import pairwise

from PySide6.QtWidgets import QCheckBox, QDialog, QGridLayout, QLineEdit, QPushButton, QWidget

from vedette.checks.wording import SYMBOLS, message
from vedette.checks.zone import check_zone
from vedette.editing import conversion
from vedette.editing.conversion import Candidate, Plan, Resemblance, Term
from vedette.i18n import N_, _
from vedette.record import Record, Zone
from vedette.transfer import Authority
from vedette.ui.editor.form.indicators import ChoiceBox
from vedette.ui.editor.panes.preview import TransferView, transfer_html
from vedette.ui.host.session import Caret, Session
from vedette.ui.kit import theme
from vedette.ui.kit.dialogs import run_dialog
from vedette.ui.kit.markup import coloured, zone_html
from vedette.ui.kit.tasks import Latest, run_and_wait
from vedette.ui.kit.widgets import column, fit_window, label, named, panel, row

_MATCHES = {
    Resemblance.POINTER: N_("by former number"),
    Resemblance.SAME_TEXT: N_("same text"),
    Resemblance.NEAR: N_("similar text"),
}


def convert_open_zone(parent: QWidget, session: Session) -> None:
    record, zone = session.record, session.zone
    if record is None or zone is None:
        return
    plan = run_and_wait(
        parent,
        _("Searching…"),
        lambda _progress: conversion.best_plan(zone, record, session.spec, session.authorities),
    )
    if plan is None:
        session.say(_("No linked subject zone is allowed in this record."))
        return
    dialog = ConversionDialog(parent, session, record, zone, plan)
    if run_dialog(dialog) and (linked := dialog.linked):
        kept = record if dialog.keep.isChecked() else record.without(session.caret.zone)
        text = _("turning {old} into {new}").format(old=zone.tag, new=linked.tag)
        session.apply(kept.adding(linked), text, Caret(kept.place_for(linked.tag)))


class TermRow:
    """A term's words, which can be changed to search again, and the authority chosen for it."""

    def __init__(
        self, term: Term, search: Callable[[Term], tuple[Candidate, ...]], changed: Callable[[], None]
    ) -> None:
        self._changed = changed
        self._latest = Latest()
        self._candidates: tuple[Candidate, ...] = ()
        self.text = named(QLineEdit(term.text), _("Words to search for"))
        self.choices = named(ChoiceBox(), _("Authority for “{text}”").format(text=term.text))
        self._offer(term.candidates)
        self.choices.currentIndexChanged.connect(lambda _index: changed())
        self.text.textEdited.connect(
            lambda text: self._latest.run(lambda: search(Term(text, "", None)), self._offer_again)
        )

    @property
    def authority(self) -> Authority | None:
        at = self.choices.currentIndex()
        return self._candidates[at].authority if 0 <= at < len(self._candidates) else None

    def abandon(self) -> None:
        self._latest.abandon()

    def _offer(self, candidates: tuple[Candidate, ...]) -> None:
        self._candidates = candidates
        self.choices.blockSignals(True)
        self.choices.clear()
        for authority, match in candidates:
            marks = ", ".join(
                filter(None, (_(_MATCHES[match]), _("practice") if authority.is_practice else ""))
            )
            self.choices.addItem(f"{authority.tag}  {authority.display} — {marks}")
        self.choices.addItem(
            _("(leave this term out)") if candidates else _("(no authority at hand: change the words)")
        )
        self.choices.blockSignals(False)

    def _offer_again(self, candidates: tuple[Candidate, ...]) -> None:
        self._offer(candidates)
        self._changed()


class ConversionDialog(QDialog):
    """Chooses an authority for each term, and previews the linked zone."""

    def __init__(self, parent: QWidget, session: Session, record: Record, zone: Zone, plan: Plan) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Turn zone {tag} into a linked zone").format(tag=zone.tag))
        self._session, self._zone, self._plan = session, zone, plan
        self._targets = conversion.targets(zone, record, session.spec)
        self.linked: Zone | None = None
        self.terms: list[TermRow] = []
        self.target = named(ChoiceBox(), _("Target zone"))
        self.target.addItems([f"{table.tag}  {table.name}" for table in self._targets])
        self.target.setCurrentIndex(self._targets.index(plan.target))
        self._terms_panel = QWidget()
        self.preview = TransferView()
        self.keep = QCheckBox(_("&Keep zone {tag} as well").format(tag=zone.tag))
        self.confirm, cancel = (
            QPushButton(_("Convert"), default=True),
            QPushButton(_("Cancel"), autoDefault=False),
        )
        caveat = label(_("The choice of the target zone is ours: no BnF document gives it."), theme.MUTED)
        self._layout = column(
            label(self.windowTitle(), bold=True),
            row(label(_("Target zone")), self.target, caveat, None),
            self._terms_panel,
            self.preview,
            row(self.keep, None, self.confirm, cancel),
            margin=12,
        )
        self.setLayout(self._layout)
        fit_window(self, 155, 34)
        self.target.activated.connect(self._retarget)
        self.confirm.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        self.finished.connect(self._abandon)
        self._show_terms()
        (self.terms[0].choices if self.terms else self.target).setFocus()

    def _abandon(self) -> None:
        for term in self.terms:
            term.abandon()

    def _retarget(self, at: int) -> None:
        target, authorities = self._targets[at], self._session.authorities
        self._plan = run_and_wait(
            self, _("Searching…"), lambda _progress: conversion.plan_for(self._zone, target, authorities)
        )
        self._show_terms()

    def _show_terms(self) -> None:
        self._abandon()
        self.terms = [self._term_row(term, place) for place, term in enumerate(self._plan.terms)]
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(1, 2)
        grid.setColumnStretch(2, 3)
        for place, term in enumerate(self.terms):
            for at, widget in enumerate(
                (label(_("Subdivision") if place else _("Head")), term.text, term.choices)
            ):
                grid.addWidget(widget, place, at)
        old, self._terms_panel = self._terms_panel, panel(grid)
        self._layout.replaceWidget(old, self._terms_panel)
        old.hide()
        old.deleteLater()
        stops = [
            self.target,
            *(widget for term in self.terms for widget in (term.text, term.choices)),
            self.preview,
        ]
        for first, second in pairwise(stops):
            QWidget.setTabOrder(first, second)
        self._show_result()

    def _term_row(self, term: Term, place: int) -> TermRow:
        rule, authorities = self._plan.target.link, self._session.authorities
        assert rule is not None
        return TermRow(
            term, lambda typed: conversion.candidates(typed, rule, place, authorities), self._show_result
        )

    def _show_result(self) -> None:
        session, plan = self._session, self._plan
        chosen = [term.authority for term in self.terms]
        self.linked = linked = conversion.converted(plan.target, chosen)
        lost = [term.text for term, authority in zip(plan.terms, chosen, strict=True) if authority is None]
        # A term that finds no place must not be lost unasked.
        self.keep.setChecked(bool(lost))
        self.confirm.setEnabled(linked is not None)
        lost += [f"${code} {value}" for code, value in conversion.set_aside(self._zone)]
        notes = (
            ["! " + _("Not carried over: {terms}").format(terms=" ; ".join(lost))] if lost and linked else []
        )
        result = escape(_("Choose an authority for the head to see the result."))
        rules = session.tables.rules(plan.target.tag, session.material)
        if linked and rules and plan.target.link:
            findings = check_zone(linked, rules, session.record_type)
            notes += [f"{SYMBOLS[found.severity]} {message(found, session.tables)}" for found in findings]
            result = transfer_html(linked, plan.target.link, session.authorities.get)
        warnings = "".join(f"<div>{coloured(note, theme.WARNING)}</div>" for note in notes)
        self.preview.show_html(
            f"<div>{coloured(_('Before'), theme.MUTED)} {zone_html(self._zone)}</div><hr>{warnings}{result}"
        )
