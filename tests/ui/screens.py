"""Every screen of the editor, reached from a window on the sample. A scene gives each to `visit`."""

import os
from datetime import datetime
from itertools import islice
from pathlib import Path

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from tests.formats.samples import books, written
from tests.support import corpus, shared
from tests.ui.support import (
    answering,
    bench_of,
    discard_desk,
    go_to,
    open_training,
    pick,
    press,
    settle,
    show_at,
    wait_until,
    write,
)
from vedette import i18n, paths
from vedette.authorities.importing import Conflict
from vedette.document import Document
from vedette.formats.text import parse_records
from vedette.record import BLANK_GUIDE
from vedette.training.exercise import Attempt, Kind
from vedette.training.generation import Generator
from vedette.training.lessons.course import course
from vedette.training.trainer.bundle import Bundle
from vedette.training.trainer.papers import keep_key
from vedette.training.trainer.results import Results, write_results
from vedette.transfer import Authority
from vedette.ui.features.authorities.conflicts import choose_replaced
from vedette.ui.features.server.record_search import RecordSearch
from vedette.ui.features.training.lessons.coach import open_lesson
from vedette.ui.features.training.player import play
from vedette.ui.features.training.trainer import desk_of
from vedette.ui.host.network import network_of
from vedette.ui.host.session import GUIDE, Caret
from vedette.ui.kit.dialogs import run_dialog

SEED = 3
# The BnF's own records: the file, the record's row, and the zone to open.
REAL_RECORDS = {
    "largest": ("iso2709/bib-utf8.not", 142, "606"),
    "arabic": ("iso2709/bib-utf8.not", 136, "606"),
    "periodical": ("sru/bib-periodicals.xml", 9, "245"),
    "authority": ("sru/aut-subjects.xml", 0, "166"),
}


def editor(window, visit):
    show_record(window, 5)
    pick("Ctrl+Return", "606")
    write("ports")
    press("Return")
    write("bret")
    visit(window)


def findings(window, visit):
    make_an_error(window)
    press("F8")
    visit(window)


def text_view(window, visit):
    go_to(window, "606")
    press("Ctrl+T")
    visit(window)


def text_view_link(window, visit):
    go_to(window, "606")
    press("Ctrl+T", "F3")
    write("bret")
    visit(window)


def linked_records(window, visit):
    for title in ("La Vigie", "Le Guetteur"):
        pick("Ctrl+N", "IMP")
        write("PER")
        press("Return")
        go_to(window, "245")
        write(title)
    pick("Ctrl+Return", "780")
    write("vigie")
    press("Return")
    visit(window)


def delivery(window, visit):
    with answering(dismissing(visit)):
        press("Ctrl+E")


def public_view(window, visit):
    press("Ctrl+Shift+P")
    visit(window)


def replace(window, visit):
    def ask(dialog):
        dialog.text.setText("Kervélan")
        dialog.replacement.setText("Kerbihan")
        dialog.replace_button.click()

    with answering(ask, dismissing(visit)):
        press("Ctrl+H")


def rule_book(window, visit):
    show_record(window, 5)
    go_to(window, "606")
    with answering(dismissing(visit)):
        press("F1")


def lesson(window, visit):
    training = train(window)
    open_lesson(bench_of(training), next(each for each in course() if each.id == "linking"))
    settle()
    press("Ctrl+Down")
    visit(training)


def exercise(window, visit):
    training = train(window)
    play(bench_of(training), Generator(window.session.spec, 1).series(zone="606", kind=Kind.REPAIR), 10)
    settle()
    press("Ctrl+J")
    visit(training)


def trainer_desk(window, visit):
    visit(desk_with_exercises(window)[0])


def trainer_results(window, visit):
    training, exercises = desk_with_exercises(window)
    exam = Bundle(i18n._("Exam") + " 606", True, tuple(exercises))
    keep_key(exam)
    files, drawn = [], Generator(window.session.spec, SEED).series(zone="610")
    for rank, name in enumerate(("Camille", "Dominique", "Sacha"), 1):
        attempts = tuple(attempt(each, right=at % (rank + 1) != 0) for at, each in enumerate(exercises))
        practice = tuple(attempt(each, right=True) for each in islice(drawn, rank))
        lessons = tuple(lesson.id for lesson in course()[: 4 * rank])
        for results in (
            Results.of_bundle(name, exam, attempts),
            Results(name, "", 0, practice, (), "", True, lessons),
        ):
            files.append(Path(os.environ["VEDETTE_HOME"]) / f"{len(files)}.vedette-results")
            write_results(files[-1], results)
    press("Ctrl+R")
    bench_of(training).coach.add_files(files)
    settle()
    visit(training)


def trainer_attempts(window, visit):
    def turn(training):
        bench_of(training).coach.tabs.setCurrentIndex(1)
        settle()
        visit(training)

    trainer_results(window, turn)


def trainer_question(window, visit):
    training = desk_with_exercises(window)[0]
    for key in ("Ctrl+Shift+N", "Ctrl+4"):
        press(key)
        visit(training)


def beside(window, visit):
    press("Ctrl+B", "Ctrl+PgDown")
    visit(window)


def batch_edit(window, visit):
    def ask(dialog):
        press("Down", "Tab")
        dialog.addition.setText("300 ## $a Don de la famille Le Goff")
        dialog.condition.setCurrentIndex(2)
        dialog.condition_tags.setText("300")
        dialog.condition_text.setText("don")
        dismissing(visit)(dialog)

    with answering(ask):
        press("Ctrl+F7")


def list_columns(window, visit):
    press("Shift+F11")
    visit(window)


def start_page(window, visit):
    page = window.host.application.new_window()
    show_at(page, window.width(), window.height())
    visit(page)


def guide(window, visit):
    window.session.move_to(Caret(GUIDE))
    visit(window)


def held_text(window, visit):
    go_to(window, "606")
    write("zostères$nf. 12")
    visit(window)


def codes(window, visit):
    go_to(window, "606")
    window.session.show_codes(True)
    visit(window)


def file_check(window, visit):
    make_an_error(window)
    press("Ctrl+Shift+F8")
    visit(window)


def conversion(window, visit):
    pick("Ctrl+N", "IMP")
    press("Return")
    QApplication.clipboard().setText("619 #6 $a Ports $y Bretagne $z 19e siècle")
    press("Ctrl+Shift+V")
    with answering(dismissing(visit)):
        press("F3")


def rule_questions(window, visit):
    def turn(book):
        for key in ("F3", "F4", "F5"):
            press(key)
            visit(book)
        book.reject()

    go_to(window, "606")
    with answering(turn):
        press("F1")


def table_import(window, visit):
    def paste(dialog):
        visit(dialog)
        dialog.source.setPlainText(shared("tables/606.txt").read_text("utf-8"))
        dismissing(visit)(dialog)

    with answering(paste):
        window.host.actions["tools.import_table"].trigger()


def encodings(window, visit):
    """The sample, as a file in Windows-1252."""
    sample = (paths.RESOURCES / "samples" / "sample.txt").read_text("utf-8")
    paths.home().mkdir(parents=True, exist_ok=True)
    (path := paths.home() / "notices.txt").write_bytes(sample.encode("cp1252", "ignore"))
    window.host.workspace.show_document(Document.open(path))
    with answering(dismissing(visit)):
        window.host.actions["file.encoding"].trigger()


def earlier_states(window, visit):
    paths.home().mkdir(parents=True, exist_ok=True)
    (path := paths.home() / "saved.txt").write_bytes(
        (paths.RESOURCES / "samples" / "sample.txt").read_bytes()
    )
    window.host.workspace.show_document(Document.open(path))
    for text in (" 1", " 2"):
        go_to(window, "245")
        write(text)
        press("Ctrl+S")
    with answering(dismissing(visit)):
        press("Ctrl+Shift+F9")


def damaged_file(window, visit):
    paths.home().mkdir(parents=True, exist_ok=True)
    (path := paths.home() / "cut.xml").write_bytes(written(books(), "marcxchange")[:-60])
    window.host.workspace.show_document(Document.open(path))
    link = window.workspace.record_pane.show_damaged
    wait_until(link.isVisible)
    link.click()
    settle()
    visit(window)


def server_search(window, visit):
    """The network stays off: the question is declined, and the search is opened without it."""
    with answering(dismissing(visit)):
        press("Ctrl+Shift+B")
    with answering(dismissing(visit)):
        run_dialog(RecordSearch(window, network_of(window.host.application)))


def local_conflicts(window, visit):
    texts = (f"001 FRBNF800000018\n166 ## $a {name}" for name in ("Cales de radoub", "Formes de radoub"))
    conflict = Conflict(*(Authority(parse_records(f"000 {BLANK_GUIDE}\n{text}")[0]) for text in texts))
    with answering(dismissing(visit)):
        choose_replaced(window, [conflict])


def quiz(window, visit):
    training = train(window)
    play(bench_of(training), Generator(window.session.spec, SEED).series(zone="610", kind=Kind.PREDICT), 1)
    settle()
    for keys in (["1", "Ctrl+J", "Ctrl+J"], ["Return"], ["Return"]):
        press(*keys)
        visit(training)


def training_home(window, visit):
    visit(train(window))


def own_exercise(window, visit):
    window.host.actions["training.from_record"].trigger()
    training = train(window)
    discard_desk(training)
    visit(training)


def command(name, *keys):
    """The scene of whatever a command opens, in a linked zone."""

    def scene(window, visit):
        go_to(window, "606")
        press(*keys)
        with answering(dismissing(visit)) as dialogs:
            window.host.actions[name].trigger()
            settle()
            if dialogs.steps and not QApplication.activeModalWidget():
                dialogs.steps.clear()
                visit(QApplication.activePopupWidget() or QApplication.activeWindow())
            wait_until(lambda: not QApplication.activeModalWidget())

    scene.__name__ = name.replace(".", "_")
    return scene


COMMANDS = (
    "file.recent file.recover record.new record.save_template record.material zone.add "
    "zone.add_subfield authorities.browse authorities.replace authorities.new_local authorities.list_local "
    "authorities.forget "
    "authorities.network tools.replace tools.tables view.changes view.theme help.palette "
    "help.keys help.guide help.about"
)
ILLUSTRATED = (
    findings,
    text_view,
    replace,
    batch_edit,
    beside,
    rule_book,
    lesson,
    exercise,
    trainer_desk,
    trainer_results,
)
SCENES = (
    *ILLUSTRATED,
    *(editor, held_text, codes),
    *(start_page, guide, file_check, conversion, rule_questions, table_import, server_search),
    *(text_view_link, delivery, public_view, quiz, training_home, own_exercise, local_conflicts),
    *(linked_records, list_columns, encodings, earlier_states, damaged_file),
    *(trainer_attempts, trainer_question),
    command("edit.character", "Down", "Down"),
    *map(command, COMMANDS.split()),
)


def close_all():
    for each in QApplication.topLevelWidgets():
        if session := getattr(each, "session", None):
            session.undo_stack.setClean()
        if form := getattr(getattr(each, "editor", None), "form", None):
            form.held.clear()
        each.close()
    settle()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def open_real_record(window, name):
    """In a window that has no file yet."""
    file, row, tag = REAL_RECORDS[name]
    window.open_file(corpus(file))
    settle()
    window.session.show_record(row)
    window.session.move_to(Caret([zone.tag for zone in window.session.record.zones].index(tag)))
    settle()


def link_real_subject(window):
    """The guide's first ten minutes, up to the subdivision's preview. In a window that has no file yet."""
    window.open_file(corpus("sru/bib-hugo.xml"))
    settle()
    show_record(window, 26)
    pick("Ctrl+Return", "606")
    write("mus")
    press("Return")
    write("norm")


def show_record(window, row):
    press(*["Ctrl+PgDown"] * row)
    assert window.session.key == window.session.document.key_at(row)


def make_an_error(window):
    """A picture's 606 has an indicator that a printed text forbids."""
    show_record(window, 5)
    pick("F9", "IMP")


def dismissing(visit):
    def step(dialog):
        settle()
        visit(dialog)
        dialog.close()

    return step


def train(window):
    training = open_training(window)
    settle()
    return training


def desk_with_exercises(window):
    training = train(window)
    exercises = list(islice(Generator(window.session.spec, SEED).series(zone="606"), 6))
    desk = desk_of(bench_of(training))
    desk.splice(0, 0, *exercises)
    desk.show()
    # Nobody is there to be asked about the unsaved bundle.
    discard_desk(training)
    settle()
    return training, exercises


def attempt(exercise, *, right):
    if exercise.right is None:
        answer = exercise.solution if right else exercise.record
    else:
        answer = exercise.right if right else (exercise.right + 1) % len(exercise.options)
    missed = () if right else exercise.skills
    return Attempt(exercise, answer, float(right), missed, 0, False, datetime(2026, 1, 5, 10).astimezone())
