"""An open file: its index, its edits, and safe saving."""

from vedette.document.document import Document
from vedette.document.overlay import Key

__all__ = ["Document", "Key"]
