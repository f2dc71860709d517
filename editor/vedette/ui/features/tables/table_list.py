"""The tables in force, where each comes from, and the site's shared folder."""

from pathlib import Path

from PySide6.QtWidgets import QDialog, QFileDialog, QPushButton, QTreeWidget, QTreeWidgetItem

from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.settings import user_settings
from vedette.tables import describing, own_tables
from vedette.tables.spec import user_folder
from vedette.ui.editor.panes.matrix import Matrix
from vedette.ui.features.tables.importing import ImportDialog
from vedette.ui.host.host import Host
from vedette.ui.kit import theme
from vedette.ui.kit.dialogs import ask, run_dialog
from vedette.ui.kit.widgets import ElidedLabel, column, fit_window, label, named, row


def run(host: Host) -> None:
    run_dialog(TablesDialog(host))


class TablesDialog(QDialog):
    """Lists the tables in force, and manages the user's own and the shared folder."""

    def __init__(self, host: Host) -> None:
        super().__init__(host.window)
        self._host, self._application = host, host.application
        self._origins: dict[str, Path] = {}
        self.setWindowTitle(_("Tables in force…").rstrip("…"))
        self.list = named(QTreeWidget(), self.windowTitle())
        self.list.setRootIsDecorated(False)
        self.list.setHeaderLabels([_("Zone"), _("Label"), _("Standing"), _("Origin")])
        for at, letters in enumerate((7, 32, 13, 10)):
            self.list.setColumnWidth(at, letters * self.fontMetrics().averageCharWidth())
        self.matrix, self.about, self.folder = Matrix(), label(role=theme.MUTED, wrap=True), ElidedLabel()
        self.choose, self.forget = (
            QPushButton(_("Choose the &shared folder…")),
            QPushButton(_("Stop &using it")),
        )
        self.add, self.remove = QPushButton(_("Import a table…")), QPushButton(_("&Remove my table"))
        close = QPushButton(_("Close"))
        sides = row(spacing=12)
        sides.addWidget(self.list, 2)
        sides.addLayout(column(self.matrix, self.about), 3)
        sharing = row(self.choose, self.forget, self.folder, None)
        self.setLayout(column(sides, sharing, row(self.add, self.remove, None, close), margin=16, spacing=10))
        self.list.currentItemChanged.connect(self._show)
        self.choose.clicked.connect(self._choose_folder)
        self.forget.clicked.connect(lambda: self._share(""))
        self.add.clicked.connect(self._import)
        self.remove.clicked.connect(lambda: host.actions.guarded(self._remove, self.remove.text()))
        close.clicked.connect(self.reject)
        close.setDefault(True)
        fit_window(self, 180, 38)
        self._fill()

    @property
    def _tag(self) -> str:
        item = self.list.currentItem()
        return item.text(0) if item else ""

    def _is_own(self, tag: str) -> bool:
        return tag in self._origins and self._origins[tag].parent == user_folder()

    def _fill(self) -> None:
        spec, current = self._application.spec, self._tag
        self._origins = own_tables.origins(spec)
        self.list.clear()
        for tag, table in spec.bibliographic.by_tag.items():
            origin = _("yours") if self._is_own(tag) else _("shared") if tag in self._origins else "Vedette"
            item = QTreeWidgetItem(self.list, [tag, table.name, describing.standing(table), origin])
            if tag == current or not self._tag:
                self.list.setCurrentItem(item)
        shared = user_settings().text("shared_tables")
        self.folder.set_text(shared or _("No shared folder"))
        self.forget.setEnabled(bool(shared))
        self.list.setFocus()

    def _show(self) -> None:
        table, origin = self._application.spec.bibliographic.get(self._tag), self._origins.get(self._tag)
        self.remove.setEnabled(self._is_own(self._tag))
        self.matrix.show_table(table, table.columns[0] if table else None)
        if table is None:
            return
        try:
            link = " · ".join(describing.link_lines(table, own_tables.guesses_in(origin) if origin else ()))
        except VedetteError as error:
            link = str(error)
        self.about.setText(
            "\n".join(
                filter(None, [describing.summary(table), link, str(origin or describing.source(table))])
            )
        )

    def _import(self) -> None:
        run_dialog(ImportDialog(self, self._application))
        self._fill()

    def _remove(self) -> None:
        text = _("Your table of zone {tag} will be moved to {folder}.")
        text = text.format(tag=self._tag, folder=user_folder() / "backups")
        title = self.remove.text().replace("&", "")
        if ask(self, title, text, title) == 0:
            own_tables.remove(self._tag)
            self._application.reload_tables(self)
            self._fill()

    def _choose_folder(self) -> None:
        title = self.choose.text().replace("&", "").rstrip("…")
        chooser = QFileDialog(self, title, user_settings().text("shared_tables"))
        chooser.setFileMode(QFileDialog.FileMode.Directory)
        if run_dialog(chooser):
            self._host.actions.guarded(lambda: self._share(str(Path(chooser.selectedFiles()[0]))), title)

    def _share(self, folder: str) -> None:
        if not user_settings().set(shared_tables=folder):
            self.folder.set_text(user_settings().refusal or _("This setting could not be stored."))
            return
        self._application.reload_tables(self)
        self._fill()
