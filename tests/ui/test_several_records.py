"""The list's order and search, commands on a selection, batch edits, and two records side by side."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.checks.building import SAMPLE
from tests.support import corpus
from tests.ui.support import (
    GUIDES,
    answering,
    file_named,
    focus,
    go_to,
    lines,
    pick,
    press,
    rules,
    settle,
    show_at,
    write,
)
from vedette import formats
from vedette.editing.batch import BatchEdit, Operation, RecordCondition
from vedette.editing.saved_edits import save_edit
from vedette.editing.summary import year_of
from vedette.record.display import title_of
from vedette.record.family import is_analytic
from vedette.ui.editor.listing import criteria
from vedette.ui.editor.listing.criteria import Order
from vedette.ui.features.batch.check_pane import CheckPane
from vedette.ui.features.display.beside import Beside

NEXT = ("", f"000 {GUIDES['IMP']}")
SUBJECT = "606 ## $3 11111111 $a Marées"


@pytest.fixture
def shelf(edit):
    return edit(
        *(
            "020 ## $a 2-07-036822-X",
            "100 ## $3 22222222 $a Zola $m Émile",
            "245 1# $a Tome 10",
            "260 ## $d 1990",
            *NEXT,
        ),
        *("245 1# $a Le |phare", "260 ## $d impr. 2004", "300 ## $a Index", SUBJECT, *NEXT),
        *("245 1# $a Tome 2", "700 ## $3 33333333 $a Étienne"),
    )


def listing(window):
    return window.workspace.record_pane.list


def listed(window):
    model = listing(window).records
    return [window.session.document.record(model.key_at(row)) for row in range(model.rowCount())]


def titles(window):
    return list(map(title_of, listed(window)))


def sort(window, order):
    press("Ctrl+Shift+G")
    menu = QApplication.activePopupWidget()
    place = menu.actionGeometry(menu.actions()[list(Order).index(order)]).center()
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=place)
    window.activateWindow()
    settle()


def click(view, place, held=Qt.KeyboardModifier.NoModifier):
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, held, place)
    settle()


def select(window, *rows):
    view = listing(window)
    for rank, row in enumerate(rows):
        held = Qt.KeyboardModifier.ControlModifier if rank else Qt.KeyboardModifier.NoModifier
        click(view, view.visualRect(view.records.index(row, 2)).center(), held)


def test_a_row_has_the_title_author_year_and_material_and_columns_when_wide(shelf):
    view = listing(shelf)
    assert [view.records.index(0, at).data().strip("\u2068\u2069") for at in range(2, 6)] == [
        "Tome 10",
        "Zola, Émile",
        "1990",
        "IMP",
    ]
    assert not view.horizontalHeader().isVisible()
    press("Shift+F11")
    header = view.horizontalHeader()
    click(header, QPoint(header.sectionViewportPosition(3) + 9, 5))
    assert titles(shelf) == ["Tome 2", "Tome 10", "Le phare"] and view.selected_count() == 1
    assert header.isSortIndicatorShown() and header.sortIndicatorSection() == 3


@pytest.mark.parametrize(
    ("order", "expected"),
    [
        (Order.TITLE, ["Le phare", "Tome 2", "Tome 10"]),
        (Order.OLDEST, ["Tome 10", "Le phare", "Tome 2"]),
        (Order.NEWEST, ["Le phare", "Tome 10", "Tome 2"]),
    ],
)
def test_the_list_sorts_and_the_file_keeps_its_order(shelf, order, expected):
    sort(shelf, order)
    assert titles(shelf) == expected and shelf.session.undo_stack.isClean()
    select(shelf, 0)
    press("Ctrl+PgDown")
    assert title_of(shelf.session.record) == expected[1]
    press("Delete")
    assert titles(shelf) == expected[::2] and title_of(shelf.session.record) == expected[2]
    press("Ctrl+Z")
    assert titles(shelf) == expected


def test_sub_records_stay_under_their_parent_in_any_order_and_fold_away(start, monkeypatch):
    monkeypatch.setattr(criteria, "_RUN", 5)
    window = start(corpus("sru/bib-embedded-anl.xml"))
    view, before = listing(window), listed(window)
    click(view, view.family_area(0).center())
    press("Ctrl+PgDown")
    assert window.session.key == 8 and view.isRowHidden(7)
    sort(window, Order.NEWEST)
    now = listed(window)
    years = [year_of(record) for record in now if not is_analytic(record)]
    assert now != before and len(now) == len(before) and years == sorted(years, reverse=True)
    assert all(now[at - 1] == before[before.index(one) - 1] for at, one in enumerate(now) if is_analytic(one))
    assert not any(map(view.isRowHidden, range(len(now))))


@pytest.mark.parametrize(
    ("text", "title"),
    [("emile zol", "Tome 10"), ("etienne", "Tome 2"), ("maree phare", "Le phare"), ("207036822x", "Tome 10")],
)
def test_the_filter_searches_authors_subjects_and_standard_numbers(shelf, text, title):
    press("Ctrl+F")
    write(text)
    assert titles(shelf) == [title]


def test_undo_with_the_focus_in_the_filter_undoes_the_last_edit(shelf):
    before = lines(shelf)
    write("9")
    press("Ctrl+F")
    write("tome")
    press("Ctrl+Z")
    assert lines(shelf) == before and shelf.workspace.record_pane.filter.text() == "tome"
    press("Ctrl+F", "Ctrl+Z")
    assert shelf.workspace.record_pane.filter.text() == "tome"


def test_selected_records_are_copied_exported_printed_and_deleted_from_their_menu(
    shelf, tmp_path, monkeypatch
):
    select(shelf, 2, 0)
    assert shelf.workspace.record_pane.state.text() == "2 selected"
    press("Ctrl+C")
    assert (
        QApplication.clipboard().text().count("Tome") == 2 and "phare" not in QApplication.clipboard().text()
    )
    with answering(file_named(tmp_path / "two.xml")):
        shelf.host.actions["file.export_records"].trigger()
    assert list(map(title_of, formats.read_records(tmp_path / "two.xml"))) == ["Tome 10", "Tome 2"]
    pages = []
    monkeypatch.setattr(
        "vedette.ui.kit.printing.print_html", lambda _parent, html, *_names: pages.append(html)
    )
    press("Ctrl+P")
    assert "Tome 10" in pages[0] and "Tome 2" in pages[0] and "phare" not in pages[0]
    view = listing(shelf).viewport()
    place = view.rect().topLeft()
    QApplication.sendEvent(
        view, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, place, view.mapToGlobal(place))
    )
    menu = QApplication.activePopupWidget()
    delete = next(action for action in menu.actions() if action.text() == "Delete the 2 records")
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(delete).center())
    shelf.activateWindow()
    settle()
    assert titles(shelf) == ["Le phare"] and delete.text() == "Delete the record"
    press("Ctrl+Z")
    assert len(titles(shelf)) == 3


def test_opening_another_record_ends_the_selection(shelf):
    select(shelf, 0, 1)
    press("Ctrl+PgDown")
    assert list(shelf.workspace.chosen_keys()) == [2] and listing(shelf).selected_count() == 1


def test_the_open_record_is_always_among_those_selected(shelf):
    select(shelf, 0, 1, 1)
    assert shelf.session.key == 0 and list(listing(shelf).selected_keys()) == [0]


def test_the_open_zone_goes_to_other_records_with_its_link(shelf):
    def ask(dialog):
        press("Down")
        assert dialog.addition.text() == SUBJECT
        press("Return")

    press("Ctrl+PgDown")
    go_to(shelf, "606")
    with answering(ask, lambda _review: press("Return")):
        press("Ctrl+F7")
    assert [len(record.all("606")) for record in listed(shelf)] == [1, 1, 1]
    press("Ctrl+PgDown")
    assert lines(shelf, "606") == [SUBJECT] and rules(shelf, "error") == []


def test_a_saved_edit_comes_back_in_the_dialog(shelf):
    saved = BatchEdit(Operation.REMOVE_SUBFIELDS, "a.c", codes="e", pattern=True, material="SON")
    save_edit("Mienne", saved)

    def load(dialog):
        dialog.saved_menu.aboutToShow.emit()
        dialog.saved_menu.actions()[0].trigger()
        assert dialog.edit == saved
        dialog.reject()

    with answering(load):
        press("Ctrl+F7")


def test_the_record_beside_can_come_from_another_window(shelf):
    press("Ctrl+PgDown")
    shelf.open_file(SAMPLE)
    other = shelf.host.application.windows[-1]
    show_at(other)
    press("Ctrl+B")
    pane = other.findChild(Beside)
    pane.others_menu.aboutToShow.emit()
    pane.others_menu.actions()[0].trigger()
    settle()
    click(pane.zones, pane.zones.offer_area(3).center())
    assert pane.title.text() == "Le phare" and SUBJECT in lines(other) and rules(other, "error") == []


def test_a_batch_edit_of_the_selection_is_previewed_saved_run_again_and_undone_in_one_step(shelf):
    def notes():
        return [[zone.first("a") for zone in record.all("300")] for record in listed(shelf)]

    def ask(dialog):
        press("Down", "Tab")
        write("300 ## $a Don")
        dialog.condition.setCurrentIndex(dialog.condition.findData(str(RecordCondition.LACKS)))
        dialog.condition_tags.setText("3XX")
        dialog.saved_menu.aboutToShow.emit()
        dialog.saved_menu.actions()[-1].trigger()
        write("Dons")
        press("Return", "Return")

    def review(count):
        def step(dialog):
            assert len(dialog.kept()) == count and notes() == [[], ["Index"], []]
            press("Return")

        return step

    select(shelf, 0, 1)
    with answering(ask, review(1)):
        press("Ctrl+F7")
    assert notes() == [["Don"], ["Index"], []]
    press("Ctrl+Z")
    with answering(review(2)):
        pick("Ctrl+Shift+F6", "dons")
    assert notes() == [["Don"], ["Index"], ["Don"]]
    press("Ctrl+Z")
    assert shelf.session.undo_stack.isClean()


def test_zones_are_copied_across_from_the_record_beside_with_their_links(shelf):
    press("Ctrl+PgDown", "Ctrl+B", "Ctrl+PgDown")
    pane = shelf.findChild(Beside)
    assert (
        pane.isVisible() and pane.title.text() == "Le phare" and shelf.editor.header.title.text() == "Tome 2"
    )
    click(pane.zones, pane.zones.offer_area(3).center())
    assert lines(shelf, "606") == [SUBJECT] and rules(shelf, "error") == []
    assert pane.zones.item(3).text().endswith("same")
    pane.setFocus()
    press("Home", "Down", "Shift+Down", "Return")
    assert [line[:3] for line in lines(shelf)] == [
        "245",
        "260",
        "300",
        "606",
        "700",
    ] and focus() is pane.zones
    press("Ctrl+Z")
    assert [line[:3] for line in lines(shelf)] == ["245", "606", "700"]
    pane.setFocus()
    press("Home", "Shift+Return")
    assert lines(shelf, "245") == ["245 1# $a Le |phare"]
    press("Ctrl+Z")
    pane.swap.click()
    assert (pane.title.text(), shelf.editor.header.title.text()) == ("Tome 2", "Le phare")
    press("Ctrl+B")
    assert pane.isHidden() and shelf.editor.rule.isVisible()


def test_a_zone_that_the_open_record_may_not_have_is_not_copied_across(edit):
    window = edit("245 1# $a Livre", "", f"000 {GUIDES['IF']}", "606 1# $3 11111111 $a Marées")
    select(window, 1, 0)
    press("Ctrl+B")
    zones = window.findChild(Beside).zones
    click(zones, zones.offer_area(0).center())
    assert lines(window) == ["245 1# $a Livre"] and "forbidden for IMP" in window.statusBar().currentMessage()


@pytest.mark.parametrize("order", [Order.FILE, Order.TITLE])
@pytest.mark.parametrize("words", ["", "tome"])
def test_records_stay_selected_through_a_batch_edit_and_its_undoing(shelf, order, words):
    def ask(_dialog):
        press("Down", "Tab")
        write("300 ## $a Don")
        press("Return")

    press("Ctrl+F")
    write(words)
    sort(shelf, order)
    select(shelf, 0, len(titles(shelf)) - 1)
    chosen = list(shelf.workspace.chosen_keys())
    with answering(ask, lambda _review: press("Return")):
        press("Ctrl+F7")
    assert shelf.session.undo_stack.count() == 1
    assert len(chosen) == 2 and list(shelf.workspace.chosen_keys()) == chosen
    press("Ctrl+Z")
    assert list(shelf.workspace.chosen_keys()) == chosen


def test_undo_and_redo_say_what_they_did_in_place_of_the_last_message(shelf):
    select(shelf, 0, 1)
    press("Delete")
    step, status = shelf.session.undo_stack.undoText(), shelf.statusBar().currentMessage
    assert "deleted" in status()
    press("Ctrl+Z")
    assert status() == f"Undone: {step}."
    press("Ctrl+Y")
    assert status() == f"Redone: {step}."


def test_the_rule_pane_forgets_the_row_of_the_record_that_was_left(shelf):
    go_to(shelf, "245")
    assert shelf.session.element == "$a"
    select(shelf, 2)
    assert shelf.session.element is None


def test_printing_and_exporting_are_in_the_file_menu(shelf):
    actions = shelf.host.actions
    names = ("file.export", "file.export_records", "file.print", "file.pdf")
    places = [actions.menus["file"].actions().index(actions[name]) for name in names]
    assert places == list(range(places[0], places[0] + 4))


def test_a_review_shows_a_change_that_is_far_into_a_long_note(edit):
    def ask(_dialog):
        write("Brest")
        press("Tab")
        write("Lorient")
        press("Return")

    def review(dialog):
        before, after = (dialog.model.index(0, at).data()[:50] for at in (1, 2))
        assert "…" in before and "Brest" in before and "Lorient" in after
        press("Escape")

    edit("300 ## $a " + "une note très longue " * 20 + "à Brest")
    with answering(ask, review):
        press("Ctrl+H")


def test_the_check_of_a_file_wraps_the_name_of_a_rule_rather_than_cut_it(edit):
    window = edit("020 ## $e roman")
    show_at(window)
    press("Ctrl+Shift+F8")
    tree = window.findChild(CheckPane).tree
    item = tree.topLevelItem(0)
    item.setText(0, "A rule with a name that no column of the side pane could hold on one line")
    tree.doItemsLayout()
    assert tree.visualItemRect(item).height() >= 2 * tree.fontMetrics().height()
