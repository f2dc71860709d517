import json
import shutil
import subprocess
import sys
from collections import Counter

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QImage, QShortcut
from PySide6.QtPrintSupport import QPrinterInfo
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

from tests.support import child_environment, shared
from tests.ui.support import (
    answering,
    bench_of,
    button,
    discard_desk,
    file_named,
    go_to,
    lines,
    pick,
    press,
    settle,
    wait_until,
    write,
)
from tests.ui.training.doomed_trainee import DEATH
from vedette.authorities import AuthoritySources
from vedette.formats.text import parse_records, record_text
from vedette.training.exercise import Kind, Skill, Topic
from vedette.training.progress import trainees
from vedette.training.trainer.bundle import read_bundle, save_bundle
from vedette.training.trainer.results import read_results
from vedette.training.workshop import practice_authorities
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.trainer import desk_of
from vedette.ui.features.training.trainer.notes_page import LONGEST_SIDE

NUMBER = "11931234"


@pytest.fixture(autouse=True)
def no_window_left():
    yield
    for window in training_windows():
        discard_desk(window)
        window.close()


def training_windows():
    return [each for each in QApplication.topLevelWidgets() if each.isVisible() and each.findChild(Bench)]


def training():
    window = training_windows()[-1]
    window.activateWindow()
    settle()
    return window


def click(window, name):
    shown = (each for each in window.findChildren(QPushButton) if each.isVisible())
    QTest.mouseClick(next(each for each in shown if each.text().startswith(name)), Qt.MouseButton.LeftButton)
    settle()


def generate(kind, count):
    def order(dialog):
        dialog.kind.setCurrentText(kind.word)
        dialog.count.setValue(count)
        press("Return")

    with answering(order):
        press("Ctrl+G")


def snapshot(*paths):
    return {path: path.read_bytes() for path in paths}


def a_real_authority():
    practice = next(each for each in practice_authorities().values() if each.tag == "166" and each.linkable)
    record = parse_records(record_text(practice.record).replace(practice.number, NUMBER))[0]
    zones = [zone for zone in record.zones if zone.is_control]
    return record.with_zones([*zones, parse_records("000 x\n166 ## $a Zythologie\n")[0].zones[0]])


def test_a_bundle_goes_to_a_trainee_and_the_results_come_back(edit, start, home, tmp_path, monkeypatch):
    assert AuthoritySources().add([a_real_authority()]) == 1
    main = edit("245 1# $a La bière", f"606 ## $3 {NUMBER} $a Zythologie")
    model = lines(main)
    real = snapshot(tmp_path / "record.txt", *home.glob("authorities.sqlite"), *home.glob("*.sqlite-wal"))
    bundle, results = tmp_path / "week.vedette-bundle", tmp_path / "zoe.vedette-results"

    main.host.actions["training.from_record"].trigger()
    desk = training()
    write("Index the subject.")
    with answering(button("Close", "already gets full marks")):
        press("Ctrl+S")
    press("Ctrl+2")
    go_to(desk, "606")
    press("Ctrl+Shift+K", "Ctrl+1")
    assert lines(desk) == model
    press("Ctrl+S")
    generate(Kind.STATUS, 1)
    bench_of(desk).coach.title.setFocus()
    write("Week 1")
    with answering(file_named(bundle)):
        press("Ctrl+S")
    custom, quiz = read_bundle(bundle).exercises
    assert (custom.kind, custom.skills) == (Kind.CUSTOM, (Skill("606", Topic.LINK),))
    assert desk.close()

    monkeypatch.setenv("VEDETTE_HOME", str(theirs := tmp_path / "trainee"))
    start()
    press("F12")
    bench = training()
    with answering(file_named(bundle), lambda _dialog: (write("Zoé"), press("Return"))):
        click(bench, "Open a bundle")
    training()
    pick("Ctrl+Return", "606")
    write("Zytho")
    press("Return", "Ctrl+S", "Return")
    bench_of(bench).coach.quiz.options.setCurrentRow(int(not quiz.right))
    press("Return", "Ctrl+M")
    with answering(lambda dialog: dialog.reject(), button("Save…", "a copy stays"), file_named(results)):
        press("Return")
    assert [attempt.score for attempt in read_results(results).attempts] == [1, 0]
    assert [read_results(copy) for copy in theirs.glob("training/results/*")] == [read_results(results)]
    assert not (theirs / "authorities.sqlite").exists()
    assert bench.close()

    monkeypatch.setenv("VEDETTE_HOME", str(home))
    main.host.actions["training.open"].trigger()
    click(desk := training(), "Trainer’s desk")
    press("Ctrl+R")
    page = bench_of(desk).coach
    for file in (results, results, bundle):
        with answering(file_named(file)):
            click(desk, "Open result files")
    with answering(file_named(tmp_path / "record.txt"), button("Close", "not a training file")):
        click(desk, "Open result files")
    attempts = page.attempts.list
    assert (attempts.topLevelItemCount(), attempts.topLevelItem(0).text(0)) == (2, "Zoé")
    assert "Zythologie" in page.attempts.feedback.toPlainText()
    missed = [page.missed.topLevelItem(0).text(at) for at in range(3)]
    assert missed in [[quiz.zone, skill.topic.word, "1"] for skill in quiz.skills]
    for kind in ("CSV", "HTML"):
        with answering(file_named(export := tmp_path / f"group.{kind.lower()}")):
            pick("Ctrl+E", kind)
        assert "Week 1" in export.read_text("utf-8")
    assert snapshot(*real) == real
    assert lines(main) == model


def test_the_desk_orders_tries_and_loses_nothing_unasked(start, tmp_path):
    start()
    press("F12")
    click(window := training(), "Trainer’s desk")
    generate(Kind.STATUS, 3)
    desk = desk_of(bench_of(window))
    first, second, third = desk.bundle.exercises
    press("Ctrl+J")
    assert desk.bundle.exercises == (second, first, third)
    with answering(button("Remove")):
        press("Del")
    assert desk.bundle.exercises == (second, third)
    press("Ctrl+T", "Down", "Ctrl+S", "F12")
    assert not trainees()
    with answering(file_named(tmp_path / "quiz.txt")):
        click(window, "Export the quiz")
    assert (tmp_path / "quiz.txt").read_text("utf-8").count("\t=[html]") == 2
    press("Ctrl+E")
    write("Think. ")
    press("F12")
    with answering(button("Go on editing")):
        assert not window.close()
    press("Ctrl+S")
    with answering(button("Save"), lambda dialog: dialog.reject()):
        assert not window.close()
    with answering(button("Save"), file_named(tmp_path / "b.vedette-bundle")):
        assert window.close()
    assert str(read_bundle(tmp_path / "b.vedette-bundle").exercises[1].prompt) == f"Think. {third.prompt}"


def open_desk(start):
    start()
    press("F12")
    click(window := training(), "Trainer’s desk")
    return window, desk_of(bench_of(window))


def write_question(window, brief, *options):
    """The last option is the right one."""
    press("Ctrl+Shift+N")
    write(brief)
    page = bench_of(window).coach.question
    for option, text in zip(page.options, options, strict=False):
        option.text.setFocus()
        write(text)
    assert not any(option.right.isChecked() for option in page.options)
    page.options[len(options) - 1].right.click()


def named(name):
    return lambda _dialog: (write(name), press("Return"))


def cells(page):
    grid = page.trainees.table
    return {grid.verticalHeaderItem(at).text(): grid.item(at, 0).text() for at in range(grid.rowCount())}


def test_an_exam_goes_to_three_trainees_and_back_through_a_crash_and_an_altered_score(
    edit, start, home, tmp_path, monkeypatch
):
    master, copy = tmp_path / "master.vedette-bundle", tmp_path / "copy.vedette-bundle"
    main = edit("245 1# $a La bière", f"606 ## $3 {NUMBER} $a Zythologie")
    press("F12")
    click(window := training(), "Trainer’s desk")
    write("Final")
    bench_of(window).coach.exam.click()
    write_question(window, "Which zone takes a topic?", "710", "245", "606")
    press("Ctrl+4")
    write("A secret reason.")
    press("Ctrl+S")
    main.host.actions["training.from_record"].trigger()
    training()
    write("Index the subject.")
    press("Ctrl+2")
    go_to(window, "606")
    press("Ctrl+Shift+K", "Ctrl+S")
    with answering(file_named(master)):
        press("Ctrl+S")

    def over_the_master(dialog):
        dialog.setOption(dialog.Option.DontConfirmOverwrite)
        file_named(master)(dialog)

    with answering(over_the_master, button("Close", "Choose another name")):
        press("Ctrl+Shift+E")
    with answering(file_named(copy)):
        press("Ctrl+Shift+E")
    assert [each.model for each in read_bundle(copy).exercises] == [None, None]
    assert "secret" in master.read_text("utf-8") and "secret" not in copy.read_text("utf-8")
    assert window.close()

    def index_the_subject():
        pick("Ctrl+Return", "606")
        write("Zytho")
        press("Return")

    def hand_in(name, *expected):
        with answering(
            button("Hand in the exam", *expected), file_named(tmp_path / f"{name}.vedette-results")
        ):
            press("Ctrl+S")
        assert training().close()

    # Ana changes her mind about the first exercise, and opens the exam as the desktop does.
    monkeypatch.setenv("VEDETTE_HOME", str(tmp_path / "Ana"))
    with answering(named("Ana"), button("Take the exam", "Ana")):
        start(copy)
    training()
    press("1", "Return")
    index_the_subject()
    press("Alt+PgUp", "3", "Return")
    hand_in("Ana")
    with answering(button("Cancel", "Ana has already handed in")):
        start(copy)
    click(window := training(), "Trainer’s desk")
    with answering(file_named(copy), button("Close", "holds no answers")):
        press("Ctrl+O")
    assert window.close()

    # Ben's editor dies after one answer.
    monkeypatch.setenv("VEDETTE_HOME", str(tmp_path / "Ben"))
    command = [sys.executable, "-m", "tests.ui.training.doomed_trainee", copy, "Ben", "3"]
    died = subprocess.run(command, capture_output=True, text=True, env=child_environment(), timeout=120)
    assert died.returncode == DEATH, died.stderr
    start()
    press("F12")
    with answering(button("Resume the exam", "Ben", "1 of 2")):
        click(training(), "Resume the exam")
    training()
    index_the_subject()
    hand_in("Ben")

    # Cleo leaves a blank, then gives herself full marks.
    monkeypatch.setenv("VEDETTE_HOME", str(tmp_path / "Cleo"))
    with answering(named("Cleo"), button("Take the exam")):
        start(copy)
    training()
    press("3", "Return")
    hand_in("Cleo", "Exercise 2 has no answer")
    data = json.loads((altered := tmp_path / "Cleo.vedette-results").read_bytes())
    data["attempts"][1]["score"] = 1
    altered.write_text(json.dumps(data))

    monkeypatch.setenv("VEDETTE_HOME", str(home))
    window, _desk = open_desk(start)
    press("Ctrl+R")
    with answering(file_named(" ".join(f'"{file}"' for file in tmp_path.glob("*.vedette-results")))):
        press("Ctrl+O")
    page = bench_of(training()).coach
    assert cells(page) == {"Ana": "100%", "Ben": "100%", "Cleo": "50%"}
    assert "Passed: 2" in page.summary.text() and "Cleo, “Final”: the file’s scores" in page.summary.text()

    page.trainees.table.setCurrentCell(2, 0)
    page.trainees.comment.setFocus()
    write("Oral resit")
    page.tabs.setCurrentWidget(page.attempts)
    page.attempts.setFocus()
    press("End")
    page.attempts.score.setValue(40)
    press("Ctrl+R", "Ctrl+R")
    page = bench_of(window).coach
    assert (cells(page)["Cleo"], page.grid.lines[2].comment) == ("70%", "Oral resit")
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)
    with answering(button("Save as PDF…"), file_named(pdf := tmp_path / "attestations.pdf")):
        pick("Ctrl+P", "whole group")
    assert pdf.read_bytes().count(b"/Type /Page\n") == 3
    press("F12")
    assert bench_of(window).home.isVisible()


def test_the_desk_recovers_from_a_crash_and_respects_a_colleague(start, home, tmp_path):
    window, desk = open_desk(start)
    generate(Kind.STATUS, 1)
    with answering(file_named(path := tmp_path / "b.vedette-bundle")):
        press("Ctrl+S")
    generate(Kind.STATUS, 1)
    write_question(window, "Half written", "a", "b")
    bundle, draft = desk.bundle, desk.draft
    wait_until(lambda: desk._journal.path.exists() and desk._journal.read().draft == draft)
    # What a crash would leave: the journal, without its lock.
    shutil.copy(desk._journal.path, desk._journal.path.with_stem("crashed"))
    discard_desk(window)
    assert window.close()
    save_bundle(path, theirs := read_bundle(path)._replace(title="A colleague’s"))

    start()
    press("F12")
    with answering(button("Recover", "Exercises in it: 2")):
        click(window := training(), "Trainer’s desk")
    desk = desk_of(bench_of(training()))
    assert (desk.bundle.exercises, desk.draft) == (bundle.exercises, draft)
    press("Ctrl+S")
    with answering(button("Cancel", "changed by someone else")):
        press("Ctrl+S")
    assert read_bundle(path) == theirs
    with answering(button("Overwrite, keeping their version as a backup")):
        press("Ctrl+S")
    assert len(read_bundle(path).exercises) == 3
    assert read_bundle(tmp_path / "b.vedette-bundle.vedette.bak") == theirs
    assert window.close() and not list(home.glob("training/desk/*"))


def test_a_trainer_adds_a_variant_a_reason_and_a_picture(edit, tmp_path):
    photo = QImage(2 * LONGEST_SIDE, 100, QImage.Format.Format_RGB32)
    photo.fill(Qt.GlobalColor.red)
    photo.save(str(tmp_path / "photo.png"))
    edit("245 1# $a La bière", "300 ## $a Index").host.actions["training.from_record"].trigger()
    window = training()
    write("Add the note.")
    press("Ctrl+2")
    go_to(window, "300")
    press("Ctrl+Shift+K")
    pick("Ctrl+3", "new")
    go_to(window, "300")
    press("End")
    write(" final")
    press("Ctrl+4")
    bench_of(window).coach.notes.reasons["300"].setFocus()
    write("See the end.")
    with answering(file_named(tmp_path / "record.txt"), button("Close", "as a picture")):
        press("Ctrl+O")
    with answering(file_named(tmp_path / "photo.png")):
        press("Ctrl+O")
    press("Ctrl+S")
    [exercise] = desk_of(bench_of(window)).bundle.exercises
    assert [zone.first("a") for zone in exercise.variants[0].accepted] == ["Index final"]
    assert [(place, str(text)) for place, text in exercise.reasons] == [("300", "See the end.")]
    assert QImage.fromData(exercise.pages[0].picture).width() == LONGEST_SIDE
    press("Ctrl+T")
    assert bench_of(window).pages.isVisible()


def test_an_authority_is_made_in_an_exercise_and_never_reaches_the_store(start, home):
    window, desk = open_desk(start)
    press("Ctrl+Shift+A")
    write("Zostères")
    press(*["Down"] * 5, "Return")
    write("Make the authority for eelgrass.")
    press("Ctrl+S", "Ctrl+T")
    assert desk.bundle.exercises[0].zone == "166"
    pick("Ctrl+Return", "166")
    write("Zostères")
    press("Ctrl+S")
    assert bench_of(window).coach.results[0][1].score == 1
    assert AuthoritySources().search("Zostères") == []


def test_a_bundle_of_release_1_dropped_on_the_training_window_is_played(start):
    start()
    press("F12")
    window, data = training(), QMimeData()
    data.setUrls([QUrl.fromLocalFile(shared("release-1/files/semaine-1.vedette-bundle"))])
    held = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    with answering(named("Zoé")):
        for kind in (QDragEnterEvent, QDropEvent):
            QApplication.sendEvent(
                window.windowHandle(), kind(QPointF(9, 9), Qt.DropAction.CopyAction, data, *held)
            )
        settle()
    assert "Indexez le sujet." in bench_of(window).coach.prompt.toPlainText()
    press("F12")
    assert bench_of(training()).progress.name == "Zoé"


def test_no_key_of_the_desk_is_taken_twice(start):
    def clashes():
        actions = (each for each in window.host.actions.by_name.values() if each.isEnabled())
        taken = [key.toString() for action in actions for key in action.shortcuts()]
        shortcuts = (each for each in window.findChildren(QShortcut) if each.parent().isVisible())
        own = Counter(key.toString() for keys in map(QShortcut.keys, shortcuts) for key in keys)
        return [key for key, count in own.items() if count > 1 or key in taken]

    window, _desk = open_desk(start)
    generate(Kind.BUILD, 1)
    for key in ("Ctrl+R", "Ctrl+R", "Ctrl+E", "Ctrl+4"):
        press(key)
        assert clashes() == []
