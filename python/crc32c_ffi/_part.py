"""A CRC together with the size that it covers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, SupportsIndex

from . import _library
from ._buffer import View
from ._checksum import checksum_view
from ._numbers import as_crc, as_size

if TYPE_CHECKING:
    from typing_extensions import Buffer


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
        with View() as view:
            view.hold(data)
            return cls(checksum_view(view), view.size)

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
        return Part(_library.append(self._crc, other._size, other._crc), self._size + other._size)

    def __radd__(self, other: Literal[0]) -> Part:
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
