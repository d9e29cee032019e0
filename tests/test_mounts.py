"""The command, Go and Python read a real FUSE mount, which counts the reads that jump."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

import pytest
from support import noise, peer
from tools import ROOT, compile_c, missing, need, need_to_build, run

SIZE = (32 << 20) + 1

PYTHON = """
import argparse, crc32c_ffi
parser = argparse.ArgumentParser()
parser.add_argument("--jobs", type=int)
parser.add_argument("path")
given = parser.parse_args()
print(f"{crc32c_ffi.checksum_file(given.path, workers=given.jobs).crc:08x}")
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return tmp_path_factory.mktemp("mounts")


@pytest.fixture(scope="module")
def expected(folder: Path) -> str:
    content = noise(SIZE)
    (folder / "content").write_bytes(content)
    return f"{peer(content):08x}"


@pytest.fixture(scope="module")
def mount(folder: Path, expected: str) -> Iterator[Path]:
    need("fusermount3")
    need_to_build("-DFUSE_USE_VERSION=31", "-lfuse3", header="fuse3/fuse.h")
    if not os.access("/dev/fuse", os.R_OK | os.W_OK):
        missing("a /dev/fuse that this user may open")
    server = compile_c(folder / "streamfs", ROOT / "tests/testdata/streamfs.c", "-pthread", "-lfuse3")
    point = folder / "mount"
    point.mkdir()
    run(server, folder / "content", folder / "jumps", point)  # which returns once it has mounted
    yield point
    run("fusermount3", "-u", point)


@pytest.fixture(scope="module", params=["command", "go", "python"])
def reader(request: pytest.FixtureRequest, folder: Path, site: Path) -> list[str | Path]:
    if request.param == "command":
        return [site / "bin/crc32c-ffi"]
    if request.param == "python":
        return ["env", f"PYTHONPATH={site}", sys.executable, "-c", PYTHON]
    run("go", "build", "-trimpath", "-o", folder, "./tests/testdata/checksumfile", cwd=ROOT, CGO_ENABLED=0)
    return [folder / "checksumfile"]


def read(reader: list[str | Path], path: Path, *options: str) -> tuple[str, int]:
    """Return the CRC, and how many reads jumped."""
    jumps = path.parents[1] / "jumps"
    jumps.write_bytes(b"")
    output = run(*reader, *options, path, GOMAXPROCS=4)
    return output.split()[0], jumps.stat().st_size


@pytest.mark.parametrize("name", ["plain", "no-jumps", "no-lseek"])
def test_a_file_is_read_in_order(reader: list[str | Path], mount: Path, expected: str, name: str) -> None:
    assert read(reader, mount / name) == (expected, 0)


def test_workers_that_are_asked_for_read_at_once(reader: list[str | Path], mount: Path, expected: str) -> None:
    crc, jumps = read(reader, mount / "held", "--jobs=2")
    assert crc == expected
    assert jumps > 0


def test_without_lseek_one_reads_whatever_is_asked(reader: list[str | Path], mount: Path, expected: str) -> None:
    assert read(reader, mount / "no-lseek", "--jobs=2") == (expected, 0)
