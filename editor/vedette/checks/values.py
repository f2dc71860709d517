"""The shape of a value: its length, its list, its check digit."""

from collections.abc import Callable
from functools import cache

from vedette.record.numbers import is_number
from vedette.tables.coded import choices
from vedette.tables.data_files import code_list, function_codes
from vedette.tables.model import ValueKind

# The rule that is broken, and the reason.
Fault = tuple[str, str] | None
STANDARD_NUMBERS = ("isbn", "issn", "ismn", "ean", "isni")


def _number(value: str, _kind: ValueKind) -> Fault:
    return None if is_number(value) else ("value-malformed", "number")


def _function(value: str, kind: ValueKind) -> Fault:
    if len(value) != 4:
        return "value-malformed", "function"
    return None if value in function_codes(kind.options) else ("value-unusual", "function")


def _coded(value: str, _kind: ValueKind) -> Fault:
    if len(value) != 10:
        return "value-unusual", "coded"
    return None if value[4] in " .#" or value[4] in code_list("scripts") else ("value-unusual", "script")


def _listed(value: str, kind: ValueKind) -> Fault:
    return None if value.strip() in choices(kind) else ("value-unusual", kind.name)


def _check_digit(value: str, kind: ValueKind) -> Fault:
    return None if _validators()[kind.name](value) else ("value-unusual", kind.name)


@cache
def _validators() -> dict[str, Callable[[str], bool]]:
    # Imported on first use, to keep the editor's start short.
    from stdnum import ean, isbn, ismn, isni, issn

    return {
        "isbn": isbn.is_valid,
        "issn": issn.is_valid,
        "ismn": ismn.is_valid,
        "ean": ean.is_valid,
        "isni": isni.is_valid,
    }


VALUE_CHECKS: dict[str, Callable[[str, ValueKind], Fault]] = {
    "number": _number,
    "function": _function,
    "coded": _coded,
    **dict.fromkeys(("language", "country", "list"), _listed),
    "suggested": lambda _value, _kind: None,
    **dict.fromkeys(STANDARD_NUMBERS, _check_digit),
}
