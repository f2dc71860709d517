"""Colours, text size, language and layout: chosen from the View menu, and remembered."""
