"""What a benchmark is given, and what it yields."""

from math import inf
from pathlib import Path
from typing import NamedTuple


class Unavailable(Exception):
    """This machine lacks something that the measurement needs."""


class Bench(NamedTuple):
    folder: Path  # removed afterwards; VEDETTE_HOME is inside it
    quick: bool

    def size(self, full, quick):
        return quick if self.quick else full


class Ratio(NamedTuple):
    """`measured / reference`, with its target if it has one: `at_most` or `at_least`."""

    what: str
    against: str
    measured: float
    reference: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def value(self):
        return self.measured / self.reference

    @property
    def met(self):
        return (self.at_least or 0) <= self.value <= (self.at_most or inf)
