"""Borrows an object's memory. ctypes can do that by itself only if it is writable."""

from __future__ import annotations

import ctypes
import re
from ctypes import c_int, c_ssize_t, c_void_p
from typing import Any

_SIMPLE, _WRITABLE = 0, 1  # PyBUF_ flags; both demand contiguous memory

# Subscripting makes new function objects, which no other module can redeclare.
_get = ctypes.pythonapi["PyObject_GetBuffer"]
_release = ctypes.pythonapi["PyBuffer_Release"]
_release.restype = None


def _holds_objects(data: Any) -> bool:
    try:
        with memoryview(data) as view:
            return "O" in re.sub(":[^:]*:", "", view.format)  # less the names of fields
    except (TypeError, ValueError, BufferError):  # not a buffer, or one that has no format for its items
        return bool(getattr(getattr(data, "dtype", None), "hasobject", False))


class View(ctypes.Structure):
    """A Py_buffer. Within ``with View() as view``, what it holds cannot move or be freed."""

    address: int | None
    size: int

    _fields_ = (
        ("address", c_void_p),
        ("_owner", c_void_p),
        ("size", c_ssize_t),
        ("_item_size", c_ssize_t),
        ("_flags", c_int * 2),
        ("_description", c_void_p * 5),
    )

    def __enter__(self) -> View:
        return self

    def __exit__(self, *_: object) -> None:
        _release(ctypes.byref(self))  # which does nothing if hold failed

    def hold(self, data: object, *, writable: bool = False) -> None:
        if _holds_objects(data):
            raise TypeError("an array of Python objects holds their addresses, not their bytes")
        _get(ctypes.py_object(data), ctypes.byref(self), _WRITABLE if writable else _SIMPLE)

    def overlaps(self, size: int, other: View, other_size: int) -> bool:
        """Say whether the first bytes of two views share any memory."""
        start, other_start = self.address or 0, other.address or 0
        return max(start, other_start) < min(start + size, other_start + other_size)
