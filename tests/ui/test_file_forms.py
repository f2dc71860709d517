"""Encodings and formats, in the window."""

import gzip

import pytest
from PySide6.QtWidgets import QComboBox, QWidget

from tests.formats.samples import book, books, content, records_in, written
from tests.formats.test_encodings import iso2709, twice
from tests.formats.test_other_formats import ALEPH
from tests.support import corpus
from tests.ui.support import answering, button, file_named, press, settle, wait_until, write
from vedette.formats import Format, read_records
from vedette.record import Subfield, Zone


@pytest.fixture
def opened(start, tmp_path):
    def opened(name, data):
        (tmp_path / name).write_bytes(data)
        return start(tmp_path / name)

    return opened


def indicator(window):
    return window.findChild(QWidget, "encoding").text()


def title(window):
    return window.session.record.first("245").first("a")


def accept(dialog):
    dialog.accept()


def choosing(name, preview):
    def step(dialog):
        assert preview not in dialog.text.toPlainText()
        while not dialog.choices.currentItem().text().startswith(name):
            press("Down")
        assert preview in dialog.text.toPlainText()
        press("Return")

    return step


def test_a_file_is_reopened_in_the_encoding_whose_preview_is_right(opened, tmp_path):
    window = opened("a.not", iso2709(book("Un"), "cp1251") + iso2709(book("Война и мир", 2), "cp1251"))
    press("Ctrl+PgDown")
    assert indicator(window) == "Windows-1252"
    with answering(choosing("Windows-1251", "Война и мир")):
        press("Ctrl+Shift+F2")
    assert (indicator(window), title(window)) == ("Windows-1251", "Война и мир")
    with answering(button("Save", "Windows-1251", "UTF-8")):
        press("Ctrl+S")
    assert indicator(window) == "UTF-8" and "Война" in (tmp_path / "a.not").read_text("utf-8")


def test_reopening_asks_before_it_loses_a_change(opened):
    window = opened("a.not", iso2709(book("Le café"), "cp1252"))
    window.session.apply(book("Autre"), "edit")
    with answering(choosing("ISO 5426", "cafØ"), button("Keep my changes", "will be lost")):
        press("Ctrl+Shift+F2")
    assert title(window) == "Autre"


def test_text_encoded_twice_is_repaired_in_a_zone_or_in_the_file(opened):
    link = Zone("606", "  ", (Subfield("3", "11111111"), Subfield("a", twice("Marées"))))
    window = opened("a.not", written([book(twice("Été"), 1, link), book(twice("Noël"), 2)], Format.ISO2709))
    session = window.session

    def rules():
        return [
            found.rule
            for found in session.findings
            if found.rule in ("text-encoded-twice", "protected-edited")
        ]

    assert rules() == ["text-encoded-twice"] * 2
    window.editor.fix(next(found for found in session.findings if found.rule == "text-encoded-twice"))
    assert (title(window), rules()) == ("Été", ["text-encoded-twice"])
    with answering(accept):
        press("Ctrl+F2")
    assert session.record.first("606").first("a") == "Marées" and rules() == []
    assert session.document.record(1).first("245").first("a") == "Noël"


@pytest.mark.parametrize(
    ("name", "data", "old"),
    [("a.seq", ALEPH, "Aleph"), ("a.txt.gz", gzip.compress(written(books(), "text")), "gzip")],
    ids=["aleph", "gzip"],
)
def test_another_format_never_goes_under_the_old_name_unsaid(opened, tmp_path, name, data, old):
    opened(name, data)

    def accept_name(dialog):
        assert dialog.selectedFiles()[0].endswith("a.txt")
        file_named(tmp_path / "a.txt")(dialog)

    with answering(button("Save under another name…", name, f"from {old}"), accept_name):
        press("Ctrl+S")
    assert (tmp_path / name).read_bytes() == data
    assert list(read_records(tmp_path / "a.txt")) == records_in(data)
    with answering():
        press("Ctrl+S")


def test_the_user_may_replace_the_old_format(opened, tmp_path):
    opened("a.seq", ALEPH)
    with answering(button("Replace the file", "to text")):
        press("Ctrl+S")
    assert (tmp_path / "a.seq").read_bytes() == written(records_in(ALEPH), Format.TEXT)


def test_xml_can_be_written_flat(opened, tmp_path):
    data = corpus("sru/bib-embedded-anl.xml").read_bytes()
    opened("a.xml", data)

    def flat(dialog):
        types = dialog.findChild(QComboBox, "fileTypeCombo")
        types.setCurrentIndex(next(at for at in range(types.count()) if "flat" in types.itemText(at)))
        file_named(tmp_path / "b.xml")(dialog)

    with answering(flat, button("Save")):
        press("Ctrl+Shift+S")
    saved = (tmp_path / "b.xml").read_bytes()
    assert b"<embedded" not in saved and content(records_in(saved)) == content(records_in(data))


def test_a_subfield_that_iso2709_cannot_hold_can_be_left_out(opened, tmp_path):
    note = Zone("320", "  ", (Subfield("0", "2"), Subfield("00", "2")))
    opened("a.xml", written([book("Un", 1, note), book("Deux", 2, note)], Format.MARCXCHANGE))
    with answering(file_named(tmp_path / "b.not"), button("Leave that subfield out…", "“00”"), accept):
        press("Ctrl+Shift+S")
    settle()
    assert [record.zones[-1].subfields for record in read_records(tmp_path / "b.not")] == [
        note.subfields[:1]
    ] * 2


@pytest.mark.parametrize("count", [3, 2100])
def test_a_file_that_is_cut_short_says_so_until_that_record_is_deleted(opened, count):
    window = opened("a.not", (written([book()], Format.ISO2709) * count)[:-9])
    link, session = window.workspace.record_pane.show_damaged, window.session
    wait_until(link.isVisible)
    link.click()
    assert (session.key, session.record) == (count - 1, None)
    session.apply_many({count - 1: None}, "delete")
    assert not link.isVisible()


def test_the_key_of_a_fix_in_another_zone_says_how_to_get_there(opened):
    window = opened(
        "a.not", written([book("Un", 1, Zone("300", "  ", (Subfield("a", twice("Été")),)))], "iso2709")
    )
    press("F7")
    assert "F8 goes to" in window.statusBar().currentMessage()


def test_the_lengths_in_the_guide_are_no_difference_between_states(opened):
    opened("a.not", written([book("Un")], Format.ISO2709))
    for _save in range(2):
        write("s")
        press("Ctrl+S")

    def look(dialog):
        assert dialog.text.toPlainText().count("−") == 1
        dialog.reject()

    with answering(look):
        press("Ctrl+Shift+F9")
