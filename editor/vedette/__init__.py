"""Vedette, an editor for catalogue records in INTERMARC."""

__version__ = "0.2.0"
