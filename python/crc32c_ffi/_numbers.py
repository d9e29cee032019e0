"""Checks integers on their way to C, where ctypes would wrap them silently."""

from __future__ import annotations

import ctypes
import operator
from collections.abc import Iterable
from typing import SupportsIndex

SIZE_BITS = 8 * ctypes.sizeof(ctypes.c_size_t)


def _unsigned(name: str, value: SupportsIndex, bits: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if number < 0:
        raise ValueError(f"{name} must not be negative")
    if number >> bits:
        raise ValueError(f"{name} is too large: it must be below 2**{bits}")
    return int(number)  # not a bool


def as_width(value: SupportsIndex) -> int:
    width = as_size("width", value)
    if not 1 <= width <= 64:
        raise ValueError("width must be from 1 to 64")
    return width


def bytes_in(width: int) -> int:
    return (width + 7) // 8


def as_crc(name: str, value: SupportsIndex, width: int = 32) -> int:
    if type(value) is int and value >> width == 0:  # which no negative number is
        return value
    return _unsigned(name, value, width)


def as_size(name: str, value: SupportsIndex) -> int:
    return as_crc(name, value, SIZE_BITS)


def as_parts(
    sizes: Iterable[SupportsIndex], crcs: Iterable[SupportsIndex], width: int = 32
) -> tuple[list[int], list[int]]:
    size_list = [as_size("each of sizes", size) for size in sizes]
    crc_list = [as_crc("each of crcs", crc, width) for crc in crcs]
    if len(size_list) != len(crc_list):
        raise ValueError(f"sizes has {len(size_list)} items, but crcs has {len(crc_list)}")
    return size_list, crc_list
