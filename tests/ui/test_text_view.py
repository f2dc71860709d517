import random

import pytest
from PySide6.QtWidgets import QApplication

from tests.ui.support import focus, lines, press, rows, rules, write

TITLE, IMPRINT = "245 1# $a Le port", "260 ## $a Brest\xa0: e\u0301te\u0301"


@pytest.fixture
def text(edit):
    def text(*zones):
        window = edit(*zones or (TITLE, IMPRINT))
        press("Ctrl+T")
        return window, window.editor.views.currentWidget()

    return text


def saved(window):
    press("Ctrl+S")
    return window.session.document.path.read_text("utf-8").splitlines()[1:]


def test_a_change_reaches_the_form_and_the_file_and_leaves_other_zones_alone(text):
    window, _view = text()
    other = window.session.record.zones[1]
    write(" de Brest")
    assert window.session.record.zones[1] is other
    press("Ctrl+T")
    assert "Le port de Brest" in [row.box.value for row in rows(window)]
    assert saved(window)[:2] == [TITLE + " de Brest", IMPRINT]
    press("Ctrl+Z")
    assert lines(window) == [TITLE, IMPRINT]


def test_the_caret_stays_and_undo_brings_it_to_the_change(text):
    window, view = text()
    write(" abc")
    press("Left", "Left", "Right")
    write("X")
    assert lines(window, "245") == [TITLE + " abXc"]
    press("Down", "Ctrl+Z")
    assert focus() is view.box
    assert view.box.place() == (1, len(TITLE))
    press("Ctrl+Y")
    assert view.box.texts[1] == TITLE + " abXc"


def test_a_half_typed_line_loses_nothing(text, start):
    window, view = text()
    press("Home", "Shift+End")
    write("24 à finir")
    assert TITLE in view.message.text()
    press("Ctrl+Z", "Ctrl+Y", "Ctrl+T", "Ctrl+T")
    assert view.box.texts[1:] == ["24 à finir", IMPRINT]
    assert "line-unfinished" in rules(window, "error")
    assert saved(window)[0] == TITLE
    path = window.session.document.path
    window.close()
    window = start(path)
    press("Ctrl+T")
    assert focus().texts[1:] == ["24 à finir", IMPRINT]
    press("Home", "Right", "Right")
    write("5 1# $a")
    assert lines(window) == ["245 1# $a à finir", IMPRINT]


def test_a_half_typed_line_survives_a_visit_to_another_record(text):
    window, view = text()
    press("Return")
    write("30")
    window.session.apply_many(
        {window.session.document.new_key(): window.session.record.with_zones([])}, "new"
    )
    assert len(view.box.texts) == 1
    window.session.show_record(0)
    assert view.box.texts[1:] == [TITLE, "30", IMPRINT]


def test_a_newly_keyed_619_is_an_error_and_f8_goes_to_it(text):
    window, view = text()
    press("Ctrl+End", "Return")
    write("619 ## $a Ports")
    assert any(found.tag == "619" and found.severity == "error" for found in window.session.findings)
    assert view.gutter.signs[3] == "error"
    assert "619" in view.message.text()
    press("Ctrl+Home")
    assert window.session.zone is None
    press("F8")
    assert (focus(), view.box.place()[0], window.session.zone.tag) == (view.box, 3, "619")


def test_the_rule_pane_follows_the_caret(text):
    window, _view = text(TITLE, "606 ## $3 90000012 $a Ports")
    press("Ctrl+End")
    assert (window.session.zone.tag, window.session.element) == ("606", "$a")


def test_a_zone_added_by_the_picker_is_typed_in_place(text):
    window, _view = text()
    press("Ctrl+Return")
    write("987")
    press("Return")
    write("Note")
    assert lines(window, "987") == ["987 ## $a Note"]


@pytest.mark.parametrize("word", ["שלום", "كتاب"])
def test_right_to_left_values_keep_the_codes_in_order_and_add_no_mark(text, word):
    window, view = text("245 1# $a x")
    press("Backspace")
    write(f"{word} $4 0070 $e {word} $7 12")
    line = f"245 1# $a {word} $4 0070 $e {word} $7 12"
    places = [
        view.box.cursorRect(view.box.cursor_at(1, at + 1)).x() for at, sign in enumerate(line) if sign == "$"
    ]
    assert places == sorted(set(places))
    assert saved(window)[0] == line
    press("Shift+Home", "Ctrl+C", "End")
    assert QApplication.clipboard().text() == line
    press(*["Backspace"] * 6)
    assert view.box.texts[1] == line[:-6]


@pytest.mark.parametrize("seed", range(3))
def test_random_keys_put_no_mark_in_the_record_and_undo_completely(text, seed):
    window, view = text(TITLE, IMPRINT, "700 ## $a שלום $4 0070")
    before, chance = window.session.record, random.Random(seed)
    keys = "Up Down Left Right Home End Shift+Up Shift+End Backspace Delete Return Ctrl+X Ctrl+V Ctrl+Z F8"
    QApplication.clipboard().setText("300 ## $a Note\n")
    for _step in range(150):
        press(chance.choice(keys.split())) if chance.random() < 0.7 else write(chance.choice("2$a ש😀"))
        assert focus() is view.box
        assert "\u200e" not in "".join(lines(window))
    while window.session.undo_stack.canUndo():
        press("Ctrl+Z")
    assert window.session.record == before


def test_f3_builds_a_linked_zone_with_the_preview_and_stays_in_the_text(text):
    window, view = text()
    press("Ctrl+End", "Return")
    write("606")
    for typed, previewed in (("ports", "$a Ports"), ("bretagne", "$y Bretagne")):
        press("F3")
        write(typed)
        assert previewed in window.editor.preview.toPlainText().replace("\xa0", " ")
        press("Return")
    assert lines(window, "606") == ["606 ## $3 90000001 $a Ports $3 90001001 $y Bretagne $g France"]
    assert focus() is view.box and not view.search.isVisible() and not rules(window, "error")
    write(" $7 plans")
    assert not rules(window, "error")


def test_f3_replaces_the_link_under_the_caret_and_escape_changes_nothing(text):
    window, view = text("606 ## $3 11111111 $a Marées $7 cartes $3 90001001 $y Bretagne $g France")
    before = window.session.record
    press("Home", "F3")
    assert view.search.query.selectedText() == "Marées"
    write("ports")
    press("Escape")
    assert (window.session.record, window.session.proposal, focus()) == (before, None, view.box)
    press("F3")
    write("ports")
    press("Tab")
    assert lines(window) == ["606 ## $3 90000001 $a Ports $7 cartes $3 90001001 $y Bretagne $g France"]


def test_a_rewritten_heading_is_an_error_that_f7_mends(text):
    window, view = text(line := "606 ## $3 11111111 $a Marées")
    write(" basses")
    assert rules(window, "error") == ["protected-edited"] and "by hand" in view.message.text()
    press("F7")
    assert lines(window) == [line] and not rules(window, "error")


def test_findings_are_marked_as_their_lines_come_into_view(text):
    _window, view = text(*(f"606 ## $a Sujet {rank}" for rank in range(200)))
    assert 1 in view.gutter.signs and 200 not in view.gutter.signs
    press("Ctrl+End")
    assert view.gutter.signs[200] == "error" and "$3" in view.message.text()
