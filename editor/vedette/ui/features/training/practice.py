"""The home page's ways into generated exercises."""

import secrets

from vedette.i18n import _
from vedette.training.exercise import Attempt, Kind
from vedette.training.generation import GENERATED, Generator, adaptive
from vedette.training.lessons.path import Stage, exercises_of
from vedette.training.workshop import official_tables
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.player import play
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.picker import Picker

_SERIES = 10
_EXAM = 20
_PASS = 0.5


def practise(bench: Bench) -> None:
    play(bench, adaptive(Generator(bench.session.spec, secrets.randbits(32)), bench.progress), _SERIES)


def practise_stage(bench: Bench, stage: Stage) -> None:
    """A lesson's exercises, or a case. It is done once half its marks are earned."""
    exercises = exercises_of(stage, bench.session.spec, secrets.randbits(32))

    def finish(attempts: list[Attempt]) -> None:
        if sum(attempt.score for attempt in attempts) >= _PASS * len(exercises):
            bench.progress.finish_practice(stage.id)
        else:
            bench.session.say(
                _("With less than half the marks, this stage is not done: it will be offered again.")
            )

    play(bench, exercises, len(exercises), finished=finish)


def add_ways(bench: Bench) -> None:
    def generator() -> Generator:
        return Generator(bench.session.spec, secrets.randbits(32))

    def drill(choice: Choice) -> None:
        kind, zone = (choice.value, None) if isinstance(choice.value, Kind) else (None, choice.value)
        play(bench, generator().series(zone=zone, kind=kind), _SERIES)

    def choose() -> None:
        zones = [Choice(table.tag, table.name, table.tag) for table in official_tables(bench.session.spec)]
        Picker(
            bench,
            _("A zone, or a kind of exercise"),
            zones + [Choice("", kind.word, kind) for kind in GENERATED],
            drill,
        )

    add = bench.home.add_way
    add(
        _("Practise"),
        _("{count} exercises; first the rules that are due again").format(count=_SERIES),
        lambda: practise(bench),
    )
    add(_("Practise one thing…"), _("A zone, or a kind of exercise"), choose)
    add(
        _("Exam"),
        _("{count} exercises without hints; the answers come at the end").format(count=_EXAM),
        lambda: play(bench, generator().series(), _EXAM, exam=True),
    )
