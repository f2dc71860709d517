"""Coded data: its positions, its lists, and what it says in words."""

import random

import pytest

from tests.checks.building import SPEC, record
from tests.support import corpus
from vedette.checks import Checker
from vedette.formats import read_records
from vedette.record import Zone
from vedette.tables.coded import choices, control_in_words, value_in_words
from vedette.tables.data_files import code_list, code_lists
from vedette.tables.positions import control_spans, guide_spans, spans_of

TABLES = SPEC.bibliographic
LAYOUTS = [
    *(control_spans("008", authority) for authority in (False, True)),
    *(control_spans("009", False, letter) for letter in "abceghimopstv?"),
    *(guide_spans(authority, SPEC.kinds) for authority in (False, True)),
    spans_of("coded"),
]


@pytest.mark.parametrize(
    ("tag", "text", "authority", "words"),
    [
        ("008", "991231s 1925                 frfre     b  001 ", False, "1925 · France · français"),
        (
            "008",
            "050103d 2002 200.            freng pq 7b      ",
            False,
            "2002-200. · France · anglais · trimestriel",
        ),
        ("008", "960419s 1969 ....rs 1996 ....su...     b  002 ", False, "1969 · URSS"),
        ("008", "991231       1930            qq", False, "1930 · qq"),
        ("008", "991231", False, ""),
        ("009", "a  f   j           ", False, "texte imprimé · fiction · jeunesse"),
        ("009", "c  c      1    op   ", False, "musique notée · partition chant et piano"),
        (
            "008",
            "050811      tnaram          19090404  19491222               210 ",
            True,
            "Tunisie · arabe · 1909-1949 · sujet seulement",
        ),
        ("001", "FRBNF119079660", False, "FRBNF119079660"),
    ],
)
def test_a_control_zone_in_words(french, tag, text, authority, words):
    assert control_in_words(Zone(tag, text=text), authority).replace(" (tous les trois mois)", "") == words


@pytest.mark.parametrize(
    ("place", "value", "words"),
    [
        ("7004", "0530", "Photographe"),
        ("7004", "3060", "Imprimeur"),
        ("7004", "0442", "0442"),
        ("051a", "sti", "image fixe"),
        ("050c", "12 cm", "12 cm"),
        ("041a", "lsf", "langue des signes française"),
        ("700w", ".0..cdrus.", "savante · cyrillique · translittération BnF · russe"),
        ("606z", "+* 0500......- 1500......+:Moyen âge:", "Moyen âge"),
    ],
)
def test_a_subfield_in_words(french, place, value, words):
    assert value_in_words(value, TABLES.get(place[:3]).values.get(place[3])) == words


@pytest.mark.parametrize(
    ("tags", "families"),
    [("100 110 700 710", "04"), ("101 111 701 711", "1"), ("702 712", "2"), ("720 727 730 737", "3")],
)
def test_a_zone_offers_the_functions_of_its_family(tags, families):
    for tag in tags.split():
        offered = set(choices(TABLES.get(tag).values["4"]))
        assert offered == {code for code in code_list("functions") if code[0] in families} | {"9990"}


def test_a_code_outside_a_bnf_list_is_a_warning_and_a_suggested_one_is_free():
    findings = Checker(SPEC).check(record("050 ## $a g03", "050 ## $a g99", "051 ## $a tdi $b v"))
    assert [(found.rule, found.severity, found.value) for found in findings if found.code] == [
        ("value-unusual", "warning", "g99")
    ]


def test_a_blank_can_be_a_code():
    [frequency] = [span for span in control_spans("008", False) if span.start == 36]
    assert frequency.meaning(" " * 46) == "not applicable"


def test_every_code_has_both_names():
    for name in code_lists():
        assert all(label.fr and label.en for label in code_list(name).values()), name


@pytest.mark.parametrize("spans", LAYOUTS)
def test_each_position_is_in_one_row_and_the_unnamed_ones_share_the_last(spans):
    places = sorted(at for span in spans for at in span.places)
    assert places == list(range(spans[0].length or len(places)))
    assert all(span.label.fr and span.label.en for span in spans[:-1])
    assert all(len(code) <= span.size for span in spans for code in span.codes)


@pytest.mark.parametrize("spans", LAYOUTS)
def test_a_row_changes_its_own_positions_alone(spans):
    chance = random.Random(3)
    value = "".join(chance.choices("XYZ", k=sum(span.size for span in spans)))
    for span in spans:
        text = "".join(chance.choices("QRS", k=span.size))
        written = span.written(value, text)
        assert span.read(written) == text
        assert (
            tuple(at for at, pair in enumerate(zip(value, written, strict=True)) if pair[0] != pair[1])
            == span.places
        )


def test_the_letter_of_a_009_gives_its_length_and_never_cuts_data():
    letter = control_spans("009", False)[0]
    assert letter.written("", "e") == "e" + " " * 44
    assert letter.written("e" + " " * 44, "g") == "g" + " " * 16
    assert letter.written("e" + " " * 29 + "x" + " " * 14, "g") == "g" + " " * 29 + "x"
    assert control_spans("009", False, "p")[-1].written("p", "#ab") == "p ab"


def test_a_value_that_is_too_long_shows_whole():
    value = " " * 46 + "xy"
    assert control_spans("008", False, value)[-1].read(value).endswith("xy")


def test_real_coded_zones_have_our_lengths_and_survive_being_retyped():
    records = (each for path in corpus("").glob("*/bib-*") for each in read_records(path))
    zones = {zone for each in records for zone in each.zones if zone.tag in ("008", "009")}
    assert len(zones) > 400
    for zone in zones:
        for span in control_spans(zone.tag, False, zone.text):
            assert span.length == len(zone.text)
            assert span.written(zone.text, span.read(zone.text)) == zone.text
