"""The home page's ways into generated exercises."""

import secrets
from typing import TYPE_CHECKING

from vedette.i18n import _
from vedette.training.exercise import Kind
from vedette.training.generation import GENERATED, Generator, adaptive
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.picker import Picker

if TYPE_CHECKING:
    from vedette.ui.features.training.bench import TrainingWindow

_SERIES = 10
_EXAM = 20


def install(window: "TrainingWindow") -> None:
    def generator() -> Generator:
        return Generator(window.session.spec, secrets.randbits(32))

    def practise() -> None:
        window.play(adaptive(generator(), window.progress), _SERIES)

    def drill(choice: Choice) -> None:
        kind, zone = (choice.value, None) if isinstance(choice.value, Kind) else (None, choice.value)
        window.play(generator().series(zone=zone, kind=kind), _SERIES)

    def choose() -> None:
        zones = [
            Choice(tag, table.name, tag)
            for tag, table in window.session.spec.bibliographic.by_tag.items()
            if table.official
        ]
        Picker(
            window,
            _("A zone, or a kind of exercise"),
            zones + [Choice("", kind.word, kind) for kind in GENERATED],
            drill,
        )

    add = window.home.add_way
    add(
        _("Practise"),
        _("{count} exercises; the rules that you missed come back").format(count=_SERIES),
        practise,
    )
    add(_("Practise one thing…"), _("A zone, or a kind of exercise"), choose)
    add(
        _("Exam"),
        _("{count} exercises without hints; the answers come at the end").format(count=_EXAM),
        lambda: window.play(generator().series(), _EXAM, exam=True),
    )
