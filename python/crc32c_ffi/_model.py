"""Any 32-bit CRC."""

from __future__ import annotations

import ctypes
import errno
import weakref
from collections.abc import Callable
from typing import TYPE_CHECKING, SupportsIndex

from . import _library
from ._buffer import View
from ._numbers import as_crc, as_size

if TYPE_CHECKING:
    from typing_extensions import Buffer

_Parameters = tuple[int, int, bool, bool, int]


class _Tables:
    """A crc32_model, which ctypes accepts as an argument and keeps alive for the call."""

    def __init__(self, address: int) -> None:
        self._as_parameter_ = ctypes.c_void_p(address)
        weakref.finalize(self, _library.model_free, address).atexit = False


# Shared, so that a forked child finds the tables that its parent made.
_made: weakref.WeakValueDictionary[_Parameters, _Tables] = weakref.WeakValueDictionary()


def _make(parameters: _Parameters) -> _Tables | None:
    """Return the tables, or None in a forked child that did not inherit them."""
    tables = _made.get(parameters)
    if tables is None:
        address = _library.model_new(*parameters)
        if address is None:
            if ctypes.get_errno() == errno.ENOTSUP:
                return None
            raise MemoryError
        tables = _made[parameters] = _Tables(address)
    return tables


def _as_flag(name: str, value: SupportsIndex) -> bool:
    if value not in (False, True) or isinstance(value, float):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


class Model:
    """A 32-bit CRC, by its parameters in the convention of the CRC RevEng catalogue.

    It is immutable and picklable. Every CRC passed or returned is a finished one.
    """

    __module__ = "crc32c_ffi"
    __slots__ = ("_definition", "_maybe_tables")

    _definition: _Parameters | str

    def __init__(
        self, poly: SupportsIndex, init: SupportsIndex, refin: bool, refout: bool, xorout: SupportsIndex
    ) -> None:
        poly = as_crc("poly", poly)
        if poly % 2 == 0:
            raise ValueError("poly is even, so x has no inverse (give it unreflected, as in 0x04C11DB7)")
        flags = _as_flag("refin", refin), _as_flag("refout", refout)
        self._definition = (poly, as_crc("init", init), *flags, as_crc("xorout", xorout))
        self._maybe_tables = _make(self._definition)

    @classmethod
    def find(cls, name: str) -> Model:
        """Return a catalogued CRC, such as "CRC-32/BZIP2", "bzip2", "crc32" or "crc32c", in any case."""
        if not isinstance(name, str):
            raise TypeError(f"name must be a str, not {type(name).__name__}")
        address = _library.model_find(name.encode()) if name.isascii() and "\0" not in name else None
        if address is None:
            raise ValueError(f"unknown CRC model {name!r}: try crc32c, crc32, or a RevEng name such as CRC-32/BZIP2")
        model = cls.__new__(cls)
        model._definition, model._maybe_tables = name, _Tables(address)
        return model

    def __reduce__(self) -> tuple[Callable[..., Model], tuple[object, ...]]:
        if isinstance(self._definition, str):
            return type(self).find, (self._definition,)
        return type(self), self._definition

    def __repr__(self) -> str:
        if isinstance(self._definition, str):
            return f"Model.find({self._definition!r})"
        return "Model({:#010x}, {:#010x}, {}, {}, {:#010x})".format(*self._definition)

    @property
    def _tables(self) -> _Tables:
        # Raising here and not while a task is unpickled keeps a process pool from hanging.
        if self._maybe_tables is None:
            raise RuntimeError("a forked process cannot make a new Model: make it before forking, or use spawn")
        return self._maybe_tables

    @property
    def start(self) -> int:
        """The CRC of no bytes."""
        return _library.model_start(self._tables)

    def checksum(self, data: Buffer, value: SupportsIndex | None = None) -> int:
        """Return the CRC of data, continuing from the CRC value of what came before, if given."""
        value = self.start if value is None else as_crc("value", value)
        with View() as view:
            view.hold(data)
            return _library.model_update(self._tables, value, view.size, view.address)

    def xor(self, size: SupportsIndex, crc_a: SupportsIndex, crc_b: SupportsIndex) -> int:
        """Return the CRC of the bytewise XOR of a and b, which are both size bytes long."""
        return _library.model_xor(self._tables, as_size("size", size), as_crc("crc_a", crc_a), as_crc("crc_b", crc_b))

    def append(self, crc_a: SupportsIndex, size_b: SupportsIndex, crc_b: SupportsIndex) -> int:
        """Return the CRC of ``a + b``."""
        return _library.model_append(
            self._tables, as_crc("crc_a", crc_a), as_size("size_b", size_b), as_crc("crc_b", crc_b)
        )

    def add_zeros(self, crc: SupportsIndex, n: SupportsIndex) -> int:
        """Return the CRC of ``a + bytes(n)``, given that of a."""
        return _library.model_add_zeros(self._tables, as_crc("crc", crc), as_size("n", n))

    def remove_zeros(self, crc: SupportsIndex, n: SupportsIndex) -> int:
        """Return the CRC of a, given that of ``a + bytes(n)``."""
        return _library.model_remove_zeros(self._tables, as_crc("crc", crc), as_size("n", n))
