"""The list of the file's records, with its filter."""
