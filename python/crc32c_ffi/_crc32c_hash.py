"""The hash object of CRC-32C, which is a class that users call and subclass."""

import copyreg
from typing import Any, TypeVar

from ._hash import Hash
from ._model import CRC32C
from ._types import Buffer

_Self = TypeVar("_Self", bound=Hash)


class _Ready(Hash):
    """Unpickling, and a subclass, may skip __init__. In CRC32CHash itself, __new__ would hide its signature."""

    __slots__ = ()

    def __new__(cls: type[_Self], *_: object, **__: object) -> _Self:
        return cls._of(CRC32C)


class CRC32CHash(_Ready):
    """A running CRC-32C with the interface of hashlib's objects. A CRC is never fit for security."""

    __module__ = "crc32c_ffi"
    __slots__ = ()

    name = "crc32c"
    digest_size = 4

    def __init__(self, data: Buffer = b"", *, usedforsecurity: bool = True) -> None:
        self._crc = CRC32C.checksum(data)

    def _maker(self) -> tuple[Any, tuple[Any, ...]]:
        return copyreg.__newobj__, (type(self),)  # type: ignore[attr-defined]
