"""French for argparse's own messages, which Python ships in English only."""

import argparse

from vedette.i18n import N_, _

ARGPARSE_MESSAGES = (
    N_("usage: "),
    N_("options"),
    N_("positional arguments"),
    N_("show this help message and exit"),
    N_("%(prog)s: error: %(message)s\n"),
    N_("the following arguments are required: %s"),
    N_("unrecognized arguments: %s"),
    N_("argument %(argument_name)s: %(message)s"),
    N_("invalid choice: %(value)r (choose from %(choices)s)"),
    N_("invalid %(type)s value: %(value)r"),
    N_("expected one argument"),
)


def new_parser(program: str, description: str) -> argparse.ArgumentParser:
    """One that speaks the user's language."""
    vars(argparse)["_"] = _
    return argparse.ArgumentParser(prog=program, description=description)
