import re
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

from tests.ui.support import (
    GUIDES,
    answering,
    bench_of,
    file_named,
    focus,
    go_to,
    open_training,
    press,
    settle,
    write,
)
from vedette.tables import Spec
from vedette.ui.features.rule_book import sheets
from vedette.ui.kit.printing import write_pdf

SUBJECT = "606 ## $3 12010484 $a Juifs"


def pages(path):
    return len(re.findall(rb"/Type /Page\b", path.read_bytes()))


def read(opening, steps):
    """Open the book with a key, run the steps in it, and close it with Escape."""

    def step(book):
        steps(book)
        press("Escape")

    with answering(step):
        press(opening)


def shown(page):
    grid = page.grid
    return [
        [grid.item(line, at).text() for at in range(grid.columnCount())] for line in range(grid.rowCount())
    ]


@pytest.fixture
def training(start):
    window = open_training(start())
    settle()
    yield window
    window.close()


def test_f1_opens_on_the_cell_under_the_caret_and_escape_gives_it_back(edit):
    window = edit(SUBJECT, guide=GUIDES["IF"])
    go_to(window, "606")
    caret, element = focus(), window.session.element

    def steps(book):
        matrix = book.zone_page.matrix
        assert focus() is matrix
        assert (book.zone_page.table.tag, matrix.lit_material()) == ("606", "IF")
        assert matrix.lit_row().element == element != "zone"
        assert book.width() <= 1366 and book.height() <= 740
        press("End")
        assert matrix.currentIndex().data().startswith("(")
        assert "inferred" in book.zone_page.cell.text()

    read("F1", steps)
    assert focus() is caret


def test_zones_are_found_by_tag_or_label_with_official_ones_first(start):
    start()

    def steps(book):
        page = book.zone_page
        marks = ["provisional" in page.zones.item(at).text() for at in range(page.zones.count())]
        assert marks == sorted(marks) and marks[-1] and not marks[0]
        press("Down")
        assert page.table.tag == "606"
        assert "166" in page.facts.text() and "Official" in page.facts.text()
        write("245")
        assert page.table.tag == "245" and "provisional" in page.heading.text()
        label = page.table.name
        press("Ctrl+A")
        write(label)
        assert page.table.name == label
        write("zzz")
        press("Ctrl+S")
        assert page.table is None and "nothing to print" in book.status.text()

    read("F1", steps)


def test_materials_are_questioned_and_a_line_leads_to_its_cell(start):
    start()

    def steps(book):
        press("F3")
        write("OBJ")
        assert "$4" in next(line for line in shown(book.material_page) if line[0][:3] == "710")[3]
        press("F4", "Tab")
        write("OBJ")
        lines = shown(book.compare_page)
        at = next(at for at, line in enumerate(lines) if (line[0][:3], line[1][:2]) == ("710", "$4"))
        assert lines[at][2:4] == ["mandatory", "forbidden"]
        press("Tab", *["Down"] * at, "Return")
        assert focus() is book.zone_page.matrix
        assert book.zone_page.cell.text().startswith("710 $4")
        press("F5")
        write("$n")
        assert "(MSA)" in next(line for line in shown(book.code_page) if line[0][:3] == "606")[2]
        write("<")
        assert not shown(book.code_page) and "No table" in book.code_page.note.text()

    read("F1", steps)


def test_a_sheet_is_saved_by_keyboard(start, tmp_path):
    start()
    path = tmp_path / "sheet.pdf"

    def steps(book):
        press("Ctrl+S")
        assert str(path) in book.status.text()
        book.reject()

    with answering(steps, file_named(path)):
        press("F1")
    assert pages(path) == 1


def test_every_sheet_is_one_page(qapp, tmp_path):
    spec, path = Spec(), tmp_path / "sheet.pdf"
    materials = list(spec.kinds.materials)
    tables = list(spec.bibliographic.by_tag.values())
    longest = max(tables, key=lambda table: len(table.rows))
    chosen = [table for table in tables if table.official] + [replace(longest, rows=longest.rows * 3)]
    for sheet in [sheets.zone_sheet(table, materials) for table in chosen] + [
        sheets.material_sheet(spec, material) for material in materials
    ]:
        write_pdf(path, sheet.html, sheet.title)
        assert pages(path) == 1, sheet.title
    write_pdf(path, "<p>line</p>" * 200, "long")
    assert pages(path) > 1


def test_training_has_the_book_on_its_home_page(training):
    next(way for way in bench_of(training).home.buttons if way.text() == "Rule book").setFocus()
    opened = []
    read("Return", lambda book: opened.append(book.zone_page.table.tag))
    assert opened == ["601"]
    assert training.host.actions["training.rule_book"] in training.host.actions.menus["training"].actions()


def test_the_book_is_closed_during_an_exam(training):
    next(way for way in bench_of(training).home.buttons if way.text() == "Exam").click()
    settle()
    with answering():
        press("F1")
        training.host.actions["training.rule_book"].trigger()
    assert QApplication.activeModalWidget() is None
    assert "closed during an exam" in training.statusBar().currentMessage()
