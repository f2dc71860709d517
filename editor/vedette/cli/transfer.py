"""`vedette transfer`."""

import argparse

from vedette.authorities import AuthoritySources
from vedette.checks import Checker, Severity
from vedette.checks.wording import full_message
from vedette.cli.options import add_authorities, add_records, table_of
from vedette.cli.outcome import DONE, ERRORS_FOUND, complain
from vedette.document.record_index import required_records
from vedette.formats.text import zone_line
from vedette.i18n import _
from vedette.record import Record
from vedette.tables import load_spec
from vedette.transfer import LinkRefused, Script, build_zone


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("tag", metavar=_("TAG"), help=_("the zone to build"))
    parser.add_argument("numbers", nargs="+", metavar=_("NUMBER"), help=_("the head, then the subdivisions"))
    add_authorities(parser)
    add_records(parser)
    parser.add_argument(
        "--script",
        choices=[script.value for script in Script],
        default=Script.FIRST.value,
        help=_("which of the parallel headings to transfer"),
    )


def run(arguments: argparse.Namespace) -> int:
    spec, script = load_spec(), Script(arguments.script)
    table = table_of(spec, arguments.tag)
    sources = AuthoritySources.from_files(arguments.authorities)
    try:
        if table.link and table.link.to_records:
            authorities = required_records(arguments.numbers, arguments.records, spec)
        else:
            authorities = list(map(sources.required, arguments.numbers))
        zone = build_zone(table, authorities, script)
    except LinkRefused as refusal:
        complain(str(refusal))
        return ERRORS_FOUND
    if table.link and table.link.scripts and not authorities[0].form_in(script):
        complain(_("The authority has no such form: its first one is used."))
    findings = Checker(spec, sources, practising=True).check(Record(zones=(zone,)))
    # A transfer never gives the record's own subfields, such as $4, so their absence is no fault.
    findings = [found for found in findings if found.zone == 0 and found.rule != "subfield-missing"]
    for finding in findings:
        if finding.rule != "link-unresolved":
            complain(full_message(finding, spec.bibliographic))
    # Every number gave a heading, so one whose authority is missing gave a seen heading.
    if any(finding.rule == "link-unresolved" for finding in findings):
        complain(
            _("This zone uses headings seen in records, which are not verified against their authorities.")
        )
    if not any(finding.rule == "subfield-repeated" and finding.code == "3" for finding in findings):
        print(zone_line(zone))
    return ERRORS_FOUND if any(finding.severity == Severity.ERROR for finding in findings) else DONE
