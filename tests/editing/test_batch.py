"""Edits of many records: each operation, its condition, regular expressions, and saved edits."""

import json
import unicodedata

import pytest

from tests.checks.building import SPEC
from tests.support import corpus
from vedette import formats, paths
from vedette.authorities import AuthoritySources
from vedette.checks import Checker, Severity, loaded_data
from vedette.editing import searching
from vedette.editing.batch import BatchEdit, BatchEditor, Operation, RecordCondition
from vedette.editing.changes import applied
from vedette.editing.judge import Judge
from vedette.editing.offers import Mode
from vedette.editing.saved_edits import save_edit, saved_edits
from vedette.editing.searching import Search
from vedette.errors import VedetteError
from vedette.formats.text import parse_zone, zone_line
from vedette.record import Record

TITLE, NOTE, LINKED = "245 1# $a Le port $e roman", "300 ## $a Index", "606 ## $3 11111111 $a Port $7 tome 2"
BOOK = Record("00000n0 m 2200000   45a ", tuple(map(parse_zone, ("001 X", TITLE, NOTE, LINKED))))


def batch(operation, **fields):
    return BatchEditor(
        BatchEdit(operation, **fields), SPEC, Mode(), Judge(Checker(SPEC, AuthoritySources()), Mode())
    )


def after(operation, **fields):
    record = applied(BOOK, batch(operation, **fields).changes(BOOK))
    assert record.identifier == "X"
    return [zone_line(zone) for zone in record.zones[1:]]


@pytest.mark.parametrize(
    ("operation", "fields", "expected"),
    [
        (Operation.ADD_ZONE, {"addition": "280 ## $a 1 vol."}, [TITLE, "280 ## $a 1 vol.", NOTE, LINKED]),
        (Operation.ADD_ZONE, {"addition": NOTE}, [TITLE, NOTE, LINKED]),
        (Operation.REMOVE_ZONES, {"tags": "0XX 3XX 606"}, [TITLE]),
        (Operation.REMOVE_ZONES, {"tags": "3XX 6XX", "text": "index"}, [TITLE, LINKED]),
        (
            Operation.ADD_SUBFIELD,
            {"tags": "245", "addition": "$f A. Roux"},
            [f"{TITLE} $f A. Roux", NOTE, LINKED],
        ),
        (Operation.ADD_SUBFIELD, {"tags": "245", "addition": "$e roman"}, [TITLE, NOTE, LINKED]),
        (Operation.ADD_SUBFIELD, {"tags": "245", "text": "quai", "addition": "$f A"}, [TITLE, NOTE, LINKED]),
        (
            Operation.REMOVE_SUBFIELDS,
            {"codes": "e 7"},
            ["245 1# $a Le port", NOTE, "606 ## $3 11111111 $a Port"],
        ),
        (Operation.REMOVE_SUBFIELDS, {"tags": "300 606", "codes": "a 3"}, [TITLE, LINKED]),
        (
            Operation.REPLACE,
            {"text": r"^(\w+) (\d)$", "replacement": r"\2e \1", "pattern": True},
            [TITLE, NOTE, "606 ## $3 11111111 $a Port $7 2e tome"],
        ),
        (
            Operation.REPLACE,
            {"text": "$", "replacement": ".", "pattern": True, "tags": "300"},
            [TITLE, f"{NOTE}.", LINKED],
        ),
    ],
)
def test_each_operation(operation, fields, expected):
    assert after(operation, **fields) == expected


@pytest.mark.parametrize(
    ("fields", "met"),
    [
        ({"condition": RecordCondition.HAS, "condition_tags": "6XX"}, True),
        ({"condition": RecordCondition.LACKS, "condition_tags": "6XX"}, False),
        ({"condition": RecordCondition.HAS, "condition_codes": "e", "condition_text": "poème"}, False),
        ({"condition": RecordCondition.LACKS, "condition_codes": "e", "condition_text": "poème"}, True),
        ({"material": "IMP"}, True),
        ({"material": "SON"}, False),
    ],
)
def test_a_condition_chooses_the_records(fields, met):
    assert (NOTE not in after(Operation.REMOVE_ZONES, tags="300", **fields)) == met


@pytest.mark.parametrize(
    ("operation", "fields", "reason"),
    [
        (Operation.ADD_SUBFIELD, {"tags": "606", "addition": "$n f. 12"}, "forbidden for IMP"),
        (Operation.ADD_SUBFIELD, {"tags": "606", "addition": "$x Histoire"}, "comes from the link"),
        (Operation.ADD_ZONE, {"addition": "619 ## $a Port"}, "cannot be keyed"),
    ],
)
def test_what_the_judge_refuses_is_shown_with_its_reason_and_changes_nothing(operation, fields, reason):
    [change] = batch(operation, **fields).changes(BOOK)
    assert reason in change.note and applied(BOOK, [change]) == BOOK


@pytest.mark.parametrize(
    ("operation", "fields", "said"),
    [
        (Operation.REMOVE_ZONES, {}, "Give the tags"),
        (Operation.REMOVE_SUBFIELDS, {"tags": "245"}, "Give the codes"),
        (Operation.ADD_ZONE, {"addition": "001 Y"}, "Write the zone"),
        (Operation.ADD_SUBFIELD, {"tags": "245", "addition": "Roux"}, "Write the subfield"),
        (Operation.REMOVE_ZONES, {"tags": "300", "condition": RecordCondition.HAS}, "Complete the condition"),
        (Operation.REPLACE, {"text": "(port", "pattern": True}, "not a regular expression"),
        (Operation.REPLACE, {"text": "port", "replacement": r"\3", "pattern": True}, "names a group"),
        (Operation.REPLACE, {"text": "port", "replacement": r"a\x1fb", "pattern": True}, "control character"),
    ],
)
def test_a_faulty_edit_is_explained(operation, fields, said):
    with pytest.raises(VedetteError, match=said):
        after(operation, **fields)


def test_an_expression_that_would_never_end_is_stopped(monkeypatch):
    monkeypatch.setattr(searching, "TIME_LIMIT", 0.05)
    with pytest.raises(VedetteError, match="takes too long"):
        Search(r"^(a|aa)+$", pattern=True).spans("a" * 90 + "b")


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_an_expression_sees_an_accented_letter_as_one_and_leaves_the_rest_as_it_was(form):
    value, rest = (unicodedata.normalize(form, text) for text in ("été à Brest", " à Brest"))
    assert Search("^.t.", pattern=True).replaced(value, "hiver") == f"hiver{rest}"


@pytest.mark.parametrize(
    ("operation", "fields"),
    [
        (Operation.REMOVE_ZONES, {"tags": "2XX 6XX"}),
        (Operation.REMOVE_SUBFIELDS, {"codes": "a 3 4"}),
        (Operation.ADD_SUBFIELD, {"tags": "3XX 6XX 7XX", "addition": "$7 x"}),
    ],
)
def test_no_edit_brings_an_error_into_a_real_record(operation, fields):
    edit, checker, changed = batch(operation, **fields), Checker(SPEC, AuthoritySources()), 0
    for record in list(formats.read_records(corpus("iso2709/bib-utf8.not")))[::3]:
        result = applied(record, edit.changes(record))
        before, now = (
            sum(found.severity == Severity.ERROR for found in checker.check(one, loaded_data(record)))
            for one in (record, result)
        )
        assert now <= before
        changed += result != record
    assert changed > 10


def test_edits_are_saved_under_a_name_replaced_and_removed():
    first = BatchEdit(
        Operation.ADD_ZONE, addition=NOTE, condition=RecordCondition.LACKS, condition_tags="300"
    )
    save_edit("été/2", BatchEdit())
    save_edit("été/2", first)
    save_edit("Autre", BatchEdit(text="a", pattern=True))
    assert list(saved_edits().items()) == [("Autre", BatchEdit(text="a", pattern=True)), ("été/2", first)]
    save_edit("Autre", None)
    assert saved_edits() == {"été/2": first}


@pytest.mark.parametrize(
    "stored",
    [
        "{",
        "[]",
        json.dumps({"format": 2, "edits": {}}),
        *(
            json.dumps({"format": 1, "edits": {"a": edit}})
            for edit in ({"operation": "?"}, {"words": "no"}, {"x": ""})
        ),
    ],
)
def test_a_file_of_edits_that_cannot_be_used_is_named_and_left_alone(stored):
    path = paths.home() / "saved-edits.json"
    path.parent.mkdir(exist_ok=True)
    path.write_text(stored)
    with pytest.raises(VedetteError, match=r"saved-edits\.json"):
        save_edit("b", BatchEdit())
    assert path.read_text() == stored
