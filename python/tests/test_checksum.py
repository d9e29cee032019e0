import array
import base64
import hashlib
import io
import mmap
import sys
import threading
import tracemalloc

import crc32c as other
import numpy
import pytest
from hypothesis import given, strategies
from support import DIGITS, DIGITS_CRC, blobs, crcs, noise, peer

import crc32c_ffi
from crc32c_ffi import CRC32CHash, Part, crc32c, crc32c_blocks, crc32c_copy, from_base64, to_base64

DATA = noise(4800)


@given(blobs, crcs)
def test_agrees_with_peers(data, value):
    assert crc32c(data, value) == crc32c(bytearray(data), value) == peer(data, value) == other.crc32c(data, value)


def test_more_sizes_than_are_kept_ready():
    assert all(crc32c(DATA[:size]) == peer(DATA[:size]) for size in range(len(DATA)))


@pytest.mark.parametrize(
    "data",
    [
        b"",
        bytearray(),
        noise(300_000),
        bytearray(noise(300_000)),
        memoryview(DATA)[3:-5],
        memoryview(bytearray(DATA))[3:-5],
        memoryview(bytearray(DATA)).cast("I", (30, 40)),
        array.array("d", DATA),
        *(numpy.frombuffer(DATA, dtype) for dtype in ("u1", ">i4", "f2", "c16", "M8[s]", "S3", "u1,f4")),
        numpy.frombuffer(DATA, "u2").reshape(2, 3, -1).copy(),
        numpy.empty((0, 3)),
        numpy.array(7),
    ],
    ids=lambda data: type(data).__name__,
)
def test_any_contiguous_buffer(data):
    plain = data.tobytes() if hasattr(data, "tobytes") else data
    assert crc32c(data) == peer(plain)
    assert Part.of(data) == Part(peer(plain), len(plain))


def test_read_only_mmap_is_not_copied_and_is_released(tmp_path):
    data = noise(4 << 20)
    (tmp_path / "file").write_bytes(data)
    with open(tmp_path / "file", "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
        tracemalloc.start()
        crc = crc32c(mapped)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert crc == peer(data)
    assert peak < 100_000


def test_buffers_are_released_after_an_error():
    src, dst = bytearray(10), bytearray(5)
    with pytest.raises(ValueError, match="too short") as kept:
        crc32c_copy(src, dst)
    crc32c(src)
    src.clear()
    dst.clear()
    assert kept.value


@pytest.mark.parametrize("wrap", [lambda data: data, pytest.param(numpy.frombuffer, id="numpy")])
def test_other_threads_run_but_cannot_resize(wrap):
    data, held = bytearray(64 << 20), threading.Event()

    def checksum():
        for _ in range(1000):
            if not held.is_set():
                crc32c(wrap(data))

    # With no forced switches, this thread runs only where the other lets go of the GIL.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        worker = threading.Thread(target=checksum)
        worker.start()
        with pytest.raises(BufferError):
            data.clear()
    finally:
        held.set()
        worker.join()
        sys.setswitchinterval(interval)


@pytest.mark.parametrize(
    ("data", "error", "cause"),
    [
        ("text", TypeError, "not 'str'"),
        (5, TypeError, "not 'int'"),
        (None, TypeError, "bytes-like"),
        (memoryview(DATA)[::2], BufferError, "contiguous"),
        (memoryview(bytearray(DATA))[::-1], BufferError, "contiguous"),
        (numpy.zeros((4, 4)).T, ValueError, "contiguous"),
        (numpy.array([b"a", 1], object), TypeError, "objects"),
    ],
)
def test_bad_data(data, error, cause):
    with pytest.raises(error, match=cause):
        crc32c(data)


@pytest.mark.parametrize(
    ("value", "error", "cause"),
    [
        (1.0, TypeError, "not float"),
        ("1", TypeError, "not str"),
        (-1, ValueError, "negative"),
        (2**32, ValueError, "large"),
    ],
)
def test_bad_value(value, error, cause):
    with pytest.raises(error, match=f"value .*{cause}"):
        crc32c(DIGITS, value)


def test_numpy_value():
    assert crc32c(b"56789", numpy.uint32(peer(b"1234"))) == DIGITS_CRC


@given(blobs, crcs)
def test_copy(data, value):
    dst = bytearray(len(data)) + b"kept"
    assert crc32c_copy(data, dst, value) == peer(data, value)
    assert dst == data + b"kept"


@given(blobs, strategies.integers(1, 600) | strategies.just(2**64 - 1), crcs)
def test_blocks(data, block_size, value):
    expected = [peer(data[at : at + block_size]) for at in range(0, len(data), block_size)]
    for out in (array.array("I", [7] * (len(expected) + 1)), numpy.full(len(expected) + 1, 7, "u4")):
        assert crc32c_blocks(data, block_size, out, value) == peer(data, value)
        assert list(out) == [*expected, 7]


def test_bad_outputs_are_left_alone():
    memory = bytearray(DATA[:16])
    view = memoryview(memory)
    for error, cause, call in [
        (BufferError, "writable", lambda: crc32c_copy(b"a", b"b")),
        (ValueError, "overlap", lambda: crc32c_copy(view[:9], view[7:])),
        (ValueError, "must not be 0", lambda: crc32c_blocks(DATA, 0, view.cast("I"))),
        (ValueError, "4 items, and data has 5 blocks", lambda: crc32c_blocks(DATA, 1000, view.cast("I"))),
        (TypeError, "32-bit", lambda: crc32c_blocks(DIGITS, 9, view.cast("Q"))),
        (TypeError, "32-bit", lambda: crc32c_blocks(DIGITS, 9, numpy.zeros(1, ">u4"))),
        (ValueError, "overlap", lambda: crc32c_blocks(view, 4, view.cast("I"))),
    ]:
        with pytest.raises(error, match=cause):
            call()
    assert memory == DATA[:16]


def test_hash():
    first = CRC32CHash(b"1234")
    second = first.copy()
    second.update(b"56789")
    assert (second.digest(), second.hexdigest()) == (b"\xe3\x06\x92\x83", "e3069283")
    assert first.hexdigest() == f"{peer(b'1234'):08x}"
    assert (first.name, first.digest_size, CRC32CHash().hexdigest()) == ("crc32c", 4, "00000000")


def test_file_digest():
    data = noise(700_000)
    for file in (io.BytesIO(data), io.BufferedReader(io.BytesIO(data))):
        assert hashlib.file_digest(file, CRC32CHash).hexdigest() == f"{peer(data):08x}"


@given(crcs)
def test_base64(crc):
    encoded = base64.b64encode(crc.to_bytes(4, "big"))
    assert to_base64(crc) == encoded.decode()
    assert from_base64(encoded) == from_base64(encoded.decode()) == crc


@pytest.mark.parametrize(
    "text", ["", "4waSgw", "4waSgx==", "4waS gw==", "e3069283", "4waSgw==\n", "AAAAAAA=", "é", b"\xff"]
)
def test_bad_base64(text):
    with pytest.raises(ValueError, match="not a 32-bit CRC"):
        from_base64(text)


def test_composite_base64():
    with pytest.raises(ValueError, match="composite"):
        from_base64("4waSgw==-3")


def test_kernel():
    assert crc32c_ffi.kernel() in crc32c_ffi.kernels()
