"""Typing, linking and undoing in the form."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ui.support import GUIDES, focus, go_to, lines, pick, press, rows, rules, write
from vedette.formats.text import escape

PORTS = "606 ## $3 90000001 $a Ports"
BRETAGNE = "$3 90001001 $y Bretagne $g France"
HISTOIRE = "$3 90000002 $x Histoire"


def hits(window):
    choices = window.editor.zone_editor.input.suggestions.list.choices
    return [choice for choice in choices if not callable(choice.value)]


def test_the_caret_stays_while_findings_change(edit):
    window = edit("710 ## $3 90003001 $a Musée $4 0070")
    press("Return")
    write("$7")
    box = focus()
    write("abc")
    press("Left", "Left", "Right")
    write("X")
    assert focus() is box and lines(window)[0].endswith("$7 abXc")


def test_typing_into_a_missing_mandatory_row_keeps_its_widget(edit):
    window = edit("710 ## $3 90003001 $a Musée")
    press("Return")
    box = focus()
    write("00")
    assert "value-malformed" in rules(window)
    write("70")
    assert focus() is box and rules(window, "error") == []
    press("Tab")
    assert (box.toPlainText(), rows(window)[-1].detail.text()) == ("Author of the text", "0070")


def test_each_hit_is_previewed_before_it_is_chosen(edit):
    window = edit(PORTS)
    write("p")
    seen = []
    for hit in hits(window)[:3]:
        seen.append(hit.value.display in window.editor.preview.toPlainText())
        press("Down")
    assert seen == [True] * 3 and {hit.code for hit in hits(window)} == {"166"}
    press("Escape")
    assert lines(window) == [PORTS] and focus().face == (("$a", "Ports"),)
    assert window.session.undo_stack.count() == 0


def test_a_rejected_form_leads_to_its_heading(edit):
    window = edit("606 ## $a Quais")
    write("installations port")
    assert hits(window)[0].text == "Installations portuaires → see Ports"
    press("Return")
    assert lines(window) == [PORTS]


def test_a_second_chronological_subdivision_is_not_offered(edit):
    window = edit(PORTS)
    press("Return")
    write("1900-1945")
    press("Return")
    write("19")
    assert "168" not in {hit.code for hit in hits(window)}


def test_transferred_rows_are_protected(edit):
    window = edit(PORTS)
    press("Ctrl+Shift+X", "Down")
    assert focus().value == "Ports"
    write("x")
    press("Backspace", "Ctrl+Shift+D")
    assert lines(window) == [PORTS]


def test_subdivisions_move_and_go_as_groups(edit):
    window = edit(f"{PORTS} $7 note {BRETAGNE} {HISTOIRE}")
    press("Down", "Down", "Alt+Down")
    assert lines(window) == [f"{PORTS} $7 note {HISTOIRE} {BRETAGNE}"]
    press("Ctrl+Shift+D")
    assert lines(window) == [f"{PORTS} $7 note {HISTOIRE}"]


def test_the_script_option_rewrites_the_link_and_keeps_own_subfields(edit):
    window = edit("710 ## $4 0070 $7 1990")
    write("90003028")
    press("F4", "F4")
    assert "Общество" in window.editor.preview.toPlainText()
    press("Return")
    assert "Общество" in lines(window)[0]
    press("F4")
    assert "Общество" not in lines(window)[0] and lines(window)[0].endswith("$4 0070 $7 1990")
    assert "link-stale" not in rules(window)


def test_a_zone_without_a_table_is_plain_indicators_and_subfields(edit):
    window = edit("245 1# $a Titre")
    pick("Ctrl+Return", "987")
    write("US$$a5 $b deux")
    press("Ctrl+I")
    write("4")
    press("Tab")
    write("z")
    assert lines(window, "987") == ["987 4z $a US{dollar}a5 $b deux"]


def test_every_edit_is_undone_and_redone(edit):
    window = edit("245 1# $a Titre $e suite", PORTS, "987 ## $a Local", guide=GUIDES["IF"])
    states = [window.session.record]
    steps = [
        lambda: write(" long"),
        lambda: press("Alt+Down"),
        lambda: press("Ctrl+Shift+D"),
        lambda: press("Ctrl+Shift+Down"),
        lambda: (go_to(window, "606"), press("Ctrl+I", "Down")),
        lambda: (press("F3"), write("phares"), press("Return")),
        lambda: pick("F9", "OBJ"),
        lambda: pick("Shift+F9", "HIS"),
        lambda: (go_to(window, "245"), press("Ctrl+Shift+K")),
    ]
    for step in steps:
        step()
        assert window.session.record != states[-1]
        states.append(window.session.record)
    for state in reversed(states[:-1]):
        press("Ctrl+Z")
        assert window.session.record == state
    for state in states[1:]:
        press("Ctrl+Y")
        assert window.session.record == state


@pytest.mark.parametrize("value", ["a\u00a0b", "a\nb", "\x98Le \x9cport", "e\u0301 😀", "a\u2028b\ufdd0"])
def test_typing_leaves_the_rest_of_a_value_alone(edit, value):
    window = edit(f"987 ## $a {escape(value)}")
    write("!")
    press("Home")
    write("¡")
    assert window.session.zone.first("a") == f"¡{value}!"


def test_pasted_controls_make_no_subfield(edit):
    window = edit("987 ## $a x")
    QApplication.clipboard().setText("un\r\ndeux\x1fbtrois $c\n")
    press("Ctrl+V")
    assert window.session.zone.subfields == (("a", "xun deux btrois $c"),)


def test_a_long_note_is_not_cut(edit):
    window = edit("987 ## $a " + "é " * 20_000 + "fin")
    write("!")
    assert window.session.zone.first("a") == "é " * 20_000 + "fin!"


def test_markup_in_data_stays_text(edit):
    window = edit("245 1# $a <b>x</b>", "606 ## $3 90000001 $a <b>x</b>")
    press("Ctrl+Down")
    assert "$a <b>x</b>" in window.editor.preview.toPlainText()
    assert window.workspace.record_pane.list.records.index(0, 2).data() == "<b>x</b>"


def test_the_findings_list_jumps_to_the_row_and_its_fix_applies(edit):
    window = edit("245 1# $a Titre", f"{PORTS} $n f. 12")
    press("F6", "Home", "Return")
    assert focus().value == "f. 12"
    assert "Table 606, row $n, column IMP: I" in window.editor.findings.item(0).text()
    press("F7")
    assert lines(window, "606") == [PORTS]


def test_a_click_opens_a_zone_at_that_subfield(edit):
    window = edit("245 1# $a Titre", "987 ## $a un $b deux")
    sheet = window.editor.form.canvas
    end = QPoint(sheet.width() - 20, sheet.line_box(2).center().y())
    QTest.mouseClick(sheet, Qt.MouseButton.LeftButton, pos=end)
    assert focus().value == "deux"
