"""The list of local authorities, from which they are edited, deleted and exported."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QPushButton

from vedette.authorities import local
from vedette.document.backups import kept_text, replacing
from vedette.formats import Format
from vedette.formats.writing import write
from vedette.i18n import _, ngettext
from vedette.record.display import folded
from vedette.transfer import Authority
from vedette.ui.features.local_authorities.authority_form import AuthorityForm
from vedette.ui.features.local_authorities.creation import choose_kind
from vedette.ui.host.host import Host
from vedette.ui.host.record_files import choose_record_file, refuse_if_open
from vedette.ui.kit import dialogs, theme
from vedette.ui.kit.choices import Choice, ChoiceList
from vedette.ui.kit.tasks import Progress, run_and_wait
from vedette.ui.kit.widgets import column, fit_window, label, named, row

_MOST_SHOWN = 500


class LocalList(QDialog):
    """The dialog that lists the user's own authorities."""

    def __init__(self, host: Host) -> None:
        super().__init__(host.window)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(_("Local authorities"))
        self.setModal(True)
        self._host, self._sources = host, host.session.authorities
        # Each with the words by which it is found.
        self._all: list[tuple[str, Choice]] = []
        self.query = named(QLineEdit(placeholderText=_("Type to search")), _("Type to search"))
        self.list = ChoiceList(
            self.windowTitle(), _("Make one with Create, or from a link row that finds no heading.")
        )
        self.status = label(role=theme.MUTED, wrap=True)
        self.edit_button = self._button(_("Edit…"), self._edit)
        self.new_button = self._button(_("Create…"), self._create)
        self.delete_button = self._button(_("Delete…"), self._delete)
        self.export_button = self._button(_("Export all…"), self._export)
        buttons = (self.edit_button, self.new_button, self.delete_button, self.export_button)
        ending = row(*buttons, None, self._button(_("Close"), self.reject))
        self.setLayout(column(self.query, self.list, self.status, ending, margin=12))
        self.edit_button.setDefault(True)
        self.query.textChanged.connect(lambda _text: self._show())
        self.list.itemDoubleClicked.connect(lambda _item: self.edit_button.click())
        self.finished.connect(lambda _code: host.window.activateWindow())
        fit_window(self, 108, 29)

    def start(self) -> None:
        self._reload()
        self.show()
        self.activateWindow()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self.list.steer(event.key()):
            super().keyPressEvent(event)

    def _button(self, text: str, slot: Callable[[], object]) -> QPushButton:
        button = QPushButton(text)
        button.clicked.connect(lambda: self._host.actions.guarded(slot, text))
        return button

    def _reload(self, pointed: Authority | None = None) -> None:
        def read() -> list[tuple[str, Choice]]:
            found = self._sources.local_authorities()
            choices = (Choice(each.tag or "", each.display, each, each.number) for each in found)
            keyed = ((f" {folded(each.text)} {each.code} {each.note}", each) for each in choices)
            return sorted(keyed, key=lambda pair: pair[0])

        self._all = run_and_wait(self._host.window, self.windowTitle(), lambda _progress: read())
        self._show(pointed.number if pointed else "")
        self.query.setFocus()

    def _show(self, number: str = "") -> None:
        words = folded(self.query.text()).split()
        found = [choice for key, choice in self._all if all(f" {word}" in key for word in words)]
        shown = found[:_MOST_SHOWN]
        self.list.offer(shown, next((at for at, each in enumerate(shown) if each.note == number), 0))
        count = _("Shown: {shown} of {total}").format(shown=len(shown), total=len(self._all))
        self.status.setText(count if self._all else _("There is no local authority yet."))
        self.edit_button.setEnabled(bool(shown))
        self.delete_button.setEnabled(bool(shown))
        self.export_button.setEnabled(bool(self._all))

    def _follow(self, form: AuthorityForm) -> None:
        def show_saved(authority: Authority | None) -> None:
            if authority:
                self.query.clear()
                self._host.actions.guarded(lambda: self._reload(authority), self.windowTitle())

        form.ended.connect(show_saved)

    def _edit(self) -> None:
        if choice := self.list.current:
            self._follow(AuthorityForm.edit(self._host, self, choice.value))

    def _create(self) -> None:
        text = self.query.text()
        choose_kind(
            self,
            local.creatable(),
            lambda tag: self._follow(AuthorityForm.new(self._host, self, tag, text)),
        )

    def _delete(self) -> None:
        if (choice := self.list.current) is None:
            return
        text = _(
            "Delete “{heading}” ({number}) for good? The zones linked to it keep their text and its number."
        ).format(heading=choice.text, number=choice.note)
        if dialogs.ask(self, self.windowTitle(), text, _("Keep it"), _("Delete it")) == 1:
            run_and_wait(self, self.windowTitle(), lambda _progress: self._sources.remove(choice.note))
            self._host.application.recheck()
            self._reload()

    def _export(self) -> None:
        chosen = choose_record_file(self._host, self.windowTitle(), "", Format.MARCXCHANGE)
        self.activateWindow()
        if chosen is None:
            return
        path, format = chosen
        refuse_if_open(self._host, path)
        records = [choice.value.record for _key, choice in self._all]
        backups: list[Path] = []

        def export(_progress: Progress) -> None:
            with replacing(path, kept=backups.append) as stream:
                write(records, stream, format)

        run_and_wait(self, self.windowTitle(), export)
        said = ngettext("{count} record exported.", "{count} records exported.", len(records))
        self.status.setText(" ".join([said.format(count=len(records)), *map(kept_text, backups)]))
