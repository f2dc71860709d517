"""Opens the editor, once it is known that Qt can start."""

import builtins
import gc

from vedette.ui.app.preflight import check_system


def launch(files: list[str]) -> int:
    # Starting makes many objects and little garbage. The editor collects by itself once it runs.
    gc.disable()
    plain_import = builtins.__import__
    check_system()
    # PySide hooks every later import to read its source, for a feature that we do not use.
    builtins.__import__ = plain_import
    from vedette.ui.app.application import run

    # Modules live to the end, so no collection need visit them.
    gc.freeze()
    return run(files)
