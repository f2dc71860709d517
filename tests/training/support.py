"""What the tests of training share."""

from functools import cache
from itertools import islice

from vedette.authorities import AuthoritySources, Store
from vedette.tables import load_spec
from vedette.training.generation import Generator
from vedette.training.marking import mark

SPEC, PRACTICE = load_spec(), AuthoritySources(Store())


def marked(exercise, answer, spec=SPEC):
    return mark(exercise, answer, spec, PRACTICE)


def score(exercise, answer, spec=SPEC):
    return marked(exercise, answer, spec).score


@cache
def seeded_exercises():
    return list(islice(Generator(SPEC, 1).series(), 1100))
