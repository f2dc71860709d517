"""Printing rich text, and writing it as PDF."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QLocale, QMarginsF, QSizeF
from PySide6.QtGui import QFont, QPagedPaintDevice, QPageLayout, QPageSize, QPdfWriter, QTextDocument
from PySide6.QtWidgets import QWidget

from vedette.formats.atomic import atomic_write
from vedette.i18n import _
from vedette.ui.kit import dialogs

_POINTS = 10
_MARGINS = QMarginsF(20, 18, 20, 18)


def print_html(parent: QWidget, html: str, title: str, name: str) -> Path | None:
    """Ask for a printer, then print. Where there is none, offer a PDF under `name`, and return its path."""
    from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo

    if not QPrinterInfo.availablePrinterNames():
        text = _("No printer is set up on this computer. You can save a PDF, and print it elsewhere.")
        wanted = dialogs.ask(parent, _("No printer"), text, _("Save as PDF…")) == 0
        return save_pdf(parent, html, title, name) if wanted else None
    printer = QPrinter()
    printer.setDocName(title)
    printer.setPageMargins(_MARGINS, QPageLayout.Unit.Millimeter)
    if dialogs.run_dialog(QPrintDialog(printer, parent)):
        _paint(html, printer)
    return None


def save_pdf(parent: QWidget, html: str, title: str, name: str) -> Path | None:
    """Ask where, then write. None if the user cancels."""
    path = dialogs.choose_target(parent, _("Save as PDF"), name, [_("PDF document (*.pdf)")])
    if path:
        write_pdf(path, html, title)
    return path


def write_pdf(path: Path, html: str, title: str) -> None:
    # Through memory, since Qt would not report a full disk and would leave half a file.
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator("Vedette")
    writer.setResolution(96)
    letter = QLocale().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4))
    writer.setPageMargins(_MARGINS, QPageLayout.Unit.Millimeter)
    _paint(html, writer)
    with atomic_write(path) as stream:
        stream.write(buffer.data().data())


def _paint(html: str, device: QPagedPaintDevice) -> None:
    document, font = QTextDocument(), QFont()
    font.setPointSize(_POINTS)
    document.setDefaultFont(font)
    document.documentLayout().setPaintDevice(device)
    document.setPageSize(QSizeF(device.width(), device.height()))
    document.setHtml(html)
    document.print_(device)
