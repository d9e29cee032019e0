"""Loads libcrc32c_ffi.so and declares its functions."""

from __future__ import annotations

import ctypes
import os
import sys
from collections.abc import Callable
from ctypes import c_bool, c_char_p, c_size_t, c_uint32, c_void_p
from typing import Any


def _find() -> str:
    # An editable install spreads the package over two directories.
    for directory in sys.modules[__name__.rpartition(".")[0]].__path__:
        path = os.path.join(directory, "libcrc32c_ffi.so")
        if os.path.exists(path):
            return path
    raise ImportError("crc32c_ffi has no library beside it: install the package with pip")


PATH = _find()

# Calls through the first release the GIL. The second is for calls that take less
# time than that does.
_releasing = ctypes.CDLL(PATH)
_holding = ctypes.PyDLL(PATH)


def _declare(
    library: ctypes.CDLL, name: str, *parameters: type[Any], result: type[Any] | None = c_uint32
) -> Callable[..., Any]:
    function = library[name]
    function.restype = result
    if parameters:
        function.argtypes = parameters
    return function


Crc = Callable[..., int]

# Converting arguments is most of a short call, so these two leave it to the caller.
update: Crc = _declare(_releasing, "crc32c")
update_briefly: Crc = _declare(_holding, "crc32c")

copy: Crc = _declare(_releasing, "crc32c_copy", c_uint32, c_size_t, c_void_p, c_void_p)
blocks: Crc = _declare(_releasing, "crc32c_blocks", c_uint32, c_size_t, c_void_p, c_size_t, c_void_p)

xor: Crc = _declare(_holding, "crc32c_xor", c_size_t, c_uint32, c_uint32)
append: Crc = _declare(_holding, "crc32c_append", c_uint32, c_size_t, c_uint32)
add_zeros: Crc = _declare(_holding, "crc32c_add_zeros", c_uint32, c_size_t)
remove_zeros: Crc = _declare(_holding, "crc32c_remove_zeros", c_uint32, c_size_t)
remove_prefix: Crc = _declare(_holding, "crc32c_remove_prefix", c_uint32, c_size_t, c_uint32)
remove_suffix: Crc = _declare(_holding, "crc32c_remove_suffix", c_uint32, c_size_t, c_uint32)
replace: Crc = _declare(_holding, "crc32c_replace", c_uint32, c_uint32, c_uint32, c_size_t)
append_all: Crc = _declare(_releasing, "crc32c_append_all", c_uint32, c_size_t, c_void_p, c_void_p)

model_find: Callable[[bytes], int | None] = _declare(_holding, "crc32_model_find", c_char_p, result=c_void_p)
model_new: Callable[..., int | None] = _declare(
    ctypes.CDLL(PATH, use_errno=True),
    "crc32_model_new",
    *(c_uint32, c_uint32, c_bool, c_bool, c_uint32),
    result=c_void_p,
)
model_free: Callable[[int], None] = _declare(_holding, "crc32_model_free", c_void_p, result=None)
model_start: Crc = _declare(_holding, "crc32_model_start", c_void_p)
model_update: Crc = _declare(_releasing, "crc32_model_update", c_void_p, c_uint32, c_size_t, c_void_p)
model_xor: Crc = _declare(_holding, "crc32_model_xor", c_void_p, c_size_t, c_uint32, c_uint32)
model_append: Crc = _declare(_holding, "crc32_model_append", c_void_p, c_uint32, c_size_t, c_uint32)
model_add_zeros: Crc = _declare(_holding, "crc32_model_add_zeros", c_void_p, c_uint32, c_size_t)
model_remove_zeros: Crc = _declare(_holding, "crc32_model_remove_zeros", c_void_p, c_uint32, c_size_t)


def _text(name: str) -> str:
    text: bytes = _declare(_holding, name, result=c_char_p)()
    return text.decode()


def kernel() -> str:
    """Return the name of the kernel in use."""
    return _text("crc32c_kernel")


def kernels() -> list[str]:
    """Return the names of the kernels that this processor can run, best first."""
    return _text("crc32c_kernels").split(",")


def version() -> str:
    return _text("crc32c_version")
