"""The Markdown table, and the machine that it was measured on."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

HEADER = "| What | Against | Measured | Target | Met |\n|---|---|---|---|---|"


def machine():
    cpu = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpu.read_text()) if cpu.exists() else None
    parts = [model[1] if model else platform.processor() or platform.machine(), f"{os.cpu_count()} cores"]
    if hasattr(os, "sysconf"):
        parts.append(f"{os.sysconf('SC_PHYS_PAGES') * os.sysconf('SC_PAGE_SIZE') / 2**30:.0f} GB")
    parts += [platform.system(), f"Python {platform.python_version()}"]
    parts += [f"PySide6 {version('PySide6-Essentials')}", f"pymarc {version('pymarc')}"]
    if hasattr(os, "getloadavg"):
        parts.append(f"load average {os.getloadavg()[0]:.1f} at the start")
    return ", ".join(parts) + "."


def ratio_row(ratio, judged):
    figures = f"{_figure(ratio.measured)} / {_figure(ratio.reference)} {ratio.unit}"
    target = (
        f"≤ {ratio.at_most:.3g}" if ratio.at_most else f"≥ {ratio.at_least:.3g}" if ratio.at_least else "none"
    )
    verdict = "not judged" if not judged else "" if target == "none" else "yes" if ratio.met else "**no**"
    return _row(ratio.what, ratio.against, f"{_figure(ratio.value)} ({figures})", target, verdict)


def note_row(name, note):
    return _row(name, "", note, "", "**no**")


def _figure(number):
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def _row(*cells):
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"
