"""Checks a file batch by batch, on every core if it is large."""

import gc
import os
import signal
import sys
from collections import Counter, deque
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future
from functools import lru_cache
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from vedette.authorities import Store
from vedette.authorities.prefetch import Prefetched
from vedette.authorities.sources import store_path
from vedette.checks import Checker, Finding, LoadedData, Severity
from vedette.checks.bulk import BulkChecker, numbers_in
from vedette.checks.checker import problem_findings
from vedette.checks.report import RecordFacts, ReportLine
from vedette.errors import VedetteError
from vedette.formats import Batch, read_batches
from vedette.formats.reading import OnProgress
from vedette.i18n import _
from vedette.spreadsheet import csv_row
from vedette.tables import load_spec
from vedette.tables.model import LINK_CODE

_BATCH = 1 << 17  # bytes; several are under way for each worker
# Below this, starting processes costs more than it saves.
_BATCHES_WORTH_SHARING = 24
_MOST_WORKERS = 16
_SEVERITY = attrgetter("severity")
_WRITERS: dict[str, Callable[[ReportLine], str]] = {
    "text": lambda line: line.as_text() + "\n",
    "jsonl": lambda line: line.as_json() + "\n",
    "csv": csv_row,
}
# The report's text, and how many records and findings of each severity it covers.
Result = tuple[str, Counter[str]]


class Job(NamedTuple):
    """The options of one `vedette check`, in a form that can be sent to a worker process."""

    material: str | None
    record_type: str | None
    keyed: bool
    store: Path | None
    format: str
    severity: Severity


def run_job(job: Job, name: str, encoding: str | None, progress: OnProgress) -> Iterator[Result]:
    batches = read_batches(name, encoding, progress, _BATCH)
    large = Path(name).is_file() and Path(name).stat().st_size > _BATCHES_WORTH_SHARING * _BATCH
    workers = min(_cores(), _MOST_WORKERS)
    thresholds = gc.get_threshold()
    try:
        if large and workers > 1:
            yield from _shared(job, name, batches, workers)
        else:
            _collect_less_often()
            yield from (check_batch(job, name, batch) for batch in batches)
    except BrokenExecutor as error:
        message = _("{file}: the check was cut short, as one of its processes was stopped.")
        raise VedetteError(message.format(file=name)) from error
    finally:
        gc.set_threshold(*thresholds)
        if _tools.cache_info().currsize:
            _tools(job).close()
        _tools.cache_clear()


def _cores() -> int:
    """Those that this process may use, where the system says."""
    cores = os.cpu_count() or 1
    if sys.platform == "linux":
        cores = min(cores, len(os.sched_getaffinity(0)))
    return cores


def check_batch(job: Job, name: str, batch: Batch) -> Result:
    lines: list[ReportLine] = []
    counted: list[str] = []
    shown = job.severity.and_graver()
    for number, facts, findings in _findings(job, batch):
        counted.append("records")
        if findings:
            counted += map(_SEVERITY, findings)
            if job.severity is not Severity.INFO:
                findings = [found for found in findings if found.severity in shown]
            lines += facts.lines(name, number, findings)
    return "".join(map(_WRITERS[job.format], lines)), Counter(counted)


def _findings(job: Job, batch: Batch) -> Iterator[tuple[int, RecordFacts, list[Finding]]]:
    (checker, bulk, authorities, _store), loaded = _tools(job), LoadedData() if job.keyed else None
    undecoded = [None if job.keyed else batch.codec.undecoded(piece) for piece in batch.pieces]
    authorities.trim()
    authorities.fetch(numbers_in(filter(None, undecoded)))
    for number, (piece, raw) in enumerate(zip(batch.pieces, undecoded, strict=True), batch.first):
        if raw and (quickly := bulk.check(raw)):
            yield number, *quickly
            continue
        for _number, _offset, record, problems in batch.codec.entries(number, piece):
            findings = problem_findings(problems, record)
            if record:
                authorities.fetch(value for zone in record.zones for value in zone.values(LINK_CODE))
                findings += checker.check(record, loaded)
            yield number, RecordFacts.of(record, checker.spec), findings


class _Tools(NamedTuple):
    """What a process keeps from one batch to the next."""

    checker: Checker
    bulk: BulkChecker
    authorities: Prefetched
    store: Store | None

    def close(self) -> None:
        """Windows cannot remove a temporary store while it is open."""
        if self.store:
            self.store.close()


@lru_cache(maxsize=1)
def _tools(job: Job) -> _Tools:
    path = job.store or store_path()
    store = Store(path) if path.exists() else None
    authorities = Prefetched(store)
    checker = Checker(load_spec(), authorities, material=job.material, record_type=job.record_type)
    return _Tools(checker, BulkChecker(checker, authorities.digest), authorities, store)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _collect_less_often()


def _collect_less_often() -> None:
    # Checking makes many tuples and no reference cycle, so frequent garbage collection wastes time.
    gc.set_threshold(50_000)


def _shared(job: Job, name: str, batches: Iterator[Batch], workers: int) -> Iterator[Result]:
    """Results in the file's order, with few enough batches under way that memory stays flat."""
    from concurrent.futures import ProcessPoolExecutor

    pending: deque[Future[Result]] = deque()
    with ProcessPoolExecutor(workers, initializer=_start_worker) as pool:
        failure = None
        try:
            for batch in batches:
                pending.append(pool.submit(check_batch, job, name, batch))
                if len(pending) > 2 * workers:
                    yield pending.popleft().result()
        except VedetteError as error:
            failure = error
        yield from (future.result() for future in pending)
        if failure:
            raise failure
