"""Points the tests at the package in src/ and the library in build/, and seeds them."""

import os
import sys
import zlib
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "src" / "python"))
os.environ.setdefault("PFLOW_LIBRARY", str(ROOT / "build" / "libpflow.so"))
os.environ.setdefault("OMP_WAIT_POLICY", "passive")


@pytest.fixture
def rng(request):
    """A generator that is seeded by the test's name."""
    return np.random.default_rng(zlib.crc32(request.node.name.encode()))


@pytest.fixture
def datasets():
    return ROOT / "datasets"
