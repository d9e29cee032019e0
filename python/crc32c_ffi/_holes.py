"""Finds the parts of a file that need reading.

A hole that is not one gives a wrong CRC and no error. macOS, OpenZFS, NFS and virtiofs
are all reported to answer lseek wrongly, so only Linux's own filesystems are asked.
"""

import errno
import os
import sys
from collections.abc import Iterator

from ._filesystem import linux_number

_TRUSTED = {0xEF53: "ext4", 0x58465342: "XFS", 0x9123683E: "Btrfs", 0x01021994: "tmpfs"}
_BLOCK_SIZE = 512
_LEAST_RANGE = 32 << 10  # smaller holes cost more to find than to read


def _skips_holes(fd: int, status: os.stat_result) -> bool:
    return sys.platform == "linux" and status.st_blocks * _BLOCK_SIZE < status.st_size and linux_number(fd) in _TRUSTED


def _find_data(fd: int, offset: int, size: int) -> tuple[int, int]:
    """Return the next stretch that is not a hole, or all the rest if an answer makes no sense."""
    try:
        start = os.lseek(fd, offset, os.SEEK_DATA)
    except OSError as error:
        return size if error.errno == errno.ENXIO else offset, size  # ENXIO says that no data follows
    try:
        end = os.lseek(fd, start, os.SEEK_HOLE)
    except OSError:
        return offset, size
    return (start, min(max(end, start + _LEAST_RANGE), size)) if offset <= start < end else (offset, size)


def data_ranges(fd: int, status: os.stat_result, size: int, most: int) -> Iterator[tuple[int, int]]:
    """Yield the start and end of ranges, of at most so many bytes, that cover all but the holes."""
    skips_holes, end = _skips_holes(fd, status), 0
    while end < size:
        start, end = _find_data(fd, end, size) if skips_holes else (0, size)
        for offset in range(start, end, most):
            yield offset, min(offset + most, end)
