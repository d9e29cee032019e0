"""A CRC together with the size that it covers."""

from __future__ import annotations

from typing import SupportsIndex

from . import _file
from ._algebra import crc32c_append
from ._model import CRC32C
from ._numbers import as_crc, as_size
from ._types import Buffer, Path


class Part:
    """The CRC-32C and size of some bytes: ``Part.of(a) + Part.of(b) == Part.of(a + b)``.

    Addition is associative but not commutative. ``Part(0, 0)`` stands for no bytes.
    """

    # A pickle names crc32c_ffi.Part and its two arguments. Users store those.
    __module__ = "crc32c_ffi"
    __slots__ = ("_crc", "_size")
    __match_args__ = ("crc", "size")

    def __init__(self, crc: SupportsIndex, size: SupportsIndex) -> None:
        self._crc, self._size = as_crc("crc", crc), as_size("size", size)

    def __reduce__(self) -> tuple[type[Part], tuple[int, int]]:
        return type(self), (self._crc, self._size)

    @classmethod
    def of(cls, data: Buffer) -> Part:
        """Return the Part of a contiguous buffer. Its size counts bytes, not items."""
        if type(data) is bytes:  # whose size is known and fixed
            return cls(CRC32C.checksum(data), len(data))
        return cls(*CRC32C._measure(data, 0))

    @property
    def crc(self) -> int:
        """The CRC-32C."""
        return self._crc

    @property
    def size(self) -> int:
        """The number of bytes."""
        return self._size

    def __add__(self, other: Part) -> Part:
        if not isinstance(other, Part):
            return NotImplemented
        return Part(crc32c_append(self._crc, other._size, other._crc), self._size + other._size)

    def __radd__(self, other: int) -> Part:
        """Let sum() start from its 0."""
        return self if type(other) is int and other == 0 else NotImplemented

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Part):
            return NotImplemented
        return (self._crc, self._size) == (other._crc, other._size)

    def __hash__(self) -> int:
        return hash((self._crc, self._size))

    def __repr__(self) -> str:
        return f"Part(crc={self._crc:#010x}, size={self._size})"


def checksum_file(path: Path, *, workers: int | None = None) -> Part:
    """Return the CRC-32C and size of a file, pipe or device, read to its end.

    On Linux, the holes of a sparse file in ext4, XFS, Btrfs or tmpfs are not read. A
    large file is read by several threads: by default one for each processor, up to 8,
    but only one on a FUSE filesystem. A file that is appended to gives the CRC of a prefix.

    Raises OSError if the file cannot be read, or shrinks meanwhile, or if bytes are
    overwritten after they were read. An overwrite goes unseen if the file also grows,
    or if its times do not change, as with some writes through a mapping.
    """
    return Part(*_file.checksum_path(path, CRC32C, workers))
