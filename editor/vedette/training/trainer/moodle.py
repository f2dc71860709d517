"""Multiple-choice exercises in Moodle's GIFT format."""

import re
from collections.abc import Iterable
from html import escape

from vedette.training.exercise import Exercise


def gift(exercises: Iterable[Exercise]) -> str:
    """One multiple-choice question for each exercise that has options."""
    return "\n".join(_question(number, each) for number, each in enumerate(exercises, 1) if each.options)


def _question(number: int, exercise: Exercise) -> str:
    name = _gift_text(f"{number}. {exercise.zone} {exercise.kind.word}")
    text = _gift_text("\n".join([str(exercise.prompt), *exercise.given]))
    # The format marker also stops Moodle from reading an option that starts with %50% as a weight.
    lines = [
        f"\t{'=' if rank == exercise.right else '~'}[html]{_gift_text(str(option))}"
        for rank, option in enumerate(exercise.options)
    ]
    lines += [f"\t####[html]{_gift_text(str(exercise.explanation))}"] if exercise.explanation else []
    return "\n".join([f"::{name}::[html]{text} {{", *lines, "}", ""])


def _gift_text(text: str) -> str:
    # Escaping > also stops Moodle from reading -> as a matching question.
    html = "<br>".join(escape(text, quote=False).splitlines())
    return re.sub(r"[\\~=#{}:]", r"\\\g<0>", html)
