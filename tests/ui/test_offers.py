"""The form offers what the table allows, for every zone and material."""

import pytest
from PySide6.QtCore import Qt

from tests.ui.support import answering, button, lines, pick, picker, press, rows, rules, write
from vedette.tables import Status, load_spec

SPEC = load_spec()
OFFICIAL = [tag for tag, table in SPEC.bibliographic.by_tag.items() if table.official]
HEADS = {"601": "90005001", "606": "90000001", "610": "90003001", "710": "90003001"}
USABLE = (Status.MANDATORY, Status.APPLICABLE, Status.OPTIONAL)

SIXTH = """format: 1
zone: 699
standing: official
head from: 167
use: subject
own: 8 9
dropped: w
values: 3=number

element | rep | prot | IMP IF | fr | en
zone    | R   |      | A   A  | Lieu filmé | Place filmed
~1=#    |     |      | A   A  | Réel | Real
~1=2    |     |      | A   I  | Reconstitué | Rebuilt
$3      | NR  |      | O   O  | Numéro | Number
$a      | NR  |      | O   O  | Nom | Name
$g      | R   |      | A   A  | Précision | Qualifier
$8      | NR  |      | O   F  | Séquence | Sequence
$9      | NR  |      | I   F  | Cadrage | Framing
"""


def offered(window, chord):
    press(chord)
    choices = {choice.value: choice for choice in picker(window).list.choices}
    press("Escape")
    return choices


@pytest.mark.parametrize("material", SPEC.kinds.materials)
def test_each_allowed_zone_is_offered_and_can_be_made_valid(edit, material):
    window = edit("245 1# $a Titre", f"997 ## $m {material}")
    zones = offered(window, "Ctrl+Return")
    for tag in OFFICIAL:
        table = SPEC.bibliographic.get(tag)
        usable = {row.element for row in table.rows if table.status(row, material) in USABLE}
        assert zones[tag].refused == ("zone" not in usable)
        pick("Ctrl+Return", tag)
        if zones[tag].refused:
            assert zones[tag].note and not window.session.record.first(tag)
            press("Escape")
            continue
        mandatory = {row.element for row in table.rows if table.status(row, material) == Status.MANDATORY}
        assert {f"${row.row.code}" for row in rows(window) if row.row.mandatory} == {
            e for e in mandatory if e[0] == "$" and e[1] in {"3", *table.link.own}
        }
        addable = {code for code, choice in offered(window, "Ctrl+D").items() if not choice.refused}
        assert addable == {code for code in table.link.own if f"${code}" in usable}
        combo = window.editor.zone_editor.header.indicators[0].choices
        items = [combo.model().index(at, 0) for at in range(combo.count())]
        values = {item.data()[0] for item in items if item.flags() & Qt.ItemFlag.ItemIsEnabled}
        assert values == {element[3] for element in usable if element.startswith("~1=")}
        write(HEADS[tag])
        press("Return")
        if "$4" in mandatory:
            write("0070")
            press("Return")
        assert lines(window, tag) and rules(window, "error") == []


def test_a_forbidden_subfield_says_why(edit):
    window = edit("606 ## $3 90000001 $a Ports")
    assert offered(window, "Ctrl+D")["n"].note == "forbidden for IMP"
    write("$n")
    assert "$n cannot be added: forbidden for IMP." in window.editor.zone_editor.current.notes.text.text()
    assert lines(window) == ["606 ## $3 90000001 $a Ports"]


def test_load_only_zone_is_read_only_until_migration_mode(edit):
    window = edit("619 #6 $a Littoral")
    write("x")
    assert lines(window) == ["619 #6 $a Littoral"]
    window.host.actions["tools.migration"].trigger()
    press("End")
    write("x")
    window.host.actions["tools.migration"].trigger()
    assert lines(window) == ["619 #6 $a Littoralx"] and rules(window, "error") == []
    press("Ctrl+Shift+K")
    assert lines(window) == []


def test_a_sixth_zone_needs_no_code(edit, home):
    (home / "tables").mkdir()
    (home / "tables" / "699.txt").write_text(SIXTH, "utf-8")
    window = edit("245 1# $a Titre")
    pick("Ctrl+Return", "filmed")
    assert [row.text.name for row in rows(window)] == ["Authority", "Sequence"]
    write("bretagne")
    press("Return")
    assert rules(window, "error") == ["subfield-missing"]
    write("12")
    press("Ctrl+I")
    write("2")
    assert lines(window, "699") == ["699 2# $3 90001001 $a Bretagne $g France $8 12"]
    assert rules(window, "error") == []
    pick("F9", "IF")
    assert rules(window, "error") == ["indicator-forbidden"]


def test_a_faulty_table_is_named_and_the_editor_opens(start, home):
    (home / "tables").mkdir()
    (home / "tables" / "699.txt").write_text(SIXTH.replace("| I   F  |", "| I   Z  |"), "utf-8")
    with answering(button("Close", "699.txt", "row $9")):
        window = start()
    assert window.session.spec.bibliographic.get("606")
