"""Shows the open record's earlier states, and brings one back."""

from PySide6.QtWidgets import QDialog, QListWidget, QPushButton, QTextBrowser, QWidget

from vedette.document import Document
from vedette.document.history import EarlierState, earlier_states, same_content
from vedette.editing.comparison import compared
from vedette.i18n import _, ngettext
from vedette.record import Record, Zone
from vedette.ui.host.host import Host
from vedette.ui.kit import dialogs, theme
from vedette.ui.kit.markup import coloured, zone_html
from vedette.ui.kit.tasks import run_and_wait
from vedette.ui.kit.widgets import column, fit_window, label, moment_text, named, row


class HistoryDialog(QDialog):
    """Lists the versions of the file, and what the record was in each."""

    def __init__(self, parent: QWidget, current: Record | None, states: list[EarlierState]) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Earlier states of this record"))
        self._current, self._states = current, states
        self.whole_file = False
        self.versions = named(QListWidget(), _("Versions of the file"))
        self.versions.addItems([f"{_moment(state)}\n{self._summary(state)}" for state in states])
        self.versions.setSpacing(3)
        self.versions.setFixedWidth(self.versions.sizeHintForColumn(0) + 3 * self.fontMetrics().height())
        self.text = named(QTextBrowser(), _("The record in that version"))
        self.text.setTabChangesFocus(True)
        self.restore = QPushButton(_("Bring this state back"), default=True)
        self.restore.clicked.connect(self.accept)
        self.whole = QPushButton(_("Open that whole version"), autoDefault=False)
        self.whole.clicked.connect(self._accept_whole_file)
        close = QPushButton(_("Close"), autoDefault=False)
        close.clicked.connect(self.reject)
        legend = label(_("Underlined text would come back, and struck text would go."), theme.MUTED)
        buttons = row(self.whole, None, self.restore, close)
        self.setLayout(column(row(self.versions, self.text), legend, buttons, margin=16, spacing=10))
        self.versions.currentRowChanged.connect(self._show)
        self.versions.setCurrentRow(next((at for at, state in enumerate(states) if self._differs(state)), 0))
        self.versions.setFocus()
        fit_window(self, 150, 32)

    @property
    def chosen(self) -> EarlierState:
        return self._states[self.versions.currentRow()]

    def _differs(self, state: EarlierState) -> bool:
        return state.record is not None and not same_content(state.record, self._current)

    def _summary(self, state: EarlierState) -> str:
        if state.record is None:
            return _("This record is not in it")
        if not self._differs(state):
            return _("The same as now")
        count = max(1, sum(now != then for now, then in compared(self._current, state.record)[1:]))
        return ngettext("{count} zone differs", "{count} zones differ", count).format(count=count)

    def _show(self) -> None:
        state, lines = self.chosen, []
        self.restore.setEnabled(self._differs(state))
        for now, then in compared(self._current, state.record) if state.record else ():
            if now and now != then:
                lines.append(coloured("− ", theme.ERROR) + zone_html(now, then or Zone(""), "s"))
            if then:
                sign = coloured("+ ", theme.ACCENT) if now != then else ""
                lines.append(sign + zone_html(then, now or Zone("")))
        self.text.setHtml("<br>".join(lines) or coloured(self._summary(state), theme.MUTED))

    def _accept_whole_file(self) -> None:
        self.whole_file = True
        self.accept()


def show_history(host: Host) -> None:
    session, key = host.session, host.session.key
    if key is None:
        return
    states = run_and_wait(
        host.window,
        _("Reading the earlier versions…"),
        lambda progress: earlier_states(session.document, key, progress),
    )
    if not states:
        session.say(_("This file has not been saved yet, so it has no earlier version."))
        return
    dialog = HistoryDialog(host.window, session.record, states)
    if not dialogs.run_dialog(dialog):
        return
    state = dialog.chosen
    if dialog.whole_file:
        document = Document.open(state.file)
        document.path = None  # saving must ask for a place, and leave the backup as it is
        other = host.free_host()
        other.workspace.show_document(document)
        other.session.say(_("This is a copy of the version of {time}.").format(time=_moment(state)))
    elif state.record:
        session.count_as_loaded(key, session.loads.keyed.loaded_in(state.record))
        session.apply(state.record, _("bring back an earlier state"))
        session.say(
            _("The record is back as it was on {time}. Undo takes this back.").format(time=_moment(state))
        )


def _moment(state: EarlierState) -> str:
    return moment_text(state.time, seconds=True)
