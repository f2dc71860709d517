"""Options that several commands share."""

import argparse
from collections.abc import Collection
from pathlib import Path

from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.tables import Spec, Table


def add_input_and_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar=_("IN"), help=_("the file to read; its format is detected"))
    parser.add_argument("output", metavar=_("OUT"), help=_("the file to write, or - for standard output"))
    parser.add_argument(
        "--encoding", metavar=_("NAME"), help=_("the encoding of the input, where it cannot be detected")
    )


def add_authorities(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--authorities",
        action="append",
        default=[],
        type=Path,
        metavar=_("FILE"),
        help=_("a file of authority records to use instead of your store; can be repeated"),
    )


def add_records(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--records",
        action="append",
        default=[],
        type=Path,
        metavar=_("FILE"),
        help=_("a file of the bibliographic records that links name; can be repeated"),
    )


def one_of(spec: Spec, code: str | None, known: Collection[str]) -> str | None:
    """A material or record type as the user wrote it, SPE included."""
    if code is not None and spec.kinds.canonical(code) not in known:
        raise VedetteError(_("“{code}” is not one of: {known}.").format(code=code, known=", ".join(known)))
    return code and spec.kinds.canonical(code)


def table_of(spec: Spec, tag: str) -> Table:
    table = spec.bibliographic.get(tag)
    if table is None:
        raise VedetteError(_("There is no table for zone {tag}.").format(tag=tag))
    return table
