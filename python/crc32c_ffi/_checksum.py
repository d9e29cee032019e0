"""CRC-32C of bytes."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Iterable
from ctypes import c_size_t, c_uint32, c_void_p
from typing import SupportsIndex

from . import _library
from ._accelerator import accelerated
from ._buffer import View
from ._numbers import as_crc, as_size
from ._types import Buffer

_UINT32_FORMATS = {order + code for order in ("", "@", "=", "<" if sys.byteorder == "little" else ">") for code in "IL"}


@accelerated
def crc32c(data: Buffer, value: SupportsIndex = 0) -> int:
    """Return the CRC-32C of data, continuing from the CRC value of what came before.

    data is any C-contiguous buffer. It is not copied.
    """
    value = as_crc("value", value)
    with View() as view:
        view.hold(data)
        return _library.update(value, view.size, view.address)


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
    sizes, addresses, crcs = (c_size_t * count)(), (c_void_p * count)(), (c_uint32 * count)(*starts)
    with contextlib.ExitStack() as held:
        for i, data in enumerate(buffers):
            view = held.enter_context(View())
            view.hold(data)
            sizes[i], addresses[i] = view.size, view.address
        _library.many(count, sizes, addresses, crcs)
    return list(crcs)


def crc32c_copy(src: Buffer, dst: Buffer, value: SupportsIndex = 0) -> int:
    """Copy src to the start of dst and return ``crc32c(src, value)``, in one pass."""
    value = as_crc("value", value)
    with View() as source, View() as target:
        source.hold(src)
        target.hold(dst, writable=True)
        if target.size < source.size:
            raise ValueError(f"dst is too short: it has {target.size} bytes, and src has {source.size}")
        if source.overlaps(source.size, target, source.size):
            raise ValueError("src and dst overlap")
        return _library.copy(value, source.size, source.address, target.address)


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
    with View() as source, View() as target:
        source.hold(data)
        target.hold(crcs, writable=True)
        count = -(-source.size // block_size)
        if target.size < 4 * count:
            raise ValueError(f"crcs is too short: it has {target.size // 4} items, and data has {count} blocks")
        if source.overlaps(source.size, target, 4 * count):
            raise ValueError("data and crcs overlap")
        return _library.blocks(value, source.size, source.address, block_size, target.address)
