"""Renders the icons and the installer's picture from vedette.svg: python -m tests.tools.icons"""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, QRectF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

ROOT = Path(__file__).resolve().parents[2]
ICONS = ROOT / "resources" / "icons"
SIZES = (16, 24, 32, 48, 64, 256)


def png(size):
    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICONS / "vedette.svg")).render(painter)
    buffer = QBuffer()
    image.save(buffer, "PNG")
    return buffer.data().data()


def ico():
    """Qt writes one size to an .ico, and Windows wants several."""
    images = [png(size) for size in SIZES]
    header = struct.pack("<3H", 0, 1, len(images))
    offset = len(header) + 16 * len(images)
    for size, image in zip(SIZES, images, strict=True):
        header += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(image), offset)
        offset += len(image)
    return header + b"".join(images)


def installer_picture():
    """Twice the size at which it is shown, for fine screens."""
    image = QImage(328, 628, QImage.Format.Format_RGB32)
    image.fill(0xFFE4EDFA)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICONS / "vedette.svg")).render(painter, QRectF(68, 72, 192, 192))
    return image.convertToFormat(QImage.Format.Format_Indexed8)


if __name__ == "__main__":
    (ICONS / "vedette.png").write_bytes(png(256))
    (ICONS / "vedette.ico").write_bytes(ico())
    installer_picture().save(str(ROOT / ".packaging/installer.bmp"))
