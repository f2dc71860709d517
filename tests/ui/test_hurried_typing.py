"""Typing as a hurried user does. Nothing lands in the wrong place, and nothing is dropped unsaid."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ui.support import GUIDES, answering, button, focus, go_to, lines, pick, press, rows, write
from vedette.record import Subfield, Zone
from vedette.ui.host.session import Caret

TITLE = "245 1# $a Titre"
PORTS = "606 ## $3 90000001 $a Ports"
HISTOIRE = "$3 90000002 $x Histoire"
MUSEUM = "710 ## $3 90003001 $a Musée des phares et balises $c Ouessant, Finistère"


def note(window):
    return window.editor.zone_editor.current.notes.text.text()


def reminder(window):
    band = window.editor.form.reminder
    return band.text.text() if band.isVisible() else ""


def paste(text):
    QApplication.clipboard().setText(text)
    press("Ctrl+V")


def test_a_code_goes_to_the_empty_row_that_waits_beyond_a_filled_one(edit):
    window = edit("280 ## $a 1 vol.")
    parts = (("a", ""), ("d", "Texte imprimé"), ("e", ""), ("f", ""))
    title = Zone("245", "1 ", tuple(Subfield(*part) for part in parts), draft=True)
    window.session.apply(window.session.record.inserting(0, title), "", Caret(0))
    write("Le phare$eroman$fJules Verne")
    assert lines(window, "245") == ["245 1# $a Le phare $d Texte imprimé $e roman $f Jules Verne"]
    press("Return")
    assert window.session.zone.tag == "280"


def test_a_refused_code_is_shown_at_the_caret_and_its_text_is_held(edit):
    window = edit(TITLE, PORTS)
    go_to(window, "606")
    write("$7tome 2$nf. 12")
    assert lines(window, "606") == [f"{PORTS} $7 tome 2"]
    assert focus().value == "f. 12" and "$n cannot be added: forbidden for IMP." in note(window)
    go_to(window, "245")
    assert "$n f. 12" in reminder(window)
    window.editor.form.reminder.back.click()
    assert focus().value == "f. 12"
    pick("Ctrl+Shift+Y", "7")
    assert lines(window, "606") == [f"{PORTS} $7 tome 2 $7 f. 12"] and not window.editor.form.held.texts


def test_a_held_text_enters_the_record_once_the_material_allows_it(edit):
    window = edit(PORTS)
    write("$nf. 12")
    pick("F9", "MSM")
    press("Return")
    assert lines(window, "606") == [f"{PORTS} $n f. 12"]


def test_escape_drops_a_held_text(edit):
    window = edit(PORTS)
    write("$nf. 12")
    press("Escape")
    assert [row.row.code for row in rows(window)] == ["3", "3"] and not window.editor.form.held.texts


def test_a_code_that_cannot_repeat_goes_to_the_one_that_is_there(edit):
    window = edit(f"{MUSEUM} $4 0070 $7 1990")
    write("$7")
    assert focus().textCursor().selectedText() == "1990"
    assert "$7 cannot repeat" in window.statusBar().currentMessage()
    press("End")
    write("-1995$7bis")
    assert lines(window) == [f"{MUSEUM} $4 0070 $7 1990-1995"] and "not repeatable" in note(window)


def test_a_code_typed_on_a_function_leaves_the_function_alone(edit):
    window = edit(f"{MUSEUM} $4 0070")
    press("Return")
    write("$71990")
    assert lines(window) == [f"{MUSEUM} $4 0070 $7 1990"]


def test_a_subdivisions_code_goes_to_the_row_that_searches_for_one(edit):
    window = edit(PORTS)
    write("$xhistoire")
    press("Return")
    assert lines(window) == [f"{PORTS} {HISTOIRE}"]


def test_tab_takes_the_hit_and_moves_on(edit):
    window = edit(TITLE, "750 ## $a Autre")
    pick("Ctrl+Return", "700")
    write("verne")
    press("Tab")
    write("translator")
    press("Tab")
    zone = window.session.record.first("700")
    assert (zone.first("a"), zone.first("4"), window.session.zone.tag) == ("Verne", "0680", "750")


@pytest.mark.parametrize("away", ["Tab", "Ctrl+Up", "Ctrl+Shift+N"])
def test_a_search_that_is_left_is_kept_and_recalled(edit, away):
    window = edit(TITLE, PORTS, "750 ## $a Autre")
    go_to(window, "606")
    press("Return")
    write("zostères")
    assert reminder(window) == ""
    press(away)
    assert "zostères" in reminder(window) and "606" in reminder(window)
    window.editor.form.reminder.back.click()
    assert focus().value == "zostères" and note(window).startswith("!  Not linked")
    press("Escape")
    assert reminder(window) == "" and lines(window, "606") == [PORTS]


def test_a_held_search_follows_its_zone_and_shows_on_its_line(edit):
    window = edit(TITLE, PORTS)
    go_to(window, "606")
    write("zostères")
    pick("Ctrl+Return", "300")
    assert "zostères" in window.editor.form.canvas.outline.lines[3].phrases[-1].text
    go_to(window, "606")
    press("Ctrl+A")
    write("phares")
    press("Return")
    assert lines(window, "606") == ["606 ## $3 90000003 $a Phares"] and reminder(window) == ""


def test_a_held_search_goes_with_its_zone_and_not_to_the_next(edit):
    window = edit(PORTS, "606 ## $3 90000003 $a Phares")
    write("zostères")
    press("Ctrl+Shift+K")
    assert focus().face == (("$a", "Phares"),) and not window.editor.form.held.texts


def test_undo_takes_back_the_search_before_any_edit(edit):
    window = edit(TITLE)
    pick("Ctrl+Return", "606")
    write("ports")
    press("Ctrl+Z")
    assert (window.session.zone.tag, focus().value) == ("606", "")


def test_saving_and_closing_tell_of_a_search_that_is_not_linked(edit):
    window = edit(TITLE)
    pick("Ctrl+Return", "606")
    write("ports")
    press("Ctrl+S")
    assert "“ports”, typed in zone 606, is not linked: it is not saved." in reminder(window)
    with answering(button("Go back to it", "ports")):
        press("Ctrl+W")
    assert window.isVisible() and focus().value == "ports"


def test_clicking_a_head_and_typing_searches_for_what_is_typed(edit):
    window = edit(PORTS)
    QTest.mouseClick(rows(window)[0].box.viewport(), Qt.MouseButton.LeftButton)
    write("phares")
    assert window.editor.zone_editor.input.suggestions.query.text == "phares"


@pytest.mark.parametrize("key", ["Ctrl+Shift+D", "Delete"])
def test_a_subdivision_is_removed_from_its_one_row(edit, key):
    window = edit(f"{PORTS} {HISTOIRE}")
    press("Down", key)
    assert lines(window) == [PORTS]


def test_one_backspace_too_many_removes_no_link(edit):
    window = edit(f"{PORTS} {HISTOIRE}")
    press("Down")
    write("dr")
    press(*["Backspace"] * 4)
    assert lines(window) == [f"{PORTS} {HISTOIRE}"] and focus().face == (("$x", "Histoire"),)


def test_pasted_codes_split_the_text_and_undo_keeps_it_whole(edit):
    window = edit(TITLE)
    write("$e")
    paste("roman $f Jules Verne")
    assert lines(window) == [f"{TITLE} $e roman $f Jules Verne"] and focus().value == "Jules Verne"
    assert "split at $f" in window.statusBar().currentMessage()
    press("Ctrl+Z")
    assert window.session.zone.values("e") == ["roman $f Jules Verne"]


@pytest.mark.parametrize("price", ["US$5", "vendu $5 pièce", "CAN$a 12", "$25"])
def test_a_pasted_price_stays_whole(edit, price):
    window = edit(TITLE)
    write("$e")
    paste(price)
    assert window.session.zone.subfields[1:] == (("e", price),)


def test_a_pasted_code_that_is_refused_is_held(edit):
    window = edit(PORTS, guide=GUIDES["IMP"])
    write("$7")
    paste("tome 2 $n f. 12")
    assert lines(window) == [f"{PORTS} $7 tome 2"] and focus().value == "f. 12"


def test_the_reminder_says_when_its_text_is_in_another_record(edit):
    window = edit(TITLE, "", f"000 {GUIDES['IMP']}", TITLE)
    pick("Ctrl+Return", "606")
    write("ports")
    press("Ctrl+PgDown")
    assert "In another record: “ports”" in reminder(window)
    press("Ctrl+PgUp")
    assert "another record" not in reminder(window)
