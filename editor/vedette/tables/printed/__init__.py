"""Reads a table in the BnF's printed layout."""

from vedette.tables.printed.lines import PrintedError
from vedette.tables.printed.link import LINK_FIELDS
from vedette.tables.printed.reading import LinkNeeded, Reading, printed_text, read_printed

__all__ = ["LINK_FIELDS", "LinkNeeded", "PrintedError", "Reading", "printed_text", "read_printed"]
