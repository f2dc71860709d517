"""The form, by mouse alone."""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ui.support import GUIDES, go_to, lines, picker, rows, rules, settle

LEFT, NO_BUTTON = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton
TITLE = "245 1# $a Titre"
PORTS = "606 ## $3 90000001 $a Ports"
BRETAGNE = "$3 90001001 $y Bretagne $g France"
HISTOIRE = "$3 90000002 $x Histoire"


def click(widget, point=None):
    assert widget.isVisible()
    QTest.mouseClick(widget, LEFT, pos=point or widget.rect().center())
    settle()


def move(widget, point, held=NO_BUTTON):
    places = (QPointF(point), QPointF(widget.mapToGlobal(point)))
    event = QMouseEvent(QEvent.Type.MouseMove, *places, NO_BUTTON, held, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(widget, event)
    settle()


def drag(widget, start, end):
    QTest.mousePress(widget, LEFT, pos=start)
    move(widget, end, LEFT)
    QTest.mouseRelease(widget, LEFT, pos=end)
    settle()


def line_in(choices, test):
    """Where the first line that passes the test is, once scrolled to."""
    item = choices.item(next(at for at, choice in enumerate(choices.choices) if test(choice)))
    choices.scrollToItem(item)
    return choices.visualItemRect(item).center()


def choose(window, code):
    choices = picker(window).list
    click(choices.viewport(), line_in(choices, lambda choice: choice.code == code))


def from_menu(widget, point, text):
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, widget.mapToGlobal(point))
    QApplication.sendEvent(widget, event)
    menu = QApplication.activePopupWidget()
    click(menu, menu.actionGeometry(next(one for one in menu.actions() if one.text() == text)).center())
    # Off screen, nothing gives the keyboard back to the window once its menu has closed.
    widget.activateWindow()
    settle()


def test_a_subject_is_built_reordered_and_mended_by_mouse_alone(edit):
    # The headings that the file holds are listed by a click in an empty link.
    seen = ("607 ## $3 11931077 $a Bretagne", "606 ## $3 11932889 $a Ports $3 11934444 $x Histoire")
    window = edit(TITLE, *seen, guide=GUIDES["IF"])
    form, zone = window.editor.form, window.editor.zone_editor
    hits = zone.input.suggestions.list
    click(form.canvas.adder)
    choose(window, "606")
    for heading, previewed in (
        ("Ports", "Ports"),
        ("Histoire", "Ports -- Histoire"),
        ("Bretagne", "-- Bretagne"),
    ):
        before = lines(window)
        click(rows(window)[-1].box.viewport())
        assert window.session.proposal is None
        point = line_in(hits, lambda choice, heading=heading: choice.text == heading)
        move(hits.viewport(), point)
        assert previewed in window.editor.preview.toPlainText() and lines(window) == before
        click(hits.viewport(), point)
    head, topic, place = "$3 11932889 $a Ports", "$3 11934444 $x Histoire", "$3 11931077 $y Bretagne"
    assert lines(window, "606")[-1] == f"606 ## {head} {topic} {place}"

    last = rows(window)[2]
    drag(last, last.grip.center(), last.grip.center() - QPoint(0, last.height()))
    choices = zone.header.indicators[0].choices
    click(choices, choices.segments()[1][0].center())
    assert lines(window, "606")[-1] == f"606 1# {head} {place} {topic}"

    click(window.editor.selectors.material)
    materials = picker(window).list
    point = line_in(materials, lambda choice: choice.code == "IMP")
    click(materials.viewport(), point)
    QTest.mouseDClick(materials.viewport(), LEFT, pos=point)
    settle()
    assert rules(window, "error") == ["indicator-forbidden"]
    click(zone.notes.fix)
    assert lines(window, "606")[-1] == f"606 ## {head} {place} {topic}" and rules(window, "error") == []


def test_a_list_that_opens_under_the_mouse_keeps_its_highlight(edit):
    window = edit(PORTS)
    window.host.actions["authorities.link"].trigger()
    settle()
    hits = window.editor.zone_editor.input.suggestions.list
    point = line_in(hits, lambda choice: choice is hits.choices[1])
    hits._pointer = hits.viewport().mapToGlobal(point)
    move(hits.viewport(), point)
    assert hits.currentRow() == 0
    move(hits.viewport(), point + QPoint(1, 0))
    assert hits.currentRow() == 1


def test_a_zone_is_dragged_and_undone_in_one_step(edit):
    zones = [TITLE, "300 ## $a Un", "300 ## $a Deux", "300 ## $a Trois"]
    window = edit(*zones)
    sheet = window.editor.form.canvas
    drag(sheet, sheet.line_box(4).center(), sheet.line_box(2).center())
    assert lines(window) == [zones[0], zones[3], zones[1], zones[2]]
    window.session.undo_stack.undo()
    assert lines(window) == zones


def test_a_subdivision_cannot_be_dragged_above_the_head(edit):
    window = edit(f"{PORTS} {BRETAGNE} {HISTOIRE}")
    last = rows(window)[2]
    drag(last, last.grip.center(), last.grip.center() - QPoint(0, 300))
    assert lines(window) == [f"{PORTS} {HISTOIRE} {BRETAGNE}"]


def test_zones_and_rows_have_menus_and_buttons(edit):
    window = edit(TITLE, f"{PORTS} {BRETAGNE} {HISTOIRE}")
    sheet = window.editor.form.canvas
    from_menu(sheet, sheet.line_box(2).center(), "Duplicate the zone")
    from_menu(rows(window)[1], QPoint(20, 10), "Move the row down")
    assert lines(window, "606") == [f"{PORTS} {BRETAGNE} {HISTOIRE}", f"{PORTS} {HISTOIRE} {BRETAGNE}"]
    click(rows(window)[2].cross)
    assert lines(window, "606")[1] == f"{PORTS} {HISTOIRE}"
    click(window.editor.zone_editor.adder)
    choose(window, "$7")
    assert window.editor.zone_editor.current.row.code == "7"


def test_a_click_on_a_word_of_the_coded_data_goes_to_its_positions(edit):
    window = edit("008 150827s 2015                 frfre     b  001 ", TITLE)
    canvas = window.editor.form.canvas
    for words, start in (("", 8), ("2015  ·  Fra", 29), ("2015  ·  France  ·  fran", 31)):
        go_to(window, "245")
        x = canvas.outline.columns.text + canvas.fontMetrics().horizontalAdvance(words) + 2
        click(canvas, QPoint(x, canvas.line_box(1).center().y()))
        assert window.editor.zone_editor.current.row.span.start == start
