import sys
from pathlib import Path

from tests.conftest import home  # noqa: F401

# These tests import the scripts beside them.
sys.path.insert(0, str(Path(__file__).parent))
