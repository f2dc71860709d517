"""Judges records by the tables. Findings are values; `wording` puts them into words."""

from vedette.checks.checker import Checker
from vedette.checks.findings import Finding, Fix, FixKind, Severity
from vedette.checks.loaded import LoadedData, loaded_data

__all__ = ["Checker", "Finding", "Fix", "FixKind", "LoadedData", "Severity", "loaded_data"]
