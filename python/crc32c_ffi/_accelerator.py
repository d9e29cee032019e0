"""Puts _speedups.c in front of some functions, where it can be loaded.

The Python code is the definition. The accelerator takes only calls whose arguments
are plainly right, and hands any other to the function that it stands for.
"""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable
from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeVar

from . import _library

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Class = TypeVar("_Class", bound=type)


def _load() -> ModuleType | None:
    # The stable ABI has buffers from 3.11 on, and free-threaded builds do not have that ABI.
    if sys.version_info < (3, 11) or "t" in getattr(sys, "abiflags", ""):
        return None
    try:
        module = importlib.import_module("._speedups", __package__)
    except ImportError:
        return None
    module.bind(_library.address)
    return module


speedups = _load()

if TYPE_CHECKING or not speedups:

    class Bound:
        """What the accelerator reads of a model or a hash object."""

        __slots__ = ("_address", "_crc", "_width")

        _address: int  # of the model's tables; 0 in an object that is not yet made
        _width: int
        _crc: int  # a model's start, or a hash object's CRC so far

else:
    Bound = speedups.Bound


def _stand_in(module: ModuleType, owner: object, function: Any) -> Any:
    """Keep function on its owner, for the accelerator to fall back on, and return the accelerator's."""
    code, name = function.__code__, function.__name__
    parameters = list(code.co_varnames[: code.co_argcount])
    for place, default in enumerate(reversed(function.__defaults__ or ()), 1):
        parameters[-place] += f"={default!r}"
    if owner is not module:
        parameters[0] = "$self"
    if code.co_posonlyargcount:
        parameters.insert(code.co_posonlyargcount, "/")
    setattr(owner, f"_plain_{name}", function)
    return module.stand_in(owner, name, f"{name}({', '.join(parameters)})\n--\n\n{function.__doc__ or ''}")


def accelerated(function: _Function) -> _Function:
    # Whichever of the two is pickled, a machine that has only the other can open it.
    function.__module__ = "crc32c_ffi"
    return _stand_in(speedups, speedups, function) if speedups else function


def accelerated_methods(*names: str) -> Callable[[_Class], _Class]:
    def accelerate(cls: _Class) -> _Class:
        if speedups:
            for name in names:
                setattr(cls, name, _stand_in(speedups, cls, vars(cls)[name]))
        return cls

    return accelerate
