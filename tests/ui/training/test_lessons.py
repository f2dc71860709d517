"""Every lesson, played by keyboard in the real form."""

import pytest
from PySide6.QtCore import QPoint, QRect

from tests.ui.support import (
    answering,
    bench_of,
    lines,
    open_training,
    picker,
    press,
    rows,
    rules,
    settle,
    write,
)
from vedette.checks import Severity
from vedette.i18n import language
from vedette.training.lessons.course import course
from vedette.training.progress import Transcript
from vedette.ui.features.training.lessons.coach import open_lesson
from vedette.ui.features.training.lessons.pointer import open_picker

READ = None
FUNCTION = "<function>"


def material(code):
    return ("F9;'MUS;Return", f"F9;'{code};Return")


def add(tag):
    return ("Ctrl+Return;'606;Return", f"Ctrl+Return;'{tag};Return")


def link(wrong, right):
    return (f"'{wrong};Return", f"'{right};Return")


# For each step, a wrong action and the right one. A quote opens text to type.
DOWN = ("Ctrl+Up", "Ctrl+Down")
PLAYS = {
    "reading": [
        READ,
        DOWN,
        ("Up", "Down"),
        READ,
        ("Down", "Ctrl+I"),
        ("Ctrl+D;'$7", "Ctrl+D;'$n"),
        ("Esc;Ctrl+Up", "Esc;Ctrl+Down"),
    ],
    "materials": [
        DOWN,
        material("CP"),
        READ,
        ("Ctrl+Down;Ctrl+Shift+K", "Ctrl+Shift+K"),
        ("Ctrl+Return;'601;Return", "Ctrl+Z"),
        material("IMP"),
    ],
    "linking": [DOWN, ("Up", "Down"), ("'x;Down", "'x;Up"), ("'dunes", "'havres"), ("Esc", "Return")],
    "subdivisions": [
        ("Ctrl+Down;Down", "Ctrl+Down;Down;Down"),
        link("normandie", "bretagne"),
        link("droit", "histoire"),
        link("20e", "19e"),
        READ,
    ],
    "topical": [
        ("Ctrl+Return;'610", "Ctrl+Return;'606"),
        ("Return;'ports;Return", "Return;'dunes;Return"),
        link("bretagne", "normandie"),
        ("'falaises;Return", "Ctrl+Return;'606;Return;'falaises;Return"),
    ],
    "corporate": [
        add("610"),
        link("shmp", "cnpk"),
        link("droit", "histoire"),
        ("Ctrl+Return;'610;Return;'cnpk;Return", "Ctrl+Return;'610;Return;'grève;Return"),
        READ,
    ],
    "titles": [
        add("601"),
        link("psalmodie", "coran"),
        ("Ctrl+D;'$7;Return;'54", "Ctrl+D;'$7;Return;'55"),
        ("Return;'histoire;Return", "Return;'critique;Return"),
        READ,
    ],
    "pictures": [
        ("Ctrl+I", "Ctrl+Down;Ctrl+I"),
        material("IF"),
        ("Ctrl+I;Up", "Ctrl+I;'1"),
        material("MSM"),
        ("Ctrl+D;'$7;Return;'f. 12", "Ctrl+D;'$n;Return;'f. 12"),
    ],
    "authors": [
        add("710"),
        link("shmp", "phares du nord"),
        link("0360", FUNCTION),
        ("F4", "F4;F4"),
        material("OBJ"),
        ("Ctrl+Shift+K", "F8;Ctrl+Shift+D"),
    ],
    "uncontrolled": [
        DOWN,
        ("Ctrl+Return;'606", "Ctrl+Return;'619"),
        ("Return", "Esc"),
        ("Ctrl+Shift+K", "F3>Return"),
    ],
}
each_lesson = pytest.mark.parametrize("lesson", course(), ids=lambda lesson: lesson.id)


@pytest.fixture
def window(start, qapp):
    # At a test's speed, a combo box would join the keys of two plays into one search.
    interval = qapp.keyboardInputInterval()
    qapp.setKeyboardInputInterval(1)
    training = open_training(start())
    settle()
    yield training
    training.close()
    qapp.setKeyboardInputInterval(interval)


def act(actions):
    function = "auteur du texte" if language() == "fr" else "author of the text"
    for action in actions.replace(FUNCTION, function).split(";"):
        key, _opens, answer = action.partition(">")
        if action.startswith("'"):
            write(action[1:])
        elif answer:
            with answering(lambda _dialog, answer=answer: press(answer)):
                press(key)
        else:
            press(action)
    settle()


def play(window, lesson, steps=None):
    """Do the lesson's first steps as they ask."""
    open_lesson(bench_of(window), lesson)
    settle()
    for rank, actions in enumerate(PLAYS[lesson.id][:steps]):
        assert bench_of(window).coach.run.rank == rank
        assert not bench_of(window).coach.remark.text().startswith("!")
        assert not pointed(bench_of(window).coach).isEmpty() or open_picker(window)
        act(actions[1] if actions else "Ctrl+G")
    return bench_of(window).coach


def pointed(coach):
    coach.pointer.follow()
    return coach.pointer.geometry() if coach.pointer.isVisible() else QRect()


def surrounds(coach, widget):
    area = QRect(widget.mapTo(widget.window(), QPoint()), widget.size())
    return pointed(coach).contains(area) and pointed(coach).height() < area.height() + 30


@each_lesson
def test_a_lesson_is_played_to_its_end(window, lesson):
    assert play(window, lesson).run.step is None
    assert Transcript(bench_of(window).progress.name).lessons == {lesson.id}
    assert rules(window, Severity.ERROR, Severity.WARNING) == []


@each_lesson
def test_a_wrong_action_does_not_advance(window, lesson):
    for rank, actions in enumerate(PLAYS[lesson.id]):
        coach = play(window, lesson, rank)
        act(f"Ctrl+G;{actions[0]}" if actions else "Down;Return")
        assert coach.run.rank == rank
    assert not bench_of(window).progress.lessons


def test_a_zone_deleted_some_steps_ago_comes_back(window):
    coach = play(window, course()[0], 3)
    act("Ctrl+Shift+K;Ctrl+G")
    assert "Ctrl+R" in coach.remark.text()
    act("Ctrl+R")
    assert lines(window, "606") == ["606 ## $3 90000003 $a Phares"]
    assert coach.remark.text() == ""


def test_a_step_that_asks_to_undo_can_be_started_again(window):
    coach = play(window, course()[1], 4)
    act("Ctrl+R;Ctrl+Z")
    assert coach.run.rank == 5


def test_a_trainee_who_leaves_the_zone_is_called_back(window):
    coach = play(window, course()[0], 4)
    act("Ctrl+Down")
    assert "606" in coach.remark.text()
    act("Ctrl+Up;Ctrl+I")
    assert coach.run.rank == 5


def test_starting_a_step_again_keeps_the_earlier_work(window):
    coach = play(window, course()[3], 2)
    before = lines(window)
    act("'droit;Return")
    assert "Ctrl+R" in coach.remark.text()
    act("F9;'CP;Return;Ctrl+Up;Ctrl+R")
    assert (lines(window), window.session.material) == (before, "IMP")
    act("'histoire;Return")
    assert coach.run.rank == 3
    act("Ctrl+Shift+R")
    assert (bench_of(window).coach.run.rank, lines(window, "606")) == (0, ["606 ## $3 90000001 $a Ports"])


def test_the_pointer_follows_its_widget(window):
    coach = play(window, course()[0], 2)
    assert surrounds(coach, rows(window)[1])
    window.resize(1100, 700)
    settle()
    assert surrounds(coach, rows(window)[1])
    act("Down")
    assert surrounds(coach, window.editor.rule)
    act("Ctrl+G")
    assert surrounds(coach, window.editor.zone_editor.header.indicators[0])
    act("Ctrl+D")
    assert pointed(coach).isEmpty()
    assert picker(window).y() >= coach.mapTo(window, QPoint(0, coach.height())).y()


def test_the_list_ticks_what_is_done_and_offers_the_next(window):
    play(window, course()[0])
    act("F12;Return")
    choices = picker(window).list
    assert choices.current.value is course()[1]
    act("Up")
    assert choices.current.note.startswith("✓")
    act("Down;Return")
    assert bench_of(window).coach.run.lesson is course()[1]


def test_the_end_of_a_lesson_leads_on(window):
    play(window, course()[-2])
    act("Ctrl+G")
    assert bench_of(window).coach.run.lesson is course()[-1]
    play(window, course()[-1])
    act("Ctrl+G")
    assert bench_of(window).home.isVisible()
