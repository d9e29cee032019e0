"""Checksums a file: by ranges as far as its size is known, then to its end.

Go's internal/files is its twin, and testdata/files.tsv holds both to the same behaviour.
"""

from __future__ import annotations

import contextlib
import errno
import functools
import io
import mmap
import os
import select
import stat
import threading
from typing import Protocol

from ._filesystem import is_fuse
from ._holes import data_ranges
from ._numbers import as_size
from ._types import Buffer, Path

_READ_SIZE = 2 << 20  # less, and the threads spend their time handing over the GIL
_SMALL = 256 << 10  # a smaller file is just read, and so is what has no known size
_RANGE_SIZE = 8 << 20  # what a worker takes at a time
_MOST_WORKERS = 16  # each has one buffer, so this bounds the memory
_DEFAULT_WORKERS = 8


class _Model(Protocol):
    """What reading needs of a Model."""

    @property
    def start(self) -> int: ...
    def checksum(self, data: Buffer, value: int) -> int: ...
    def add_zeros(self, crc: int, n: int) -> int: ...
    def xor(self, size: int, crc_a: int, crc_b: int) -> int: ...


class _EndedEarlyError(Exception):
    pass


def checksum_path(path: Path, model: _Model, workers: int | None) -> tuple[int, int]:
    """Return the CRC and the size."""
    if workers is not None and as_size("workers", workers) == 0:
        raise ValueError("workers must be at least 1")
    name = os.fspath(path)
    with open(name, "rb", buffering=0) as file:
        try:
            return _checksum(file, model, workers)
        except OSError as error:
            error.filename = name
            raise


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _count_workers(fd: int, size: int, workers: int | None) -> int:
    """A file on FUSE gets only one, unless the caller named a number.

    A mount of cloud storage streams the file, and starts a new request whenever a read jumps.
    """
    most = max(1, size // _RANGE_SIZE)
    if workers is not None:
        return min(workers, _MOST_WORKERS, most)
    count = min(_processors(), _DEFAULT_WORKERS, most)
    if count > 1 and is_fuse(fd):
        return 1
    return count


def _checksum(file: io.FileIO, model: _Model, workers: int | None) -> tuple[int, int]:
    before = os.fstat(file.fileno())
    # Files in /proc report size 0, and those in /sys a size that they do not have.
    expected = before.st_size if stat.S_ISREG(before.st_mode) else 0
    if expected > _SMALL and not file.seekable():  # as on some mounts; it is read as a pipe is
        expected = 0

    crc, size, ended_early = model.start, 0, False
    if expected > _SMALL:
        try:
            crc, size = _Ranges(file, before, expected, model).checksum(workers), expected
        except _EndedEarlyError:
            ended_early = True
        file.seek(size)
    buffer = _new_buffer(_SMALL)
    while (count := file.readinto(buffer)) != 0:
        if count is None:  # on macOS, /dev/stdin shares its mode with whoever made it non-blocking
            select.select([file], [], [])
        else:
            crc, size = model.checksum(buffer[:count], crc), size + count
    if not expected:
        return crc, size

    after = os.fstat(file.fileno())
    touched = (after.st_mtime_ns, after.st_ctime_ns) != (before.st_mtime_ns, before.st_ctime_ns)
    if after.st_size < expected or (touched and (ended_early or not expected <= size <= after.st_size)):
        raise OSError(errno.EIO, "File shrank while being read")
    if touched and after.st_size == expected and file.seekable():
        # The times also change with a rename or a chmod, and just before an append
        # shows in the size. Only the bytes can tell those from an overwrite.
        with contextlib.suppress(_EndedEarlyError):
            if _Ranges(file, before, size, model).checksum(workers) == crc:
                return crc, size
        raise OSError(errno.EIO, "File changed while being read")
    return crc, size


def _new_buffer(size: int) -> memoryview:
    # A large bytearray starts 16 bytes into a page, which on Zen 4 slows reading into it.
    return memoryview(mmap.mmap(-1, size, mmap.MAP_PRIVATE) if hasattr(mmap, "MAP_PRIVATE") else bytearray(size))


class _Ranges:
    """Threads take ranges in turn, so that a disk sees nearly sequential reads.

    Each computes the CRC of the file with zeros in place of the others' ranges, and
    of the holes. The file is the XOR of those, so nothing is kept for each range.
    """

    def __init__(self, file: io.FileIO, status: os.stat_result, size: int, model: _Model) -> None:
        self.file, self.size, self.model = file, size, model
        self.ranges = data_ranges(file.fileno(), status, size, _RANGE_SIZE)
        self.lock = threading.Lock()
        self.crcs: list[int] = []
        self.errors: list[BaseException] = []

    def checksum(self, workers: int | None) -> int:
        helpers = []
        try:
            for _ in range(_count_workers(self.file.fileno(), self.size, workers) - 1):
                helper = threading.Thread(target=self._work)
                try:
                    helper.start()
                except RuntimeError:  # no more threads are allowed
                    break
                helpers.append(helper)
            self._work()
        finally:
            for helper in helpers:
                helper.join()
        if self.errors:
            raise self.errors[0]
        return functools.reduce(functools.partial(self.model.xor, self.size), self.crcs)

    def _next_range(self) -> tuple[int, int] | None:
        with self.lock:
            return None if self.errors else next(self.ranges, None)

    def _read(self, buffer: memoryview, offset: int) -> int:
        if hasattr(os, "preadv"):
            return os.preadv(self.file.fileno(), [buffer], offset)
        with self.lock:
            self.file.seek(offset)
            return self.file.readinto(buffer) or 0

    def _work(self) -> None:
        try:
            buffer = _new_buffer(min(_READ_SIZE, self.size))
            crc, done = self.model.start, 0
            for start, end in iter(self._next_range, None):
                crc, done = self.model.add_zeros(crc, start - done), start
                while done < end:
                    count = self._read(buffer[: end - done], done)
                    if count == 0:
                        raise _EndedEarlyError
                    crc, done = self.model.checksum(buffer[:count], crc), done + count
            self.crcs.append(self.model.add_zeros(crc, self.size - done))
        except BaseException as error:  # KeyboardInterrupt too: it stops the others
            self.errors.append(error)
