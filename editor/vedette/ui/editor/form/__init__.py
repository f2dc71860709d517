"""The form: compact zones, and the one under the caret opened out."""
