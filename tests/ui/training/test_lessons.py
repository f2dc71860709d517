"""Every lesson, played in the real form by doing only what its steps say."""

import re

import pytest
from PySide6.QtCore import QPoint, QRect

from tests.ui.support import (
    answering,
    bench_of,
    lines,
    open_training,
    pick,
    picker,
    press,
    rules,
    settle,
    show_at,
    write,
)
from vedette.checks import Severity
from vedette.training.lessons.conditions import Place
from vedette.training.lessons.course import course
from vedette.training.lessons.path import stages
from vedette.training.progress import Transcript
from vedette.ui.features.training.lessons.coach import open_lesson
from vedette.ui.features.training.lessons.pointer import open_picker

LESSONS = {lesson.id: lesson for lesson in course()}


@pytest.fixture
def window(start, qapp):
    # At a test's speed, a combo box would join the keys of two steps into one search.
    interval = qapp.keyboardInputInterval()
    qapp.setKeyboardInputInterval(1)
    training = open_training(start())
    show_at(training)
    yield training
    training.close()
    qapp.setKeyboardInputInterval(interval)


def act(actions):
    """Keys, and after a quote, text to type."""
    for action in actions.split(";"):
        write(action[1:]) if action.startswith("'") else press(action)
    settle()


def obey(coach):
    """Press the keys and type the words of the step, but for its asides. A moving key may be repeated."""
    step, rank = coach.run.step, coach.run.rank
    if step.question:
        return act(f"'{step.question.right + 1};Return;Return")
    told = re.findall(r"\[(.+?)\]|\*(.+?)\*", re.sub(r"\(.*?\)", "", str(step.do))) or [("Ctrl+G", "")]
    actions = [key.replace("Enter", "Return") or f"'{text}" for key, text in told]
    if actions[0] == "F3":
        with answering(lambda _dialog: press(*actions[1:])):
            return press("F3")
    act(";".join(actions))
    for _again in range(3):
        if coach.run.rank == rank and actions[-1] in ("Down", "Ctrl+Down", "F4"):
            act(actions[-1])
    return None


def play(window, name, steps=None):
    open_lesson(bench_of(window), LESSONS[name])
    settle()
    coach = bench_of(window).coach
    for rank, step in enumerate(LESSONS[name].steps[:steps]):
        assert (coach.run.rank, coach.remark[:1]) in ((rank, ""), (rank, "✓")), (coach.remark, lines(window))
        assert step.question or not pointed(coach).isEmpty() or open_picker(window), rank
        assert coach.text.verticalScrollBar().maximum() == 0, rank
        obey(coach)
    return coach


def pointed(coach):
    coach.pointer.follow()
    return coach.pointer.geometry() if coach.pointer.isVisible() else QRect()


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_is_played_to_its_end_in_french(french, window, name):
    assert play(window, name).run.step is None
    assert Transcript(bench_of(window).progress.name).lessons == {name}
    assert rules(window, Severity.ERROR, Severity.WARNING) == []


@pytest.mark.parametrize("name", ["persons", "authors"])
def test_the_lessons_that_type_a_functions_name_are_played_in_english_too(window, name):
    assert play(window, name).run.step is None


@pytest.mark.parametrize(
    ("name", "steps", "wrong", "said"),
    [
        ("reading", 4, "Ctrl+Shift+K", "You have removed zone 606."),
        ("materials", 1, "F9;'MUS;Return", "You have chosen the material MUS."),
        ("record-types", 1, "Shift+F9;'COL;Return", "You have chosen the record type COL."),
        ("description", 1, "Ctrl+D;'$e;Return;'roman", "$e holds “roman”, not “récits”."),
        ("description", 1, "Ctrl+D;'$g;Return;'récits", "You have typed “récits” in $g"),
        ("corporate", 0, "Ctrl+Return;'606;Return", "You have added a zone 606"),
        ("subdivisions", 1, "'normandie;Return", "linked to “Ports -- Normandie (France)”"),
    ],
)
def test_a_wrong_move_is_named_and_the_step_can_be_started_again(window, name, steps, wrong, said):
    coach = play(window, name, steps)
    before = lines(window)
    act(wrong)
    assert coach.run.rank == steps and said in coach.remark and "Ctrl+R" in coach.text.toPlainText()
    act("Ctrl+R")
    assert (lines(window), coach.remark) == (before, "")
    obey(coach)
    assert coach.run.rank == steps + 1


def test_a_step_that_asks_to_undo_can_be_started_again(window):
    coach = play(window, "materials", 4)
    act("Ctrl+R;Ctrl+Z")
    assert coach.run.rank == 5


def test_a_trainee_who_leaves_the_zone_is_called_back(window):
    coach = play(window, "reading", 2)
    act("Ctrl+Down")
    assert "245" in coach.remark
    act("Ctrl+Up;Ctrl+I")
    assert coach.run.rank == 3
    act("Ctrl+Shift+R")
    assert bench_of(window).coach.run.rank == 0


def test_a_question_must_be_answered_and_a_wrong_answer_is_explained(window):
    coach = play(window, "rameau", 3)
    question = coach.run.step.question
    wrong = (question.right + 1) % len(question.options)
    act("Ctrl+G;Return")
    assert coach.run.rank == 3 and "Choose an answer" in coach.remark
    act(f"'{wrong + 1};Return")
    assert coach.run.rank == 3 and str(question.objections[wrong]) in coach.remark


def test_what_a_step_points_at_is_scrolled_into_view(window):
    show_at(window, 1000, 430)
    coach = play(window, "description", 0)
    assert window.editor.area_of("280").isEmpty()
    coach.pointer.point_at(Place("280"))
    settle()
    assert not pointed(coach).isEmpty()
    act("Ctrl+Return")
    assert pointed(coach).isEmpty()
    assert picker(window).y() >= coach.mapTo(window, QPoint(0, coach.height())).y()


def test_a_lesson_leads_to_its_exercises_and_the_menu_says_what_comes_next(window):
    bench = bench_of(window)
    onward = bench.home.buttons[0]
    assert "Lesson 1: Reading a zone" in onward.description()
    play(window, "reading")
    act("Ctrl+G")
    press(*["Ctrl+M", "Return"] * 4)
    assert bench.coach.reading.toPlainText().count("No answer") == 4
    press("Return")
    assert "Exercises of lesson 1" in onward.description()
    press("Return")
    while exercise := bench.coach.exercise:
        act(f"'{exercise.right + 1};Return;Return")
    press("Return")
    assert "Lesson 2: Materials" in onward.description() and "2 of" in onward.description()
    bench.home.buttons[1].click()
    assert picker(window).list.current.value == stages()[2]
    act("Up")
    assert picker(window).list.current.note.startswith("✓")


def test_a_case_is_catalogued_whole_beside_its_document(window):
    bench = bench_of(window)
    bench.home.buttons[2].click()
    act("Return")
    assert bench.pages.isVisible() and "Pierre Loti" in bench.pages.toPlainText()
    assert bench.session.zone.tag == "245" and bench.coach.answer is None
    act("'Pêcheur d'Islande$eroman$fPierre Loti")
    pick("F9", "IMP")
    pick("Shift+F9", "MON")
    for tag, typed in (
        ("020", "'9782000000112"),
        ("100", "'loti;Return;'0070;Return"),
        ("260", "'Brest;Return;'Éd. de l'Amer;Return;'2019"),
        ("280", "'1 vol. (254 p.)$d18 cm"),
    ):
        pick("Ctrl+Return", tag)
        act(typed)
    press("Ctrl+S")
    feedback = bench.coach.reading.toPlainText()
    assert feedback.startswith("✓ Right") and "Quimper is the printer’s town" in feedback, (
        bench.coach.prompt.toPlainText()
    )
    assert bench.progress.practised == {"novel"}


def test_a_second_try_keeps_the_keys_in_view_and_only_what_is_wrong_is_struck(window):
    bench = bench_of(window)
    bench.home.buttons[2].click()
    act("Return")
    pick("Ctrl+Return", "260")
    act("'Morlaix;Return;'Ed. de l'Amer;Ctrl+S")
    assert "second try" in (brief := bench.coach.prompt.toPlainText()) and "Ctrl+Shift+K" in brief
    act("Ctrl+S")
    document = bench.coach.reading.document()
    struck = [document.find(word).charFormat().fontStrikeOut() for word in ("Ed. de", "Morlaix")]
    assert struck == [False, True]


def test_the_glossary_finds_a_word(window):
    def search(dialog):
        write("rejected")
        assert dialog.text.toPlainText().startswith("Rejected form")
        press("Esc")

    with answering(search):
        press("Ctrl+L")
