"""Finds what would make Qt abort at start-up, and says what to do about it.

Qt is imported inside functions here, because importing it is one of the things that can fail.
"""

import os
import sys
from pathlib import Path

from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.ui.app.preflight import displays

_QT_MODULES = ("QtCore", "QtGui", "QtWidgets")
_QT_PACKAGE = "PySide6-Essentials"


def check_system() -> None:
    """Raise VedetteError unless a window can open."""
    _import_qt()
    problems = []
    # Qt goes on to the next platform when one fails, so one that works is enough.
    for platform in wanted_platforms():
        problem = _platform_problem(platform)
        if problem is None:
            return
        problems.append(problem)
    if problems:
        raise VedetteError("\n".join(dict.fromkeys(problems)))


def wanted_platforms() -> list[str]:
    """The platforms that Qt will try, in order. Empty where the system's own always works."""
    entries = os.environ.get("QT_QPA_PLATFORM", "").split(";")
    if chosen := [entry.partition(":")[0].lower() for entry in entries if entry]:
        return chosen
    if sys.platform in ("win32", "darwin"):
        return []
    if os.environ.get("WAYLAND_DISPLAY") or os.environ.get("XDG_SESSION_TYPE") == "wayland":
        return ["wayland", "xcb"] if os.environ.get("DISPLAY") else ["wayland"]
    return ["xcb"]


def _import_qt() -> None:
    try:
        import PySide6.QtCore
        import PySide6.QtGui
        import PySide6.QtWidgets  # noqa: F401
    except ModuleNotFoundError as error:
        message = _("The editor needs the Python package {package}. Install it with:")
        command = f'"{sys.executable}" -m pip install {_QT_PACKAGE}'
        raise VedetteError(f"{message.format(package=_QT_PACKAGE)}\n  {command}") from error
    except ImportError as error:
        from vedette.ui.app.preflight.libraries import explain_failure, qt_files

        # The plugins too, so that one message lists all that there is to install.
        modules = [f"{module}.*so" for module in _QT_MODULES]
        plugins = [f"Qt/plugins/platforms/libq{platform}*.so" for platform in wanted_platforms()]
        raise VedetteError(explain_failure(str(error), qt_files(*modules, *plugins))) from error


def _platform_problem(platform: str) -> str | None:
    from vedette.ui.app.preflight import plugins

    if platform == "xcb" and not os.environ.get("DISPLAY"):
        return displays.no_display()
    plugin = plugins.find(platform)
    if plugin is None:
        return _no_plugin(platform, plugins.available())
    if not plugin.load():
        from vedette.ui.app.preflight.libraries import explain_failure

        return explain_failure(plugin.errorString(), [Path(plugin.fileName())])
    if platform == "xcb":
        return displays.x11_problem()
    return displays.wayland_problem() if platform.startswith("wayland") else None


def _no_plugin(platform: str, available: list[str]) -> str:
    if os.environ.get("QT_QPA_PLATFORM") and available:
        return _(
            "QT_QPA_PLATFORM asks for “{platform}”, which Qt does not have here. "
            "Unset that variable, or set it to one of: {available}."
        ).format(platform=platform, available=", ".join(available))
    return _("Qt’s “{platform}” plugin is missing. Install the Python package {package} again.").format(
        platform=platform, package=_QT_PACKAGE
    )
