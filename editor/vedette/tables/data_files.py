"""The files of spec/ that are not a zone's table."""

import tomllib
from functools import cache
from typing import Any

from vedette.i18n import Label
from vedette.paths import SPEC


@cache
def spec_data(name: str) -> dict[str, Any]:
    return tomllib.loads((SPEC / f"{name}.toml").read_text("utf-8"))


def labels_in(name: str) -> dict[str, Label]:
    """The rows of spec/NAME.tsv, whose first columns are a key, French and English."""
    lines = (SPEC / f"{name}.tsv").read_text("utf-8").splitlines()
    rows = [line.split("\t") for line in lines if line and not line.startswith("# ")]
    return {row[0]: Label(*row[1:3]) for row in rows[1:]}


@cache
def code_list(name: str) -> dict[str, Label]:
    return labels_in(f"codes/{name}")


@cache
def code_lists() -> list[str]:
    """The names that `code_list` takes."""
    return sorted(path.stem for path in (SPEC / "codes").glob("*.tsv"))


@cache
def function_codes(prefixes: tuple[str, ...]) -> dict[str, Label]:
    """The function codes that a zone takes; all of them if it names no prefix."""
    return {code: label for code, label in code_list("functions").items() if code.startswith(prefixes or "")}
