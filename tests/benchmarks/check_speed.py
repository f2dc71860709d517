"""`vedette check` core for core: against marcvalidate, and on XML against ISO 2709."""

import os
import shutil
from contextlib import contextmanager
from statistics import median

from tests.benchmarks.harness import Ratio, Unavailable
from tests.benchmarks.harness.catalogue import Catalogue
from tests.benchmarks.harness.processes import VEDETTE, run_command
from tests.support import vedette
from vedette.formats import Format


def run(bench):
    if not shutil.which("marcvalidate"):
        raise Unavailable("marcvalidate (libmarc-schema-perl) is not installed")
    if not hasattr(os, "sched_setaffinity"):
        raise Unavailable("a command can be held to one core on Linux only")
    count, schema = bench.size(30_000, 200), bench.folder / "avram.json"
    catalogue = Catalogue(count)
    catalogue.store_half()
    iso, xml = (catalogue.written(bench.folder, format) for format in (Format.ISO2709, Format.MARCXCHANGE))
    schema.write_text(vedette("spec", "avram", "--material", "IMP").stdout, "utf-8")
    rounds = []
    for _round in range(bench.size(4, 1)):
        with _one_core():
            theirs = run_command("marcvalidate", "--schema", schema, iso).processor
            times = [_check(iso, count), _check(xml, count), theirs]
        rounds.append([*times, _check(iso, count)])
    # The first round compiles the modules.
    ours, on_xml, theirs, shared = map(median, zip(*rounds[1:] or rounds, strict=True))
    what = f"`check` on {count:,} varied records with a store, on one core"
    yield Ratio(what, "`marcvalidate`", count / ours, count / theirs, "records/s", at_least=1.2)
    yield Ratio("The same in XML", "ISO 2709", on_xml, ours, "s", at_most=2)
    yield Ratio(
        "The same shared among the cores, in processor time", "one core", shared, ours, "s", at_most=1.25
    )


@contextmanager
def _one_core():
    """The commands that are started meanwhile inherit it."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def _check(file, count):
    done = run_command(*VEDETTE, "check", "--format", "jsonl", file, statuses=(0, 1))
    assert f"records: {count}," in done.messages, done.messages
    return done.processor
