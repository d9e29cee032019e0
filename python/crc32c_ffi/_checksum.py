"""CRC-32C of bytes."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from ctypes import c_char_p, c_size_t, c_uint32
from operator import methodcaller
from typing import Any, SupportsIndex

from . import _library
from ._accelerator import accelerated
from ._buffer import Holder, hold, measure
from ._numbers import as_crc, as_size
from ._types import Buffer

_UINT32_FORMATS = {order + code for order in ("", "@", "=", "<" if sys.byteorder == "little" else ">") for code in "IL"}


def _overlap(start: int, size: int, other_start: int, other_size: int) -> bool:
    return max(start, other_start) < min(start + size, other_start + other_size)


@accelerated
def crc32c(data: Buffer, value: SupportsIndex = 0) -> int:
    """Return the CRC-32C of data, continuing from the CRC value of what came before.

    data is any C-contiguous buffer. It is not copied.
    """
    if type(value) is not int or value >> 32:  # or else the call would add a tenth
        value = as_crc("value", value)
    return measure(_library.update, value, data)[0]


@accelerated
def crc32c_many(buffers: Iterable[Buffer], values: Iterable[SupportsIndex] | None = None) -> list[int]:
    """Return ``crc32c(buffer, value)`` for each buffer, fetching the next from memory meanwhile.

    The values are all 0 unless they are given.
    """
    buffers = list(buffers)
    count = len(buffers)
    starts = [0] * count if values is None else [as_crc("each of values", value) for value in values]
    if len(starts) != count:
        raise ValueError(f"buffers has {count} items, but values has {len(starts)}")
    sizes, crcs = (c_size_t * count)(), (c_uint32 * count)(*starts)
    addresses: Any = (c_char_p * count)()  # which takes bytes, or a number
    holders: list[Holder] = []
    releases = map(methodcaller("release"), holders)
    try:
        for i, data in enumerate(buffers):
            if type(data) is bytes:
                sizes[i], addresses[i] = len(data), data
            else:
                sizes[i], addresses[i], holder = hold(data)
                holders.append(holder)
        _library.many(count, sizes, addresses, crcs)
    finally:
        list(releases)  # Ctrl-C could end a loop halfway
    return crcs[:]


def crc32c_copy(src: Buffer, dst: Buffer, value: SupportsIndex = 0) -> int:
    """Copy src to the start of dst and return ``crc32c(src, value)``, in one pass."""
    value = as_crc("value", value)
    size, source, holder = hold(src)
    try:
        room, target, output = hold(dst, writable=True)
        try:
            if room < size:
                raise ValueError(f"dst is too short: it has {room} bytes, and src has {size}")
            if _overlap(source, size, target, size):
                raise ValueError("src and dst overlap")
            return _library.copy(value, size, source, target)
        finally:
            output.release()
    finally:
        holder.release()


def crc32c_blocks(data: Buffer, block_size: SupportsIndex, crcs: Buffer, value: SupportsIndex = 0) -> int:
    """Store the CRC of each block of data in crcs and return ``crc32c(data, value)``, in one pass.

    The last block may be short. crcs is a writable buffer of unsigned 32-bit
    integers, such as ``array("I")``, with an item for each block.
    """
    value, block_size = as_crc("value", value), as_size("block_size", block_size)
    if block_size == 0:
        raise ValueError("block_size must not be 0")
    with memoryview(crcs) as items:
        if items.format not in _UINT32_FORMATS or items.itemsize != 4:
            raise TypeError(f"crcs must hold unsigned 32-bit integers, not items of format {items.format!r}")
    size, source, holder = hold(data)
    try:
        room, target, output = hold(crcs, writable=True)
        try:
            count = -(-size // block_size)
            if room < 4 * count:
                raise ValueError(f"crcs is too short: it has {room // 4} items, and data has {count} blocks")
            if _overlap(source, size, target, 4 * count):
                raise ValueError("data and crcs overlap")
            return _library.blocks(value, size, source, block_size, target)
        finally:
            output.release()
    finally:
        holder.release()
