"""What the tests of the Python package and of the command share."""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

import crc32c
import pytest
from hypothesis import strategies
from tools import ROOT, missing

DIGITS, DIGITS_CRC = b"123456789", 0xE3069283

# Of a test that needs /proc, GNU's tools, or a filesystem that takes any bytes for a name and keeps them apart.
LINUX = pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux")

crcs = strategies.integers(0, 2**32 - 1)
blobs = strategies.binary(max_size=64) | strategies.integers(0, 5000).map(lambda size: noise(size))


def noise(size):
    return random.Random(size).randbytes(size)


def peer(data, value=0):
    """Not google_crc32c, which for a free-threaded Python has only Python code, and takes minutes."""
    return crc32c.crc32c(bytes(data), value)


def rows(name):
    lines = (ROOT / "testdata" / name).read_text().splitlines()
    return [line.split() for line in lines if not line.startswith("#")][1:]


def catalogue():
    """Each entry's name, width, parameters and check value."""
    return [
        pytest.param(
            name,
            int(width),
            (int(poly, 16), int(init, 16), refin == "true", refout == "true", int(xor, 16)),
            int(check, 16),
            id=name,
        )
        for name, width, poly, init, refin, refout, xor, check, *_ in rows("catalogue.tsv")
    ]


def algebra_vectors():
    return [(int(n), *(int(field, 16) for field in fields)) for n, *fields in rows("algebra.tsv")]


@pytest.fixture
def roomy(tmp_path):
    """A folder where holes are skipped, which they are not in a container's own filesystem."""
    for place in (tmp_path, "/dev/shm"):
        kind = subprocess.run(["stat", "-f", "-c", "%T", place], capture_output=True, text=True).stdout.strip()
        if kind in ("ext2/ext3", "xfs", "btrfs", "tmpfs"):
            with tempfile.TemporaryDirectory(dir=place) as folder:
                yield Path(folder)
            return
    missing("a filesystem whose holes are skipped")
