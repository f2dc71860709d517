import csv
import io
import json
import re
from dataclasses import replace
from itertools import islice

import pytest

from vedette.errors import VedetteError
from vedette.i18n import Label
from vedette.record import Subfield, Zone
from vedette.tables import load_spec
from vedette.training.exercise import Kind, Skill, Topic
from vedette.training.generation import GENERATED, Generator
from vedette.training.marking import mark
from vedette.training.trainer import envelope
from vedette.training.trainer.bundle import Bundle, read_bundle, sources_of, write_bundle
from vedette.training.trainer.custom import draft_of, revised
from vedette.training.trainer.exports import gift, results_csv, results_html
from vedette.training.trainer.results import Results, most_missed, read_results, write_results


@pytest.fixture
def spec():
    return load_spec()


@pytest.fixture
def bundle(spec):
    generator = Generator(spec, 1)
    return Bundle("Été", True, tuple(generator.draw(kind=kind) for kind in GENERATED)).packed(sources_of([]))


def results_of(name, bundle, spec, right):
    answers = [each.model if rank in right else each.record for rank, each in enumerate(bundle.exercises)]
    attempts = (
        mark(each, answer, spec, sources_of([])).attempt(each, answer, 0, False)
        for each, answer in zip(bundle.exercises, answers, strict=True)
    )
    return Results(name, bundle.title, len(answers), tuple(attempts), bundle.authorities)


def test_files_come_back_as_they_were_written(bundle, spec, tmp_path):
    write_bundle(tmp_path / "b", bundle)
    write_results(tmp_path / "r", results := results_of("Zoé", bundle, spec, {0, 1, 2}))
    assert bundle.authorities
    assert (read_bundle(tmp_path / "b"), read_results(tmp_path / "r")) == (bundle, results)
    assert results.score == 0.5
    with pytest.raises(VedetteError, match="not a bundle"):
        read_bundle(tmp_path / "r")


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data: data.update(format=2), "newer version"),
        (lambda data: data.update(exam="yes"), "“exam”"),
        (lambda data: data["exercises"][2].pop("prompt"), "exercise 3"),
        (lambda data: data["exercises"][0].update(right=9), "exercise 1"),
        (lambda data: data["exercises"][1].update(record="?"), "exercise 2"),
        (lambda data: data["exercises"][0].update(record=data["exercises"][1]["record"]), "exercise 1"),
        (lambda data: data["authorities"].insert(0, data["exercises"][1]["record"]), "authority record 1"),
        (lambda data: data.update(exercises=[0] * 501), "more than 500"),
    ],
)
def test_a_damaged_bundle_is_refused_by_its_place(bundle, tmp_path, damage, words):
    write_bundle(path := tmp_path / "b", bundle)
    damage(data := json.loads(path.read_bytes()))
    path.write_text(json.dumps(data))
    with pytest.raises(VedetteError, match=words):
        read_bundle(path)


@pytest.mark.parametrize("data", [b"", b'{"kind": "vedette-b', b"[" * 100_000, b'"\xe9"'], ids=range(4))
def test_what_is_not_json_is_refused(tmp_path, data):
    (tmp_path / "b").write_bytes(data)
    with pytest.raises(VedetteError, match="line 1"):
        read_bundle(tmp_path / "b")


def test_what_is_too_large_is_neither_read_nor_written(bundle, tmp_path, monkeypatch):
    write_bundle(path := tmp_path / "b", bundle)
    monkeypatch.setattr(envelope, "MOST_MEGABYTES", 0)
    for act in (lambda: read_bundle(path), lambda: write_bundle(path, Bundle())):
        with pytest.raises(VedetteError, match="too large"):
            act()


def test_a_custom_exercise_finds_its_zone_and_rules(spec):
    source = sources_of([])
    model = Generator(spec, 1).draw("710", Kind.BUILD).solution
    blank, index = draft_of(model), model.zones.index(zone := model.first("710"))
    with pytest.raises(VedetteError, match="Write a brief"):
        revised(blank, blank, spec, source)
    draft = replace(blank, prompt=Label("a", "a"))
    with pytest.raises(VedetteError, match="full marks"):
        revised(blank, draft, spec, source)
    without_function = zone.with_subfields(each for each in zone.subfields if each.code != "4")
    for start, skill in [
        (model.without(index), Skill("710", Topic.LINK)),
        (model.with_zone(index, without_function), Skill("710", Topic.MANDATORY)),
        (model.adding(Zone("300", "  ", (Subfield("a", "Note"),))), Skill("300", Topic.ZONE)),
    ]:
        exercise = revised(blank, replace(draft, record=start), spec, source)
        assert (exercise.zone, exercise.skills) == (skill.zone, (skill,))
        assert mark(exercise, model, spec, source).score == 1


def test_the_rule_that_everyone_misses_comes_first(bundle, spec):
    two = bundle._replace(exercises=(bundle.exercises[0], bundle.exercises[3]))
    rows = most_missed([results_of("A", two, spec, {0}), results_of("B", two, spec, set())])
    assert rows == [
        (two.exercises[1].skills[0], 2, 2, ("A", "B")),
        (two.exercises[0].skills[0], 1, 2, ("B",)),
    ]


def test_exports_keep_text_as_text(bundle, spec):
    group = [results_of("=1+<b>", bundle, spec, {0})]
    rows = list(csv.reader(io.StringIO(results_csv(group)), delimiter=";"))
    assert [(row[0], row[3]) for row in rows[1:3]] == [("'=1+<b>", "100"), ("'=1+<b>", "0")]
    assert "=1+&lt;b&gt;" in results_html(group)
    assert "<b>" not in results_html(group)


def test_gift_is_escaped(bundle, spec):
    odd = Label(en="a{b}=~#:\\ ->\n\n// c")
    quiz = replace(bundle.exercises[0], zone="606", prompt=odd, options=(Label(en="%50%x"), odd), right=1)
    escaped = r"a\{b\}\=\~\#\:\\ -&gt;<br><br>// c"
    assert gift([replace(quiz, explanation=Label()), bundle.exercises[1]]) == (
        f"::1. 606 Read the table::[html]{escaped} {{\n\t~[html]%50%x\n\t=[html]{escaped}\n}}\n"
    )
    for exercise in islice(Generator(spec, 2).series(kind=Kind.PREDICT), 20):
        marks = "".join(re.findall(r"[{}=~#]", re.sub(r"\\.", "", gift([exercise]))))
        assert (
            marks
            == "{" + "~" * exercise.right + "=" + "~" * (len(exercise.options) - exercise.right - 1) + "####}"
        )
