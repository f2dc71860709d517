"""Drives a built program's real window. It waits for the program, never for a fixed time."""

import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

PATIENCE = 180


def until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, f"waited in vain for: {what}"
        time.sleep(0.3)
    return found


@contextmanager
def running(process):
    with process:
        try:
            yield process
        finally:
            process.kill()


def settle(process):
    """Half a minute at most: a program that is never quiet still takes its keys in order."""
    deadline = time.monotonic() + 30
    while not _is_idle(process) and time.monotonic() < deadline:
        pass


def _is_idle(process):
    """Whether, for a second, its threads neither ran much nor queued for a processor or the disk."""
    ticks, busy = [], 0
    for _sample in range(10):
        if process.poll() is not None:
            return True
        ticks.append(sum(map(int, _status(Path(f"/proc/{process.pid}"))[11:13])))
        threads = Path(f"/proc/{process.pid}/task").iterdir()
        busy += any(_status(thread)[:1] in (["R"], ["D"]) for thread in threads)
        time.sleep(0.1)
    return ticks[-1] - ticks[0] <= 8 and busy <= 2


def _status(task):
    try:
        return (task / "stat").read_text().rpartition(")")[2].split()
    except OSError:  # it has just ended
        return []


class Screen:
    """The windows and the keyboard of a virtual screen that has no window manager."""

    def __init__(self, environment):
        self.environment = environment

    def xdotool(self, *words):
        command = ["xdotool", *words]
        return subprocess.run(
            command, env=self.environment, capture_output=True, text=True, timeout=60
        ).stdout

    def window(self, process, title):
        def found():
            assert process.poll() is None, f"it ended with {process.returncode}, and no window named {title}"
            return self.xdotool("search", "--onlyvisible", "--name", title).split()

        return until(found, f"a window named {title}")[-1]

    def focus(self, process, title):
        self.window(process, title)
        settle(process)
        self.xdotool("windowfocus", "--sync", self.window(process, title))
        settle(process)

    def keys(self, process, *steps):
        """A step that starts with a colon is text to type."""
        for step in steps:
            self.xdotool(*(["type", "--delay", "80", step[1:]] if step[0] == ":" else ["key", step]))
            settle(process)
