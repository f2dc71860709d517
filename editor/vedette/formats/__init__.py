"""Files of records: their format and encoding are detected by content, and they are streamed."""

from vedette.formats.model import Diagnostic, Entry, Format, Problem, Unwritable
from vedette.formats.reading import Batch, detect, read, read_batches, read_bytes, read_records
from vedette.formats.writing import format_for_name, write

__all__ = [
    "Batch",
    "Diagnostic",
    "Entry",
    "Format",
    "Problem",
    "Unwritable",
    "detect",
    "format_for_name",
    "read",
    "read_batches",
    "read_bytes",
    "read_records",
    "write",
]
