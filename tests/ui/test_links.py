"""Reviewing refreshes, replacements and conversions."""

from tests.ui.support import GUIDES, answering, button, lines, press, rows, rules, write

NEXT = ("", f"000 {GUIDES['IMP']}")
PORTS, PHARES = "606 ## $3 90000001 $a Ports", "606 ## $3 90000003 $a Phares"


def keys(*chords):
    return lambda _dialog: press(*chords)


def test_a_link_shows_its_state(edit):
    window = edit(
        PORTS, "606 ## $3 90000001 $a Havres", "606 ## $3 90001001 $a Bretagne", "606 ## $3 11111111 $a X"
    )
    states = []
    for _zone in range(4):
        states.append(rows(window)[0].side.text())
        press("Ctrl+Down")
    assert states == ["practice  ✓ current", "practice  ! stale", "practice  ✕ wrong type", "seen"]


def test_refreshing_the_file_shows_each_change_and_is_one_undo_step(edit):
    window = edit(
        "606 ## $3 90000001 $a Havres", "606 ## $3 90000003 $a Feux", *NEXT, "606 ## $3 90000001 $a Rades"
    )

    def untick_the_second(dialog):
        press("Down")
        assert "Feux" in dialog.detail.toPlainText() and "Phares" in dialog.detail.toPlainText()
        press("Space", "Return")

    with answering(untick_the_second):
        press("Ctrl+F5")
    assert lines(window) == [PORTS, "606 ## $3 90000003 $a Feux"]
    assert window.session.document.record(1).zones[0].first("a") == "Ports"
    press("Ctrl+Z")
    assert window.session.document.changes() == {}


def test_refreshing_a_zone_leaves_the_others(edit):
    window = edit("606 ## $3 90000001 $a Havres", "606 ## $3 90000003 $a Feux")
    with answering(keys("Return")):
        press("F5")
    assert lines(window) == [PORTS, "606 ## $3 90000003 $a Feux"]


def test_replacing_an_authority_reports_duplicates(edit):
    window = edit(PORTS, PHARES, *NEXT, PORTS)
    window.host.actions["authorities.replace"].trigger()
    press("Return")
    write("phares")
    with answering(keys("Return"), button("Close", "1 record now holds the same zone twice")):
        press("Return")
    assert lines(window) == [PHARES, PHARES] and window.workspace.record_pane.list.records.rowCount() == 1


def test_a_merged_number_is_relinked_with_one_key(edit):
    window = edit("606 ## $3 90000903 $a Fanaux")
    assert "link-merged" in rules(window)
    press("F7")
    assert lines(window) == [PHARES]


def test_a_619_is_converted_only_when_confirmed(edit):
    old = "619 #6 $a Littoral $y Normandie (France) $i 1900-1945"
    window = edit(old)
    with answering(keys("Escape")):
        press("F3")
    assert lines(window) == [old]

    def confirm(dialog):
        assert "Littoral -- Normandie (France) -- 1900-1945" in dialog.preview.toPlainText()
        press("Return")

    with answering(confirm):
        press("F3")
    assert [line[:3] for line in lines(window)] == ["606"] and rules(window, "error") == []


def test_a_term_without_an_authority_keeps_the_619_unless_it_is_searched_anew(edit):
    window = edit("619 #6 $a Ports $y Armorique perdue")

    def search_again(dialog):
        assert dialog.keep.isChecked() and "Armorique perdue" in dialog.preview.toPlainText()
        press("Tab")
        write("bretagne")
        dialog.terms[1]._latest.finish()
        assert not dialog.keep.isChecked()
        press("Return")

    with answering(search_again):
        press("F3")
    assert lines(window) == [f"{PORTS} $3 90001001 $y Bretagne $g France"]
