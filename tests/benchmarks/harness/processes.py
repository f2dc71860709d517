"""Child processes, and their memory. Memory is read from /proc, so on Linux only."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from tests.benchmarks.harness import Unavailable
from tests.support import ROOT, child_environment

VEDETTE = (sys.executable, "-m", "vedette")
_SAMPLING = 0.05
_CALL = """import importlib, json, os, sys
result = getattr(importlib.import_module(sys.argv[1]), sys.argv[2])(*json.loads(sys.argv[3]))
print("\\n" + json.dumps(result), flush=True)
os._exit(0)"""


class Run(NamedTuple):
    seconds: float
    processor: float  # seconds, with its descendants; 0 on Windows
    peak: float  # MB, with its descendants; 0 unless asked for
    messages: str  # the end of its standard error


def compiled_environment(**changes):
    """An installed program starts from compiled modules, so a first, unmeasured start must write them."""
    cache = Path(os.environ["VEDETTE_HOME"]).with_name("compiled")
    return child_environment(PYTHONDONTWRITEBYTECODE="", PYTHONPYCACHEPREFIX=str(cache), **changes)


def private_memory(pid="self"):
    """MB that the process shares with no other."""
    return _memory(pid, "Private_Clean|Private_Dirty|Swap")


def peak_private_memory():
    """In MB. Linux keeps only the peak of all this process's pages, shared or not."""
    highest = int(re.search(r"VmHWM:\s+(\d+)", Path("/proc/self/status").read_text())[1]) * 1024 / 1e6
    return highest - _memory("self", "Shared_Clean|Shared_Dirty")


def run_command(*command, statuses=(0,), memory=False):
    """Runs a command to its end, dropping its output."""
    with tempfile.TemporaryFile() as errors:
        start, used, peak = time.perf_counter(), _children_time(), 0.0
        with subprocess.Popen(
            list(map(str, command)), stdout=subprocess.DEVNULL, stderr=errors, env=compiled_environment()
        ) as child:
            while memory and child.poll() is None:
                peak = max(peak, _family_memory(child.pid))
                time.sleep(_SAMPLING)
        seconds = time.perf_counter() - start
        errors.seek(0)
        messages = errors.read()[-4000:].decode(errors="replace")
    if child.returncode not in statuses:
        raise RuntimeError(f"{command} ended with status {child.returncode}:\n{messages}")
    return Run(seconds, _children_time() - used, peak, messages)


def in_child(function, *arguments):
    """Calls a module's function in a fresh interpreter. Paths go as text; the result comes back as JSON."""
    words = [function.__module__, function.__name__, json.dumps(arguments, default=str)]
    done = subprocess.run(
        [sys.executable, "-c", _CALL, *words],
        capture_output=True,
        env=child_environment(),
        cwd=ROOT,
        timeout=1800,
    )
    if done.returncode:
        raise RuntimeError(f"{function.__name__} failed:\n{done.stderr[-4000:].decode(errors='replace')}")
    return json.loads(done.stdout.splitlines()[-1])


def require_memory():
    if not Path("/proc/self/smaps_rollup").exists():
        raise Unavailable("memory is measured on Linux only")


def _children_time():
    times = os.times()
    return times.children_user + times.children_system


def _family_memory(pid):
    """A shared page is divided among those that share it, so workers do not count it twice."""
    total = 0.0
    with suppress(OSError):  # it has just ended
        total = _memory(pid, "Pss|SwapPss")
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(map(_family_memory, children.read_text().split()))
    return total


def _memory(pid, fields):
    require_memory()
    text = Path(f"/proc/{pid}/smaps_rollup").read_text()
    return sum(map(int, re.findall(rf"(?m)^(?:{fields}): +(\d+)", text))) * 1024 / 1e6
