"""The format's tables: what a zone may hold for a material."""

from vedette.tables.model import LinkRule, Row, Status, Table
from vedette.tables.rules import Rules
from vedette.tables.spec import Spec, load_spec
from vedette.tables.zone_file import SpecError

__all__ = ["LinkRule", "Row", "Rules", "Spec", "SpecError", "Status", "Table", "load_spec"]
