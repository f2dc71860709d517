"""Mastery, the return of rules, and a progress file that outlives accidents."""

import errno
import os
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from tests.training.support import SPEC, marked
from vedette.errors import VedetteError
from vedette.training.exercise import Kind, Skill, Topic
from vedette.training.generation import Generator, adaptive
from vedette.training.progress import Transcript, trainees, unnamed_trainee

SKILL = Skill("710", Topic.TRANSFER)
START = datetime(2026, 1, 5, 12, tzinfo=UTC)


def answer(progress, day, *, right=True, **changes):
    exercise = Generator(SPEC, day).draw("710", Kind.PREDICT)
    given = exercise.model if right else None
    attempt = marked(exercise, given).attempt(exercise, given, 0, False)
    progress.record(attempt._replace(when=START + timedelta(days=day), **changes))
    return progress.standings[SKILL]


def test_a_rule_is_mastered_only_over_separate_days_and_still_comes_back():
    progress = Transcript("A")
    assert not [answer(progress, 0) for _rank in range(12)][-1].mastered
    assert not answer(progress, 1).mastered
    assert answer(progress, 4).mastered and Transcript("A").standings[SKILL].mastered
    assert progress.due(START + timedelta(days=5)) == []
    assert progress.due(START + timedelta(days=130)) == [SKILL]
    assert not answer(progress, 130, right=False).mastered


@pytest.mark.parametrize("help_given", [{"hints": 1}, {"tries": 2}])
def test_an_answer_with_help_does_not_count(help_given):
    progress = Transcript("A")
    answer(progress, 0)
    assert [answer(progress, day, **help_given) for day in range(1, 9)][-1].streak == 1


def test_a_missed_rule_is_the_next_to_be_practised_and_comes_back_further_apart():
    progress = Transcript("A")
    answer(progress, 0, right=False)
    assert progress.due(START) == [] != progress.due(START + timedelta(minutes=3))
    assert SKILL in next(adaptive(Generator(SPEC, 1), progress)).skills
    day, gaps = 1, []
    for _review in range(4):
        gaps.append((answer(progress, day).card.due - START).days - day)
        day += gaps[-1]
    assert gaps == sorted(gaps) and gaps[0] < gaps[-1]


def test_a_torn_line_is_told_and_hides_nothing_and_a_newer_file_is_left_alone():
    Transcript("A").finish_lesson("one")
    path = trainees()["A"]
    path.write_bytes(path.read_bytes() + b'\n{"attempt": {"exer')
    Transcript("A").finish_lesson("two")
    assert Transcript("A").lessons == {"one", "two"}
    assert "1 line of" in Transcript("A").damage()[0]
    path.write_text('{"format": 2, "name": "A"}')
    with pytest.raises(VedetteError, match="newer"):
        Transcript("A")


@pytest.mark.parametrize(
    "header", [b'{"form\0\0\0: 1, "name": "Zo\\u00e9"}', b'{"format": 1, "na', b"", b"\xff\xfe"]
)
def test_progress_under_a_damaged_header_is_found_and_the_trainee_is_told(header):
    Transcript("Zoé").finish_lesson("one")
    path = trainees()["Zoé"]
    path.write_bytes(header + b"\n" + path.read_bytes().split(b"\n", 1)[1])
    [name], [note] = trainees(), Transcript("Zoé").damage()
    assert "damaged" in note if name == "Zoé" else name in note
    Transcript(name).finish_lesson("two")
    assert Transcript(name).lessons == {"one", "two"}
    Transcript(name).rename("Zoé")
    assert (Transcript("Zoé").lessons, Transcript("Zoé").damage()) == ({"one", "two"}, [])


@pytest.mark.parametrize("failing", [(os, "fsync"), (Path, "open")])
def test_a_full_disk_at_the_first_write_loses_and_hides_nothing(monkeypatch, failing):
    def full(*_arguments, **_keywords):
        raise OSError(errno.ENOSPC, "No space left on device")

    progress = Transcript("A")
    with monkeypatch.context() as patch:
        patch.setattr(*failing, full)
        with pytest.raises(VedetteError, match="cannot be"):
            progress.finish_lesson("one")
    progress.finish_lesson("two")
    assert (Transcript("A").lessons, Transcript("A").damage()) == ({"one", "two"}, [])


def test_progress_follows_a_trainee_who_gives_a_name():
    progress = Transcript("Trainee")
    progress.finish_lesson("one")
    progress.rename("Zoé")
    assert list(trainees()) == ["Zoé"] and Transcript("Zoé").lessons == {"one"}


def test_a_trainee_with_no_name_keeps_their_progress_in_another_language(request):
    answer(Transcript(unnamed_trainee()), 0)
    request.getfixturevalue("french")
    progress = Transcript(unnamed_trainee())
    assert len(progress.attempts) == 1 and progress.is_anonymous
