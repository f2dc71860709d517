"""No way of answering without reading passes, or masters a rule."""

import re
from collections import Counter, defaultdict
from datetime import UTC, datetime, timedelta
from difflib import SequenceMatcher
from functools import cache
from itertools import groupby
from random import Random

import pytest

from tests.training.support import PRACTICE, SPEC, marked, seeded_exercises
from vedette.authorities.sources import for_place
from vedette.editing import conversion
from vedette.editing.subfields import with_indicator
from vedette.training.exercise import Kind
from vedette.training.progress import Transcript
from vedette.training.workshop import Workshop
from vedette.transfer import link

MARGIN = 0.15
A_DAY = 20


def texts(exercise):
    return [option.fr for option in exercise.options]


@cache
def likeness(exercise):
    words = [text.split() for text in texts(exercise)]
    return [sum(SequenceMatcher(None, one, other).ratio() for other in words) for one in words]


def best(measure, sign=1):
    def choose(exercise):
        values = [sign * value for value in measure(exercise)]
        return values.index(max(values))

    return choose


def wordings(exercise):
    """Without codes and values: to recall that one very statement is true would be to know it."""
    if exercise.given:
        return list(range(len(exercise.options)))
    return [re.sub(r"\$\w+|\b[A-Z]{2,}", "", text) for text in texts(exercise)]


@cache
def answers_by(group):
    counts = defaultdict(Counter)
    for each in seeded_exercises():
        if each.options:
            counts[group(each)][wordings(each)[each.right]] += 1
    return counts


def usual(group):
    """The answer most often right in the other exercises of its group."""

    def counts(exercise):
        seen = answers_by(group)[group(exercise)]
        return [seen[text] - (rank == exercise.right) for rank, text in enumerate(wordings(exercise))]

    return best(counts)


CHOOSING = {
    "shortest": best(lambda each: map(len, texts(each)), -1),
    "longest": best(lambda each: map(len, texts(each))),
    "most alike": best(likeness),
    "least alike": best(likeness, -1),
    "most subfields": best(lambda each: [text.count("$") for text in texts(each)]),
    "usual answer of the zone": usual(lambda each: each.zone),
    "usual answer of the rule": usual(lambda each: each.skills),
    "says forbidden": best(lambda each: ["nterdit" in text for text in texts(each)]),
    "first": lambda each: 0,
    "second": lambda each: 1,
    "last": lambda each: len(each.options) - 1,
    "at random": lambda each: Random(str(each)).randrange(len(each.options)),
}


def relinked(rank):
    """F3 in each zone, and the hit of that rank."""

    def change(zone, rule, record):
        if conversion.is_convertible(zone):
            plan = conversion.best_plan(zone, record, SPEC, PRACTICE)
            hits = [[each.authority for each in term.candidates] for term in plan.terms] if plan else []
            chosen = [
                found[min(rank * (not at), len(found) - 1)] if found else None
                for at, found in enumerate(hits)
            ]
            return (plan and conversion.converted(plan.target, chosen)) or zone
        hits = search(zone.first("a"), rule.head_from) if rule and zone.first("a") else []
        hits = for_place(hits, rule, 0) if hits and not is_sound(zone, rule) else []
        return link(zone, rule, 0, hits[min(rank, len(hits) - 1)].authority) if hits else zone

    return change


search = cache(PRACTICE.search)


def is_sound(zone, rule):
    found = PRACTICE.get(zone.subfields[0].value)
    return found and found.tag in rule.head_from


def without_own(zone, rule, _record):
    return zone.with_subfields(
        each for each in zone.subfields if not rule or each.code not in rule.own - {"4"}
    )


EDITING = {
    "first hit": relinked(0),
    "second hit": relinked(1),
    "delete the zones": lambda zone, rule, record: None,
    "delete own subfields": without_own,
    "blank the indicator": lambda zone, rule, record: with_indicator(zone, 1, " "),
    "change the material alone": lambda zone, rule, record: zone,
}


def edited(exercise, change):
    """The material that the brief names is taken for granted."""
    record = SPEC.kinds.with_material(exercise.record, exercise.material)
    zones = (
        change(zone, SPEC.bibliographic.get(zone.tag).link, record) if "600" <= zone.tag < "800" else zone
        for zone in record.zones
    )
    return record.with_zones(filter(None, zones))


@cache
def marks(strategy):
    if strategy in CHOOSING:
        return [(each, marked(each, CHOOSING[strategy](each))) for each in seeded_exercises() if each.options]
    in_form = [each for each in seeded_exercises() if each.record]
    return [(each, marked_once(each, edited(each, EDITING[strategy]))) for each in in_form]


marked_once = cache(marked)


@pytest.mark.parametrize("strategy", CHOOSING)
def test_no_blind_choice_beats_chance_in_any_kind_of_question(strategy):
    lead = defaultdict(list)
    for exercise, mark in marks(strategy):
        lead[exercise.kind].append(mark.score - 1 / len(exercise.options))
    assert all(sum(values) / len(values) <= MARGIN for values in lead.values())


@pytest.mark.parametrize("strategy", EDITING)
def test_no_blind_edit_passes_in_the_form(strategy):
    """Chance is taken to be nothing here."""
    passed = [mark.score == 1 for _exercise, mark in marks(strategy)]
    assert sum(passed) / len(passed) <= MARGIN


@pytest.mark.parametrize("strategy", ["first hit", "second hit"])
def test_no_rank_among_the_hits_beats_chance_in_a_conversion(strategy):
    lead = []
    for exercise, mark in marks(strategy):
        if exercise.kind == Kind.CONVERT:
            plan = conversion.best_plan(exercise.record.first("619"), exercise.record, SPEC, PRACTICE)
            lead.append((mark.score == 1) - 1 / max(len(plan.terms[0].candidates), 2))
    assert sum(lead) / len(lead) <= MARGIN


def ever_mastered(results):
    progress, mastered, start = Transcript("Blind"), set(), datetime(2026, 1, 5, 9, tzinfo=UTC)
    for rank, (exercise, mark) in enumerate(results):
        when = start + timedelta(days=rank // A_DAY, minutes=rank % A_DAY)
        progress.count(mark.attempt(exercise, None, 0, False)._replace(when=when))
        mastered |= {skill for skill in exercise.skills if progress.standings[skill].mastered}
    return mastered


@pytest.mark.parametrize("strategy", [*CHOOSING, *EDITING])
def test_no_blind_strategy_masters_a_rule_even_on_its_own_kind_of_exercise(strategy):
    assert ever_mastered(marks(strategy)) == set()


def test_the_same_answer_is_never_drawn_thrice_running():
    workshop = Workshop(SPEC, Random(3))
    drawn = [workshop.pick_without_run("610", list("AFI")) for _draw in range(200)]
    assert max(len(list(run)) for _answer, run in groupby(drawn)) == 2


def test_a_trainee_who_knows_masters_the_rules():
    results = [(each, marked(each, each.model)) for each in seeded_exercises()[:400]]
    assert len(ever_mastered(results)) >= 20
