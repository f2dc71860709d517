"""`vedette exercises generate`."""

import argparse
import json
import secrets
from itertools import islice

from vedette.cli.outcome import DONE
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.tables import load_spec
from vedette.training.exercise import Exercise, Kind
from vedette.training.generation import GENERATED, Generator


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    add = actions.add_parser("generate", help=_("print exercises, as JSON Lines")).add_argument
    add("--zone", metavar=_("TAG"), help=_("only about this zone"))
    add("--kind", choices=[kind.value for kind in GENERATED], help=_("only of this kind"))
    add("--count", type=int, default=10, metavar="N", help=_("how many (10 by default)"))
    add("--seed", type=int, metavar="N", help=_("the same seed gives the same exercises"))


def run(arguments: argparse.Namespace) -> int:
    if arguments.count < 0:
        raise VedetteError(_("--count cannot be negative."))
    generator = Generator(load_spec(), secrets.randbits(32) if arguments.seed is None else arguments.seed)
    series = generator.series(arguments.zone, arguments.kind and Kind(arguments.kind))
    for exercise in islice(series, arguments.count):
        print(json.dumps(_public(exercise), ensure_ascii=False))
    return DONE


def _public(exercise: Exercise) -> dict[str, object]:
    """These keys are public."""
    data = exercise.to_data()
    common = {key: data[key] for key in ("kind", "zone", "material", "record_type")} | {
        "prompt": str(exercise.prompt)
    }
    if exercise.right is None:
        return common | {key: data[key] for key in ("record", "solution")}
    options = list(map(str, exercise.options))
    return common | {
        "given": exercise.given,
        "options": options,
        "answer": options[exercise.right],
        "explanation": str(exercise.explanation),
    }
