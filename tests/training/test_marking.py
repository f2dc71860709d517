"""Marking is fair, and names the mistake."""

from dataclasses import replace

import pytest

from tests.training.support import SPEC, marked, score
from vedette.formats.text import parse_records
from vedette.i18n import Label
from vedette.record import Subfield
from vedette.training import written
from vedette.training.exercise import Exercise, Kind, Reason, Variant
from vedette.training.workshop import Workshop

WRITTEN = {title: (written.brief, data) for title, data in written.briefs().items()}
WRITTEN |= {name: (written.case, data) for name, data in written.cases().items()}


def brief(title):
    return written.brief(SPEC, written.briefs()[title])


def answered(exercise, *lines):
    record = exercise.record
    for line in lines:
        record = record.adding(written.written_zone(SPEC, line))
    return record


def spoilt(exercise):
    """Each answer that has one element of the model wrong, with the zone and words that must name it."""
    model = exercise.solution
    for index, zone in enumerate(model.zones):
        if zone in exercise.record.zones or zone.is_control or zone.tag in (*exercise.free, "997"):
            continue
        rule = SPEC.bibliographic.get(zone.tag).link
        for at, (code, _value) in enumerate(zone.subfields):
            if (rule and code not in rule.own) or f"{zone.tag} ${code}" in exercise.free:
                continue
            wrong = Subfield(code, "0640" if code == "4" else "autre chose")
            subfields = (*zone.subfields[:at], wrong, *zone.subfields[at + 1 :])
            yield model.with_zone(index, zone.with_subfields(subfields)), zone.tag, wrong.value
        if rule and rule.subdivisions:
            more = written.written_zone(SPEC, "606 ## 90000001 90001026").subfields[2:]
            yield model.with_zone(index, zone.with_subfields(zone.subfields + more)), zone.tag, "Łódź"
        elif rule:
            other = "90007019" if "100" in rule.head_from else "90003015"
            own = [each for each in zone.subfields if each.code in rule.own]
            head = written.written_zone(SPEC, f"{zone.tag} ## {other}")
            named = "Curie" if "100" in rule.head_from else "abris du large"
            yield model.with_zone(index, head.with_subfields([*head.subfields, *own])), zone.tag, named


@pytest.mark.parametrize("name", WRITTEN)
def test_the_model_and_its_variants_get_full_marks_and_a_half_right_answer_names_its_fault(name):
    make, data = WRITTEN[name]
    exercise = make(SPEC, data)
    assert Workshop(SPEC, None).faults(exercise.solution) == []
    assert (score(exercise, exercise.solution), score(exercise, exercise.record)) == (1, 0)
    for variant in exercise.variants:
        other = variant.applied(exercise.solution)
        assert other != exercise.solution and score(exercise, other) == 1
    answers = list(spoilt(exercise))
    assert answers
    for answer, tag, words in answers:
        mark = marked(exercise, answer)
        assert 0 < mark.score < 1
        assert {point.tag for point in mark.mistakes} <= {tag}
        assert any(words in point.text and point.reason for point in mark.mistakes), mark.mistakes


@pytest.mark.parametrize(
    ("title", "line"),
    [
        ("Le temps des naufrages", "606 ## 90000054 90000002 90002002"),
        ("Filets normands", "606 ## 90000005 90002005 90001002"),
        ("La cité corsaire", "607 ## 90001012 90002005"),
        ("Carnet de bord", "606 ## 90000075 $n fol. 12"),
        ("Carnet de bord", "606 ## 90000075 $n F.12"),
        ("Papiers d'un armateur", "610 ## 90003012 $n feuillets 3 à 7"),
        ("Contes de la côte", "710 ## 90003009 $4 0550 $4 0680"),
        ("Lodki Pomor'â", None),
    ],
)
def test_what_is_as_right_as_the_model_is_accepted(title, line):
    exercise = brief(title)
    as_110 = exercise.record.adding(exercise.solution.zones[-1]._replace(tag="110"))
    assert score(exercise, answered(exercise, line) if line else as_110) == 1


@pytest.mark.parametrize(
    ("title", "line", "expected", "text", "reason"),
    [
        ("Sentinelles de la mer", "606 ## 90000003 90000002", 2 / 3, "“Histoire” is one too many", "Nothing"),
        ("Filets normands", "606 ## 90000005 90001002", 3 / 4, "subdivision is missing ($z", "narrower"),
        ("Filets normands", "606 ## 90000005 90001001 90002005", 3 / 4, "“Bretagne (France)” is not", "else"),
        (
            "Filets normands",
            "606 ## 90000060 90001002 90002005",
            3 / 4,
            "“Pêche à pied” is not",
            "too narrow",
        ),
        ("Assiette au voilier", "606 ## 90000049", 2 / 3, "Indicator 1 should not be #", "Iconographic"),
        (
            "Sentinelles de la mer",
            "606 1# 90000003",
            2 / 3,
            "Indicator 1 should not be 1",
            "forbidden for IMP",
        ),
        ("Papiers d'un armateur", "610 ## 90003012 $n f. 37", 2 / 3, "should not read “f. 37”", "$n locates"),
        ("Carnet de bord", "606 ## 90000075 $7 f. 12", 2 / 3, "“f. 12” does not belong in $7", "$n locates"),
        ("Trente ans de musée", "710 ## 90003001 $4 0070", 1 / 3, "does not belong in zone 710", "an author"),
        ("Trente ans de musée", "710 ## 90003001", 1 / 2, "does not belong in zone 710", "an author"),
        ("Marées d'équinoxe", "260 ## $a Lorient $c Amer $d 2019", 3 / 4, "is incomplete", "gives more"),
        (
            "Les gens de l'estran",
            "245 1# $a Les gens de l'estran $d Anne Kerbrat $e récits de la basse mer",
            4 / 5,
            "“Anne Kerbrat” does not belong in $d",
            "Its place is $f",
        ),
        ("Retour de pêche", "710 ## 90003010", 2 / 3, "$4 (Function code) is missing", "mandatory"),
        ("Sentinelles de la mer", "606 ## $a Phares", 1 / 2, "“Phares” is typed, not linked", "mandatory"),
    ],
)
def test_each_mistake_costs_its_element_and_has_its_own_reason(title, line, expected, text, reason):
    exercise = brief(title)
    mark = marked(exercise, answered(exercise, line))
    assert mark.score == pytest.approx(expected)
    assert text in mark.mistakes[0].text and reason in mark.mistakes[0].reason
    assert any(point.right for point in mark.points)
    assert not any("head of zone" in words for words in [*mark.reasons, *(p.reason for p in mark.points)])


def test_transferred_text_that_was_changed_is_a_mistake():
    exercise = brief("Sentinelles de la mer")
    mark = marked(exercise, answered(exercise, "606 ## $3 90000003 $a Orages"))
    assert mark.score < 1 and "out of date" in mark.mistakes[0].text


def test_a_trainers_variants_and_reasons_count_and_a_sealed_copy_tells_nothing():
    model, other = parse_records(
        "\n\n".join(
            f"000 00000n0 m 2200000   45a \n245 1# $a Quais\n260 ## $a {place}"
            for place in ("Brest", "Lorient")
        )
    )
    start = model.with_zones(model.zones[:1])
    exercise = Exercise(Kind.CUSTOM, "260", "IMP", "MON", Label(), record=start, solution=model)
    exercise = replace(exercise, reasons=(Reason("260 $a", Label(en="See the verso.")),))
    assert [point.reason for point in marked(exercise, other).mistakes] == ["See the verso."]
    exercise = replace(exercise, variants=(Variant.between(model, other),))
    assert score(Exercise.from_data(exercise.to_data()), other) == 1
    data = exercise.sealed().to_data()
    assert not any(word in str(data) for word in ("Brest", "Lorient", "verso", "260"))
    assert Exercise.from_data(data, sealed=True) == exercise.sealed()
    with pytest.raises(ValueError, match="right"):
        Exercise.from_data(data)


def test_what_was_sound_and_is_removed_is_told_as_such_and_a_zones_reason_is_not_recited():
    exercise = brief("Voyage au centre de la Terre")
    without_author = exercise.solution.with_zones(
        zone for zone in exercise.solution.zones if zone.tag != "100"
    )
    assert "had to stay" in marked(exercise, without_author).mistakes[0].reason
    exercise = brief("Le littoral en données")
    [point] = marked(exercise, answered(exercise, "606 ## 90000004 90000027")).mistakes
    assert "Protection" not in point.reason
