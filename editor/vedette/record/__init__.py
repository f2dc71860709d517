"""Immutable records, and what can be read from one without any table."""

from vedette.record.model import BLANK_GUIDE, GUIDE_TAG, Embedding, Record, Subfield, Zone

__all__ = ["BLANK_GUIDE", "GUIDE_TAG", "Embedding", "Record", "Subfield", "Zone"]
