"""Checks a file batch by batch, on every core if it is large."""

import gc
import os
import signal
from collections import Counter, deque
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from vedette.authorities import AuthoritySources, Store
from vedette.authorities.sources import store_path
from vedette.checks import Checker, Finding, LoadedData, Severity
from vedette.checks.bulk import BulkChecker
from vedette.checks.checker import problem_findings
from vedette.checks.report import ReportLine, lines_of
from vedette.errors import VedetteError
from vedette.formats import Batch, read_batches
from vedette.i18n import _
from vedette.record import Record
from vedette.record.numbers import PRACTICE_PREFIX
from vedette.spreadsheet import csv_row
from vedette.tables import load_spec
from vedette.transfer import Authority

_BATCH = 1 << 17  # bytes; several are under way for each worker
# Below this, starting processes costs more than it saves.
_BATCHES_WORTH_SHARING = 24
_MOST_WORKERS = 16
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


def run_job(job: Job, name: str, encoding: str | None, progress: Callable[[float], None]) -> Iterator[Result]:
    batches = read_batches(name, encoding, progress, _BATCH)
    large = Path(name).is_file() and Path(name).stat().st_size > _BATCHES_WORTH_SHARING * _BATCH
    workers = min(os.cpu_count() or 1, _MOST_WORKERS)
    try:
        if large and workers > 1:
            yield from _shared(job, name, batches, workers)
        else:
            yield from (check_batch(job, name, batch) for batch in batches)
    except BrokenExecutor as error:
        message = _("{file}: the check was cut short, as one of its processes was stopped.")
        raise VedetteError(message.format(file=name)) from error
    finally:
        if _tools.cache_info().currsize:
            _tools(job).close()
        _tools.cache_clear()


def check_batch(job: Job, name: str, batch: Batch) -> Result:
    spec, write = _tools(job).checker.spec, _WRITERS[job.format]
    lines: list[ReportLine] = []
    counts: Counter[str] = Counter()
    shown = job.severity.and_graver()
    for number, record, findings in _findings(job, batch):
        counts["records"] += 1
        counts.update(found.severity for found in findings)
        if findings := [found for found in findings if found.severity in shown]:
            lines += lines_of(name, number, record, findings, spec)
    return "".join(map(write, lines)), counts


def _findings(job: Job, batch: Batch) -> Iterator[tuple[int, Record | None, list[Finding]]]:
    (checker, bulk, _store), loaded = _tools(job), LoadedData() if job.keyed else None
    for number, piece in enumerate(batch.pieces, batch.first):
        if not job.keyed and (raw := batch.codec.undecoded(piece)) and (quickly := bulk.check(raw)):
            yield number, *quickly
            continue
        for _number, _offset, record, problems in batch.codec.entries(number, piece):
            yield (
                number,
                record,
                problem_findings(problems, record) + (checker.check(record, loaded) if record else []),
            )


class _Tools(NamedTuple):
    """What a process keeps from one batch to the next."""

    checker: Checker
    bulk: BulkChecker
    store: Store | None

    def close(self) -> None:
        """Windows cannot remove a temporary store while it is open."""
        if self.store:
            self.store.close()


@lru_cache(maxsize=1)
def _tools(job: Job) -> _Tools:
    store = Store(job.store) if job.store else None
    sources = AuthoritySources(store)
    authorities = sources if job.store or store_path().exists() else _PracticeOnly(sources)
    checker = Checker(load_spec(), authorities, material=job.material, record_type=job.record_type)
    return _Tools(checker, BulkChecker(checker), store)


class _PracticeOnly(NamedTuple):
    """For a user with no store: `AuthoritySources` would look for one on the disk again at every link."""

    sources: AuthoritySources

    def get(self, number: str) -> Authority | None:
        return self.sources.get(number) if number.startswith(PRACTICE_PREFIX) else None

    def heading(self, number: str) -> Authority | None:
        return self.get(number)

    def successor(self, number: str) -> Authority | None:
        return self.sources.successor(number) if number.startswith(PRACTICE_PREFIX) else None


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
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
