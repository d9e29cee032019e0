import array
import base64
import ctypes
import gc
import mmap
import os
import signal
import subprocess
import sys
import threading
import tracemalloc
import zlib

import awscrt.checksums
import crc32c as other
import numpy
import pytest
from hypothesis import given, strategies
from support import DIGITS, DIGITS_CRC, blobs, crcs, noise, peer

import crc32c_ffi
from crc32c_ffi import CRC32CHash, Model, Part, crc32c, crc32c_blocks, crc32c_copy, crc32c_many, from_base64, to_base64

DATA = noise(4800)


@given(blobs, crcs)
def test_agrees_with_peers(data, value):
    assert crc32c(data, value) == crc32c(bytearray(data), value) == peer(data, value) == other.crc32c(data, value)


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
        numpy.ones(3, [("O", "u2")]),
    ],
    ids=lambda data: type(data).__name__,
)
def test_any_contiguous_buffer(data):
    plain = data.tobytes() if hasattr(data, "tobytes") else data
    assert crc32c(data) == crc32c_many([data])[0] == Model.find("crc32c").checksum(data) == peer(plain)
    running = CRC32CHash(DIGITS)
    running.update(data)
    assert running.checksum == peer(plain, DIGITS_CRC)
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


@pytest.mark.parametrize("kind", ["bytearray", "view", "read-only view"])
def test_a_buffer_is_released_if_the_call_is_interrupted(kind):
    def interrupted(*arguments):
        del arguments  # as a function in C keeps none
        raise KeyboardInterrupt

    data = bytearray(8)
    with memoryview(data) as view, view.toreadonly() as read_only, pytest.raises(KeyboardInterrupt) as kept:
        crc32c_ffi._buffer.measure(interrupted, 0, {"bytearray": data, "view": view, "read-only view": read_only}[kind])
    data.clear()
    assert kept.value


@pytest.mark.parametrize("access", [mmap.ACCESS_READ, mmap.ACCESS_WRITE])
@pytest.mark.parametrize(
    "use",
    [
        crc32c,
        lambda data: CRC32CHash().update(data),
        Model.find("xz").checksum,
        lambda data: crc32c_many([data] * 3),
        lambda data: crc32c_copy(data, bytearray(64)),
        lambda data: crc32c_blocks(data, 64, array.array("I", [0])),
    ],
)
def test_a_map_closes_wherever_ctrl_c_comes(use, access):
    """The exception is still alive then, and its traceback keeps every frame."""
    earlier = signal.signal(signal.SIGALRM, signal.default_int_handler)
    gc.disable()  # or the interrupt could be lost in some finalizer
    try:
        for attempt in range(300):
            with pytest.raises(KeyboardInterrupt), mmap.mmap(-1, 64, access=access) as mapped:
                signal.setitimer(signal.ITIMER_REAL, (20 + attempt) * 1e-6)
                for _ in range(10**8):
                    use(mapped)
            assert mapped.closed
    finally:
        gc.enable()
        signal.signal(signal.SIGALRM, earlier)


@pytest.mark.skipif(not getattr(sys, "_is_gil_enabled", lambda: True)(), reason="it times the threads by the GIL")
@pytest.mark.parametrize(
    "wrap",
    [
        lambda data: data,
        pytest.param(numpy.frombuffer, id="numpy"),
        pytest.param(lambda data: memoryview(data).toreadonly(), id="read-only"),
    ],
)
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
        (memoryview(numpy.array([b"a", 1], object)), TypeError, "objects"),
        (memoryview(numpy.zeros(2, "u1,O")), TypeError, "objects"),
        (numpy.zeros(2, "M8[s],O"), TypeError, "objects"),
        ((ctypes.py_object * 2)(), TypeError, "objects"),
    ],
)
def test_bad_data(data, error, cause):
    for function in (crc32c, Part.of, CRC32CHash().update, Model.find("xz").checksum, lambda d: crc32c_many([b"", d])):
        with pytest.raises(error, match=cause):
            function(data)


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


def test_keywords():
    first = peer(b"1234")
    assert crc32c(b"56789", value=first) == crc32c(value=first, data=b"56789") == DIGITS_CRC
    for call in (
        crc32c,
        lambda: crc32c(DIGITS, 0, 0),
        lambda: crc32c(DIGITS, crc=0),
        lambda: crc32c(DIGITS, 0, value=0),
    ):
        with pytest.raises(TypeError, match="crc32c"):
            call()


@given(strategies.lists(strategies.tuples(blobs, crcs), max_size=5), strategies.sampled_from([1, 30]))
def test_many(pairs, repeats):
    buffers, values = [data for data, _ in pairs] * repeats, [value for _, value in pairs] * repeats
    expected = list(map(peer, buffers, values))
    assert crc32c_many(buffers, values) == crc32c_many(map(bytearray, buffers), values=iter(values)) == expected
    assert crc32c_many(tuple(map(memoryview, buffers))) == list(map(peer, buffers))


def test_many_checks_its_values_and_releases_its_buffers():
    buffers = [bytearray(3) for _ in range(70)]
    with pytest.raises(ValueError, match="70 items, but values has 1"):
        crc32c_many(buffers, [0])
    with pytest.raises(ValueError, match="negative"):
        crc32c_many(buffers, [0] * 69 + [-1])
    with pytest.raises(TypeError):
        crc32c_many([*buffers, "text"])
    for buffer in buffers:
        buffer.clear()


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


def test_base64_of_64_bits():
    check = 0xAE8B14860A799888
    for order, text in (("big", "rosUhgp5mIg="), ("little", "iJh5CoYUi64=")):
        assert to_base64(check, width=64, byteorder=order) == text
        assert from_base64(text, width=64, byteorder=order) == check
    with pytest.raises(ValueError, match="give width=64"):
        from_base64("rosUhgp5mIg=")
    with pytest.raises(ValueError, match="too large"):
        to_base64(check)


def test_composite_base64():
    with pytest.raises(ValueError, match="composite"):
        from_base64("4waSgw==-3")


ON_A_KERNEL = """
import sys, crc32c_ffi as c
data, ieee, nvme = sys.stdin.buffer.read(), c.Model.find("crc32"), c.Model.find("nvme")
pieces = [data[:size] for size in map(int, sys.argv[1:])]
sums = [(c.crc32c(p, 1), ieee.checksum(p, 1), nvme.checksum(p, 1), c.crc32c_add_zeros(1, len(p))) for p in pieces]
print((c.kernel(), sums, c.crc32c_many(pieces)))
"""


@pytest.mark.parametrize("kernel", crc32c_ffi.kernels())
def test_each_kernel(kernel):
    sizes, data = [0, 9, 40, 300, 5000, 300_000], noise(300_000)
    command, environment = (
        [sys.executable, "-c", ON_A_KERNEL, *map(str, sizes)],
        os.environ | {"CRC32C_FFI_KERNEL": kernel},
    )
    pieces = [data[:size] for size in sizes]
    sums = [(peer(p, 1), zlib.crc32(p, 1), awscrt.checksums.crc64nvme(p, 1), peer(bytes(len(p)), 1)) for p in pieces]
    expected = (kernel, sums, list(map(peer, pieces)))
    assert subprocess.check_output(command, input=data, env=environment).decode() == f"{expected}\n"
