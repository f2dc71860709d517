"""A family is a record and its analytical sub-records (ANL). They share its number, and follow it."""

from vedette.record.model import Record
from vedette.record.numbers import number_of

_TYPE_POSITION, _ANALYTIC = 8, "d"


def is_analytic(record: Record) -> bool:
    return record.guide[_TYPE_POSITION : _TYPE_POSITION + 1] == _ANALYTIC or record.embedding is not None


def are_kin(child: Record, other: Record) -> bool:
    """Whether an ANL and another record have the same number. Without numbers, only embedding tells."""
    own, others = number_of(child.identifier), number_of(other.identifier)
    return own == others if own and others else child.embedding is not None


def belongs_to(child: Record, parent: Record) -> bool:
    """Whether a record is one of the ANL of a record before it. An ANL is never a parent."""
    return is_analytic(child) and not is_analytic(parent) and are_kin(child, parent)
