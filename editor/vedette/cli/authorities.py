"""`vedette authorities`."""

import argparse
from pathlib import Path

from vedette.authorities import AuthoritySources
from vedette.authorities.importing import ImportReport
from vedette.authorities.sources import for_place
from vedette.authorities.store import StoreUnusable
from vedette.cli.options import table_of
from vedette.cli.outcome import DONE, ERRORS_FOUND, UNUSABLE, complain
from vedette.cli.progress import ProgressBar
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.tables import load_spec


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    importing = actions.add_parser("import", help=_("add authorities to your store, or update them"))
    importing.add_argument("files", nargs="+", type=Path, metavar=_("FILE"), help=_("a file of authorities"))
    search = actions.add_parser("search", help=_("search your store and the practice set"))
    search.add_argument("text", metavar=_("TEXT"), help=_("beginnings of words, a number or an ark"))
    search.add_argument(
        "--for", dest="tag", metavar=_("TAG"), help=_("keep those that can be the head of this zone")
    )


def run(arguments: argparse.Namespace) -> int:
    return (
        _import(arguments.files) if arguments.action == "import" else _search(arguments.text, arguments.tag)
    )


def _import(files: list[Path]) -> int:
    sources, report, status = AuthoritySources(), ImportReport(), DONE
    try:
        for file in files:
            try:
                with ProgressBar(file.name) as bar:
                    sources.load(file, bar, report)
            except StoreUnusable:
                raise
            except VedetteError as error:
                complain(str(error))
                status = UNUSABLE
    finally:
        for line in (*report.details, *report.left_out()):
            complain(line)
        print(report.summary())
    return max(status, ERRORS_FOUND if report.damaged or report.unnumbered else DONE)


def _search(text: str, tag: str | None) -> int:
    if tag is None:
        hits = AuthoritySources().search(text)
    elif rule := table_of(load_spec(), tag).link:
        hits = for_place(AuthoritySources().search(text, rule.head_from), rule, 0)
    else:
        raise VedetteError(_("Zone {tag} takes no link to an authority.").format(tag=tag))
    for hit in hits:
        print(hit.authority.number, hit.authority.tag, " ".join(hit.authority.display.split()), sep="\t")
    return DONE
