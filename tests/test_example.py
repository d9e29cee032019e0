"""./build.sh example."""

import os
import random
import subprocess

import google_crc32c
import pytest
from tools import ROOT, attempt, run


def file_line(data):
    crc = google_crc32c.value(data)
    return f"file    {crc:08x}, and {crc:08x} from"


def test_readme_by_default(checkout, tmp_path):
    output = run(checkout / "build.sh", "example", cwd=tmp_path, CRC32C_FFI_KERNEL="table")
    assert "kernel  table" in output
    assert file_line((checkout / "README.md").read_bytes()) in output


@pytest.fixture(scope="module")
def parity():
    run(ROOT / "build.sh", "example")
    return ROOT / "build/parity"


def test_one_thread_on_a_go_library(parity):
    assert "-buildmode=c-shared" in run("go", "version", "-m", ROOT / "build/libcrc32c_ffi.so")
    with subprocess.Popen([parity, "/dev/stdin"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
        process.stdin.write(bytes(4 << 20))  # more than a pipe holds, so it has checksummed some
        assert len(os.listdir(f"/proc/{process.pid}/task")) == 1


@pytest.mark.parametrize("size", [0, 1, 4095, 4096, 4097, 1_000_003])
def test_sizes(parity, tmp_path, size):
    data = random.Random(size).randbytes(size)
    (tmp_path / "file").write_bytes(data)
    assert file_line(data) in run(parity, tmp_path / "file")


def test_memory_does_not_grow(parity):
    """A stream cannot be mapped, and may not be kept: the limit is a quarter of it."""
    script = f"head -c 1G /dev/zero | (ulimit -d 262144; '{parity}' /dev/stdin)"
    assert file_line(bytes(1 << 30)) in run("bash", "-c", script)


@pytest.mark.parametrize(("name", "cause"), [("missing", "No such file"), (".", "Is a directory")])
def test_unreadable(tmp_path, name, cause):
    status, output = attempt(ROOT / "build.sh", "example", name, cwd=tmp_path)
    assert status == 1
    assert f"cannot read {name}: {cause}" in output
