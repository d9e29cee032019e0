"""Asks which kind of filesystem a file is on."""

import ctypes
import sys

_FUSE = 0x65735546


def linux_number(fd: int) -> int:
    """Return the number that Linux has for the kind, or 0."""
    about = (ctypes.c_uint32 * 64)()  # more than a struct statfs, which begins with that number
    return int(about[0]) if ctypes.CDLL(None).fstatfs(fd, about) == 0 else 0


def _macos_name(fd: int) -> bytes:
    """Return the name that macOS has for the kind, or nothing."""
    library = ctypes.CDLL(None)
    # On Intel, the plain name is that of a function with an older struct.
    fstatfs = getattr(library, "fstatfs$INODE64", None) or library.fstatfs
    about = (ctypes.c_uint64 * 512)()  # more than a struct statfs
    if fstatfs(fd, about) != 0:
        return b""
    f_fstypename = bytes(about)[72:88]
    return f_fstypename.partition(b"\0")[0]


def is_fuse(fd: int) -> bool:
    if sys.platform == "darwin":
        return b"fuse" in _macos_name(fd)  # macfuse or osxfuse
    return sys.platform == "linux" and linux_number(fd) == _FUSE
