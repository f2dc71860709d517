"""The counts of a check, by rule and zone."""

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QProgressBar,
    QPushButton,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from vedette.checks.tally import FindingGroup, Tally, rule_name
from vedette.checks.wording import severity_word
from vedette.i18n import _
from vedette.ui.editor.panes.column import MARGIN
from vedette.ui.editor.panes.findings import UnverifiedLinks
from vedette.ui.host.actions import Actions
from vedette.ui.kit import theme
from vedette.ui.kit.buttons import IconButton
from vedette.ui.kit.choices import Index
from vedette.ui.kit.keys import ENTER, key_name
from vedette.ui.kit.widgets import ElidedLabel, column, grouped, label, named, row, tooltip


class CheckPane(QWidget):
    """The side pane that shows a file's check."""

    chosen = Signal()

    def __init__(self, actions: Actions) -> None:
        super().__init__()
        self.tally = Tally()
        self._groups: dict[QTreeWidgetItem, FindingGroup] = {}
        self.summary, self.notice = label(wrap=True), label(role=theme.WARNING, wrap=True)
        self.bar = named(QProgressBar(), _("Progress"))
        self.tree = named(QTreeWidget(), _("Counts by rule and zone"))
        self.tree.setHeaderLabels([_("Rule"), _("Findings"), _("Records")])
        self.tree.setIndentation(self.fontMetrics().height())
        self.tree.setWordWrap(True)
        self.tree.setItemDelegateForColumn(0, _WrappedNames(self.tree))
        self.tree.setAllColumnsShowFocus(True)
        header = self.tree.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.tree.setFrameShape(QTreeWidget.Shape.NoFrame)
        self.tree.viewport().setBackgroundRole(theme.SIDE)
        self.unverified = UnverifiedLinks(actions, "authorities.verify_file")
        self.again, self.dismiss = QPushButton(), IconButton("close", _("Close"))
        self.fix, self.export = QPushButton(_("Fix everywhere…")), QPushButton(_("Export…"))
        name = ElidedLabel(theme.MUTED, style=theme.caption)
        name.set_text(_("Check of the file"))
        title = row(name, None, self.dismiss)
        buttons = row(self.again, self.fix, self.export)
        layout = column(
            title, self.summary, self.notice, self.bar, self.tree, self.unverified, buttons, spacing=4
        )
        layout.setContentsMargins(MARGIN, 5, MARGIN, 8)
        self.setLayout(layout)
        actions.hint(self, (key_name("Enter"), _("list the records")), (key_name("Esc"), _("close")))
        self.setFocusProxy(self.tree)
        header.sectionResized.connect(self.tree.scheduleDelayedItemsLayout)
        self.tree.itemClicked.connect(self.chosen)
        self.tree.currentItemChanged.connect(self._offer_fix)

    @property
    def group(self) -> FindingGroup | None:
        item = self.tree.currentItem()
        return self._groups.get(item) if item else None

    def show_tally(self, tally: Tally, current: FindingGroup | None = None) -> None:
        self.tally, self._groups = tally, {}
        self.tree.clear()
        self.unverified.show_count(tally.unverified)
        for rule in tally.rules():
            parent = self._line(rule, rule_name(rule.rule))
            parent.setIcon(0, theme.badge(rule.severity))
            parent.addChildren([self._line(zone, zone.tag or "") for zone in tally.zones(rule)])
            self.tree.addTopLevelItem(parent)
        self.tree.expandAll()
        same = [item for item, group in self._groups.items() if group == current]
        if lines := same or list(self._groups):
            self.tree.setCurrentItem(lines[0])
        self._offer_fix()

    def show_state(self, summary: str, notice: str = "", *, running: bool = False) -> None:
        self.summary.setText(summary)
        self.notice.setText(notice)
        self.notice.setVisible(bool(notice))
        self.bar.setVisible(running)
        self.again.setText(_("Stop") if running else _("Check again"))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        focus = self.focusWidget()
        if event.key() == Qt.Key.Key_Escape:
            self.dismiss.click()
        elif event.key() in ENTER:
            focus.click() if isinstance(focus, QPushButton) else self.chosen.emit()
        else:
            super().keyPressEvent(event)

    def _line(self, group: FindingGroup, text: str) -> QTreeWidgetItem:
        count = self.tally.counts[group]
        item = QTreeWidgetItem([text, grouped(count.findings), grouped(len(count.keys))])
        spoken = f"{severity_word(group.severity)}, {group.name}"
        item.setData(0, Qt.ItemDataRole.AccessibleTextRole, spoken)
        item.setToolTip(0, tooltip(spoken))
        for at in (1, 2):
            item.setTextAlignment(at, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._groups[item] = group
        return item

    def _offer_fix(self) -> None:
        group = self.group
        self.fix.setEnabled(bool(group and self.tally.counts[group].mendable))


class _WrappedNames(QStyledItemDelegate):
    """A tree wraps a name, but gives it the height of one line unless told the column's width."""

    def __init__(self, tree: QTreeWidget) -> None:
        super().__init__(tree)
        self._tree = tree

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        narrowed = QStyleOptionViewItem(option)
        narrowed.rect = QRect(0, 0, self._tree.columnWidth(0) - self._tree.indentation(), 1)
        return super().sizeHint(narrowed, index)
