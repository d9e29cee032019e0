"""Any CRC of up to 64 bits."""

from __future__ import annotations

import ctypes
import functools
import weakref
from collections.abc import Callable, Iterable
from typing import SupportsIndex

from . import _file, _library
from ._accelerator import Bound, accelerated_methods
from ._buffer import measure
from ._catalogue import CANDIDATES, NAMES, PARAMETERS, PUNCTUATION
from ._hash import Hash
from ._numbers import as_crc, as_parts, as_size, as_width
from ._types import Buffer, Path

_Parameters = tuple[int, int, bool, bool, int]
_CHECK_INPUT = b"123456789"
_NO_PUNCTUATION = str.maketrans("", "", PUNCTUATION)


class _Tables:
    """A C model, which ctypes accepts as an argument and keeps alive for the call."""

    def __init__(self, functions: _library.ModelFunctions, address: int) -> None:
        self.functions, self.address = functions, address
        self._as_parameter_ = ctypes.c_void_p(address)
        self.update = functools.partial(functions.update, self._as_parameter_)
        weakref.finalize(self._as_parameter_, functions.free, address).atexit = False


def _key(name: str) -> str:
    return name.upper().translate(_NO_PUNCTUATION)


def _as_flag(name: str, value: SupportsIndex) -> bool:
    if value not in (False, True) or isinstance(value, float):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


@accelerated_methods("checksum", "xor", "append", "add_zeros", "remove_zeros")
class Model(Bound):
    """A CRC of 1 to 64 bits, by its parameters in the convention of the CRC RevEng catalogue.

    Give check, the CRC of b"123456789", to have a wrong parameter or a forgotten width raise ValueError.

    It is immutable and picklable, and equal to any model of its class with the same parameters.
    Every CRC passed or returned is a finished one.
    """

    __module__ = "crc32c_ffi"
    __slots__ = ("_definition", "_tables")

    def __init__(
        self,
        poly: SupportsIndex,
        init: SupportsIndex,
        refin: bool,
        refout: bool,
        xorout: SupportsIndex,
        *,
        width: int = 32,
        check: SupportsIndex | None = None,
    ) -> None:
        width = as_width(width)
        poly = as_crc("poly", poly, width)
        if poly % 2 == 0:
            raise ValueError("poly is even, so x has no inverse (give it unreflected, as in 0x04C11DB7)")
        flags = _as_flag("refin", refin), _as_flag("refout", refout)
        parameters = (poly, as_crc("init", init, width), *flags, as_crc("xorout", xorout, width))
        functions = _library.NARROW if width <= 32 else _library.WIDE
        address = functions.new(width, *parameters)
        if address is None:  # the parameters are right, which leaves one cause
            raise MemoryError
        self._define(parameters, _Tables(functions, address))
        if check is not None:
            self._confirm(parameters, as_crc("check", check, 64))

    def _confirm(self, parameters: _Parameters, check: int) -> None:
        got = self.checksum(_CHECK_INPUT)
        if got == check:
            return
        poly, init, _, _, xorout = parameters
        widths = range((poly | init | xorout | check).bit_length(), 65)
        fitting = [f"width={w}" for w in widths if Model(*parameters, width=w).checksum(_CHECK_INPUT) == check]
        cure = f"they fit with {' or '.join(fitting)}" if fitting else "no other width fits either"
        raise ValueError(f"check is {check:#x}, but these parameters give {got:#x} with width={self._width}: {cure}")

    def _define(self, definition: _Parameters | str, tables: _Tables) -> None:
        self._definition: _Parameters | str = definition
        self._width, self._tables = tables.functions.width(tables), tables
        self._address, self._crc = tables.address, tables.functions.start(tables)

    @classmethod
    def find(cls, name: str) -> Model:
        """Return a catalogued CRC, such as "crc32", "crc32c", "crc64nvme" or "CRC-16/MODBUS".

        Letter case and punctuation do not matter.
        """
        if not isinstance(name, str):
            raise TypeError(f"name must be a str, not {type(name).__name__}")
        for functions in (_library.NARROW, _library.WIDE):
            if name.isascii() and "\0" not in name and (address := functions.find(name.encode())):
                model = cls.__new__(cls)
                model._define(name, _Tables(functions, address))
                return model
        if candidates := CANDIDATES.get(_key(name)):
            raise ValueError(f"unknown CRC model {name!r}, which is ambiguous: it could mean {candidates}")
        raise ValueError(f"unknown CRC model {name!r}: try crc32c, crc32, crc64nvme, or one of Model.names()")

    @staticmethod
    def names() -> list[str]:
        """Return the catalogue's own name of each CRC that find knows, narrowest first."""
        return list(NAMES)

    # Users store pickles. Each form here must keep opening.
    def __reduce__(self) -> tuple[Callable[..., Model], tuple[object, ...]]:
        if isinstance(self._definition, str):
            return type(self).find, (self._definition,)
        return type(self) if self._width == 32 else functools.partial(type(self), width=self._width), self._definition

    def _identity(self) -> tuple[int, ...]:
        if isinstance(self._definition, str):
            return PARAMETERS[_key(self._definition)]
        return self._width, *self._definition

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Model):
            return NotImplemented
        return type(self) is type(other) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        if isinstance(self._definition, str):
            return f"Model.find({self._definition!r})"
        words = [f"{v}" if isinstance(v, bool) else f"0x{v:0{(self._width + 3) // 4}x}" for v in self._definition]
        return f"Model({', '.join(words)}{'' if self._width == 32 else f', width={self._width}'})"

    @property
    def _name(self) -> str:
        return self._definition.lower() if isinstance(self._definition, str) else repr(self)

    def _as_crc(self, name: str, value: SupportsIndex) -> int:
        return as_crc(name, value, self._width)

    @property
    def width(self) -> int:
        """The number of bits in a CRC."""
        return self._width

    @property
    def start(self) -> int:
        """The CRC of no bytes."""
        return self._crc

    def _measure(self, data: Buffer, value: int) -> tuple[int, int]:
        return measure(self._tables.update, value, data)

    def checksum(self, data: Buffer, value: SupportsIndex | None = None) -> int:
        """Return the CRC of data, continuing from the CRC value of what came before, if given."""
        crc = self._crc if value is None else as_crc("value", value, self._width)
        return measure(self._tables.update, crc, data)[0]

    def checksum_file(self, path: Path, *, workers: int | None = None) -> int:
        """Return the CRC of a file, pipe or device, read as crc32c_ffi.checksum_file does."""
        return _file.checksum_path(path, self, workers)[0]

    def new(self, data: Buffer = b"", *, usedforsecurity: bool = True) -> Hash:
        """Return a running CRC with the interface of hashlib's objects."""
        hash_object = Hash._of(self)
        hash_object.update(data)
        return hash_object

    def xor(self, size: SupportsIndex, crc_a: SupportsIndex, crc_b: SupportsIndex) -> int:
        """Return the CRC of the bytewise XOR of a and b, which are both size bytes long."""
        return self._tables.functions.xor(
            self._tables, as_size("size", size), self._as_crc("crc_a", crc_a), self._as_crc("crc_b", crc_b)
        )

    def append(self, crc_a: SupportsIndex, size_b: SupportsIndex, crc_b: SupportsIndex) -> int:
        """Return the CRC of ``a + b``."""
        return self._tables.functions.append(
            self._tables, self._as_crc("crc_a", crc_a), as_size("size_b", size_b), self._as_crc("crc_b", crc_b)
        )

    def add_zeros(self, crc: SupportsIndex, n: SupportsIndex) -> int:
        """Return the CRC of ``a + bytes(n)``, given that of a."""
        return self._tables.functions.add_zeros(self._tables, self._as_crc("crc", crc), as_size("n", n))

    def remove_zeros(self, crc: SupportsIndex, n: SupportsIndex) -> int:
        """Return the CRC of a, given that of ``a + bytes(n)``."""
        return self._tables.functions.remove_zeros(self._tables, self._as_crc("crc", crc), as_size("n", n))

    def remove_prefix(self, crc_a: SupportsIndex, size_b: SupportsIndex, crc_ab: SupportsIndex) -> int:
        """Return the CRC of b, given those of a and of ``a + b``."""
        return self.append(self._as_crc("crc_a", crc_a), as_size("size_b", size_b), self._as_crc("crc_ab", crc_ab))

    def remove_suffix(self, crc_ab: SupportsIndex, size_b: SupportsIndex, crc_b: SupportsIndex) -> int:
        """Return the CRC of a, given those of ``a + b`` and of b."""
        crc_ab = self._as_crc("crc_ab", crc_ab)
        size_b = as_size("size_b", size_b)
        padded = self.xor(size_b, crc_ab, self._as_crc("crc_b", crc_b))
        return self.remove_zeros(padded, size_b)

    def replace(
        self, crc: SupportsIndex, crc_old: SupportsIndex, crc_new: SupportsIndex, size_after: SupportsIndex
    ) -> int:
        """Return the CRC of ``a + new + c``, given that of ``a + old + c``.

        old and new are equally long, and size_after is the length of c.
        """
        crc = self._as_crc("crc", crc)
        change = self._as_crc("crc_old", crc_old) ^ self._as_crc("crc_new", crc_new) ^ self.start
        return self.append(change, as_size("size_after", size_after), crc)

    def append_all(self, crc: SupportsIndex, sizes: Iterable[SupportsIndex], crcs: Iterable[SupportsIndex]) -> int:
        """Return crc with parts of the given sizes and CRCs appended in order."""
        whole = self._as_crc("crc", crc)
        for size, part in zip(*as_parts(sizes, crcs, self._width), strict=True):
            whole = self.append(whole, size, part)
        return whole


CRC32C = Model.find("crc32c")
