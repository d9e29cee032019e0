import gc
import hashlib
import io
import math
import signal
import sys
import threading

import numpy
import pytest
from support import DIGITS, DIGITS_CRC, catalogue, noise, peer

from crc32c_ffi import CRC32CHash, Model


def test_hash():
    first = CRC32CHash(b"1234", usedforsecurity=False)
    second = first.copy()
    second.update(b"56789")
    assert (second.digest(), second.hexdigest(), second.checksum) == (b"\xe3\x06\x92\x83", "e3069283", DIGITS_CRC)
    assert first.hexdigest() == f"{peer(b'1234'):08x}"
    assert (first.name, first.digest_size, CRC32CHash().hexdigest()) == ("crc32c", 4, "00000000")
    assert type(second) is CRC32CHash


@pytest.mark.parametrize(("name", "width", "_", "check"), catalogue())
def test_any_model(name, width, _, check):
    model, large, size = Model.find(name), noise(300_000), math.ceil(width / 8)
    running = model.new(DIGITS[:4], usedforsecurity=False).copy()
    running.update(DIGITS[4:])
    assert (running.hexdigest(), running.name, running.digest_size) == (f"{check:0{2 * size}x}", name.lower(), size)
    running.update(large)
    assert running.checksum == model.checksum(DIGITS + large)


@pytest.mark.skipif(sys.version_info < (3, 11), reason="hashlib has no file_digest")
def test_file_digest():
    data = noise(700_000)
    for file in (io.BytesIO(data), io.BufferedReader(io.BytesIO(data))):
        assert hashlib.file_digest(file, CRC32CHash).hexdigest() == f"{peer(data):08x}"


@pytest.mark.parametrize(("size", "repeats"), [(1 << 20, 50), (100, 3000)])
def test_threads_may_share_one(size, repeats):
    block, shared = noise(size), CRC32CHash()
    threads = [threading.Thread(target=lambda: [shared.update(block) for _ in range(repeats)]) for _ in range(4)]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert shared.checksum == peer(block * 4 * repeats)


def test_any_thread_can_update_after_ctrl_c():
    earlier = signal.signal(signal.SIGALRM, signal.default_int_handler)
    gc.disable()  # or the interrupt could be lost in some finalizer
    try:
        for attempt in range(500):
            running = CRC32CHash()
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, (20 + attempt) * 1e-6)
                for _ in range(10**8):
                    running.update(b"x")
            before = running.checksum
            other = threading.Thread(target=running.update, args=[DIGITS], daemon=True)
            other.start()
            other.join(60)
            assert running.checksum == peer(DIGITS, before)
    finally:
        gc.enable()
        signal.signal(signal.SIGALRM, earlier)


@pytest.mark.parametrize("name", ["crc32c", "modbus", "crc-12/umts", "mpeg-2", "crc-64/we"])
def test_an_update_that_another_overtakes_counts_whole(name):
    """The accelerator leaves an array of dates to Python."""

    class Overtaken(Model):
        def _measure(self, data, value):
            if data is slow:
                shared.update(b"quick")
            return super()._measure(data, value)

    slow, model = numpy.frombuffer(noise(80), "M8[s]"), Overtaken.find(name)
    shared = model.new(DIGITS)
    shared.update(slow)
    assert shared.checksum == model.checksum(DIGITS + b"quick" + noise(80))
