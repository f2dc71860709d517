"""Generating and marking exercises."""

import json
from collections import Counter
from datetime import datetime, timedelta
from itertools import islice
from random import Random

import pytest

from tests.support import vedette
from tests.ui.test_offers import SIXTH
from vedette.authorities import AuthoritySources, Store
from vedette.checks import Checker
from vedette.errors import VedetteError
from vedette.formats.text import parse_records, parse_zone
from vedette.i18n import Label
from vedette.tables import load_spec
from vedette.training import tasks
from vedette.training.exercise import Exercise, Kind, Skill, Topic
from vedette.training.generation import GENERATED, Generator, adaptive, trainable_skills
from vedette.training.hints import hints
from vedette.training.marking import mark
from vedette.training.progress import Transcript, trainees
from vedette.training.workshop import Workshop, content, varies

SPEC, PRACTICE = load_spec(), AuthoritySources(Store())


def score(exercise, answer, spec=SPEC):
    return mark(exercise, answer, spec, PRACTICE).score


def brief(title):
    found = next(each for each in content("briefs")["brief"] if each["title"] == title)
    return tasks.from_brief(Workshop(SPEC, Random(0)), SPEC.bibliographic.get(found["zone"]), found)


def answered(exercise, line):
    return exercise.record.adding(parse_zone(line))


@pytest.fixture(scope="module")
def many():
    return list(islice(Generator(SPEC, 1).series(), 1100))


def test_every_model_gets_full_marks_and_no_untouched_or_emptied_answer_does(many):
    assert min(Counter(exercise.kind for exercise in many)[kind] for kind in GENERATED) > 30
    for exercise in many:
        assert score(exercise, exercise.model) == 1
        assert score(exercise, None) == 0
        if exercise.record:
            emptied = exercise.solution.with_zones(
                zone for zone in exercise.solution.zones if zone.tag < "600"
            )
            assert (
                score(exercise, exercise.record) == 0
                and score(exercise, exercise.solution.with_zones([])) < 1
            )
            assert score(exercise, emptied) < 1
        else:
            assert sum(score(exercise, rank) for rank in range(len(exercise.options))) == 1
            assert len(set(exercise.options)) == len(exercise.options) > 1


def test_exercises_survive_storage_and_have_three_hints(many):
    for exercise in many[:300]:
        assert Exercise.from_data(json.loads(json.dumps(exercise.to_data()))) == exercise
        assert len({hint.text for hint in hints(exercise, SPEC, PRACTICE)}) == 3


def test_the_chart_shows_just_the_skills_that_exercises_train(many):
    assert {skill for exercise in many for skill in exercise.skills} == trainable_skills(SPEC)


def test_cells_that_differ_between_materials_are_favoured(many):
    asked = [(SPEC.bibliographic.get(each.zone), each.element) for each in many if each.kind == Kind.STATUS]
    assert sum(varies(table, table.by_element[element]) for table, element in asked) > len(asked) / 2


def test_every_brief_gives_a_sound_exercise():
    titles = [each["title"] for each in content("briefs")["brief"]]
    assert len(set(titles)) >= 30 and all(score(brief(title), brief(title).solution) == 1 for title in titles)


def test_equivalent_answers_are_accepted_and_others_are_explained():
    exercise = brief("Contes de la côte")
    head = "710 ## $3 90003009 $a Les Amis du phare de Roc'h-Avel"
    assert score(exercise, answered(exercise, f"{head} $4 0550 $4 0680")) == 1
    marked = mark(exercise, answered(exercise, f"{head} $4 0550"), SPEC, PRACTICE)
    assert marked.remarks == ["The subfields typed in zone 710 are not those that were asked for."]
    exercise = brief("Carnet de bord")
    assert score(exercise, answered(exercise, "606 ## $n F.12 $3 90000075 $a Tempêtes")) == 1
    assert score(exercise, answered(exercise, "606 ## $3 90000075 $a Orages $n f. 12")) == 0


def test_the_command_is_repeatable_and_its_repairs_are_varied_and_faulty():
    arguments = ("exercises", "generate", "--kind", "repair", "--count", 200, "--seed", 7)
    output = vedette(*arguments, PYTHONHASHSEED="1").stdout
    assert output == vedette(*arguments, PYTHONHASHSEED="2").stdout
    exercises = list(map(json.loads, output.splitlines()))
    assert len(exercises) == 200 and len({each["record"] for each in exercises}) >= 150
    checker = Checker(SPEC, PRACTICE)
    for each in exercises:
        before, after = (
            {found.severity for found in checker.check(parse_records(each[key])[0])}
            for key in ("record", "solution")
        )
        assert "error" in before and after <= {"info"} and each["prompt"]


def test_all_kinds_are_repeatable_and_an_impossible_request_is_refused():
    runs = [
        vedette("exercises", "generate", "--count", 60, "--seed", 3, PYTHONHASHSEED=seed).stdout
        for seed in "12"
    ]
    assert runs[0] == runs[1] and runs[0].count("\n") == 60
    refused = vedette("exercises", "generate", "--zone", "619", "--kind", "predict")
    assert refused.returncode == 2 and "no such exercise" in refused.stderr


def test_an_imported_table_gets_its_own_exercises(home):
    (home / "tables").mkdir()
    (home / "tables" / "699.txt").write_text(SIXTH, "utf-8")
    spec = load_spec()
    exercises = list(islice(Generator(spec, 1).series("699"), 80))
    assert {each.kind for each in exercises} == set(GENERATED) - {Kind.CONVERT}
    assert all(
        score(each, each.model, spec) == 1 and score(each, each.record, spec) == 0 for each in exercises
    )


def test_a_missed_rule_comes_back_spaced_out_until_it_is_mastered():
    progress, generator, skill = Transcript("A"), Generator(SPEC, 5), Skill("710", Topic.FORBIDDEN)
    missed = generator.draw("710", Kind.STATUS, skill)
    progress.record(mark(missed, None, SPEC, PRACTICE).attempt(missed, None, 0, False))
    assert (
        progress.due(datetime.now().astimezone())
        == []
        != progress.due(datetime.now().astimezone() + timedelta(days=1))
    )
    returns = []
    for rank, exercise in enumerate(islice(adaptive(generator, progress), 25)):
        returns += [rank] if skill in exercise.skills else []
        progress.record(
            mark(exercise, exercise.model, SPEC, PRACTICE).attempt(exercise, exercise.model, 0, False)
        )
    assert len(returns) >= 3 and returns[0] <= 2 and returns[2] - returns[0] > 2
    assert Transcript("A").standings[skill].mastered and Transcript("B").standings == {}


def test_progress_outlives_a_torn_line_and_a_newer_file_is_left_alone():
    Transcript("A").finish_lesson("one")
    path = trainees()["A"]
    path.write_bytes(path.read_bytes() + b'\n{"attempt": {"exer')
    Transcript("A").finish_lesson("two")
    assert Transcript("A").lessons == {"one", "two"}
    path.write_text('{"format": 2, "name": "A"}')
    with pytest.raises(VedetteError, match="newer"):
        Transcript("A")


@pytest.mark.parametrize(("right", "expected"), [(2, 0.4), (4, 0.75), (5, 1)])
def test_a_partly_right_answer_gets_its_share_but_75_percent_at_most(right, expected):
    lines = ["245 1# $a Quais", "250 ## $a 2e éd.", "260 ## $a Brest", "280 ## $a 1 vol.", "300 ## $a Index"]
    [model] = parse_records("\n".join(["000 00000n0 m 2200000   45a ", *lines]))
    exercise = Exercise(
        Kind.CUSTOM, "245", "IMP", "MON", Label(), record=model.with_zones([]), solution=model
    )
    assert score(exercise, model.with_zones(model.zones[:right])) == expected
