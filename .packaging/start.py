"""What the built program runs."""

import io
import multiprocessing
import os
import sys
import traceback
from pathlib import Path

# The bundled OpenSSL looks for certificates where the machine that built it kept them.
_CERTIFICATES = (
    "/etc/ssl/certs/ca-certificates.crt",
    "/etc/pki/tls/certs/ca-bundle.crt",
    "/etc/ssl/ca-bundle.pem",
    "/etc/ssl/cert.pem",
)


def main_without_console() -> int:
    """vedette-editor.exe has nowhere to print, so what stops it is shown in a box of Windows' own."""
    sys.stdout = sys.stderr = printed = io.StringIO()
    try:
        from vedette.cli import main

        status = main()
    except SystemExit as stop:  # --help, --version, or wrong usage
        status = stop.code if isinstance(stop.code, int) else 2
    except Exception:
        traceback.print_exc()
        status = 2
    else:
        if not status:
            return status
    import ctypes

    error_icon = 0x10
    ctypes.windll.user32.MessageBoxW(None, printed.getvalue()[-2000:], "Vedette", error_icon if status else 0)
    return status


if __name__ == "__main__":
    # A worker of `check` is this same program, and must stop here.
    multiprocessing.freeze_support()
    if sys.platform != "win32" and (found := next(filter(Path.is_file, map(Path, _CERTIFICATES)), None)):
        os.environ.setdefault("SSL_CERT_FILE", str(found))

    if sys.platform == "win32" and Path(sys.executable).stem.lower() == "vedette-editor":
        sys.exit(main_without_console())

    from vedette.cli import main

    sys.exit(main())
