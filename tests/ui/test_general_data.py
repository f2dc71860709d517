"""A new record's 008 follows its edits, and coded data is chosen by name."""

import pytest
from PySide6.QtWidgets import QApplication

from tests.ui.support import focus, go_to, lines, pick, press, rows, write
from vedette.editing.general_data import UsualCodes
from vedette.tables.data_files import code_list
from vedette.ui.kit.choices import Choice, matching


def new_book():
    pick("Ctrl+N", "IMP")
    write("MON")
    press("Return")


def coded(window):
    text = window.session.record.control("008")
    return text[6:12], text[29:34]


def type_date(window, text):
    go_to(window, "260")
    write(f"$d{text}")


def test_the_year_follows_the_imprint_visibly_and_in_the_same_undo_step(edit):
    window, said = edit("245 1# $a Autre"), []
    new_book()
    assert coded(window) == ("      ", "frfre")
    window.session.said.connect(said.append)
    type_date(window, "DL 1925")
    assert coded(window) == ("s 1925", "frfre")
    assert said[-1] == "008 follows: 1925 · France · French"
    press("Ctrl+Z")
    assert (lines(window, "260"), coded(window)) == ([], ("      ", "frfre"))


def test_a_record_of_the_file_is_left_as_it_is(edit):
    window = edit("008 991231" + " " * 39 + "x", "260 ## $a Brest")
    before = window.session.record.control("008")
    type_date(window, "1925")
    assert lines(window, "260") == ["260 ## $a Brest $d 1925"]
    assert window.session.record.control("008") == before


def test_the_usual_country_and_language_are_chosen_by_name_and_kept(edit):
    window = edit("245 1# $a Autre")
    window.host.actions["record.usual_place"].trigger()
    write("belgium")
    press("Return")
    write("none")
    press("Return")
    assert UsualCodes.of_user() == UsualCodes("be", "")
    new_book()
    assert coded(window)[1] == "be   "


def test_a_carrier_is_chosen_by_name(edit):
    window = edit("245 1# $a Titre")
    pick("Ctrl+Return", "carriers")
    write("microgroove")
    press("Return")
    assert lines(window, "050") == ["050 ## $a g04"]


def test_a_009_opens_by_the_positions_of_its_letter_with_one_row_for_the_rest(edit):
    window = edit("009 h" + " " * 26 + "x", "245 1# $a Titre")
    go_to(window, "009")
    shown = [row.box.accessibleName() for row in rows(window) if row.isVisible()]
    assert len(shown) == 6 and "Genre" in shown[1] and "Other positions" in shown[5]
    press("Down")
    write("advertising")
    press("Return")
    assert window.session.record.control("009") == "h   p" + " " * 22 + "x"


def test_the_year_follows_the_text_view_and_leaves_its_caret_alone(edit):
    window = edit("245 1# $a Autre")
    new_book()
    go_to(window, "260")
    window.host.actions["view.text"].trigger()
    press("End")
    write("1925-1930, impr.")
    assert lines(window, "260") == ["260 ## $d 1925-1930, impr."]
    shown = "008 " + window.session.record.control("008")
    assert "1925 1930" in shown and shown.rstrip() in map(str.rstrip, focus().toPlainText().splitlines())
    press("Ctrl+Z")
    assert (lines(window, "260"), coded(window)) == ([], ("      ", "frfre"))


def test_the_year_follows_a_pasted_imprint(edit):
    window = edit("245 1# $a Autre")
    new_book()
    QApplication.clipboard().setText("260 ## $a Brest $d 1925")
    press("Ctrl+Shift+V")
    assert coded(window) == ("s 1925", "frfre")


def test_the_fix_of_a_missing_title_goes_to_the_245_that_waits_for_it(edit):
    window = edit("245 1# $a Autre")
    new_book()
    press("F8", "F7")
    write("Le port")
    assert lines(window, "245") == ["245 1# $a Le port"]


@pytest.mark.parametrize(("typed", "code"), [("angl", "eng"), ("allem", "ger"), ("ang", "ang")])
def test_the_first_letters_of_a_language_give_the_plainest_one(typed, code):
    choices = [Choice(key, name.fr) for key, name in code_list("languages").items()]
    assert matching(choices, typed)[0].code == code
