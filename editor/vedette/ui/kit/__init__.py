"""Widgets and helpers that know no window."""
