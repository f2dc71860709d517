"""How a command ends: its exit status, and its message on standard error."""

import sys

DONE, ERRORS_FOUND, UNUSABLE = 0, 1, 2


def complain(message: str) -> None:
    print(f"vedette: {message}", file=sys.stderr)
