import shutil
import subprocess

import pytest
from PySide6.QtPrintSupport import QPrintDialog, QPrinterInfo
from PySide6.QtWidgets import QDialog

from tests.ui.support import answering, button, file_named, focus, press, write
from vedette.errors import VedetteError
from vedette.ui.kit.printing import write_pdf

BOOK = ("245 1# $a Le |port <b> $f Anne Roux", "260 ## $a Brest $c Ar Mor $d 1999")


def read(chord):
    texts = []
    with answering(lambda dialog: (texts.append(dialog.text.toPlainText()), press("Escape"))):
        press(chord)
    return texts[0].replace("\u2068", "").replace("\u2069", "")


def text_of(pdf):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is absent")
    return subprocess.run(["pdftotext", pdf, "-"], capture_output=True, encoding="utf-8", check=True).stdout


def test_the_public_display_says_whose_it_is(edit):
    edit(*BOOK)
    press("Ctrl+Shift+P")
    text = focus().toPlainText().replace("\u2068", "").replace("\u2069", "")
    assert "Le port <b> / Anne Roux. — Brest : Ar Mor, 1999." in text
    assert "not a BnF rule" in text


def test_what_have_i_changed(edit):
    edit(*BOOK)
    assert "Nothing has changed" in read("Ctrl+Shift+M")
    write("XX")
    text = read("Ctrl+Shift+M")
    assert "1 difference " in text
    assert (text.count("XX"), text.count("Anne Roux")) == (1, 2)


def test_the_pdf_holds_the_display(edit, tmp_path):
    window = edit(*BOOK)
    with answering(file_named(tmp_path / "out.pdf")):
        window.host.actions["file.pdf"].trigger()
    assert "Anne Roux" in text_of(tmp_path / "out.pdf")


def test_printing_reaches_the_chosen_printer(edit, tmp_path, monkeypatch):
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", lambda: ["Office"])

    def to_file(dialog):
        assert isinstance(dialog, QPrintDialog)
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        QDialog.done(dialog, QDialog.DialogCode.Accepted)

    edit(*BOOK)
    with answering(to_file):
        press("Ctrl+P")
    assert "Anne Roux" in text_of(tmp_path / "printed.pdf")


def test_with_no_printer_a_pdf_is_offered(edit, tmp_path, monkeypatch):
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)
    edit(*BOOK)
    with answering(button("Save as PDF…", "No printer"), file_named(tmp_path / "instead.pdf")):
        press("Ctrl+P")
    assert "Anne Roux" in text_of(tmp_path / "instead.pdf")


def test_a_long_text_runs_over_pages(qapp, tmp_path):
    write_pdf(tmp_path / "long.pdf", "".join(f"<p>line {rank}</p>" for rank in range(200)), "Long")
    text = text_of(tmp_path / "long.pdf")
    assert text.count("line") == 200
    assert text.count("\f") > 1


def test_a_pdf_that_cannot_be_written_is_reported(qapp, tmp_path):
    with pytest.raises(VedetteError, match="cannot be written"):
        write_pdf(tmp_path / "absent" / "out.pdf", "text", "Title")
