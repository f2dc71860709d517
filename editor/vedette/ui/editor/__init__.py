"""The record's editor: the form, the side panes, the selectors and the record list."""
