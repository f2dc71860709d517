"""Folds the warnings that a file gives again and again."""

import re
from collections import Counter

from vedette.formats.model import Problem
from vedette.i18n import ngettext

_SHOWN = 3  # of each kind
_DETAILS = re.compile(r"\(.*?\)|“.*?”|«.*?»|U\+\w+|\d+")


class Repeats:
    """Lets the first few warnings of each kind through, and counts the others.

    Warnings are of one kind if they differ only in their numbers and in what they quote.
    """

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self._first: dict[str, str] = {}

    def admits(self, problem: Problem) -> bool:
        """A record that cannot be read is always named: the user has to find it."""
        if problem.fatal:
            return True
        kind = "encoded twice" if problem.repairable else _DETAILS.sub("", problem.message)
        self._counts[kind] += 1
        self._first.setdefault(kind, problem.message)
        return self._counts[kind] <= _SHOWN

    def folded(self) -> list[str]:
        """A line for each kind that was held back, with its count."""
        return [
            ngettext(
                "{count} more warning like this one: {example}",
                "{count} more warnings like this one: {example}",
                count - _SHOWN,
            ).format(count=count - _SHOWN, example=self._first[kind])
            for kind, count in self._counts.items()
            if count > _SHOWN
        ]
