"""The buttons that lead to linked records. It takes no room while there is nothing to lead to."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from vedette.i18n import _, ngettext
from vedette.tables.model import LINK_CODE
from vedette.ui.editor.panes.column import Section
from vedette.ui.features.record_links.following import Following
from vedette.ui.features.record_links.indexing import Indexing
from vedette.ui.host.host import Host
from vedette.ui.kit.keys import with_key
from vedette.ui.kit.widgets import column, grouped


class LinksPane(Section):
    """One button for each of these commands that has something to do."""

    def __init__(self, host: Host, following: Following, indexing: Indexing) -> None:
        body = QWidget()
        super().__init__(body)
        self._host, self._session, self._following = host, host.session, following
        self.title.set_text(_("Linked records"))
        self.buttons: dict[str, QPushButton] = {}
        for name in ("answer_link", "follow_link", "backlinks", "come_back"):
            button = self.buttons[name] = host.actions.button(f"record.{name}")
            # A click must leave the caret in its zone.
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        body.setLayout(column(*self.buttons.values(), spacing=3))
        self._texts: dict[str, str] = {}
        self.hide()
        self._session.changed.connect(self._show)
        indexing.finished.connect(self._show)

    def _show(self) -> None:
        texts = self._offers()
        if texts == self._texts:
            return
        if "answer_link" in texts and "answer_link" not in self._texts:
            key = self._host.actions.key_of("record.answer_link")
            self._session.say(
                _("The linked record does not link back. {key} adds that link.").format(key=key)
            )
        self._texts = texts
        for name, button in self.buttons.items():
            button.setText(
                with_key(texts.get(name, ""), self._host.actions[f"record.{name}"].shortcut().toString())
            )
            button.setVisible(name in texts)
        if texts:
            self.setFocusProxy(next(button for name, button in self.buttons.items() if name in texts))
        self.setVisible(bool(texts))
        self.updateGeometry()

    def _offers(self) -> dict[str, str]:
        session, following, texts = self._session, self._following, {}
        if session.records.is_current:
            if answer := following.missing_answer():
                texts["answer_link"] = _("Add the answering {tag}").format(tag=answer.zone.tag)
            if count := session.records.count_links_to(following.own_number() or ""):
                text = ngettext("{count} record links here", "{count} records link here", count)
                texts["backlinks"] = text.format(count=grouped(count))
        link = session.rules.table.link if session.rules else None
        if link and link.to_records and session.zone and session.zone.first(LINK_CODE):
            texts["follow_link"] = _("Open the linked record")
        if following.origin():
            texts["come_back"] = _("Come back from the link")
        return texts
