"""A progress bar on standard error, for a terminal only."""

import shutil
import sys
import time
from types import TracebackType
from typing import Self

_DELAY, _INTERVAL = 0.5, 0.1  # seconds: a quick job shows no bar
_BAR = 24


class ProgressBar:
    """Shows how far a command has got.

    `with ProgressBar(name) as bar: read(path, progress=bar)`. Call `clear` before printing a line.
    """

    def __init__(self, label: str = "") -> None:
        self._label = label
        self._visible = sys.stderr is not None and sys.stderr.isatty()
        self._due = time.monotonic() + _DELAY
        self._width = 0

    def __call__(self, share: float) -> None:
        if not self._visible or time.monotonic() < self._due:
            return
        self._due = time.monotonic() + _INTERVAL
        line = f"{self._label} [{'#' * int(share * _BAR):-<{_BAR}}] {share:4.0%}"
        line = line[-(shutil.get_terminal_size().columns - 1) :]
        self._width = len(line)
        print(f"\r{line}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._width:
            print(f"\r{' ' * self._width}\r", end="", file=sys.stderr, flush=True)
            self._width = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.clear()
