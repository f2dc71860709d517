"""The manual's window. It stays open beside the editor, so that the tutorial can be followed."""

from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QShortcut, QTextCursor
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QSplitter, QWidget

from vedette.i18n import _
from vedette.ui.features.help.markdown_page import MarkdownPage, anchor_of
from vedette.ui.kit.keys import key_button
from vedette.ui.kit.widgets import ElidedLabel, column, fit_window, named, row


class Viewer(QDialog):
    """Shows the manual's pages, with their contents and a search."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.path: Path | None = None
        # Each page that was left, and how far it was scrolled.
        self._history: list[tuple[Path, int]] = []
        self.contents = named(QListWidget(), _("Contents of the page"))
        self.contents.setWordWrap(True)
        self.contents.setSpacing(3)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.page = named(MarkdownPage(), _("Page of the manual"))
        self.search = named(QLineEdit(placeholderText=_("Find in this page")), _("Find in this page"))
        self.back = key_button(_("Previous page"), self._go_back, "Alt+Left")
        self.back.setEnabled(False)
        self.status = ElidedLabel()
        self._lay_out()
        self.page.anchorClicked.connect(self.follow)
        self.contents.currentTextChanged.connect(lambda text: self.page.scroll_to(anchor_of(text)))
        self.contents.itemClicked.connect(lambda item: self.page.scroll_to(anchor_of(item.text())))
        self.contents.itemActivated.connect(lambda _item: self.page.setFocus())
        self.search.returnPressed.connect(self._find)
        QShortcut(QKeySequence("Ctrl+F"), self).activated.connect(self._start_search)
        QShortcut(QKeySequence("Ctrl+W"), self).activated.connect(self.reject)

    def go_to(self, path: Path, anchor: str = "") -> None:
        left = self.path and (self.path, self.page.verticalScrollBar().value())
        if path != self.path and not self._load(path):
            return
        if left and (anchor or left[0] != path):
            self._history.append(left)
        self.page.scroll_to(anchor)
        self._arrive()

    def follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
        elif self.path:
            path = (self.path.parent / link.path()).resolve() if link.path() else self.path
            self.go_to(path, link.fragment(QUrl.ComponentFormattingOption.FullyDecoded))

    def _lay_out(self) -> None:
        close = key_button(_("Close"), self.reject)
        panes = QSplitter(childrenCollapsible=False)
        panes.addWidget(self.contents)
        panes.addWidget(self.page)
        panes.setStretchFactor(1, 1)
        panes.setSizes([230, 870])
        foot = row(self.back, self.search, self.status, close)
        foot.setStretch(1, 1)
        foot.setStretch(2, 2)
        layout = column(panes, foot, margin=8)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        fit_window(self, 160, 44)

    def _load(self, path: Path) -> bool:
        try:
            text = path.read_text("utf-8")
        except (OSError, UnicodeError):
            self.status.set_text(_("{file} is not in this copy of the manual.").format(file=path.name))
            return False
        self.path = path
        self.page.show_markdown(text, path.parent)
        titles = [block.text() for block in self.page.headings()]
        self.setWindowTitle(" — ".join([*titles[:1], "Vedette"]))
        self.contents.clear()
        self.contents.addItems(titles)
        return True

    def _go_back(self) -> None:
        path, scrolled = self._history.pop()
        if path == self.path or self._load(path):
            # Asking for the size lays the whole page out, which the scroll bar's range needs.
            self.page.document().size()
            self.page.verticalScrollBar().setValue(scrolled)
            self._arrive()

    def _arrive(self) -> None:
        self.status.set_text("")
        self.page.setFocus()
        self.back.setEnabled(bool(self._history))

    def _start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _find(self) -> None:
        text, document = self.search.text(), self.page.document()
        starts = (self.page.textCursor(), QTextCursor(document))
        found = next((hit for start in starts if not (hit := document.find(text, start)).isNull()), None)
        if found:
            self.page.setTextCursor(found)
        self.status.set_text("" if found or not text else _("This page does not have those words."))
