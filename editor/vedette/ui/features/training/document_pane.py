"""The document to catalogue, beside the form: its title page, its sleeve, a trainer's pictures."""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QResizeEvent, QTextDocument
from PySide6.QtWidgets import QTextBrowser

from vedette.i18n import _
from vedette.training.exercise import Page
from vedette.ui.kit import theme
from vedette.ui.kit.markup import coloured

_STYLES = {"#": "font-size: x-large; font-weight: bold", "##": "font-size: large", "-": "font-size: small"}
_MARGIN = 10


class DocumentPane(QTextBrowser):
    """Shows each page as a sheet. Its text can be selected and copied."""

    def __init__(self) -> None:
        super().__init__()
        self._pages: Sequence[Page] = ()
        self._pictures: list[QImage] = []
        self.setAccessibleName(_("Document to catalogue"))
        self.setTabChangesFocus(True)
        self.setOpenLinks(False)
        self.document().setDocumentMargin(_MARGIN)

    def show_pages(self, pages: Sequence[Page]) -> None:
        self._pages, self._pictures = pages, [QImage.fromData(page.picture) for page in pages]
        self._render()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width() and any(page.picture for page in self._pages):
            self._render()

    def _render(self) -> None:
        room, parts = self.width() - 2 * _MARGIN - self.verticalScrollBar().sizeHint().width() - 4, []
        for rank, (page, picture) in enumerate(zip(self._pages, self._pictures, strict=True)):
            parts.append(
                f'<p style="margin: 8px 0 2px 0"><b>{coloured(str(page.caption), theme.MUTED)}</b></p>'
            )
            if not picture.isNull():
                name, width = f"page:{rank}", max(min(room, picture.width()), 1)
                # The text would shrink it by dropping pixels, and small print could not be read.
                dots = round(width * self.devicePixelRatio())
                shown = picture.scaledToWidth(dots, Qt.TransformationMode.SmoothTransformation)
                self.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), shown)
                parts.append(f'<p><img src="{name}" width="{width}"></p>')
            elif page.picture:
                parts.append(f"<p>{coloured(_('This picture cannot be shown.'), theme.ERROR)}</p>")
            if page.text:
                parts.append(_observed(page) if page.observed else _printed(page))
        self.setHtml("".join(parts))


def _observed(page: Page) -> str:
    return "".join(f"<div>{escape(line)}</div>" for line in str(page.text).strip().splitlines())


def _printed(page: Page) -> str:
    lines = []
    for line in str(page.text).strip().splitlines():
        mark, _space, rest = line.partition(" ")
        text = escape(rest if mark in _STYLES else line) or "&nbsp;"
        lines.append(f'<div align="center" style="{_STYLES.get(mark, "")}">{text}</div>')
    paper, edge = theme.colour(theme.TINT).name(), theme.colour(theme.OUTLINE).name()
    cell = f'<td style="border: 1px solid {edge}; font-family: Georgia, serif">{"".join(lines)}</td>'
    sizes = 'width="100%" cellpadding="10" cellspacing="0" style="border-collapse: collapse"'
    return f'<table {sizes} bgcolor="{paper}"><tr>{cell}</tr></table>'
