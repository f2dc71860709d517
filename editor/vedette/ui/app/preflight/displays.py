"""Whether a display server answers."""

import os
import sys
from pathlib import Path

from vedette.i18n import _


def no_display() -> str:
    return _(
        "There is no display to open the editor on: DISPLAY is not set.\n"
        "Start Vedette from a graphical desktop, or connect with “ssh -X”.\n"
        "The commands that “vedette --help” lists need no display."
    )


def x11_problem() -> str | None:
    """Connect as Qt will, through libxcb, so that a refused authorisation is found too."""
    import ctypes

    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        # Qt's plugin did load, so this system has the library under another name: leave it to Qt.
        return None
    xcb.xcb_connect.restype = ctypes.c_void_p
    screen = ctypes.c_int()
    # Never closed: an X server that loses its last client resets, and may then refuse Qt.
    connection = ctypes.c_void_p(xcb.xcb_connect(None, ctypes.byref(screen)))
    return (
        _unreachable("DISPLAY", os.environ["DISPLAY"]) if xcb.xcb_connection_has_error(connection) else None
    )


def wayland_problem() -> str | None:
    import socket

    if sys.platform == "win32":
        return None
    if os.environ.get("WAYLAND_SOCKET"):  # a connection that the parent process has already made
        return None
    name = os.environ.get("WAYLAND_DISPLAY") or "wayland-0"
    try:
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(5)
            connection.connect(str(Path(os.environ.get("XDG_RUNTIME_DIR", ""), name)))
    except OSError:
        return _unreachable("WAYLAND_DISPLAY", name)
    return None


def _unreachable(variable: str, name: str) -> str:
    return _(
        "The display “{name}” ({variable}) does not answer, or refuses this user.\n"
        "Start Vedette from your own graphical desktop, without sudo, or connect with “ssh -X”."
    ).format(name=name, variable=variable)
