"""CRC-32C of bytes."""

from __future__ import annotations

import sys
from ctypes import c_char, c_size_t, c_void_p
from typing import TYPE_CHECKING, SupportsIndex

from . import _library
from ._buffer import View
from ._library import update, update_briefly
from ._numbers import as_crc, as_size

if TYPE_CHECKING:
    from typing_extensions import Buffer

# Below this, another thread could keep the GIL for far longer than the work lasts.
_RELEASE_GIL_FROM = 256 << 10

# Sizes that ctypes has converted already. Programs tend to repeat a few.
_ready_sizes: dict[int, object] = {}
_MOST_READY_SIZES = 2048

# Holds a writable buffer, and stands for its address, more cheaply than a View.
_borrow = (c_char * 0).from_buffer

_UINT32_FORMATS = {order + code for order in ("", "@", "=", "<" if sys.byteorder == "little" else ">") for code in "IL"}


def crc32c(data: Buffer, value: SupportsIndex = 0) -> int:
    """Return the CRC-32C of data, continuing from the CRC value of what came before.

    data is any C-contiguous buffer. It is not copied.
    """
    if type(value) is not int or not 0 <= value <= 0xFFFFFFFF:
        value = as_crc("value", value)
    if type(data) is bytes:  # this repeats _update, to save a call
        size = len(data)
        ready = _ready_sizes.get(size) or _make_ready(size)
        return (update_briefly if size < _RELEASE_GIL_FROM else update)(value, ready, data)
    if type(data) is bytearray or (type(data) is memoryview and data.c_contiguous and not data.readonly):
        borrowed = _borrow(data)
        try:
            return _update(value, data.nbytes if isinstance(data, memoryview) else len(data), borrowed)
        finally:
            del borrowed
    with View() as view:
        view.hold(data)
        return checksum_view(view, value)


def checksum_view(view: View, value: int = 0) -> int:
    return _update(value, view.size, c_void_p(view.address))


def _update(value: int, size: int, address: object) -> int:
    ready = _ready_sizes.get(size) or _make_ready(size)
    return (update_briefly if size < _RELEASE_GIL_FROM else update)(value, ready, address)


def _make_ready(size: int) -> object:
    if len(_ready_sizes) >= _MOST_READY_SIZES:
        _ready_sizes.clear()
    ready = _ready_sizes[size] = c_size_t.from_param(size)
    return ready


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
