"""Exercises, played in the real form."""

from dataclasses import replace

import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from tests.ui.support import answering, bench_of, button, lines, pick, press, rules, settle, write
from vedette.formats.text import parse_records
from vedette.i18n import Label
from vedette.training import written
from vedette.training.exercise import Exercise, Kind, Skill, Topic
from vedette.training.generation import Generator
from vedette.training.progress import Transcript
from vedette.ui.features.training.player import play
from vedette.ui.kit import theme

SOUND = "606 ## $3 90000001 $a Ports"


def record(line):
    return parse_records(f"000 00000n0 m 2200000   45a \n{line}")[0]


REPAIR = Exercise(
    Kind.REPAIR,
    "606",
    "IMP",
    "MON",
    Label("", "Mend it."),
    (Skill("606", Topic.FORBIDDEN),),
    "$n",
    record=record(f"{SOUND} $n f. 12"),
    solution=record(SOUND),
)


@pytest.fixture
def training(start):
    start()
    press("F12")
    window = QApplication.activeWindow()
    yield window
    bench_of(window).go_home()
    window.close()
    settle()


def test_the_form_allows_the_mistake_and_holds_findings_back_until_asked(training):
    play(bench_of(training), [REPAIR], 1)
    pick("Ctrl+Return", "619")
    write("Havres")
    assert lines(training, "619") == ["619 ## $a Havres"]
    assert rules(training) == []
    press("Ctrl+R")
    assert rules(training, "error") == ["subfield-forbidden", "zone-load-only"]


def test_hints_come_in_steps_and_a_repair_is_marked(training):
    play(bench_of(training), [REPAIR], 1)
    seen = []
    for _step in range(3):
        press("Ctrl+J")
        seen.append(bench_of(training).coach.prompt.toPlainText().splitlines()[-1])
    assert seen == [
        "Hint 1: The zones to work on: 606.",
        "Hint 2: Table 606, row $n, column IMP: I",
        f"Hint 3: The answer: {SOUND}",
    ]
    training.editor.go_to_part(0, "$n")
    press("Ctrl+Shift+D", "Ctrl+G")
    assert bench_of(training).coach.reading.toPlainText().startswith("✓ Right")
    [attempt] = Transcript(bench_of(training).progress.name).attempts
    assert (attempt.score, attempt.hints) == (1, 3)


def test_deleting_the_zone_is_no_repair_and_the_chart_says_so(training):
    play(bench_of(training), [REPAIR], 1)
    press("Ctrl+Shift+K", "Ctrl+S", "Ctrl+M")
    feedback = bench_of(training).coach.reading.toPlainText()
    assert "A zone 606 (" in feedback and "forbidden for IMP" in feedback and "Ports" in feedback
    press("Return")
    chart = bench_of(training).home.chart
    assert bench_of(training).coach is None
    assert chart.table.item(list(Topic).index(Topic.FORBIDDEN), chart.zones.index("606")).text() == "✕ missed"


def test_an_exam_has_no_hints_and_keeps_its_feedback_for_the_end(training):
    question = Generator(training.session.spec, 1).draw(kind=Kind.STATUS)
    play(bench_of(training), [REPAIR, question], 2, exam=True)
    press("Ctrl+J", "Ctrl+R")
    assert "Hint" not in bench_of(training).coach.prompt.toPlainText()
    assert rules(training) == [] and not training.editor.rule.isVisible()
    press("Ctrl+S")
    assert bench_of(training).coach.exercise is question
    write(str(question.right + 1))
    assert bench_of(training).coach.quiz.matrix.isVisible()
    with answering(button("Hand in the exam", "Exercise 1 has no answer")):
        press("Return")
    assert "Right at the first try: 1 of 2." in bench_of(training).coach.prompt.toPlainText()
    assert "forbidden for IMP" in bench_of(training).coach.reading.toPlainText()


def test_a_series_runs_from_the_home_page_and_each_trainee_has_their_own_progress(training, home):
    bench_of(training).home.trainee.click()
    write("Deuxième poste")
    press("Return")
    next(way for way in bench_of(training).home.buttons if way.text() == "Practise").setFocus()
    press("Return", *["Ctrl+M", "Return"] * 10, "Return")
    assert bench_of(training).coach is None and len(Transcript("Deuxième poste").attempts) == 10
    assert Transcript("Trainee").attempts == [] and not (home / "authorities.sqlite").exists()


def test_a_blank_is_not_handed_in_and_a_second_try_names_the_mistake_without_the_answer(training):
    play(bench_of(training), [written.brief(training.session.spec, written.briefs()["Quais bretons"])], 1)
    coach = bench_of(training).coach
    press("Ctrl+S")
    assert coach.results == [] and "Ctrl+M" in training.statusBar().currentMessage()
    pick("Ctrl+Return", "606")
    write("havres")
    press("Return", "Ctrl+S")
    said = coach.prompt.toPlainText()
    assert "Partly right: 67%" in said and "A subdivision is missing ($y" in said and "(France)" not in said
    write("bretagne")
    press("Return", "Ctrl+S")
    assert coach.reading.toPlainText().startswith("✓ Right")
    progress = Transcript(bench_of(training).progress.name)
    assert [(each.score == 1, each.tries) for each in progress.attempts] == [(False, 1), (True, 2)]
    assert progress.standings[Skill("606", Topic.LINK)].streak == 0


def test_an_exam_goes_back_keeps_each_answer_and_resumes(training):
    question, kept, ended = Generator(training.session.spec, 1).draw(kind=Kind.STATUS), [], []
    sealed = [question.sealed(), REPAIR.sealed()]
    play(bench_of(training), sealed, 2, exam=True, kept=kept.append, then=ended.append)
    write("2")
    press("Return", "Ctrl+Shift+K", "Alt+PgUp")
    assert bench_of(training).coach.quiz.answer == 1 and kept[-1] == [1, REPAIR.record.with_zones([])]
    with answering(button("Stop", "Your answers are kept")):
        press("F12")
    assert ended == []
    play(bench_of(training), sealed, 2, exam=True, answers=kept[-1], kept=kept.append, then=ended.append)
    press("Ctrl+S")
    assert lines(training) == []
    with answering(button("Hand in the exam")):
        press("Ctrl+S")
    assert [attempt.answer for attempt in ended[0]] == kept[-1]
    assert "Your trainer will mark" in bench_of(training).coach.prompt.toPlainText()


@pytest.mark.parametrize(
    "line",
    [f"{SOUND} $n f. 12", "606 1# $3 90001001 $a Bretagne", "606 ## $3 90000001 $a Havres", "710 ## $a Amis"],
)
def test_hidden_findings_show_nowhere_in_the_form(training, line):
    play(bench_of(training), [replace(REPAIR, record=record(line))], 1)
    settle()

    def is_red_anywhere():
        picture = training.editor.form.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
        colours = set(memoryview(picture.constBits()).cast("I"))
        return any(theme.colour(role).rgb() in colours for role in (theme.ERROR, theme.WARNING))

    assert not is_red_anywhere()
    press("Ctrl+R")
    assert is_red_anywhere()


def test_a_vague_619_is_converted_by_choosing_among_the_hits(training):
    series = Generator(training.session.spec, 2).series("606", Kind.CONVERT)
    exercise = next(each for each in series if "90000032" in each.solution.first("606").values("3"))
    play(bench_of(training), [exercise], 1)
    with answering(lambda _dialog: press("Return")):
        press("F3")
    press("Ctrl+S")
    assert "too broad" in bench_of(training).coach.prompt.toPlainText()
