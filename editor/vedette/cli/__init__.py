"""The command line. Each command is a module here, imported only when it runs."""

import errno
import io
import os
import stat
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol

from vedette import __version__
from vedette.cli.outcome import DONE, UNUSABLE, complain
from vedette.errors import VedetteError
from vedette.i18n import N_, _

if TYPE_CHECKING:
    import argparse

COMMANDS = {
    "check": N_("check records against the tables"),
    "convert": N_("convert a file to another format"),
    "deliver": N_("write the records that may be delivered, and list the others"),
    "transfer": N_("print the zone that linking authorities gives"),
    "refresh": N_("rewrite the links that are out of date"),
    "authorities": N_("import or search authorities"),
    "spec": N_("list, show, import or export the tables"),
    "exercises": N_("generate training exercises"),
}


class Command(Protocol):
    """What the module of each command offers."""

    def configure(self, parser: "argparse.ArgumentParser", /) -> None: ...

    def run(self, arguments: "argparse.Namespace", /) -> int: ...


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if sys.platform == "win32":
        words = expand_wildcards(words)
    _use_utf8()
    try:
        status = _dispatch(words)
        if sys.stdout:
            sys.stdout.flush()
        return status
    except VedetteError as error:
        complain(str(error))
    except OSError as error:
        if _is_closed_pipe(error):
            # The reader, `head` for example, has had enough: keep the final flush quiet too.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return DONE
        complain(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except KeyboardInterrupt:
        return 130
    return UNUSABLE


def expand_wildcards(words: list[str]) -> list[str]:
    """Do what a Unix shell does, and Windows' leave to the program. A word that matches no file stays."""
    if words[:2] == ["authorities", "search"] or not any("*" in word or "?" in word for word in words):
        return words
    import glob

    expanded: list[str] = []
    for word in words:
        # Brackets are plain letters in a Windows pattern.
        files = sorted(glob.glob(word.replace("[", "[[]"))) if "*" in word or "?" in word else []  # noqa: PTH207
        if expanded[-1:] in (["--authorities"], ["--records"]):  # these take one file each
            files = [part for file in files for part in (expanded[-1], file)][1:]
        expanded += files or [word]
    return expanded


def _is_closed_pipe(error: OSError) -> bool:
    if sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None:
        return stat.S_ISFIFO(os.fstat(1).st_mode)
    return isinstance(error, BrokenPipeError)


def _command(name: str) -> Command:
    """Import this command alone: the others would slow its start."""
    match name:
        case "check":
            from vedette.cli import check

            return check
        case "convert":
            from vedette.cli import convert

            return convert
        case "deliver":
            from vedette.cli import deliver

            return deliver
        case "transfer":
            from vedette.cli import transfer

            return transfer
        case "refresh":
            from vedette.cli import refresh

            return refresh
        case "authorities":
            from vedette.cli import authorities

            return authorities
        case "spec":
            from vedette.cli import spec

            return spec
        case "exercises":
            from vedette.cli import exercises

            return exercises
    raise KeyError(name)


def _dispatch(words: list[str]) -> int:
    if words and words[0] in COMMANDS:
        from vedette.cli.usage import new_parser

        command = _command(words[0])
        parser = new_parser(f"vedette {words[0]}", _(COMMANDS[words[0]]))
        command.configure(parser)
        return command.run(parser.parse_args(words[1:]))
    # Building the parser would delay every start of the editor.
    files = _editor_parser().parse_args(words).files if any(word[:1] == "-" for word in words) else words
    from vedette.ui.app.launch import launch

    return launch(files)


def _editor_parser() -> "argparse.ArgumentParser":
    import argparse

    from vedette.cli.usage import new_parser

    listing = "\n".join(f"  {name:12} {_(summary)}" for name, summary in COMMANDS.items())
    parser = new_parser(
        "vedette", _("Open the editor, or run a command. “vedette COMMAND --help” explains each one.")
    )
    parser.epilog = _("commands:") + "\n" + listing
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.add_argument("files", nargs="*", metavar=_("FILE"), help=_("a file of records to open"))
    parser.add_argument(
        "--version", action="version", version=f"vedette {__version__}", help=_("print the version")
    )
    return parser


def _use_utf8() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
