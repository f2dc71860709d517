"""Names the system libraries that Qt lacks, and the packages that hold them."""

import importlib.util
import os
import re
import subprocess
from pathlib import Path
from typing import NamedTuple

from vedette.i18n import _, ngettext


class Packages(NamedTuple):
    """The package that provides a system library, on Debian and on Fedora."""

    debian: str
    fedora: str


PACKAGES = {
    "libEGL": Packages("libegl1", "libglvnd-egl"),
    "libGL": Packages("libgl1", "libglvnd-glx"),
    "libGLX": Packages("libglx0", "libglvnd-glx"),
    "libGLdispatch": Packages("libglvnd0", "libglvnd"),
    "libOpenGL": Packages("libopengl0", "libglvnd-opengl"),
    "libX11": Packages("libx11-6", "libX11"),
    "libX11-xcb": Packages("libx11-xcb1", "libX11-xcb"),
    "libdbus-1": Packages("libdbus-1-3", "dbus-libs"),
    "libfontconfig": Packages("libfontconfig1", "fontconfig"),
    "libfreetype": Packages("libfreetype6", "freetype"),
    "libglib-2.0": Packages("libglib2.0-0", "glib2"),
    "libgthread-2.0": Packages("libglib2.0-0", "glib2"),
    "libwayland-client": Packages("libwayland-client0", "libwayland-client"),
    "libwayland-cursor": Packages("libwayland-cursor0", "libwayland-cursor"),
    "libwayland-egl": Packages("libwayland-egl1", "libwayland-egl"),
    "libxcb": Packages("libxcb1", "libxcb"),
    "libxcb-cursor": Packages("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm": Packages("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image": Packages("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms": Packages("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr": Packages("libxcb-randr0", "libxcb"),
    "libxcb-render": Packages("libxcb-render0", "libxcb"),
    "libxcb-render-util": Packages("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape": Packages("libxcb-shape0", "libxcb"),
    "libxcb-shm": Packages("libxcb-shm0", "libxcb"),
    "libxcb-sync": Packages("libxcb-sync1", "libxcb"),
    "libxcb-util": Packages("libxcb-util1", "xcb-util"),
    "libxcb-xfixes": Packages("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb": Packages("libxcb-xkb1", "libxcb"),
    "libxkbcommon": Packages("libxkbcommon0", "libxkbcommon"),
    "libxkbcommon-x11": Packages("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libzstd": Packages("libzstd1", "libzstd"),
}
_NOT_FOUND = re.compile(r"(\S+) => not found")
_NOT_OPENED = re.compile(r"(lib[\w.+-]+): cannot open shared object file")


def explain_failure(error: str, files: list[Path]) -> str:
    """What to tell the user when loading `files` gave `error`."""
    # The loader stops at the first library that it lacks; ldd lists them all.
    missing = sorted({*_NOT_FOUND.findall(_ldd(files)), *_NOT_OPENED.findall(error)})
    if not missing:
        return _(
            "Qt, which draws the editor, cannot be loaded: {error}\n"
            "Install again the library that this names, or else Vedette."
        ).format(error=error)
    heading = ngettext(
        "The editor needs a system library that is not installed: {libraries}",
        "The editor needs system libraries that are not installed: {libraries}",
        len(missing),
    )
    return "\n".join([heading.format(libraries=", ".join(missing)), *_remedies(missing)])


def _remedies(missing: list[str]) -> list[str]:
    packages = {library: PACKAGES.get(library.partition(".so")[0]) for library in missing}
    lines = []
    if known := [package for package in packages.values() if package]:
        lines += [
            _("On Debian or Ubuntu, run:"),
            "  sudo apt install " + " ".join(sorted({package.debian for package in known})),
            _("On Fedora, run:"),
            "  sudo dnf install " + " ".join(sorted({package.fedora for package in known})),
        ]
    if others := [library for library, package in packages.items() if not package]:
        advice = _("Ask your system’s package manager for: {libraries}")
        lines.append(advice.format(libraries=", ".join(others)))
    return lines


def qt_files(*patterns: str) -> list[Path]:
    """Files of PySide6, found without importing it."""
    found = importlib.util.find_spec("PySide6")
    if found is None or found.origin is None:
        return []
    return [path for pattern in patterns for path in Path(found.origin).parent.glob(pattern)]


def _ldd(files: list[Path]) -> str:
    try:
        return subprocess.run(
            ["ldd", *map(str, files)],
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            env=os.environ | {"LC_ALL": "C"},
            timeout=20,
        ).stdout
    except (OSError, subprocess.TimeoutExpired):
        return ""
