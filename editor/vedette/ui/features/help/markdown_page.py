"""One Markdown page, with its pictures fitted to the width."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QResizeEvent,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser

from vedette.ui.kit.rich_text import blocks_of, selection

_MARGIN = 16
_MARKDOWN = QTextDocument.MarkdownFeature.MarkdownDialectGitHub | QTextDocument.MarkdownFeature.MarkdownNoHTML


def anchor_of(heading: str) -> str:
    """The name by which a Markdown link reaches a heading."""
    return re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")


class MarkdownPage(QTextBrowser):
    """Renders a page of the manual."""

    def __init__(self) -> None:
        super().__init__()
        self.setOpenLinks(False)
        # Were the bar to come and go, the pictures would be fitted again without end.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.document().setUndoRedoEnabled(False)
        self._pictures: dict[int, QImage] = {}
        self._fitted_to = 0

    def show_markdown(self, text: str, folder: Path) -> None:
        document = self.document()
        document.setMarkdown(text, _MARKDOWN)
        document.setDocumentMargin(_MARGIN)
        self._pictures, self._fitted_to = {}, 0
        editing = QTextCursor(document)
        editing.beginEditBlock()
        for block in blocks_of(self.document()):
            self._space(block)
            self._dress_runs(block, folder)
        self._rule_tables()
        editing.endEditBlock()
        self._fit_pictures()
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def headings(self) -> list[QTextBlock]:
        return [block for block in blocks_of(self.document()) if block.blockFormat().headingLevel()]

    def scroll_to(self, anchor: str) -> None:
        for block in self.headings():
            if anchor_of(block.text()) == anchor:
                self.setTextCursor(QTextCursor(block))
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(int(top) - _MARGIN // 2)
                return

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_pictures()

    def _space(self, block: QTextBlock) -> None:
        form, line = block.blockFormat(), self.fontMetrics().height()
        if form.headingLevel():
            form.setTopMargin(line if block.position() else 0)
            form.setBottomMargin(line / 3)
        form.setNonBreakableLines(False)
        QTextCursor(block).setBlockFormat(form)

    def _dress_runs(self, block: QTextBlock, folder: Path) -> None:
        runs = [
            (block.position() + run.start, run.length, QTextCharFormat(run.format))
            for run in block.textFormats()
        ]
        for start, length, form in runs:
            if form.isImageFormat():
                self._pictures[start] = QImage(str(folder / form.toImageFormat().name()))
            elif form.isAnchor():
                # A link must not be told by its colour alone.
                underlined = QTextCharFormat()
                underlined.setFontUnderline(True)
                selection(self.document(), start, length).mergeCharFormat(underlined)
            elif form.fontFixedPitch():
                # Qt gives code a size of its own, which would not follow the zoom.
                form.clearProperty(QTextFormat.Property.FontPointSize)
                form.clearProperty(QTextFormat.Property.FontPixelSize)
                selection(self.document(), start, length).setCharFormat(form)

    def _rule_tables(self) -> None:
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                form = table.format()
                form.setBorderCollapse(True)
                form.setBorder(1)
                form.setBorderBrush(self.palette().mid())
                form.setCellSpacing(0)
                form.setCellPadding(4)
                form.setTopMargin(_MARGIN / 2)
                form.setBottomMargin(_MARGIN / 2)
                table.setFormat(form)

    def _fit_pictures(self) -> None:
        room, ratio = self.viewport().width() - 2 * _MARGIN - 2, self.devicePixelRatioF()
        if room == self._fitted_to or room < 1:
            return
        self._fitted_to = room
        for position, picture in self._pictures.items():
            if picture.isNull():
                continue
            width, cursor = min(room, picture.width()), selection(self.document(), position, 1)
            # Qt's own scaling drops pixels, and leaves a screenshot's text unreadable.
            scaled = picture.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
            form = cursor.charFormat().toImageFormat()
            form.setName(f"picture:{position}")
            form.setWidth(width)
            form.setHeight(round(picture.height() * width / picture.width()))
            self.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(form.name()), scaled)
            cursor.setCharFormat(form)
