"""Edits what goes with an exercise: its explanations, what is not marked, and its pictures."""

import re
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, Qt
from PySide6.QtGui import QImage, QImageReader, QImageWriter, QPainter
from PySide6.QtWidgets import QFormLayout, QLineEdit, QListWidget, QPlainTextEdit, QScrollArea

from vedette.errors import VedetteError
from vedette.i18n import Label, _
from vedette.training.exercise import Exercise, Page, Reason
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.trainer.parts import button, typed
from vedette.ui.kit.dialogs import choose_files
from vedette.ui.kit.tasks import run_and_wait
from vedette.ui.kit.widgets import column, label, named, panel, row

# In pixels. A title page can still be read, and a bundle stays small enough to be sent by mail.
LONGEST_SIDE = 1600
_QUALITY = 85
_ELEMENT = re.compile(r"\b([0-9A-Z]{3})\b\s*([$~]\w)?")


class NotesPage(QScrollArea):
    """`exercise` gives the draft as it now is, and `change` changes some of its fields."""

    def __init__(self, bench: Bench, exercise: Callable[[], Exercise], change: Callable[..., object]) -> None:
        super().__init__()
        self._bench, self._exercise, self._change, first = bench, exercise, change, exercise()
        self.explanation = named(QPlainTextEdit(tabChangesFocus=True), _("Explanation"))
        self.explanation.setPlainText(str(first.explanation))
        self.explanation.setFixedHeight(4 * self.fontMetrics().height())
        self.explanation.textChanged.connect(
            lambda: change(explanation=typed(self.explanation.toPlainText(), first.explanation))
        )
        self.free = named(QLineEdit(", ".join(first.free)), _("Not marked"))
        self.free.setPlaceholderText(
            _("Zones or subfields where any valid answer will do, such as 300, 710 $4")
        )
        self.free.textEdited.connect(self._free_edited)
        # By place, such as `606`.
        self.reasons: dict[str, QLineEdit] = {}
        self._form = QFormLayout()
        self._form.addRow(label(_("Explanation")), self.explanation)
        if first.record:
            self._form.addRow(label(_("Not marked")), self.free)
        self.pictures, self.caption = named(QListWidget(), _("Pictures")), named(QLineEdit(), _("Caption"))
        self.pictures.currentRowChanged.connect(self._show_caption)
        self.caption.textEdited.connect(self._caption_edited)
        add = button(bench, _("Attach pictures…"), self._attach, "Ctrl+O")
        self._removal = button(bench, _("Remove the picture"), self._remove, "Ctrl+Shift+O")
        beside = column(add, self._removal, label(_("Caption")), self.caption, None)
        pictures = column(label(_("Pictures"), bold=True), row(self.pictures, beside))
        body = column(self._form, pictures, margin=8, spacing=12)
        body.setStretch(1, 1)
        self.setWidget(panel(body))
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._list_pictures(0)

    def enter(self) -> None:
        """Adds a line for each zone that the trainee now has to work on."""
        exercise = self._exercise()
        start, model = (set(each.zones if each else ()) for each in (exercise.record, exercise.solution))
        written = dict(exercise.reasons)
        for place in sorted({*written, *(zone.tag for zone in start ^ model)}.difference(self.reasons)):
            name = _("Reason for {place}").format(place=place)
            box = self.reasons[place] = named(QLineEdit(str(written.get(place, Label()))), name)
            box.setPlaceholderText(_("Shown with the model, and when the zone or its heading is wrong"))
            box.textEdited.connect(self._reason_edited)
            self._form.addRow(label(name), box)
        chain = [self.explanation, *([self.free] if exercise.record else []), *self.reasons.values()]
        for before, after in pairwise(chain):
            self.setTabOrder(before, after)
        self.explanation.setFocus()

    def _free_edited(self, text: str) -> None:
        self._change(free=tuple(f"{tag} {part}".strip() for tag, part in _ELEMENT.findall(text)))

    def _reason_edited(self) -> None:
        old = dict(self._exercise().reasons)
        texts = ((place, box.text()) for place, box in self.reasons.items() if box.text())
        self._change(reasons=tuple(Reason(at, typed(text, old.get(at, Label()))) for at, text in texts))

    def _list_pictures(self, current: int) -> None:
        pages = self._exercise().pages
        self.pictures.clear()
        self.pictures.addItems([str(page.caption) for page in pages])
        self.pictures.setCurrentRow(min(current, len(pages) - 1))
        self._removal.setEnabled(bool(pages))
        self.caption.setEnabled(bool(pages))

    def _show_caption(self, rank: int) -> None:
        self.caption.setText(self.pictures.item(rank).text() if rank >= 0 else "")

    def _caption_edited(self, text: str) -> None:
        pages, rank = list(self._exercise().pages), self.pictures.currentRow()
        pages[rank] = pages[rank]._replace(caption=Label(text, text))
        self.pictures.item(rank).setText(text)
        self._change(pages=tuple(pages))

    def _attach(self) -> None:
        title, old = _("Attach pictures…").rstrip("…"), self._exercise().pages
        paths = choose_files(self._bench, title, [_("Pictures (*.jpg *.jpeg *.png)")])
        pictures = run_and_wait(self._bench, title, lambda _progress: list(map(picture_of, paths)))
        # Not the file's name, which may give the answer away.
        captions = (_("Picture {number}").format(number=len(old) + 1 + rank) for rank in range(len(paths)))
        new = (Page(Label(text, text), picture=data) for text, data in zip(captions, pictures, strict=True))
        self._change(pages=(*old, *new))
        self._list_pictures(len(old))

    def _remove(self) -> None:
        pages, rank = self._exercise().pages, self.pictures.currentRow()
        self._change(pages=pages[:rank] + pages[rank + 1 :])
        self._list_pictures(rank)


def picture_of(path: Path) -> bytes:
    """Upright, no larger than needed, and without what a camera notes in it, such as the place."""
    reader = QImageReader(str(path))
    reader.setAutoTransform(True)
    reader.setDecideFormatFromContent(True)
    if (image := reader.read()).isNull():
        raise VedetteError(_("{file} cannot be read as a picture. Try a JPEG or PNG file.").format(file=path))
    if max(image.width(), image.height()) > LONGEST_SIDE:
        smoothly = Qt.TransformationMode.SmoothTransformation
        image = image.scaled(LONGEST_SIDE, LONGEST_SIDE, Qt.AspectRatioMode.KeepAspectRatio, smoothly)
    sheet = QImage(image.size(), QImage.Format.Format_RGB32)
    sheet.fill(Qt.GlobalColor.white)
    with QPainter(sheet) as painter:
        painter.drawImage(sheet.rect(), image)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QImageWriter(buffer, b"jpeg")
    writer.setQuality(_QUALITY)
    if not writer.write(sheet):
        raise VedetteError(
            _("{file} cannot be read: {reason}.").format(file=path, reason=writer.errorString())
        )
    return bytes(buffer.data().data())
