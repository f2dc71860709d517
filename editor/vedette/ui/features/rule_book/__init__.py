"""The rule book: the tables, to browse, question and print."""
