"""CRC-32C from other CRCs, in a time that does not depend on the sizes."""

from __future__ import annotations

from collections.abc import Iterable
from ctypes import c_size_t, c_uint32
from typing import SupportsIndex

from . import _library
from ._accelerator import accelerated
from ._numbers import as_crc, as_parts, as_size


@accelerated
def crc32c_xor(size: SupportsIndex, crc_a: SupportsIndex, crc_b: SupportsIndex) -> int:
    """Return the CRC of the bytewise XOR of a and b, which are both size bytes long."""
    return _library.xor(as_size("size", size), as_crc("crc_a", crc_a), as_crc("crc_b", crc_b))


@accelerated
def crc32c_append(crc_a: SupportsIndex, size_b: SupportsIndex, crc_b: SupportsIndex) -> int:
    """Return the CRC of ``a + b``."""
    return _library.append(as_crc("crc_a", crc_a), as_size("size_b", size_b), as_crc("crc_b", crc_b))


@accelerated
def crc32c_add_zeros(crc: SupportsIndex, n: SupportsIndex) -> int:
    """Return the CRC of ``a + bytes(n)``, given that of a."""
    return _library.add_zeros(as_crc("crc", crc), as_size("n", n))


@accelerated
def crc32c_remove_zeros(crc: SupportsIndex, n: SupportsIndex) -> int:
    """Return the CRC of a, given that of ``a + bytes(n)``."""
    return _library.remove_zeros(as_crc("crc", crc), as_size("n", n))


@accelerated
def crc32c_remove_prefix(crc_a: SupportsIndex, size_b: SupportsIndex, crc_ab: SupportsIndex) -> int:
    """Return the CRC of b, given those of a and of ``a + b``."""
    return _library.remove_prefix(as_crc("crc_a", crc_a), as_size("size_b", size_b), as_crc("crc_ab", crc_ab))


@accelerated
def crc32c_remove_suffix(crc_ab: SupportsIndex, size_b: SupportsIndex, crc_b: SupportsIndex) -> int:
    """Return the CRC of a, given those of ``a + b`` and of b."""
    return _library.remove_suffix(as_crc("crc_ab", crc_ab), as_size("size_b", size_b), as_crc("crc_b", crc_b))


@accelerated
def crc32c_replace(
    crc: SupportsIndex, crc_old: SupportsIndex, crc_new: SupportsIndex, size_after: SupportsIndex
) -> int:
    """Return the CRC of ``a + new + c``, given that of ``a + old + c``.

    old and new are equally long, and size_after is the length of c.
    """
    return _library.replace(
        as_crc("crc", crc), as_crc("crc_old", crc_old), as_crc("crc_new", crc_new), as_size("size_after", size_after)
    )


def crc32c_append_all(crc: SupportsIndex, sizes: Iterable[SupportsIndex], crcs: Iterable[SupportsIndex]) -> int:
    """Return crc with parts of the given sizes and CRCs appended in order."""
    size_list, crc_list = as_parts(sizes, crcs)
    count = len(size_list)
    return _library.append_all(as_crc("crc", crc), count, (c_size_t * count)(*size_list), (c_uint32 * count)(*crc_list))
