"""The everyday commands on zones and rows."""

from tests.ui.support import focus, go_to, lines, pick, picker, press, rules, write

TITLE = "245 1# $a Titre"
PORTS = "606 ## $3 90000001 $a Ports"
BRETAGNE = "$3 90001001 $y Bretagne $g France"
HISTOIRE = "$3 90000002 $x Histoire"
# No authority of this number is at hand: the copy of its text must not pass for typed.
AUTHOR = "## $3 11907966 $w .0..b..... $a Hugo $m Victor $4 0070"


def refusal(window, chord, text):
    press(chord)
    write(text)
    choice = picker(window).list.current
    press("Escape")
    return choice.note if choice.refused else ""


def test_a_new_tag_keeps_the_link_and_takes_its_place(edit):
    window = edit(TITLE, f"700 {AUTHOR}", "700 ## $3 90007001 $a Verne $4 0070")
    go_to(window, "700")
    assert (
        refusal(window, "Shift+F2", "710")
        == refusal(window, "Shift+F2", "300")
        == "it does not take this link"
    )
    pick("Shift+F2", "701")
    assert lines(window)[-1] == f"701 {AUTHOR}" and window.session.zone.tag == "701"
    assert "protected-edited" not in rules(window)
    press("Ctrl+Z")
    assert lines(window)[1] == f"700 {AUTHOR}"


def test_typed_text_cannot_become_a_heading_by_a_change_of_tag(edit):
    window = edit(TITLE)
    assert refusal(window, "Shift+F2", "700") == "its text must come from a link"
    pick("Shift+F2", "300")
    assert lines(window) == ["300 ## $a Titre"]


def test_a_subfield_changes_code_unless_it_is_transferred(edit):
    window = edit(f"{TITLE} $e Jules Verne", PORTS)
    press("Down")
    pick("Ctrl+Shift+Y", "f")
    assert lines(window, "245") == [f"{TITLE} $f Jules Verne"] and focus().value == "Jules Verne"
    press("Ctrl+Down", "Ctrl+Shift+Y")
    assert "cannot be changed" in window.statusBar().currentMessage()


def test_a_zone_is_duplicated_unless_the_table_refuses_it(edit):
    window = edit("619 #6 $a Littoral", f"700 {AUTHOR}")
    press("Ctrl+Shift+Return")
    assert "load only" in window.statusBar().currentMessage() and len(lines(window)) == 2
    press("Ctrl+Down", "Ctrl+Shift+Return", "Return")
    write("0680")
    assert [line[-4:] for line in lines(window, "700")] == ["0070", "0680"]
    assert "protected-edited" not in rules(window)


def test_a_subdivision_is_inserted_under_the_caret(edit):
    window = edit(f"{PORTS} $7 note {HISTOIRE}")
    press("Ctrl+Shift+I")
    write("bretagne")
    assert "Ports note -- Bretagne (France) -- Histoire" in window.editor.preview.toPlainText()
    press("Return")
    assert lines(window) == [f"{PORTS} $7 note {BRETAGNE} {HISTOIRE}"]
    assert window.editor.zone_editor.rows[-1].text.name == "New subdivision"


def test_zones_are_put_in_order_and_those_of_one_tag_keep_theirs(edit):
    window = edit("300 ## $a Un", TITLE, "300 ## $a Deux", "260 ## $a Brest")
    press("Ctrl+Shift+W")
    assert lines(window) == [TITLE, "260 ## $a Brest", "300 ## $a Un", "300 ## $a Deux"]
    assert focus().value == "Un"


def test_a_zone_of_the_last_record_fills_the_one_that_waits(edit):
    window = edit("001 FRBNF444051790000000", TITLE, "260 ## $a Brest $d 2026", f"700 {AUTHOR}")
    press("Ctrl+N", "Return", "Return")
    go_to(window, "260")
    press("Shift+F4")
    assert "001" not in [choice.code for choice in picker(window).list.choices]
    press("Return")
    pick("Shift+F4", "hugo")
    assert [zone.tag for zone in window.session.record.zones].count("260") == 1
    assert lines(window, "260") + lines(window, "700") == ["260 ## $a Brest $d 2026", f"700 {AUTHOR}"]
    assert "protected-edited" not in rules(window)
