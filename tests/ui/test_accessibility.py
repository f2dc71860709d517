"""Walks the widgets of every screen, as a screen reader and the Tab key would."""

import re
from itertools import pairwise

import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QPlainTextEdit,
    QProgressBar,
    QPushButton,
    QTabWidget,
    QTextEdit,
    QWidget,
)

from tests.ui import screens
from tests.ui.support import focus, go_to, open_training, picker, press, rows, settle
from vedette.ui.features.help.palette import commands_of
from vedette.ui.kit import theme
from vedette.ui.kit.choices import ChoiceList
from vedette.ui.kit.widgets import column, named, panel

COMPOUND = (QAbstractItemView, QComboBox, QAbstractSpinBox)
CONTROLS = (*COMPOUND, QAbstractButton, QLineEdit, QPlainTextEdit, QTextEdit, QProgressBar, QTabWidget)


def controls(screen):
    found = [widget for widget in screen.findChildren(QWidget) if isinstance(widget, CONTROLS)]
    return [
        widget
        for widget in found
        if widget.isVisible()
        and widget.window() is screen
        and not isinstance(widget, QHeaderView)
        and not isinstance(widget.parentWidget(), COMPOUND)
        and not widget.objectName().startswith(("qt_", "Scroll"))
    ]


def described(widget):
    return f"{type(widget).__name__} “{name_of(widget)}” in {type(widget.parentWidget()).__name__}"


def name_of(widget):
    # For a combo box, Qt on Linux would answer with its value.
    if isinstance(widget, QComboBox):
        return widget.accessibleName()
    return QAccessible.queryAccessibleInterface(widget).text(QAccessible.Text.Name)


def nameless(screen):
    return [described(widget) for widget in controls(screen) if not re.search(r"\w", name_of(widget))]


def tab_stops(screen):
    stops, widget = [], screen.nextInFocusChain()
    while widget is not screen:
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy():
            stops.append(widget)
        widget = widget.nextInFocusChain()
    shown = controls(screen)
    return [stop for stop in stops if stop in shown and stop.isEnabled()]


def unreachable(screen):
    """A list that a box steers, and a mouse button for an action that has its key, are no stops."""
    stops = tab_stops(screen)
    exempt = (ChoiceList, QProgressBar, QTabWidget)
    return [
        described(widget)
        for widget in controls(screen)
        if widget.isEnabled()
        and widget not in stops
        and not isinstance(widget, exempt)
        and not widget.inherits("QToolButton")
        and not (widget.inherits("QRadioButton") and not widget.isChecked())
    ]


def out_of_order(screen):
    """Tab goes on to the right or downwards: never up within a column, nor left within a line."""

    def area(widget):
        return QRect(widget.mapTo(screen, QPoint()), widget.size())

    # The open zone orders its own boxes, and a picker keeps the keyboard until it closes.
    own = [each for each in screen.findChildren(QWidget) if type(each).__name__ in ("ZoneEditor", "Picker")]
    stops = [stop for stop in tab_stops(screen) if not any(each.isAncestorOf(stop) for each in own)]
    back = [
        f"{described(first)}, then {described(second)}"
        for first, second in pairwise(stops + stops[:1])
        if area(second).top() <= area(first).bottom() and area(second).left() < area(first).right()
    ]
    # The order is a ring, which has to go back once.
    return back if len(back) > 1 else []


def traps(screen):
    """Boxes and tables that would keep the Tab key for themselves."""
    return [
        described(stop)
        for stop in tab_stops(screen)
        if (
            isinstance(stop, QPlainTextEdit | QTextEdit) and not (stop.tabChangesFocus() or stop.isReadOnly())
        )
        or (isinstance(stop, QAbstractItemView) and stop.tabKeyNavigation())
    ]


def faults(screen):
    return [
        f"{test.__name__}: {fault}"
        for test in (nameless, unreachable, out_of_order, traps)
        for fault in test(screen)
    ]


@pytest.fixture
def sample(start):
    window = start()
    window.host.actions["file.sample"].trigger()
    settle()
    yield window
    screens.close_all()


@pytest.mark.parametrize("scene", screens.SCENES, ids=lambda scene: scene.__name__)
def test_every_control_has_a_name_and_its_place(sample, scene):
    visits = []
    scene(sample, lambda screen: visits.append((len(controls(screen)), faults(screen))))
    assert visits and all(count for count, _found in visits)
    assert [fault for _count, found in visits for fault in found] == []


def test_the_walk_notices_each_fault(qtbot):
    lower, upper, skipped = QPushButton("Lower"), QLineEdit(), QPushButton("Skipped")
    notes = named(QPlainTextEdit(), "Notes")
    screen = panel(column(upper, lower, skipped, notes))
    qtbot.addWidget(screen)
    skipped.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    QWidget.setTabOrder(upper, notes)
    screen.show()
    kinds = {fault.partition(":")[0] for fault in faults(screen)}
    assert kinds == {"nameless", "unreachable", "out_of_order", "traps"}


def test_tab_goes_through_every_zone_and_round_the_window(sample):
    first, zones, stops = focus(), [], []
    for _press in range(200):
        press("Tab")
        stops.append(focus())
        zones.append(sample.session.caret.zone)
        if focus() is sample.editor.selectors.record_type:
            break
    start = zones[0]
    assert list(dict.fromkeys(zones)) == list(range(start, len(sample.session.record.zones)))
    editor, pane = sample.editor, sample.workspace.record_pane
    panes = [editor.findings, editor.preview, editor.rule.list, pane.filter, pane.state, pane.list]
    panes += [editor.selectors.material, editor.selectors.record_type]
    assert list(map(described, stops[-8:])) == list(map(described, panes))
    press("Tab")
    assert type(focus()) is type(first)


@pytest.mark.parametrize("training", [False, True])
@pytest.mark.parametrize("language", ["en", "fr"])
def test_every_action_is_in_a_menu_with_its_own_key_and_in_the_palette(start, request, language, training):
    if language == "fr":
        request.getfixturevalue("french")
    window = open_training(start()) if training else start()
    settle()
    actions = set(window.host.actions.by_name.values())
    assert {action for _menu, action in commands_of(window.host.actions)} == actions
    letters = [re.search("&(.)", menu.title())[1].lower() for menu in window.host.actions.menus.values()]
    assert len(set(letters)) == len(letters)
    press("Ctrl+K")
    assert {choice.value for choice in picker(window).list.choices} == actions
    screens.close_all()


def test_no_state_rests_on_colour_alone(sample):
    screens.make_an_error(sample)
    go_to(sample, "606")
    editor, listing = sample.editor, sample.workspace.record_pane.list.records
    assert editor.zone_editor.notes.text.text().startswith("✕")
    assert editor.findings.item(0).text().startswith("error")
    assert [listing.index(5, column).data()[:2] for column in (1, 2)] == ["✕ ", "✎ "]
    assert editor.frames["findings"].title.text() == "Findings · 1 error, 1 note"
    head = editor.zone_editor.rows[0]
    assert head.name.text().endswith("∗") and head.side.text().endswith("✓ current")
    assert "mandatory" in head.box.accessibleName()


def test_the_box_that_has_the_keyboard_is_ringed(sample):
    def ringed():
        picture, ink = sample.grab().toImage(), theme.colour(theme.ACCENT)
        return [
            picture.pixelColor(row.mapTo(sample, row.frame.topLeft() + QPoint(1, 10))) == ink
            for row in rows(sample)[:2]
        ]

    assert ringed() == [True, False]
    press("Tab")
    assert ringed() == [False, True]
