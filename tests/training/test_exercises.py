"""Generating exercises."""

import json
from collections import Counter
from itertools import islice

import pytest

from tests.support import vedette
from tests.training.support import PRACTICE, SPEC, score, seeded_exercises
from tests.ui.test_offers import SIXTH
from vedette.checks import Checker
from vedette.formats.text import parse_records
from vedette.tables import load_spec
from vedette.training.exercise import Exercise, Kind, Topic
from vedette.training.generation import GENERATED, Generator, trainable_skills
from vedette.training.hints import hints
from vedette.training.workshop import documents, varies


@pytest.fixture(scope="module")
def many():
    return seeded_exercises()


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
            assert score(exercise, emptied) < 1 or exercise.record.first("619")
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
    asked = [(SPEC.bibliographic.get(each.zone), each.element) for each in many if len(each.options) == 5]
    assert sum(varies(table, table.by_element[element]) for table, element in asked) > len(asked) / 2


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


def test_models_are_written_combinations_and_questions_hold_no_doubt_mark(many):
    known = {tuple(each.number for each in document.subject) for document in documents()}
    for exercise in many:
        assert "(?)" not in str([exercise.prompt, *exercise.options])
        for zone in exercise.solution.zones if exercise.solution and exercise.kind != Kind.BUILD else ():
            assert not zone.tag.startswith("6") or tuple(zone.values("3")) in known


def test_exercises_cover_record_types_and_repeatability(many):
    assert {each.record_type for each in many} >= {"MON", "ANL", "ENS", "REC", "PER", "COL"}
    kinds = {each.kind for each in many if any(skill.topic == Topic.REPETITION for skill in each.skills)}
    assert kinds == {Kind.STATUS, Kind.REPAIR}


def test_a_619_is_never_mended_and_converting_it_gets_full_marks(many):
    holding = [each for each in many if each.record and each.record.first("619")]
    assert {each.kind for each in holding} == {Kind.REPAIR, Kind.ADAPT, Kind.CONVERT}
    for exercise in holding:
        [variant] = exercise.variants
        other = variant.applied(exercise.solution)
        assert not exercise.solution.first("619") and score(exercise, other) == 1
        assert other.first("619") in (None, exercise.record.first("619"))
