"""Templates, positions, the palette, and the ways in which people type."""

import json
from datetime import date

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QInputMethodEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QTextBrowser

from tests.ui.support import answering, focus, go_to, lines, pick, picker, press, rows, rules, write
from vedette.checks import Checker
from vedette.editing.templates import blank_record
from vedette.tables import load_spec

GENERAL = "150827s 2015                 frfre     b  001 "


def go_to_row(window, code):
    step = [row.code.text() for row in rows(window)].index(code) - window.session.caret.row
    press(*["Down" if step > 0 else "Up"] * abs(step))


def test_every_material_and_type_has_a_template_without_errors():
    spec = load_spec()
    for material in spec.kinds.materials:
        for record_type in spec.kinds.record_types:
            record = blank_record(spec, material, record_type)
            assert spec.kinds.of(record) == (material, record_type) and record.first("245")
            assert [found for found in Checker(spec).check(record) if found.severity == "error"] == []
            assert len(record.control("008") or "") == (0 if record_type == "ANL" else 46)


def test_a_duplicate_leaves_out_what_identifies_the_original(edit):
    window = edit("001 FRBNF444051790000000", f"008 {GENERAL}", "245 1# $a Titre", "917 ## $o OPL $a 1")
    press("Ctrl+Shift+N")
    assert lines(window)[0].startswith("001 LOCAL7")
    assert lines(window)[1:] == [f"008 {date.today():%y%m%d}{GENERAL[6:]}", "245 1# $a Titre"]
    assert len(window.session.document) == 2


def test_a_saved_template_keeps_its_empty_rows_in_another_window(edit, start):
    window = edit("987 ## $a Fonds local")
    write("$b")
    pick("Ctrl+K", "save template")
    write("Fonds / <local>")
    press("Return")
    window = start()
    pick("Ctrl+N", "fonds")
    assert [(row.row.code, row.box.value) for row in rows(window)] == [("a", "Fonds local"), ("b", "")]
    assert lines(window)[1:] == ["987 ## $a Fonds local"] and rules(window) == []


def test_a_newer_template_is_refused_and_left_alone(start, home):
    (home / "templates").mkdir()
    (home / "templates" / "a.json").write_text(json.dumps({"format": 2}))
    window = start()
    press("Ctrl+N")
    assert picker(window).list.choices[-1].refused and "newer" in picker(window).list.choices[-1].note


def test_positions_are_edited_by_name_and_lengths_hold(edit):
    window = edit(f"008 {GENERAL}", "245 1# $a Titre $w ....b.fre.")
    go_to(window, "008")
    go_to_row(window, "29-30")
    write("germany")
    press("Return")
    write("bret")
    press("Return")
    write("0123456789abcdefgh")
    assert window.session.record.control("008") == GENERAL[:29] + "debre0" + GENERAL[35:]
    go_to(window, "245")
    go_to_row(window, "$w")
    press("F3")
    go_to_row(window, "04")
    write("cyril")
    press("Return")
    assert window.session.zone.first("w") == "....c.fre."
    press("Ctrl+Up", "Ctrl+Up")
    go_to_row(window, "17")
    write("2")
    assert window.session.record.guide == "00000n0 m 22000002  45a "


def test_a_wrong_check_digit_is_a_warning(edit):
    window = edit("020 ## $a 978-2-213-68619-6")
    assert rules(window) == []
    press("Backspace")
    write("7")
    assert rules(window, "warning") == ["value-unusual"]


def test_undoing_a_deletion_puts_the_zone_back_in_its_place(edit):
    zones = ["700 ## $a Un", "245 1# $a Titre", "300 ## $a Note"]
    window = edit(*zones)
    press("Ctrl+Down", "Ctrl+Shift+K", "Ctrl+Down", "Ctrl+Z")
    assert lines(window) == zones and focus().value == "Titre"


def test_a_code_typed_inside_a_value_splits_it(edit):
    window = edit("245 1# $a Titre sous-titre")
    press(*["Left"] * 10)
    write("$e")
    assert lines(window) == ["245 1# $a Titre $e sous-titre"]


def test_altgr_and_input_methods_type_normally(edit):
    window = edit("245 1# $a x")
    altgr = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
    QApplication.sendEvent(focus(), QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_E, altgr, "€"))
    # A dead key, or an input method: first shown, then committed.
    QApplication.sendEvent(focus(), QInputMethodEvent("^", []))
    assert lines(window) == ["245 1# $a x€"]
    committed = QInputMethodEvent()
    committed.setCommitString("ê港")
    QApplication.sendEvent(focus(), committed)
    assert lines(window) == ["245 1# $a x€ê港"]


@pytest.mark.parametrize(("one", "two"), [("שלום", "עולם"), ("ميناء", "بحر")])
def test_right_to_left_values_keep_the_codes_in_order_and_gain_no_mark(edit, one, two):
    window = edit("245 1# $a x", "300 ## $a Note")
    press("Backspace")
    write(f"{one}$e{two}$f{one}")
    press("Ctrl+Down")
    assert lines(window, "245") == [f"245 1# $a {one} $e {two} $f {one}"]
    line = window.editor.form.canvas.outline.lines[1]
    under = [line.position_at(x, 5) for x in range(window.editor.form.canvas.width())]
    assert list(dict.fromkeys(under)) == [None, 0, 1, 2]


def test_the_palette_runs_any_command_and_the_sheet_lists_its_key(edit):
    window = edit("245 1# $a Titre", "300 ## $a Note")
    pick("Ctrl+K", "remove the zone")
    assert lines(window) == ["300 ## $a Note"]

    def read(dialog):
        assert "Ctrl+Shift+K\nRemove the zone" in dialog.findChild(QTextBrowser).toPlainText().replace(
            "  \n", "\n"
        )
        press("Escape")

    with answering(read):
        press("Shift+F1")


def test_no_two_commands_share_a_key_and_none_uses_ctrl_alt(start):
    keys = [
        key.toString(QKeySequence.SequenceFormat.PortableText)
        for action in start().host.actions.by_name.values()
        for key in action.shortcuts()
    ]
    assert len(keys) == len(set(keys)) and not [key for key in keys if "Ctrl+Alt" in key]


def test_the_links_of_a_duplicate_count_as_linked_before_the_journal_hears_of_it(edit):
    # Its indicator is wrong, so its heading is not learnt: only the original vouches for it.
    session, judged = edit("245 1# $a Titre", "606 9# $3 11111111 $a Marées").session, []

    def judge(keys):
        [key] = keys
        judged.extend(session.findings_of(key, session.document.record(key), session.new_checker()))

    session.edited.connect(judge)
    press("Ctrl+Shift+N")
    assert session.authorities.heading("11111111") is None
    assert judged and "protected-edited" not in [found.rule for found in judged]
