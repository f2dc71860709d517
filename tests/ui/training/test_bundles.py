import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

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
    write,
)
from vedette.authorities import AuthoritySources
from vedette.formats.text import parse_records, record_text
from vedette.training.exercise import Kind, Skill, Topic
from vedette.training.progress import trainees
from vedette.training.trainer.bundle import read_bundle
from vedette.training.trainer.results import read_results
from vedette.training.workshop import practice_authorities
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.trainer import desk_of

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
    press("Return")
    with answering(lambda dialog: dialog.reject(), button("Save…", "a copy stays"), file_named(results)):
        press("Return")
    assert [attempt.score for attempt in read_results(results).attempts] == [1, 0]
    assert [read_results(copy) for copy in theirs.glob("training/results/*")] == [read_results(results)]
    assert not (theirs / "authorities.sqlite").exists()
    assert bench.close()

    monkeypatch.setenv("VEDETTE_HOME", str(home))
    main.host.actions["training.open"].trigger()
    click(desk := training(), "Trainer’s desk")
    with answering(file_named(results)):
        press("Ctrl+R")
    with answering(file_named(results)):
        click(desk, "Open result files")
    with answering(file_named(bundle), button("Close", "not a result file")):
        click(desk, "Open result files")
    attempts, missed, _trainees = bench_of(desk).coach.tables
    assert (attempts.topLevelItemCount(), attempts.topLevelItem(0).text(0)) == (2, "Zoé")
    assert "Zythologie" in bench_of(desk).coach.feedback.toPlainText()
    assert [missed.topLevelItem(0).text(at) for at in range(3)] == [quiz.zone, quiz.skills[0].topic.word, "1"]
    for kind in ("CSV", "HTML"):
        with answering(file_named(export := tmp_path / f"group.{kind.lower()}")):
            click(desk, f"Export as {kind}")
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
