"""Checksums a file: in parallel as far as its size is known, then to its end."""

from __future__ import annotations

import errno
import functools
import itertools
import mmap
import os
import select
import stat
import threading
from collections.abc import Callable

from ._model import Model
from ._numbers import as_size
from ._part import Part

CRC32C = Model.find("crc32c")

_READ_SIZE = 2 << 20  # less, and the threads spend their time handing over the GIL
_LEAST_READ_SIZE = 256 << 10  # for what has no known size
_RANGE_SIZE = 8 << 20  # what a worker takes at a time
_MOST_WORKERS = 16  # each has one buffer, so this bounds the memory
_DEFAULT_WORKERS = 8

# Called now and then, on the calling thread, with the bytes done and the bytes
# expected, which is 0 if unknown.
Report = Callable[[int, int], None]


def checksum_file(path: str | bytes | os.PathLike[str] | os.PathLike[bytes], *, workers: int | None = None) -> Part:
    """Return the CRC-32C and size of a file, pipe or device, read to its end.

    A large file is read by several threads: by default one for each processor, up
    to 8. Raises OSError if it cannot be read, or shrinks or is overwritten meanwhile.
    """
    if workers is not None and as_size("workers", workers) == 0:
        raise ValueError("workers must be at least 1")
    return Part(*checksum_path(os.fspath(path), CRC32C, workers=workers))


def checksum_path(
    path: str | bytes, model: Model, report: Report | None = None, workers: int | None = None
) -> tuple[int, int]:
    with open(path, "rb", buffering=0) as file:
        try:
            return checksum_descriptor(file.fileno(), model, report, workers)
        except OSError as error:
            error.filename = path
            raise


def checksum_descriptor(
    fd: int, model: Model, report: Report | None = None, workers: int | None = None
) -> tuple[int, int]:
    """Return the CRC and size of all from the descriptor's position on."""
    report = report or (lambda done, expected: None)
    before = os.fstat(fd)
    # Files in /proc report size 0, and those in /sys a size that they do not have.
    sized = stat.S_ISREG(before.st_mode) and before.st_size > 0
    start = os.lseek(fd, 0, os.SEEK_CUR) if sized else 0
    expected = max(0, before.st_size - start) if sized else 0

    crc, size = model.start, 0
    workers = workers or min(len(os.sched_getaffinity(0)), _DEFAULT_WORKERS)
    workers = min(workers, _MOST_WORKERS, expected // _RANGE_SIZE)
    if workers > 1:
        crc, size = _Ranges(fd, start, expected, model).checksum(workers, report), expected
        os.lseek(fd, start + size, os.SEEK_SET)

    buffer = _new_buffer(min(_READ_SIZE, max(expected - size, _LEAST_READ_SIZE)))
    while count := _read(fd, buffer):
        crc, size = model.checksum(buffer[:count], crc), size + count
        report(size, expected)

    if sized:
        after = os.fstat(fd)
        written = after.st_mtime_ns != before.st_mtime_ns
        if after.st_size < before.st_size or (written and size < expected):
            raise _shrank()
        if written and after.st_size == before.st_size:
            raise OSError(errno.EIO, "File changed while being read")
    return crc, size


def _new_buffer(size: int) -> memoryview:
    # A large bytearray starts 16 bytes into a page, which on Zen 4 slows reading into it.
    return memoryview(mmap.mmap(-1, size, mmap.MAP_PRIVATE))


def _shrank() -> OSError:
    return OSError(errno.EIO, "File shrank while being read")


def _read(fd: int, buffer: memoryview) -> int:
    while True:
        try:
            return os.readv(fd, [buffer])
        except BlockingIOError:  # another process made a shared pipe or terminal non-blocking
            waiter = select.poll()
            waiter.register(fd, select.POLLIN)
            waiter.poll()


class _Ranges:
    """Threads take ranges in turn, so that a disk sees nearly sequential reads.

    Each computes the CRC of the file with zeros in place of the others' ranges.
    The file is the XOR of those, so nothing is kept for each range.
    """

    def __init__(self, fd: int, start: int, size: int, model: Model) -> None:
        self.fd, self.start, self.size, self.model = fd, start, size, model
        self.offsets = itertools.count(0, _RANGE_SIZE)
        self.lock = threading.Lock()
        self.crcs: list[int] = []
        self.errors: list[BaseException] = []

    def checksum(self, workers: int, report: Report) -> int:
        helpers = []
        try:
            for _ in range(workers - 1):
                helper = threading.Thread(target=self._work)
                try:
                    helper.start()
                except RuntimeError:  # no more threads are allowed
                    break
                helpers.append(helper)
            self._work(report)
        finally:
            for helper in helpers:
                helper.join()
        if self.errors:
            raise self.errors[0]
        return functools.reduce(functools.partial(self.model.xor, self.size), self.crcs)

    def _next_offset(self) -> int:
        with self.lock:
            return self.size if self.errors else min(next(self.offsets), self.size)

    def _work(self, report: Report | None = None) -> None:
        try:
            buffer = _new_buffer(_READ_SIZE)
            crc, done = self.model.start, 0
            while (offset := self._next_offset()) < self.size:
                crc, done = self.model.add_zeros(crc, offset - done), offset
                end = min(offset + _RANGE_SIZE, self.size)
                while done < end:
                    count = os.preadv(self.fd, [buffer[: end - done]], self.start + done)
                    if count == 0:
                        raise _shrank()
                    crc, done = self.model.checksum(buffer[:count], crc), done + count
                if report:
                    report(done, self.size)
            self.crcs.append(self.model.add_zeros(crc, self.size - done))
        except BaseException as error:  # KeyboardInterrupt too: it stops the others
            self.errors.append(error)
