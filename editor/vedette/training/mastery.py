"""When a rule counts as mastered, and when it comes back. The intervals are those of the FSRS scheduler."""

from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple

from fsrs import Card, Rating, Scheduler

# Right answers in a row. Each earlier miss asks for one more, or guessing would end by getting there.
LEAST_STREAK, MOST_STREAK = 6, 10
DAYS = 3
_SCHEDULER = Scheduler(
    desired_retention=0.95,
    learning_steps=[timedelta(minutes=2)],
    relearning_steps=[timedelta(minutes=2)],
    maximum_interval=120,
    enable_fuzzing=False,
)


class Standing(NamedTuple):
    """How well a trainee knows one skill, and when it should come up again."""

    # Right answers without help since the last miss, and the days on which they were given.
    streak: int = 0
    days: frozenset[date] = frozenset()
    misses: int = 0
    card: Card | None = None

    @property
    def needed(self) -> int:
        return min(LEAST_STREAK + self.misses, MOST_STREAK)

    @property
    def mastered(self) -> bool:
        return self.streak >= self.needed and len(self.days) >= DAYS

    def after(self, when: datetime, *, missed: bool, helped: bool) -> "Standing":
        """An answer given with help neither counts nor breaks the streak, but the rule returns sooner."""
        rating = Rating.Again if missed else Rating.Hard if helped else Rating.Good
        card, _log = _SCHEDULER.review_card(self.card or Card(card_id=0), rating, when.astimezone(UTC))
        if missed:
            return Standing(misses=self.misses + 1, card=card)
        if helped:
            return self._replace(card=card)
        return Standing(self.streak + 1, self.days | {when.date()}, self.misses, card)
