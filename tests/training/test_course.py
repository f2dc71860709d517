import re
from random import Random

import pytest

from tests.training.support import SPEC
from vedette.formats.text import parse_zone
from vedette.paths import RESOURCES
from vedette.training import written
from vedette.training.exercise import Kind, Skill, Topic
from vedette.training.generation import Generator
from vedette.training.lessons.conditions import Pattern
from vedette.training.lessons.course import course
from vedette.training.lessons.path import Activity, exercises_of, stages


@pytest.mark.parametrize("lesson", course(), ids=lambda lesson: lesson.id)
def test_both_languages_give_the_same_keys(lesson):
    assert 4 <= len(lesson.steps) <= 8 and any(step.question for step in lesson.steps)
    texts = [lesson.title, lesson.summary, *(step.say for step in lesson.steps)]
    for text in texts + [step.do for step in lesson.steps if step.until]:
        assert text.fr and text.en
        assert re.findall(r"\[.+?\]", text.fr) == re.findall(r"\[.+?\]", text.en)


@pytest.mark.parametrize(
    ("pattern", "matches"),
    [
        ("606", True),
        ("610", False),
        ("606 1#", True),
        ("606 ##", False),
        ("606 $n", True),
        ("606 $7", False),
        ("606 $n F.  12", True),
        ("606 $3 1 $3 2", True),
        ("606 $3 2 $3 1", False),
        ("606 $3 1", False),
    ],
)
def test_a_pattern_asks_only_for_what_it_names(pattern, matches):
    zone = parse_zone("606 1# $3 1 $a Phares $n f. 12 $3 2 $x Histoire")
    assert Pattern.parse(pattern).matches(zone) is matches


def test_every_lesson_is_followed_by_all_its_exercises():
    for stage in stages():
        if stage.activity is Activity.EXERCISES:
            wanted = len(stage.lesson.questions) + len(stage.lesson.practice)
            assert len(exercises_of(stage, SPEC, 1)) == wanted >= 2, stage.id


def test_a_lessons_exercises_ask_about_one_zone_at_a_time():
    drawn = [stage for stage in stages() if stage.id in ("materials", "linking", "topical")]
    exercises = [each for stage in drawn for seed in range(3) for each in exercises_of(stage, SPEC, seed)]
    assert max(len({skill.zone for skill in each.skills}) for each in exercises) == 1


def test_a_head_left_unlinked_does_not_take_a_subdivisions_link():
    generator, skill = Generator(SPEC, 1), Skill("606", Topic.MANDATORY)
    zones = [generator.draw("606", Kind.REPAIR, skill).record.first("606") for _ in range(10)]
    assert all(zone.first("a") and not zone.first("3") for zone in zones)


def test_every_brief_says_what_to_do():
    for title, data in written.briefs().items():
        assert re.search("(?i)indexez|donnez|ajoutez|saisissez|transcrivez", data["fr"]), title


def test_the_length_of_a_written_answer_does_not_give_it_away():
    questions = [step.question for lesson in course() for step in lesson.steps if step.question]
    questions += [written.question(data, Random(0)) for lesson in course() for data in lesson.questions]
    for extreme in (min, max):
        lead = 0
        for each in questions:
            lengths = [len(option.fr) for option in each.options]
            best = extreme(lengths)
            lead += (lengths[each.right] == best) / lengths.count(best) - 1 / len(lengths)
        assert lead / len(questions) <= 0.15


def test_there_are_twelve_cases_over_six_materials_each_shown_and_reasoned():
    cases = [written.case(SPEC, data) for data in written.cases().values()]
    assert len(cases) >= 12 and len({case.material for case in cases}) >= 6
    assert all(len(case.pages) >= 2 and len(case.reasons) >= 3 for case in cases)


def test_french_has_one_word_for_each_thing():
    files = [path for folder in ("lessons", "training") for path in (RESOURCES / folder).rglob("*.toml")]
    assert not [
        path.name
        for path in files
        if re.search(r"(?i)\b(tableau|indice|énoncé)|\(\?\)", path.read_text("utf-8"))
    ]
