"""What tests in every package need."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"


def shared(name):
    """A path in the reference folder, beside the project. Skips the test where that is absent.

    Tests reach the folder this way alone: `.ci/run` takes it that one which passed without it never reads it.
    """
    if not SHARED.is_dir():
        pytest.skip("the reference folder ../shared is absent", allow_module_level=True)
    return SHARED / name


def corpus(name):
    return shared(f"corpus/{name}")


def require(present, what):
    """Skips the test without it, except in CI, which installs everything."""
    if not present:
        assert not os.environ.get("CI"), f"{what} must be installed"
        pytest.skip(f"{what} is not installed")


def child_environment(**changes):
    return os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT / "editor"), str(ROOT)])} | changes


def vedette(*arguments, **environment):
    """Run the command line in a process of its own."""
    return subprocess.run(
        [sys.executable, "-m", "vedette", *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        env=child_environment(**environment),
        timeout=300,
    )
