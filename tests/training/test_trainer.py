import json
import re
from dataclasses import replace
from itertools import islice

import pytest

from tests.support import corpus
from vedette import api
from vedette.authorities import AuthoritySources
from vedette.document.backups import ChangedOnDisk, versions
from vedette.editing.seen import seen_in
from vedette.errors import VedetteError
from vedette.formats.text import parse_records
from vedette.i18n import Label
from vedette.record import Subfield, Zone
from vedette.tables import load_spec
from vedette.training import written
from vedette.training.exercise import Kind, Page, Reason, Skill, Topic, Variant
from vedette.training.generation import GENERATED, Generator
from vedette.training.marking import mark
from vedette.training.trainer import envelope
from vedette.training.trainer.bundle import Bundle, read_bundle, save_bundle, sources_of, write_bundle
from vedette.training.trainer.custom import authority_draft, draft_of, question_draft, revised
from vedette.training.trainer.headings import DISTRACTORS, carried_by
from vedette.training.trainer.moodle import gift
from vedette.training.trainer.proof import prove, unsolvable
from vedette.training.trainer.results import Results, read_results, write_results
from vedette.training.trainer.unsaved import DeskJournal, ExerciseDraft, Work, has_lost_work, lost_journals
from vedette.transfer import Authority

BRIEF = Label("a", "a")
REAL = "iso2709/bib-utf8.not"


def record(*lines):
    return parse_records("\n".join(["000 00000n0 m 2200000   45a ", "245 1# $a La bière", *lines]))[0]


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
    return Results.of_bundle(name, bundle, attempts)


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
        (lambda data: data.update(format=3), "newer version"),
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


def test_generated_and_written_exercises_are_proved(spec):
    exercises = [*islice(Generator(spec, 3).series(), 60)]
    exercises += [written.brief(spec, data) for data in written.briefs().values()]
    assert list(unsolvable(Bundle("", True, tuple(exercises)).packed(sources_of([])), spec)) == []


def test_real_records_travel_with_their_headings_and_distractors(spec):
    records = [each for each in islice(api.read(corpus(REAL)), 400) if each.first("606")]
    (store := AuthoritySources()).add(each.record for each in seen_in(records, spec))
    for model in records[:5]:
        start = model.with_zones(zone for zone in model.zones if zone.tag not in ("100", "606", "700"))
        draft = replace(draft_of(model), record=start, prompt=BRIEF)
        with pytest.raises(VedetteError, match="no heading to link"):
            revised(draft, draft, spec, sources_of([]))
        desk = sources_of(carried_by(model, store, spec))
        exam = Bundle("", True, (revised(draft, draft, spec, desk),)).packed(desk)
        assert list(unsolvable(exam, spec)) == []
        subjects = {Authority(each).number for each in exam.for_trainees().authorities if each.first("166")}
        linked = {number for zone in model.zones for number in zone.values("3")}
        assert len(subjects - linked) >= DISTRACTORS


def test_a_record_gives_its_own_headings_to_an_empty_store(spec):
    model = record("606 ## $3 11931234 $a Zythologie")
    draft = replace(draft_of(model), record=record(), prompt=BRIEF)
    prove(draft, spec, desk := sources_of(carried_by(model, AuthoritySources(), spec)))
    assert [hit.text for hit in desk.search("zytho")] == ["Zythologie"]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("606 ## $a Zythologie", "no heading to link for “Zythologie”"),
        ("410 ## $3 34231234 $t Que sais-je ?", "links to a record"),
    ],
)
def test_what_a_trainee_could_not_key_is_refused(spec, line, words):
    draft = replace(draft_of(record(line)), record=record(), prompt=BRIEF)
    with pytest.raises(VedetteError, match=words):
        prove(draft, spec, sources_of(carried_by(record(line), AuthoritySources(), spec)))


def test_a_link_that_is_given_need_not_be_made_again(spec):
    start = record("606 ## $3 11931234 $a Zythologie")
    draft = replace(draft_of(record("606 1# $3 11931234 $a Zythologie")), record=start, prompt=BRIEF)
    assert revised(draft, draft, spec, sources_of([])).skills == (Skill("606", Topic.INDICATORS),)


def test_a_variant_is_accepted_and_a_reason_is_given(spec):
    model, other, source = record("300 ## $a Index"), record("300 ## $a Table"), sources_of([])
    draft = replace(
        draft_of(model),
        record=record(),
        prompt=BRIEF,
        variants=(Variant.between(model, other), Variant((), ())),
        reasons=(Reason("300", Label(en="See the last pages.")),),
    )
    exercise = revised(draft, draft, spec, source)
    assert (len(exercise.variants), mark(exercise, other, spec, source).score) == (1, 1)
    assert mark(exercise, record(), spec, source).mistakes[0].reason == "See the last pages."
    assert "300 · See the last pages." in mark(exercise, record("300 ## $a No"), spec, source).reasons
    with pytest.raises(VedetteError, match="Variant 1"):
        revised(draft, replace(draft, solution=record("300 ## $a Glossaire")), spec, source)


def test_an_authority_to_make_is_not_marked_on_its_coded_data(spec, home):
    draft, source = replace(authority_draft(spec, "166", "Zostères"), prompt=BRIEF), sources_of([])
    exercise = revised(draft, draft, spec, source)
    answers = [
        exercise.record.adding(Zone("166", "  ", (Subfield("a", text),))) for text in ("zosteres", "Algues")
    ]
    right, wrong = (mark(exercise, answer, spec, source).score for answer in answers)
    assert (exercise.zone, right) == ("166", 1) and wrong < 1
    assert not list(home.iterdir())


@pytest.mark.parametrize(
    ("options", "right", "words"),
    [(["", "b", "c"], 0, "Tick the right"), (["a", ""], 0, "two answers"), (["a", "a"], 0, "the same")],
)
def test_a_question_that_cannot_be_answered_is_refused(spec, options, right, words):
    draft = replace(question_draft(), prompt=BRIEF, options=tuple(Label(t, t) for t in options), right=right)
    with pytest.raises(VedetteError, match=words):
        revised(draft, draft, spec, sources_of([]))


def test_the_trainees_copy_is_the_same_whatever_the_answers_are(bundle, spec, tmp_path):
    def otherwise(exercise):
        noted = replace(exercise, explanation=BRIEF, reasons=(Reason("606", BRIEF),), free=("300",))
        if exercise.options:
            return replace(noted, right=int(not exercise.right), objections=(BRIEF,) * len(exercise.options))
        return replace(noted, solution=exercise.record, zone="999", skills=(), variants=(Variant((), ()),))

    other = bundle._replace(exercises=tuple(map(otherwise, bundle.exercises))).packed(sources_of([]))
    for name, each in (("a", bundle), ("b", other)):
        write_bundle(tmp_path / name, each.for_trainees())
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert read_bundle(tmp_path / "a").edition == bundle.edition == other.edition


def test_two_trainers_do_not_overwrite_each_other(bundle, tmp_path):
    opened = save_bundle(path := tmp_path / "b", bundle)
    save_bundle(path, theirs := bundle._replace(title="Theirs"), opened)
    with pytest.raises(ChangedOnDisk):
        save_bundle(path, bundle._replace(title="Mine"), opened)
    assert read_bundle(path) == theirs
    assert [read_bundle(version.path) for version in versions(path)] == [bundle]


def test_the_journal_is_offered_whole_once_its_desk_is_gone(bundle, tmp_path):
    pictured = replace(question_draft(), pages=(Page(BRIEF, picture=b"\xff\xd8"),))
    work = Work(
        bundle,
        tmp_path / "b",
        save_bundle(tmp_path / "b", bundle),
        ExerciseDraft(6, question_draft(), pictured),
    )
    (journal := DeskJournal()).note(work)
    journal.flush()
    assert not has_lost_work()
    journal.release()
    [lost] = lost_journals()
    assert lost.read() == work
    lost.discard()
    assert not list(lost.path.parent.iterdir())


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
