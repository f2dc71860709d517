"""Exercises, played in the real form."""

import pytest
from PySide6.QtWidgets import QApplication

from tests.ui.support import bench_of, lines, pick, press, rules, settle, write
from vedette.formats.text import parse_records
from vedette.i18n import Label
from vedette.training.exercise import Exercise, Kind, Skill, Topic
from vedette.training.generation import Generator
from vedette.training.progress import Transcript
from vedette.ui.features.training.player import play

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
    press("Return", "Ctrl+Shift+D", "Ctrl+S")
    assert bench_of(training).coach.reading.toPlainText().startswith("✓ Right")
    [attempt] = Transcript(bench_of(training).progress.name).attempts
    assert (attempt.score, attempt.hints) == (1, 3)


def test_deleting_the_zone_is_no_repair_and_the_chart_says_so(training):
    play(bench_of(training), [REPAIR], 1)
    press("Ctrl+Shift+K", "Ctrl+S")
    feedback = bench_of(training).coach.reading.toPlainText()
    assert "A zone 606 is missing." in feedback and "forbidden for IMP" in feedback and "Ports" in feedback
    press("Return", "Return")
    chart = bench_of(training).home.chart
    assert bench_of(training).coach is None
    assert (
        chart.table.item(list(Topic).index(Topic.FORBIDDEN), chart.zones.index("606")).text() == "✕ to review"
    )


def test_an_exam_has_no_hints_and_keeps_its_feedback_for_the_end(training):
    question = Generator(training.session.spec, 1).draw(kind=Kind.STATUS)
    play(bench_of(training), [REPAIR, question], 2, exam=True)
    press("Ctrl+J", "Ctrl+R")
    assert (
        bench_of(training).coach.hints == []
        and rules(training) == []
        and not training.editor.rule.isVisible()
    )
    press("Ctrl+S")
    assert bench_of(training).coach.exercise is question
    write(str(question.right + 1))
    press("Return")
    assert "Right answers: 1 of 2." in bench_of(training).coach.prompt.toPlainText()
    assert "forbidden for IMP" in bench_of(training).coach.reading.toPlainText()


def test_a_series_runs_from_the_home_page_and_each_trainee_has_their_own_progress(training, home):
    bench_of(training).home.trainee.click()
    write("Deuxième poste")
    press("Return")
    next(button for button in bench_of(training).home.buttons if button.text() == "Practise").setFocus()
    press("Return", *["Ctrl+S", "Return"] * 10, "Return")
    assert bench_of(training).coach is None and len(Transcript("Deuxième poste").attempts) == 10
    assert Transcript("Trainee").attempts == [] and not (home / "authorities.sqlite").exists()
