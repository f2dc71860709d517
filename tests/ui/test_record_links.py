"""Links between records, and ANL, in the window."""

import pytest
from PySide6.QtWidgets import QApplication

from tests.support import corpus
from tests.ui.support import answering, button, copy_of, go_to, lines, pick, picker, press, rules, write
from vedette import api
from vedette.document.delivery import Delivery
from vedette.document.families import family_of
from vedette.formats.text import zone_line
from vedette.record.display import title_of
from vedette.record.numbers import rank_of
from vedette.ui.features.batch.file_check import checked_records
from vedette.ui.features.record_links.pane import LinksPane
from vedette.ui.kit.tasks import Progress

GUIDES = {"MON": " m ", "PER": "1s ", "COL": "2s "}


def text_of(record_type, number, *zones):
    return "\n".join([f"000 00000n0{GUIDES[record_type]}2200000   45a ", f"001 FRBNF{number}0000000", *zones])


@pytest.fixture
def shelf(start, tmp_path):
    records = [
        text_of("MON", 30000001, "245 1# $a Le port"),
        text_of(
            "MON",
            30000002,
            "245 1# $a La digue",
            "410 ## $3 30000003 $t Cahiers $v 1",
            "410 ## $3 39999999 $t Carnets du large $x 0768-0732 $v 4",
        ),
        text_of("COL", 30000003, "222 0# $a Cahiers $b Brest", "245 1# $a Cahiers"),
        text_of("PER", 30000004, "222 0# $a La Vigie", "245 1# $a La Vigie"),
        text_of("PER", 30000005, "222 0# $a Le Guetteur", "245 1# $a Le Guetteur"),
    ]
    (path := tmp_path / "shelf.txt").write_text("\n\n".join(records) + "\n", "utf-8")
    return start(path)


def offered(window):
    return window.editor.zone_editor.input.suggestions.list.choices


def shown_buttons(window):
    return [name for name, found in window.findChild(LinksPane).buttons.items() if found.isVisible()]


def test_a_series_is_found_in_the_file_or_among_its_links_previewed_and_protected(shelf):
    pick("Ctrl+Return", "410")
    write("ca")
    assert [(choice.text, "seen" in choice.note) for choice in offered(shelf)[:2]] == [
        ("Cahiers (Brest)", False),
        ("Carnets du large", True),
    ]
    assert "$t Cahiers (Brest)" in shelf.editor.preview.toPlainText().replace("\u00a0", " ") and not lines(
        shelf, "410"
    )
    press("Return")
    write("12")
    write("$t")
    pick("Ctrl+Return", "410")
    write("0768-0732")
    press("Return")
    assert lines(shelf, "410") == [
        "410 ## $3 30000003 $t Cahiers (Brest) $v 12",
        "410 ## $3 39999999 $t Carnets du large $x 0768-0732",
    ]
    assert rules(shelf) == []


def test_a_stale_link_is_flagged_and_refreshed(shelf):
    press("Ctrl+PgDown")
    assert rules(shelf) == ["link-stale"]
    press("F8", "F7")
    assert lines(shelf, "410")[0] == "410 ## $3 30000003 $t Cahiers (Brest) $v 1" and rules(shelf) == []
    press("Ctrl+Shift+L")
    go_to(shelf, "222")
    press("End")
    write(" bleus")
    press("Ctrl+Shift+J")
    assert rules(shelf) == ["link-stale"]
    with answering(lambda dialog: dialog.accept()):
        press("Ctrl+F5")
    assert lines(shelf, "410")[0] == "410 ## $3 30000003 $t Cahiers bleus (Brest) $v 1"


def test_checking_the_file_finds_a_stale_link_in_a_record_never_opened(shelf):
    checked = checked_records(shelf.session, Progress())
    assert [one.key for one in checked if any(found.rule == "link-stale" for found in one.findings)] == [1]


def test_following_a_link_listing_what_links_here_and_coming_back(shelf):
    press("Ctrl+PgDown")
    go_to(shelf, "410")
    assert shown_buttons(shelf) == ["follow_link"]
    shelf.findChild(LinksPane).buttons["follow_link"].click()
    assert title_of(shelf.session.record) == "Cahiers" and shown_buttons(shelf) == ["backlinks", "come_back"]
    press("Shift+F12")
    assert [choice[:2] for choice in picker(shelf).list.choices] == [("410", "La digue")]
    press("Escape", "Ctrl+Shift+J")
    assert title_of(shelf.session.record) == "La digue" and shelf.session.zone.first("v") == "1"
    assert shown_buttons(shelf) == ["follow_link"]


def test_the_answering_link_is_offered_and_undone_in_one_step(shelf):
    press(*["Ctrl+PgDown"] * 3)
    pick("Ctrl+Return", "785")
    write("l")
    assert "La Vigie" not in [choice.text for choice in offered(shelf)]
    write("e guett")
    press("Return")
    assert "answer_link" in shown_buttons(shelf)
    press("Shift+F7")
    document = shelf.session.document
    assert zone_line(document.record(4).first("780")) == "780 #0 $3 30000004 $t La Vigie"
    assert shelf.session.key == 3 and "answer_link" not in shown_buttons(shelf)
    press("Ctrl+Z")
    assert not document.is_modified(4) and lines(shelf, "785") == ["785 #0 $3 30000005 $t Le Guetteur"]


def test_a_large_file_is_read_only_when_a_search_needs_it(request, monkeypatch):
    monkeypatch.setattr("vedette.document.record_index._READ_UNASKED", 2)
    monkeypatch.setattr("vedette.document.record_index._QUICKLY_READ", 2)
    window = request.getfixturevalue("shelf")
    press("Ctrl+PgDown")
    assert not window.session.records.is_current and rules(window) == []
    pick("Ctrl+Return", "470")
    write("vig")
    assert offered(window)[0].text == "La Vigie" and "link-stale" in rules(window)


@pytest.fixture
def family(start, tmp_path):
    """A real file, open on a parent that embeds seven ANL."""
    window = start(copy_of(corpus("sru/bib-embedded-anl.xml"), tmp_path))
    document = window.session.document
    window.session.show_record(
        next(key for key, one in document.items() if one.identifier == "FRBNF384934630000007")
    )
    return window


def test_deleting_a_parent_asks_about_its_anl(family):
    document, count = family.session.document, len(family.session.document)
    delete = family.host.actions["record.delete"].trigger
    with answering(button("Cancel", "7 sub-records")):
        delete()
    assert len(document) == count
    with answering(button("Delete them too")):
        delete()
    assert len(document) == count - 8
    press("Ctrl+Z")
    with answering(button("Keep the sub-records")):
        delete()
    assert len(document) == count - 1 and "parent-missing" in rules(family)


def test_a_new_or_duplicated_anl_is_numbered_and_saved_in_its_family(family, tmp_path):
    session, document = family.session, family.session.document
    press("Ctrl+M")
    write("Vue du port")
    assert lines(family) == ["001 FRBNF384934630080007", "082 ## $v 008", "245 1# $a Vue du port"]
    press("Ctrl+Shift+N")
    assert lines(family)[1:] == ["082 ## $v 009", "245 1# $a Vue du port"]
    keys = family_of(document, session.key)
    assert [rank_of(document.record(key).identifier) for key in keys] == list(range(10))
    document.save(tmp_path / "saved.xml")
    saved = [one for one in api.read(tmp_path / "saved.xml") if one.identifier.startswith("FRBNF38493463")]
    assert [bool(one.embedding) for one in saved] == [False] + [True] * 9
    press("Ctrl+Shift+L")
    assert session.key == keys[0]
    with answering(button("Copy the whole family", "9 sub-records")):
        press("Ctrl+Shift+N")
    copies = [document.record(key).identifier for key in family_of(document, session.key)]
    assert list(map(rank_of, copies)) == list(range(10)) and {copy[:6] for copy in copies} == {"LOCAL7"}


def test_a_parent_without_a_number_gets_one_and_a_foreign_number_is_left_alone(edit):
    window = edit("245 1# $a Chants de marins")
    press("Ctrl+M")
    parent = window.session.document.record(0)
    assert (
        parent.identifier.startswith("LOCAL7")
        and window.session.record.identifier[:13] == parent.identifier[:13]
    )
    press("Ctrl+Z")
    assert len(window.session.document) == 1 and not window.session.document.is_modified(0)
    window = edit("001 PPN123", "245 1# $a Chants de marins")
    with answering(button("Close", "PPN123")):
        press("Ctrl+M")
    assert len(window.session.document) == 1


def test_deleting_a_local_record_that_others_link_to_asks_and_the_delivery_warns(shelf):
    def remarks():
        delivery = Delivery(session.loads, session.new_checker(), lambda _number: None, lambda _share: None)
        return [remark.name for remark in delivery.remarks]

    session, dangling = shelf.session, "Link to a local record that is not in the delivery"
    pick("Ctrl+Return", "410")
    write("Amers")
    press("Down", "Down", "Return", "Ctrl+Shift+L")
    assert title_of(session.record) == "Amers" and session.record.control("008")[29:34] == "frfre"
    assert dangling not in remarks()
    for answer, left in (("Cancel", 6), ("Delete anyway", 5)):
        with answering(button(answer, "1 record links", "Le port")):
            shelf.host.actions["record.delete"].trigger()
        assert len(session.document) == left
    assert dangling in remarks()


def test_a_whole_zone_pasted_in_a_box_becomes_a_zone(shelf):
    go_to(shelf, "245")
    QApplication.clipboard().setText("260 ## $a Brest $d 1925")
    press("Ctrl+V")
    assert lines(shelf, "245") + lines(shelf, "260") == ["245 1# $a Le port", "260 ## $a Brest $d 1925"]


def test_the_zone_of_that_very_name_is_offered_first(shelf):
    pick("Ctrl+Return", "series")
    assert shelf.session.zone.tag == "410"
