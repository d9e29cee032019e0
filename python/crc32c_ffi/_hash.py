"""A running CRC with the interface of hashlib's objects."""

from __future__ import annotations

import copyreg
import threading
from typing import TYPE_CHECKING, Any

from ._accelerator import Bound, accelerated_methods
from ._model import CRC32C, Model

if TYPE_CHECKING:
    from typing_extensions import Buffer, Self


@accelerated_methods("update", "_absorb")
class Hash(Bound):
    """What Model.new returns. Threads may share one: each update counts whole."""

    __slots__ = ("_lock", "_model")

    block_size = 1
    _lock: threading.Lock
    _model: Model

    @classmethod
    def _of(cls, model: Model) -> Self:
        self = Bound.__new__(cls)
        self._model, self._lock = model, threading.Lock()
        self._address, self._width, self._crc = model._address, model.width, model.start
        return self

    # Users store pickles. The state is the one that object.__getstate__ would give for the slot.
    def __reduce__(self) -> tuple[Any, ...]:
        return Model.new, (self._model,), (None, {"_crc": self._crc})

    @property
    def name(self) -> str:
        """The model's name as it was found, in lower case."""
        definition = self._model._definition
        return definition.lower() if isinstance(definition, str) else repr(self._model)

    @property
    def digest_size(self) -> int:
        """The number of bytes in a digest."""
        return self._width // 8

    @property
    def checksum(self) -> int:
        """The CRC so far."""
        return self._crc

    def update(self, data: Buffer, /) -> None:
        """Add data to what has been checksummed."""
        # The data's own CRC needs no lock, so threads do that part side by side.
        self._absorb(*self._model._measure(data, self._model.start))

    def _absorb(self, crc: int, size: int) -> None:
        with self._lock:
            self._crc = self._model.append(self._crc, size, crc)

    def digest(self) -> bytes:
        """Return the CRC as bytes, big-endian."""
        return self._crc.to_bytes(self.digest_size, "big")

    def hexdigest(self) -> str:
        """Return the CRC in lowercase hexadecimal digits."""
        return self.digest().hex()

    def copy(self) -> Self:
        """Return an independent hash in the same state."""
        twin = self._of(self._model)
        twin._crc = self._crc
        getattr(twin, "__dict__", {}).update(getattr(self, "__dict__", {}))  # a subclass may have one
        return twin


class CRC32CHash(Hash):
    """A running CRC-32C with the interface of hashlib's objects. A CRC is never fit for security."""

    __module__ = "crc32c_ffi"
    __slots__ = ()

    name = "crc32c"
    digest_size = 4

    def __new__(cls, *_: object, **__: object) -> Self:
        return cls._of(CRC32C)

    def __init__(self, data: Buffer = b"", *, usedforsecurity: bool = True) -> None:
        self._crc = CRC32C.checksum(data)

    def __reduce__(self) -> tuple[Any, ...]:
        state = getattr(self, "__dict__", None) or None, {"_crc": self._crc}
        return copyreg.__newobj__, (type(self),), state  # type: ignore[attr-defined]
