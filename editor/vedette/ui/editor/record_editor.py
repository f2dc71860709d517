"""One record's editor: the selectors, the form and the side panes. Any window can hold one."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from vedette.checks import Finding, FixKind
from vedette.editing.fixes import fix_name, fixed
from vedette.i18n import _
from vedette.ui.editor.form.canvas import Form
from vedette.ui.editor.panes.findings import FindingList, counted
from vedette.ui.editor.panes.preview import Preview
from vedette.ui.editor.panes.rule import RulePane
from vedette.ui.editor.selectors import Selectors
from vedette.ui.host.actions import Actions
from vedette.ui.host.session import GUIDE, Caret, Session
from vedette.ui.kit.widgets import ElidedLabel, column, label, panel, set_bold


class RecordEditor(QSplitter):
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
        for title, pane in zip(titles, (self.preview, self.rule, self.findings), strict=True):
            layout = column(title, pane, spacing=2)
            layout.setStretch(1, 1)
            self.side.addWidget(panel(layout))
        self.side.setSizes([330, 200, 170])
        self.addWidget(panel(column(self.selectors, self.views, spacing=4)))
        self.addWidget(self.side)
        self.setCollapsible(0, False)
        self.setStretchFactor(0, 1)
        self.setSizes([740, 400])
        # The window may put its own panes first.
        self.panes: list[QWidget] = [self.views, self.preview, self.rule.matrix, self.findings]
        # What the link key does in a zone that takes no link. It returns whether it did something.
        self.link_otherwise: Callable[[], bool] = lambda: False
        self.findings.chosen.connect(self.go_to)
        self.zone_editor.fix_asked.connect(self.fix)
        session.changed.connect(self._count_findings)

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

    def hide_preview(self) -> None:
        """For a record into which nothing is transferred."""
        if pane := self.preview.parentWidget():
            pane.hide()

    def fit_side(self) -> None:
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
