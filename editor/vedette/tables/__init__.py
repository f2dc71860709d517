"""The format's tables: what a zone may hold for a material."""

from vedette.tables.model import LinkRule, Row, Status, Table
from vedette.tables.rules import Rules
from vedette.tables.spec import NO_RULES, RecordRules, Spec, load_spec
from vedette.tables.zone_file import SpecError

__all__ = [
    "NO_RULES",
    "LinkRule",
    "RecordRules",
    "Row",
    "Rules",
    "Spec",
    "SpecError",
    "Status",
    "Table",
    "load_spec",
]
