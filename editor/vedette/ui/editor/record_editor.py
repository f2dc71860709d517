"""One record's editor: the header, the form and the side panes. Any window can hold one."""

from collections.abc import Callable

from PySide6.QtCore import QRect, Qt
from PySide6.QtWidgets import QStackedWidget, QWidget

from vedette.checks import Finding, FixKind
from vedette.checks.zone import kinds_by_position
from vedette.editing.fixes import fix_name, fixed
from vedette.editing.layout import Role
from vedette.ui.editor.form import areas
from vedette.ui.editor.form.canvas import Form
from vedette.ui.editor.form.link_row import FormLinkRow
from vedette.ui.editor.header import Header
from vedette.ui.editor.panes.column import SideColumn
from vedette.ui.editor.panes.findings import FindingsSection
from vedette.ui.editor.panes.preview import PreviewSection
from vedette.ui.editor.panes.rule import RulePane
from vedette.ui.host.actions import Actions
from vedette.ui.host.session import GUIDE, Caret, Session
from vedette.ui.host.suggestions import LinkingView, LinkRow, SuggestionSource
from vedette.ui.kit.style import Splitter
from vedette.ui.kit.widgets import column, panel, tab_after

# The form's width and the side column's. Qt reads sizes larger than the window as proportions.
_USUAL_SHARES, _WIDE_SHARES = [6900, 3100], [5600, 4400]


class RecordEditor(Splitter):
    """The implementation of `Editor`, whose docstrings say what its methods do for a feature."""

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self.session = session
        self.header = Header(session)
        self.selectors = self.header.selectors
        self.form = Form(session, actions)
        self.zone_editor = self.form.editor
        # The form, and any other view of the same record.
        self.views = QStackedWidget()
        self.views.addWidget(self.form)
        findings, preview = (
            FindingsSection(session, actions),
            PreviewSection(session, actions, self._caret_position),
        )
        self.findings, self.unverified, self.preview = findings.list, findings.unverified, preview.view
        self.rule = RulePane(session, actions)
        self.frames: dict[str, QWidget] = {"findings": findings, "preview": preview, "rule": self.rule}
        self.side = SideColumn()
        for section in self.frames.values():
            self.side.add(section)
        self.frames["selectors"] = self.header
        self.addWidget(panel(column(self.header, self.views, spacing=0)))
        self.addWidget(self.side)
        self.setChildrenCollapsible(False)
        self.setSizes(_USUAL_SHARES)
        # Where F6 stops, in order.
        self.panes: list[QWidget] = [self.views, self.findings, self.preview, self.rule.list]
        self.link_handlers: list[Callable[[], bool]] = []
        self.suggestion_sources: list[SuggestionSource] = []
        self._put_away: set[str] = set()
        # The pane that stands in place of the preview and the rule, and the widths to go back to.
        self._replacement: QWidget | None = None
        self._sizes: list[int] | None = None
        self.findings.chosen.connect(self.go_to)
        self.findings.fix_asked.connect(self.fix)
        self.zone_editor.fix_asked.connect(self.fix)

    def lasting_sizes(self) -> list[int]:
        """The widths that the user chose, whatever pane is widened for a while."""
        return self._sizes or self.sizes()

    def add_pane(self, pane: QWidget) -> None:
        self.side.add(pane)
        tab_after(self.rule.list, pane)
        self.panes.append(pane)

    def add_view(self, view: QWidget) -> None:
        self.views.addWidget(view)
        tab_after(self.selectors.record_type, view)

    def add_suggestions(self, source: SuggestionSource) -> None:
        self.suggestion_sources.append(source)
        self.zone_editor.input.suggestions.add_source(source)

    def add_link_handler(self, handler: Callable[[], bool]) -> None:
        self.link_handlers.append(handler)

    def add_focus_stop(self, widget: QWidget) -> None:
        self.panes.insert(0, widget)

    def show_pane(self, name: str, shown: bool) -> None:
        self._put_away.discard(name) if shown else self._put_away.add(name)
        self._fit_side()

    def is_put_away(self, name: str) -> bool:
        return name in self._put_away

    def replace_rule(self, pane: QWidget | None, *, wide: bool = False) -> None:
        former, self._replacement = self._replacement, pane
        if pane is former:
            return
        if former:
            former.hide()
        if self._sizes:
            self.setSizes(self._sizes)
        self._sizes = self.sizes() if wide else None
        if pane:
            pane.show()
        self._fit_side()
        if wide:
            self.setSizes(_WIDE_SHARES)

    def show_view(self, view: QWidget | None) -> None:
        self.views.setCurrentWidget(view or self.form)
        self.focus_view()

    def pointed_findings(self) -> list[Finding]:
        at = self.findings.currentRow()
        listed = self.findings.findings[at : at + 1] if self.findings.hasFocus() and at >= 0 else []
        return listed or self.zone_editor.findings_at_caret()

    def link_row(self) -> LinkRow | None:
        if isinstance(view := self.views.currentWidget(), LinkingView):
            return view.link_row()
        editor, current = self.zone_editor, self.zone_editor.current
        if self.session.zone is None or not editor.isVisible():
            return None
        place = (current.row.place if current else None) or 0
        links = (one for one in editor.rows if one.row.role == Role.LINK and (one.row.place or 0) == place)
        return next((FormLinkRow(editor, widget) for widget in links), None)

    def close_suggestions(self) -> None:
        if isinstance(view := self.views.currentWidget(), LinkingView):
            view.close_suggestions()
        self.zone_editor.input.suggestions.close_list()

    def element_at(self, position: int | None) -> str | None:
        zone, rules = self.session.zone, self.session.rules
        if position is None or zone is None or rules is None or position >= len(zone.subfields):
            return None
        found = rules.row_for(zone.subfields[position].code, kinds_by_position(zone, rules).get(position, ""))
        return found.element if found else None

    def caret_part(self) -> str:
        indicator, current = self.session.caret.indicator, self.zone_editor.current
        return f"~{indicator}" if indicator else areas.part_of(current.row) if current else ""

    def go_to_part(self, zone: int, part: str) -> None:
        self.session.move_to(Caret(zone))
        rows = (widget.index for widget in self.zone_editor.rows if areas.part_of(widget.row) == part)
        self.session.move_to(Caret(zone, row=next(rows, None)))

    def bring_into_view(self, name: str, part: str = "") -> None:
        if self.is_put_away(name):
            self.show_pane(name, True)
        elif name.isdigit() and not (area := areas.zone_area(self.form, name, part)).isEmpty():
            centre = self.form.canvas.mapFrom(self.window(), area.center())
            self.form.ensureVisible(0, centre.y(), 0, area.height() // 2 + 12)

    def area_of(self, name: str, part: str = "") -> QRect:
        panes = {
            "form": self.form,
            "material": self.selectors.material,
            "record_type": self.selectors.record_type,
            **self.frames,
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
        after = fixed(record, finding, session.spec, session.target)
        # A missing zone has just been added, or was there already, waiting for its text.
        of_its_tag = (at for at, zone in enumerate(after.zones) if zone.tag == finding.tag)
        index = next(of_its_tag, GUIDE) if finding.zone is None else finding.zone
        added = finding.code if finding.fix.kind == FixKind.ADD_SUBFIELD else None
        session.apply(
            after, fix_name(finding.fix.kind).lower(), Caret(min(index, len(after.zones) - 1), code=added)
        )

    def _caret_position(self) -> int | None:
        position, current = self.session.caret.position, self.zone_editor.current
        return current.row.position if position is None and current else position

    def _fit_side(self) -> None:
        replaced = ("preview", "rule") if self._replacement else ()
        for name, frame in self.frames.items():
            frame.setVisible(name not in self._put_away and name not in replaced)
        self.side.setVisible(any(not pane.isHidden() for pane in self.side.panes))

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
