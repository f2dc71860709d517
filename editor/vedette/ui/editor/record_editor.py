"""One record's editor: the selectors, the form and the side panes. Any window can hold one."""

from collections.abc import Callable

from PySide6.QtCore import QRect, Qt
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from vedette.checks import Finding, FixKind
from vedette.editing.fixes import fix_name, fixed
from vedette.editing.layout import Role
from vedette.i18n import _
from vedette.ui.editor.form import areas
from vedette.ui.editor.form.canvas import Form
from vedette.ui.editor.form.link_row import FormLinkRow
from vedette.ui.editor.panes.findings import FindingList, counted
from vedette.ui.editor.panes.preview import Preview
from vedette.ui.editor.panes.rule import RulePane
from vedette.ui.editor.selectors import Selectors
from vedette.ui.host.actions import Actions
from vedette.ui.host.session import GUIDE, Caret, Session
from vedette.ui.host.suggestions import SuggestionSource
from vedette.ui.kit.widgets import ElidedLabel, column, label, panel, set_bold, tab_after


class RecordEditor(QSplitter):
    """The implementation of `Editor`, whose docstrings say what its methods do for a feature."""

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self.session = session
        self.selectors = Selectors(session)
        self.form = Form(session, actions)
        self.zone_editor = self.form.editor
        # The form, and any other view of the same record.
        self.views = QStackedWidget()
        self.views.addWidget(self.form)
        self.preview, self.rule, self.findings = Preview(session), RulePane(session), FindingList(session)
        self._findings_title = ElidedLabel()
        set_bold(self._findings_title)
        self.side = QSplitter(Qt.Orientation.Vertical)
        titles = (
            label(_("Transfer preview"), bold=True),
            label(_("Rule of the zone (F1)"), bold=True),
            self._findings_title,
        )
        self.frames: dict[str, QWidget] = {"selectors": self.selectors}
        panes = {"preview": self.preview, "rule": self.rule, "findings": self.findings}
        for title, (name, pane) in zip(titles, panes.items(), strict=True):
            layout = column(title, pane, spacing=2)
            layout.setStretch(1, 1)
            self.frames[name] = panel(layout)
            self.side.addWidget(self.frames[name])
        self.side.setSizes([330, 200, 170])
        self.addWidget(panel(column(self.selectors, self.views, spacing=4)))
        self.addWidget(self.side)
        self.setCollapsible(0, False)
        self.setStretchFactor(0, 1)
        self.setSizes([740, 400])
        # Where F6 stops, in order.
        self.panes: list[QWidget] = [self.views, self.preview, self.rule.matrix, self.findings]
        self.link_handlers: list[Callable[[], bool]] = []
        self._rule_wanted = True
        # The pane that stands in place of the rule, and the sizes to go back to.
        self._replacement: tuple[QWidget, list[int]] | None = None
        self.findings.chosen.connect(self.go_to)
        self.zone_editor.fix_asked.connect(self.fix)
        session.changed.connect(self._count_findings)

    def add_pane(self, pane: QWidget) -> None:
        self.side.insertWidget(self.side.indexOf(self.frames["findings"]), pane)
        tab_after(self.rule.matrix, pane)
        self.panes.insert(self.panes.index(self.findings), pane)

    def add_view(self, view: QWidget) -> None:
        self.views.addWidget(view)
        tab_after(self.selectors.record_type, view)

    def add_suggestions(self, source: SuggestionSource) -> None:
        self.zone_editor.input.suggestions.add_source(source)

    def add_link_handler(self, handler: Callable[[], bool]) -> None:
        self.link_handlers.append(handler)

    def add_focus_stop(self, widget: QWidget) -> None:
        self.panes.insert(0, widget)

    def show_pane(self, name: str, shown: bool) -> None:
        self.frames[name].setVisible(shown)
        self._rule_wanted = shown if name == "rule" else self._rule_wanted
        self._fit_side()

    def replace_rule(self, pane: QWidget | None) -> None:
        if self._replacement and pane is self._replacement[0]:
            return
        if self._replacement:
            (former, sizes), self._replacement = self._replacement, None
            former.hide()
            self.frames["rule"].setVisible(self._rule_wanted)
            self.side.setSizes(sizes)
        if pane:
            self._replacement = (pane, self.side.sizes())
            self.frames["rule"].hide()
            pane.show()
            self.side.setSizes(
                [400 if self.side.widget(at) is pane else 150 for at in range(self.side.count())]
            )
        self._fit_side()

    def show_view(self, view: QWidget | None) -> None:
        self.views.setCurrentWidget(view or self.form)
        self.focus_view()

    def pointed_findings(self) -> list[Finding]:
        at = self.findings.currentRow()
        listed = self.findings.findings[at : at + 1] if self.findings.hasFocus() and at >= 0 else []
        return listed or self.zone_editor.findings_at_caret()

    def link_row(self) -> FormLinkRow | None:
        editor, current = self.zone_editor, self.zone_editor.current
        if self.session.zone is None or not editor.isVisible():
            return None
        place = (current.row.place if current else None) or 0
        links = (one for one in editor.rows if one.row.role == Role.LINK and (one.row.place or 0) == place)
        return next((FormLinkRow(editor, widget) for widget in links), None)

    def close_suggestions(self) -> None:
        self.zone_editor.input.suggestions.close_list()

    def element_at(self, position: int | None) -> str | None:
        rows = (widget.row for widget in self.zone_editor.rows)
        found = next((row.row for row in rows if position is not None and row.position == position), None)
        return found.element if found else None

    def caret_part(self) -> str:
        indicator, current = self.session.caret.indicator, self.zone_editor.current
        return f"~{indicator}" if indicator else areas.part_of(current.row) if current else ""

    def go_to_part(self, zone: int, part: str) -> None:
        self.session.move_to(Caret(zone))
        rows = (widget.index for widget in self.zone_editor.rows if areas.part_of(widget.row) == part)
        self.session.move_to(Caret(zone, row=next(rows, None)))

    def area_of(self, name: str, part: str = "") -> QRect:
        panes = {
            "form": self.form,
            "material": self.selectors.material,
            "preview": self.preview,
            "rule": self.rule,
            "findings": self.findings,
        }
        if name in panes:
            return areas.widget_area(panes[name])
        return areas.zone_area(self.form, name, part) & areas.widget_area(self.form.viewport())

    def go_to(self, finding: Finding) -> None:
        zone = GUIDE if finding.zone is None else finding.zone
        if self.session.record:
            self.session.move_to(Caret(zone, finding.position, finding.indicator, finding.code))
            if finding.zone is not None:
                self.session.point(finding.element or self.session.element)

    def fix(self, finding: Finding) -> None:
        session, record = self.session, self.session.record
        if record is None or finding.fix is None:
            return
        after = fixed(record, finding, session.spec, session.authorities.get)
        index = record.place_for(finding.tag or "") if finding.zone is None else finding.zone
        added = finding.code if finding.fix.kind == FixKind.ADD_SUBFIELD else None
        session.apply(
            after, fix_name(finding.fix.kind).lower(), Caret(min(index, len(after.zones) - 1), code=added)
        )

    def _fit_side(self) -> None:
        """A splitter keeps its room even when all its panes are hidden."""
        panes = (self.side.widget(at) for at in range(self.side.count()))
        self.side.setVisible(any(pane and pane.isVisibleTo(self.side) for pane in panes))

    def focus_view(self) -> None:
        (self.views.currentWidget() or self.form).setFocus()

    def cycle_panes(self, step: int) -> None:
        panes = [pane for pane in self.panes if pane.isVisible() and pane.width() > 0]
        focus = self.window().focusWidget()
        at = next(
            (at for at, pane in enumerate(panes) if focus and (pane is focus or pane.isAncestorOf(focus))), -1
        )
        if panes:
            pane = panes[(at + step) % len(panes)]
            self.focus_view() if pane is self.views else pane.setFocus(Qt.FocusReason.TabFocusReason)

    def _count_findings(self) -> None:
        count = counted(self.session.findings) if self.session.findings_shown else "?"
        self._findings_title.set_text(_("Findings (F8): {count}").format(count=count))
