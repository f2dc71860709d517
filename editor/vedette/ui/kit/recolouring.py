"""Updates rich texts, items and badges after a change of palette, which they do not follow unaided."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QBrush, QColor, QPalette, QTextCursor, QTextDocument, QTextFormat
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QTableWidget,
    QTableWidgetItem,
    QTextBrowser,
    QTreeWidget,
)

from vedette.checks import Severity
from vedette.ui.kit import icons, theme
from vedette.ui.kit.rich_text import blocks_of, selection

_ROLES = (theme.Role.Text, theme.MUTED, theme.ACCENT, theme.ERROR, theme.WARNING, theme.SUCCESS, theme.TINT)
_BRUSHES = (QTextFormat.Property.ForegroundBrush, QTextFormat.Property.BackgroundBrush)
_ANY = Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive


def change_palette(palette: QPalette) -> None:
    colours = {theme.colour(role).name(): palette.color(role) for role in _ROLES}
    badges = {theme.badge(severity).cacheKey(): severity for severity in Severity}
    QApplication.setPalette(palette)
    for widget in QApplication.allWidgets():
        holders: list[QAction | QAbstractButton] = [*widget.actions()]
        for holder in [*holders, widget] if isinstance(widget, QAbstractButton) else holders:
            if redrawn := icons.recoloured(holder.icon()):
                holder.setIcon(redrawn)
        if isinstance(widget, QTextBrowser):
            _recolour_document(widget.document(), colours)
        elif isinstance(widget, QPlainTextEdit):
            _recolour_underlines(widget, colours)
        elif isinstance(widget, QListWidget | QTableWidget):
            for item in widget.findItems("", _ANY):
                if isinstance(item, QListWidgetItem | QTableWidgetItem):
                    _recolour_item(item, colours, badges)
        elif isinstance(widget, QTreeWidget):
            for line in widget.findItems("", _ANY):
                if severity := badges.get(line.icon(0).cacheKey()):
                    line.setIcon(0, theme.badge(severity))


def _recolour_item(
    item: QListWidgetItem | QTableWidgetItem, colours: dict[str, QColor], badges: dict[int, Severity]
) -> None:
    if colour := _successor(item.foreground(), colours):
        item.setForeground(colour)
    if severity := badges.get(item.icon().cacheKey()):
        item.setIcon(theme.badge(severity))


def _recolour_underlines(box: QPlainTextEdit, colours: dict[str, QColor]) -> None:
    selections = box.extraSelections()
    for underline in selections:
        if colour := colours.get(underline.format.underlineColor().name()):
            underline.format.setUnderlineColor(colour)
    box.setExtraSelections(selections)


def _recolour_document(document: QTextDocument, colours: dict[str, QColor]) -> None:
    """Change the colours without reloading the document, so that it does not scroll."""
    batch = QTextCursor(document)
    batch.beginEditBlock()
    for cursor in _cursors(document):
        if cursor.hasSelection():
            if _swap(letters := cursor.charFormat(), colours):
                cursor.setCharFormat(letters)
            continue
        if _swap(paragraph := cursor.blockFormat(), colours):
            cursor.setBlockFormat(paragraph)
        if table := cursor.currentTable():
            cell = table.cellAt(cursor)
            if _swap(ground := cell.format(), colours):
                cell.setFormat(ground)
            if _swap(frame := table.format(), colours):
                table.setFormat(frame)
    batch.endEditBlock()


def _cursors(document: QTextDocument) -> Iterator[QTextCursor]:
    """One at the start of each paragraph, and one over each of its runs."""
    for block in blocks_of(document):
        yield QTextCursor(block)
        for start, length in [(run.start, run.length) for run in block.textFormats()]:
            yield selection(document, block.position() + start, length)


def _swap(style: QTextFormat, colours: dict[str, QColor]) -> bool:
    changes = {key: colour for key in _BRUSHES if (colour := _successor(style.brushProperty(key), colours))}
    for key, colour in changes.items():
        style.setProperty(key, QBrush(colour))
    return bool(changes)


def _successor(brush: QBrush, colours: dict[str, QColor]) -> QColor | None:
    return None if brush.style() == Qt.BrushStyle.NoBrush else colours.get(brush.color().name())
