"""A running CRC with the interface of hashlib's objects."""

import threading
from typing import Any, Protocol, TypeVar

from ._accelerator import Bound, accelerated_methods
from ._numbers import bytes_in
from ._types import Buffer

_Self = TypeVar("_Self", bound="Hash")


class _Model(Protocol):
    """What a hash object needs of a Model."""

    _address: int
    _width: int

    @property
    def start(self) -> int: ...
    @property
    def _name(self) -> str: ...
    def _measure(self, data: Buffer, value: int) -> tuple[int, int]: ...
    def append(self, crc_a: int, size_b: int, crc_b: int) -> int: ...
    def new(self) -> "Hash": ...


@accelerated_methods("update", "_absorb")
class Hash(Bound):
    """What Model.new returns, and the base of CRC32CHash. Threads may share one: each update counts whole."""

    __module__ = "crc32c_ffi"
    __slots__ = ("_lock", "_model")

    block_size = 1
    _lock: threading.RLock
    _model: _Model

    def __init__(self) -> None:
        raise TypeError("a Hash comes from model.new(), or from CRC32CHash()")

    @classmethod
    def _of(cls: type[_Self], model: _Model) -> _Self:
        self = Bound.__new__(cls)
        self._model, self._lock = model, threading.RLock()
        self._address, self._width, self._crc = model._address, model._width, model.start
        return self

    # Users store pickles. The state is a subclass's attributes, and the CRC.
    def __reduce__(self) -> tuple[Any, ...]:
        return *self._maker(), (getattr(self, "__dict__", None) or None, self._crc)

    def _maker(self) -> tuple[Any, tuple[Any, ...]]:
        return self._model.new, ()

    def __setstate__(self, state: Any) -> None:
        # Older pickles have what object.__getstate__ gives: attributes, and perhaps slots by their names.
        attributes, slots = state if isinstance(state, tuple) else (state, {})
        getattr(self, "__dict__", {}).update(attributes or {})
        for name, value in (slots if isinstance(slots, dict) else {"_crc": slots}).items():
            setattr(self, name, value)

    @property
    def name(self) -> str:
        """The model's name as it was found, in lower case."""
        return self._model._name

    @property
    def digest_size(self) -> int:
        """The number of bytes in a digest."""
        return bytes_in(self._width)

    @property
    def checksum(self) -> int:
        """The CRC so far."""
        return self._crc

    def update(self, data: Buffer, /) -> None:
        """Add data to what has been checksummed."""
        # That needs no lock, so threads do it side by side.
        before = self._crc
        after, size = self._model._measure(data, before)
        self._absorb(before, after, size)

    def _absorb(self, before: int, after: int, size: int) -> None:
        """Add some bytes that take the CRC before to the CRC after."""
        while not self._swap(before, after):
            # Another update came between, and the difference that it made moves past those bytes.
            now = self._crc
            before, after = now, self._model.append(now ^ before ^ self._model.start, size, after)

    def _swap(self, before: int, after: int) -> bool:
        """Store the CRC after, if it is still before.

        In Python 3.14, Ctrl-C can come between a with statement's entry and its body, and leave a lock held.
        So the lock is taken inside the try. It is an RLock, since only that knows whether this thread got it.
        """
        try:
            self._lock.acquire()
            unchanged = self._crc == before
            if unchanged:
                self._crc = after
        finally:
            try:  # noqa: SIM105
                self._lock.release()
            except RuntimeError:  # Ctrl-C came during the wait for it
                pass
        return unchanged

    def digest(self) -> bytes:
        """Return the CRC as bytes, big-endian."""
        return self._crc.to_bytes(self.digest_size, "big")

    def hexdigest(self) -> str:
        """Return the CRC in lowercase hexadecimal digits."""
        return self.digest().hex()

    def copy(self: _Self) -> _Self:
        """Return an independent hash in the same state."""
        twin = self._of(self._model)
        twin._crc = self._crc
        getattr(twin, "__dict__", {}).update(getattr(self, "__dict__", {}))  # a subclass may have one
        return twin
