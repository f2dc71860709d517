"""The record list: indexing in the background, filtering, and pasting."""

import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support import corpus
from tests.ui.support import GUIDES, answering, button, lines, press, rules, settle, wait_until, write
from vedette.document.snapshot import Snapshot
from vedette.editing.templates import blank_record
from vedette.record import Subfield, Zone

NEXT = ("", f"000 {GUIDES['IMP']}")


def listed(window):
    records = window.workspace.record_pane.list.records
    return [records.index(row, 2).data().strip("✎ \u2068\u2069") for row in range(records.rowCount())]


@pytest.fixture
def three(edit):
    return edit(
        *("001 FRBNF384934630000001", "245 1# $a Le |cœur de l'été", *NEXT),
        *("245 1# $a Ports", "606 ## $a Ports", *NEXT),
        "245 1# $a Été 1936",
    )


@pytest.mark.parametrize(
    ("text", "titles"),
    [
        ("ete coeur", ["Le cœur de l'été"]),
        ("38493463", ["Le cœur de l'été"]),
        ("2", ["Ports"]),
        ("1936", ["Été 1936"]),
    ],
)
def test_the_filter_takes_a_title_or_a_number(three, text, titles):
    press("Ctrl+F")
    write(text)
    assert listed(three) == titles and three.workspace.record_pane.state.text() == "1 of 3 records"
    press("Escape")
    assert len(listed(three)) == 3


def test_the_filter_takes_a_state_and_leads_to_the_record(three):
    press("Ctrl+PgDown", "Ctrl+PgDown")
    write("!")
    press("Ctrl+F", "Tab", "Down")
    assert listed(three) == ["Ports"]
    press("Tab", "Return")
    assert lines(three, "245") == ["245 1# $a Ports"]
    press("Ctrl+F", "Tab", "Down", "Down", "Down")
    assert listed(three) == ["Été 1936!"]


def test_a_large_file_is_editable_at_once_and_indexing_can_stop_and_resume(start, tmp_path, monkeypatch):
    path = tmp_path / "large.not"
    path.write_bytes(corpus("iso2709/bib-utf8.not").read_bytes() * 300)
    window = start()
    pane, advance, disk_ready = window.workspace.record_pane, Snapshot.advance, threading.Event()
    window.open_file(path)
    document = window.session.document
    assert window.session.record and not document.complete
    monkeypatch.setattr(Snapshot, "advance", lambda self: disk_ready.wait(30) and advance(self))
    wait_until(lambda: pane.stop.text() == "Stop")
    pane.stop.click()
    disk_ready.set()
    settle()
    assert not document.complete and pane.state.text().endswith("so far")
    write("x")
    assert window.isWindowModified()
    pane.stop.click()
    wait_until(lambda: pane.state.text() == "44,700 records")
    press("Shift+F6", "End")
    assert window.session.key == 44_699


def test_embedded_records_are_listed_under_their_parent_and_edited(start):
    window = start(corpus("sru/bib-embedded-anl.xml"))
    row = next(row for row, title in enumerate(listed(window)) if title.startswith("↳"))
    numbers = [window.workspace.record_pane.list.records.index(at, 0).data() for at in (row - 1, row)]
    press(*["Ctrl+PgDown"] * row)
    press("Ctrl+Shift+K")
    assert numbers[0] == numbers[1] and window.session.document.is_modified(row)


def test_a_damaged_record_is_listed_and_says_where_it_is(start, tmp_path):
    first, second, third = corpus("iso2709/bib-utf8.not").read_bytes().split(b"\x1d")[:3]
    (tmp_path / "a.not").write_bytes(b"\x1d".join([first, second[:100], third, b""]))
    window = start(tmp_path / "a.not")
    press("Ctrl+PgDown")
    assert listed(window)[1] == "(damaged record)" and rules(window) == ["record-unreadable"]
    assert str(len(first) + 1) in window.editor.findings.item(0).text().replace(",", "")
    press("Ctrl+PgDown")
    assert window.session.record


def test_another_format_is_named_and_not_judged(start):
    window = start(corpus("unimarc/sru-with-record-diagnostics.xml"))
    assert window.editor.selectors.mode.text() == "! UNIMARC record: not checked"
    assert (
        rules(window) == ["record-not-intermarc"] and not window.host.actions["record.material"].isEnabled()
    )


def test_pasted_records_open_from_the_start_page(start):
    window = start()
    text = corpus("text/bib-export.txt").read_text("utf-8")
    QApplication.clipboard().setText("Mes notices\r\n\r\n" + text.replace("\n", "\r\n"))
    press("Ctrl+V")
    assert len(window.session.document) == 12 and listed(window)[0] == "La question de Palestine"
    press("Ctrl+Z")
    assert len(window.session.document) == 0


def test_a_zone_is_copied_to_another_record_but_a_619_stays_keyed(edit):
    window = edit("619 #6 $a US{dollar}a5", *NEXT, "245 1# $a Titre", "700 ## $a Nom")
    press("Ctrl+Shift+C", "Ctrl+PgDown", "Ctrl+Shift+V")
    assert lines(window)[1] == "619 #6 $a US{dollar}a5" and "zone-load-only" in rules(window, "error")


def test_pasting_what_is_no_record_says_so(edit):
    window = edit("245 1# $a Titre")
    QApplication.clipboard().setText("bonjour")
    with answering(button("Close", "bonjour")):
        press("Ctrl+Shift+V")
    assert window.session.undo_stack.count() == 0


@pytest.mark.parametrize("material", ["OBJ", "IMP"])
def test_pasting_a_copied_record_adds_a_record_whatever_its_guide(start, material):
    window = start()
    record = blank_record(window.session.spec, material, "MON").adding(
        Zone("300", "  ", (Subfield("a", "Note"),))
    )
    window.host.add_records([record], "new record")
    window.host.actions["edit.copy_record"].trigger()
    press("Ctrl+Shift+V")
    assert len(window.session.document) == 2 and lines(window, "300") == ["300 ## $a Note"]
    window.session.undo_stack.setClean()


def test_the_edit_menu_cuts_copies_and_pastes_where_the_caret_is(edit):
    window = edit("245 1# $a Titre")

    def choose(name):
        menu = window.host.actions.menus["edit"]
        press("Alt+E")
        menu.setActiveAction(window.host.actions[name])
        QTest.keyClick(menu, Qt.Key.Key_Return)
        window.activateWindow()
        settle()

    press("End", "Shift+Left", "Shift+Left")
    choose("edit.cut_text")
    assert (lines(window, "245"), QApplication.clipboard().text()) == (["245 1# $a Tit"], "re")
    press("Home")
    choose("edit.paste_text")
    assert lines(window, "245") == ["245 1# $a reTit"]
    window.workspace.record_pane.list.setFocus()
    choose("edit.copy_text")
    assert QApplication.clipboard().text().startswith("000 ")
