"""Borrows an object's memory, without copying it.

Ctrl-C can raise as any Python function begins, after any call, and at the end of a loop. The traceback
then keeps every local variable, and one that still holds a buffer keeps a map from closing. So a try
follows at once on taking hold, and the first thing that it does on its way out is a release written in C.
A with statement will not do: in Python 3.14, Ctrl-C can come between its entry and its body.
"""

from __future__ import annotations

import ctypes
import re
from collections.abc import Callable
from ctypes import addressof, byref, c_int, c_ssize_t, c_void_p, py_object
from typing import Any

_SIMPLE, _WRITABLE = 0, 1  # PyBUF_ flags; both demand contiguous memory

# Subscripting makes new function objects, which no other module can redeclare.
_get = ctypes.pythonapi["PyObject_GetBuffer"]
_release = ctypes.pythonapi["PyBuffer_Release"]
_release.restype = None
_start_of = (ctypes.c_char * 0).from_buffer  # which takes only writable memory


class _View(ctypes.Structure):
    """A Py_buffer."""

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

    def release(self) -> None:
        _release(byref(self))


Holder = memoryview | _View  # which keeps the memory from moving or being freed until it is released
Held = tuple[int, int, Holder]  # with its size and address first


def hold(data: Any, writable: bool = False) -> Held:
    """Borrow a contiguous buffer. The caller must release the result's last item."""
    try:
        view = memoryview(data)
    except (TypeError, ValueError, BufferError):  # not a buffer, or one that has no format for its items
        view = None
    if view is None:
        return _hold_any(data, writable, getattr(getattr(data, "dtype", None), "hasobject", False))

    try:
        has_objects = "O" in view.format and "O" in re.sub(":[^:]*:", "", view.format)  # less the names of fields
        fits = view.c_contiguous and not (writable and view.readonly)
        if fits and not has_objects:
            address = _address_of(view) if view.readonly else addressof(_start_of(view))
            return view.nbytes, address, view
    except BaseException:
        view.release()
        raise
    view.release()
    return _hold_any(data, writable, has_objects)


def _address_of(view: memoryview) -> int:
    raw = _View()
    reference = byref(raw)
    try:
        _get(py_object(view), reference, _SIMPLE)
        return raw.address or 0
    finally:
        _release(reference)  # which does nothing if there was nothing to get


def _hold_any(data: object, writable: bool, has_objects: bool) -> Held:
    """Leave it to the object to say why it cannot be borrowed."""
    if has_objects:
        raise TypeError("an array of Python objects holds their addresses, not their bytes")
    view = _View()
    reference = byref(view)
    try:
        _get(py_object(data), reference, _WRITABLE if writable else _SIMPLE)
    except BaseException:
        _release(reference)
        raise
    return view.size, view.address or 0, view


def measure(update: Callable[..., int], crc: int, data: object) -> tuple[int, int]:
    """Return update(crc, size, address) for a buffer, and its size."""
    if type(data) is bytes:  # which cannot change, and which ctypes takes as it is
        size = len(data)
        return update(crc, size, data), size
    if type(data) is bytearray:
        start = _start_of(data)  # which keeps it from being resized
        try:
            size = len(data)
            return update(crc, size, start), size
        finally:
            del start  # or a traceback would keep it
    size, address, holder = hold(data)
    try:
        return update(crc, size, address), size
    finally:
        holder.release()
