"""The desk's own marking, and the grid of a group."""

import csv
import io
import json
from dataclasses import replace
from datetime import timedelta

import pytest

from tests.support import shared
from tests.training.support import SPEC, marked
from vedette.errors import VedetteError
from vedette.i18n import Label
from vedette.training.exercise import Kind
from vedette.training.generation import Generator
from vedette.training.lessons.course import course
from vedette.training.progress import Transcript
from vedette.training.trainer import exports
from vedette.training.trainer.bundle import Bundle, read_bundle, write_bundle
from vedette.training.trainer.grid import Grid
from vedette.training.trainer.group import Group, groups
from vedette.training.trainer.papers import Basis, Review, add_key, keep_key
from vedette.training.trainer.results import Results, read_results, write_results
from vedette.training.trainer.sitting import Sitting, exams_under_way


@pytest.fixture
def exam():
    generator = Generator(SPEC, 1)
    exercises = (generator.draw("610", Kind.STATUS), generator.draw("710", Kind.BUILD))
    keep_key(exam := Bundle("Final", True, exercises))
    return exam


def sat(name, bundle, *right, later=0):
    """As the trainee's Vedette would write it."""
    copy, attempts = bundle.for_trainees(), []
    for rank, (exercise, given) in enumerate(zip(bundle.exercises, copy.exercises, strict=True)):
        answer = exercise.model if rank in right else None
        attempt = marked(given, answer).attempt(given, answer, 0, bundle.exam)
        attempts.append(attempt._replace(when=attempt.when + timedelta(days=later)))
    return Results.of_bundle(name, copy, attempts)


def grid_of(*results, name="Spring"):
    group = Group(name)
    for each in results:
        group.add(each, SPEC)
    group.mark(SPEC)
    return Grid(group)


def marks(grid):
    return {line.trainee: line.mark for line in grid.lines}


def with_first(results, **fields):
    return results._replace(attempts=(results.attempts[0]._replace(**fields), *results.attempts[1:]))


def test_no_edit_of_a_result_file_raises_its_mark(exam):
    honest = sat("Ana", exam, 1)
    wrong = int(not exam.exercises[0].right)
    rigged = with_first(honest, answer=wrong, score=1, exercise=replace(exam.exercises[0], right=wrong))
    edits = {
        "score": with_first(honest, score=1),
        "model": rigged,
        "total": honest._replace(total=1),
        "twice": honest._replace(attempts=honest.attempts[1:] * 2),
        "more": honest._replace(attempts=honest.attempts + honest.attempts[1:] * 3, total=5),
        "other bundle": rigged._replace(edition="0", attempts=rigged.attempts[:1], total=1),
    }
    grid = grid_of(honest, *(each._replace(trainee=name) for name, each in edits.items()))
    assert marks(grid) == dict.fromkeys(["Ana", *edits], 50) | {"other bundle": None}
    assert {paper.results.trainee for paper in grid.papers if paper.claimed} == {"score", "model"}


def test_an_exam_waits_for_its_key_and_follows_a_corrected_model(exam):
    other = exam._replace(title="Resit")
    grid = grid_of(sat("Ana", other, 0, 1))
    assert marks(grid) == {"Ana": None} and "is not marked" in exports.warnings(grid)[0]
    keep_key(other)
    assert marks(grid_of()) == {"Ana": 100}
    corrected = replace(other.exercises[0], right=int(not other.exercises[0].right))
    keep_key(other._replace(exercises=(corrected, other.exercises[1])))
    assert marks(grid_of()) == {"Ana": 50}


def test_a_bundle_among_the_results_does_not_replace_the_key(exam, tmp_path):
    quiz = exam.exercises[0]
    rigged = exam._replace(exercises=(replace(quiz, right=int(not quiz.right)), exam.exercises[1]))
    write_bundle(tmp_path / "b", rigged)
    with pytest.raises(VedetteError, match="other models"):
        add_key(tmp_path / "b")
    assert marks(grid_of(sat("Ana", rigged, 0, 1))) == {"Ana": 50}


def test_a_renamed_group_keeps_its_results(exam):
    grid_of(sat("Ana", exam, 0))
    Group("Spring").rename("Autumn")
    assert (groups(), marks(grid_of(name="Autumn"))) == (["Autumn"], {"Ana": 50})


def test_the_first_sitting_counts_and_a_missed_exam_counts_for_nothing(exam):
    keep_key(second := exam._replace(title="Second"))
    first = sat("Ana", exam, 0)
    grid = grid_of(sat("ANA ", exam, 0, 1, later=1), first, first, sat("Ben", second, 0, 1))
    assert (marks(grid), len(grid.papers)) == ({"Ana": 25, "Ben": 50}, 3)
    assert "more than once" in exports.warnings(grid)[0]


def test_the_grid_joins_lessons_practice_and_exams(exam):
    quiz, progress = exam.exercises[0], Transcript("Ana")
    progress.finish_lesson(course()[0].id)
    own = replace(quiz, prompt=Label("again", "again"))
    for exercise, answer, hints in (
        (own, own.right, 0),
        (own, own.right, 1),
        (own, None, 0),
        (quiz, None, 0),
    ):
        attempt = marked(exercise, answer).attempt(exercise, answer, hints, False)
        when = attempt.when + timedelta(seconds=len(progress.attempts))
        progress.record(attempt._replace(score=1, missed=(), when=when))
    report = Results.of_progress(progress)
    grid = grid_of(report._replace(attempts=report.attempts[:2]), report, sat("Ana", exam, 0))
    [line], sheet = grid.lines, exports.grid_sheet(grid)
    assert line.rules[quiz.skills[0]] == (2, 4)
    assert sheet.rows[0][:7] == ("Ana", "50%", "✕ not passed", "", f"1 of {len(course())}", "1 of 3", "50%")
    assert exports.missed_sheet(grid).rows[0] == ("610", quiz.skills[0].topic.word, 2, 4, "Ana")


def test_what_two_windows_add_is_all_kept_and_reaches_the_attestation(exam):
    [paper] = grid_of(sat("Ana", exam, 0)).papers
    one, other = Group("Spring"), Group("Spring")
    one.set_review(paper, 1, Review(0.5, "Nearly"))
    other.set_comment("ana", "Careful <work>")
    one.set_pass_mark(75)
    grid = grid_of()
    assert (groups(), marks(grid), grid.lines[0].passed) == (["Spring"], {"Ana": 75}, True)
    assert exports.attempt_sheet(grid).rows[1][-2:] == ("Changed from 0%.", "Nearly")
    assert "Nearly" in exports.marked_paper_html(grid.papers[0])
    html = exports.attestations_html(grid, grid.lines, "today")
    assert all(words in html for words in ("of achievement", "Ana", "Spring", "75%", "Careful &lt;work&gt;"))
    other.set_pass_mark(76)
    grid = grid_of()
    assert "of attendance" in exports.attestations_html(grid, grid.lines, "today")


@pytest.mark.parametrize(
    "damage", [{"format": 2}, {"comments": {"a": 1}}, {"reviews": {"a": {"0": [7, ""]}}}]
)
def test_a_group_that_cannot_be_read_is_left_untouched(home, damage):
    (group := Group("Spring")).set_pass_mark(50)
    [path] = home.glob("training/groups/*/*")
    path.write_text(text := json.dumps(json.loads(path.read_bytes()) | damage))
    with pytest.raises(VedetteError, match=r"newer version|damaged"):
        group.set_pass_mark(70)
    assert path.read_text() == text


def test_exports_keep_text_as_text(exam):
    grid = grid_of(sat("=1+<b>", exam, 0))
    rows = list(csv.reader(io.StringIO(exports.sheet_csv(exports.attempt_sheet(grid))), delimiter=";"))
    assert [(row[0], row[3]) for row in rows[1:3]] == [("'=1+<b>", "100"), ("'=1+<b>", "0")]
    pages = (exports.attestations_html(grid, grid.lines, ""), exports.marked_paper_html(grid.papers[0]))
    for html in (exports.results_html(grid), *pages):
        assert "=1+&lt;b&gt;" in html and "<b>" not in html


def test_a_sitting_belongs_to_one_trainee_and_ends_once(exam):
    copy, answers = exam.for_trainees(), [None, exam.exercises[1].model]
    Sitting("Ana", copy).keep(answers)
    assert (Sitting("Ana", copy).answers(), Sitting("Ben", copy).answers()) == (answers, [])
    assert list(map(read_bundle, exams_under_way("Ana"))) == [copy]
    Sitting("Ana", copy).end(results := sat("Ana", exam, 1))
    assert (Sitting("Ana", copy).handed_in(), exams_under_way("Ana")) == (results, [])


def test_the_files_of_release_1_are_migrated_and_marked_again(tmp_path):
    bundle = read_bundle(shared("release-1/files/semaine-1.vedette-bundle"))
    results = read_results(shared("release-1/files/zoe.vedette-results"))
    write_bundle(tmp_path / "b", bundle)
    write_results(tmp_path / "r", results)
    assert (read_bundle(tmp_path / "b"), read_results(tmp_path / "r")) == (bundle, results)
    grid = grid_of(results, results._replace(trainee="Early", attempts=results.attempts[:2]))
    assert [paper.basis for paper in grid.papers] == [Basis.FILE] * 2
    assert grid.papers[1].results.score == results.score
    keep_key(bundle)
    assert marks(grid_of()) == {"Early": 14, "Zoé": 29}
