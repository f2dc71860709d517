"""`vedette authorities`."""

import argparse
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from vedette.authorities import AuthoritySources, local
from vedette.authorities.importing import ImportReport
from vedette.authorities.sources import for_place
from vedette.authorities.store_file import StoreUnusable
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
    importing.add_argument(
        "--headings", action="store_true", help=_("learn the headings that bibliographic records link to")
    )
    importing.add_argument(
        "--keep-local", action="store_true", help=_("keep your local authorities where a file’s differ")
    )
    search = actions.add_parser("search", help=_("search your store and the practice set"))
    search.add_argument("text", metavar=_("TEXT"), help=_("beginnings of words, a number or an ark"))
    search.add_argument(
        "--for", dest="tag", metavar=_("TAG"), help=_("keep those that can be the head of this zone")
    )


def run(arguments: argparse.Namespace) -> int:
    with closing(AuthoritySources()) as sources:
        if arguments.action == "search":
            return _search(sources, arguments.text, arguments.tag)
        if arguments.headings:
            return _learn(sources, arguments.files)
        return _import(sources, arguments.files, arguments.keep_local)


def _each(files: list[Path], work: Callable[[Path, ProgressBar], object]) -> int:
    """A file that cannot be read does not stop the others."""
    status = DONE
    for file in files:
        try:
            with ProgressBar(file.name) as bar:
                work(file, bar)
        except StoreUnusable:
            raise
        except VedetteError as error:
            complain(str(error))
            status = UNUSABLE
    return status


def _import(sources: AuthoritySources, files: list[Path], keep_local: bool) -> int:
    report = ImportReport()
    try:
        status = _each(files, lambda file, bar: sources.load(file, bar, report))
        _settle(sources, report, keep_local)
    finally:
        for line in (*report.details, *report.left_out()):
            complain(line)
        print(report.summary())
    return max(status, ERRORS_FOUND if report.damaged or report.unnumbered or report.other_dialects else DONE)


def _settle(sources: AuthoritySources, report: ImportReport, keep_local: bool) -> None:
    for conflict in report.conflicts:
        print(conflict.summary())
    if report.conflicts and keep_local:
        print(_("Your local authorities are kept, and these versions are left out."))
    elif report.conflicts:
        kept = local.replace(report.conflicts, sources)
        report.stored += len(report.conflicts)
        print(_("The local authorities that were replaced are kept in {file}.").format(file=kept))


def _learn(sources: AuthoritySources, files: list[Path]) -> int:
    from vedette.editing.seen import learn_file

    spec, report, before = load_spec(), ImportReport(), sources.counts()[1]
    status = _each(files, lambda file, bar: learn_file(file, spec, sources.seen, bar, report))
    for line in (*report.details, *report.left_out()):
        complain(line)
    total = sources.counts()[1]
    print(
        _("New headings: {count}. Seen headings in all: {total}.").format(count=total - before, total=total)
    )
    return max(status, ERRORS_FOUND if report.damaged or report.other_dialects else DONE)


def _search(sources: AuthoritySources, text: str, tag: str | None) -> int:
    if tag is None:
        hits = sources.search(text)
    elif rule := table_of(load_spec(), tag).link:
        hits = for_place(sources.search(text, rule.head_from), rule, 0)
    else:
        raise VedetteError(_("Zone {tag} takes no link to an authority.").format(tag=tag))
    for hit in hits if text.strip() else ():
        print(hit.authority.number, hit.authority.tag, " ".join(hit.authority.display.split()), sep="\t")
    return DONE
