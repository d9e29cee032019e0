"""./build.sh example."""

import functools
import operator
import os
import random
import subprocess

import google_crc32c
import pytest
from tools import ROOT, attempt, run


def line(label, data, expected=None):
    return f"{label:7} {google_crc32c.value(data):08x}, and {google_crc32c.value(expected or data):08x} from"


def test_readme_by_default(checkout, tmp_path):
    output = run(checkout / "build.sh", "example", cwd=tmp_path, CRC32C_FFI_KERNEL="table")
    assert "kernel  table" in output
    data = (checkout / "README.md").read_bytes()
    assert line("file", data) in output

    chunks = [data[at : at + 512] for at in range(0, len(data), 512)]
    assert len(chunks) > 3
    assert f"{len(chunks)} chunks of 512, the last padded with {-len(data) % 512} zeros" in output
    parity = functools.reduce(operator.xor, (int.from_bytes(chunk, "little") for chunk in chunks))
    whole, flipped = (number.to_bytes(512, "little") for number in (parity, parity ^ 1 << 8 * 256))
    assert line("parity", whole) in output
    assert line("flipped", flipped, whole) in output
    assert line("bare", chunks[-1]) in output
    assert line("padded", chunks[-1].ljust(512, b"\0")) in output


@pytest.fixture(scope="module")
def parity():
    run(ROOT / "build.sh", "example")
    return ROOT / "build/parity"


def test_one_thread_on_a_go_library(parity):
    assert "-buildmode=c-shared" in run("go", "version", "-m", ROOT / "build/libcrc32c_ffi.so")
    with subprocess.Popen([parity, "/dev/stdin"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
        process.stdin.write(bytes(4 << 20))  # more than a pipe holds, so it has checksummed some
        assert len(os.listdir(f"/proc/{process.pid}/task")) == 1


@pytest.mark.parametrize("size", [0, 1, 511, 512, 513, 1_000_003])
def test_sizes(parity, tmp_path, size):
    data = random.Random(size).randbytes(size)
    (tmp_path / "file").write_bytes(data)
    assert line("file", data) in run(parity, tmp_path / "file")


def test_memory_does_not_grow(parity):
    """A stream cannot be mapped, and may not be kept: the limit is a quarter of it."""
    script = f"head -c 1G /dev/zero | (ulimit -d 262144; '{parity}' /dev/stdin)"
    assert line("file", bytes(1 << 30)) in run("bash", "-c", script)


@pytest.mark.parametrize(("name", "cause"), [("missing", "No such file"), (".", "Is a directory")])
def test_unreadable(tmp_path, name, cause):
    status, output = attempt(ROOT / "build.sh", "example", name, cwd=tmp_path)
    assert status == 1
    assert f"cannot read {name}: {cause}" in output
