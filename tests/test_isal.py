"""A cross-check with the system's ISA-L, which storage hardware agrees with."""

import ctypes
import ctypes.util
import random
from ctypes import c_char_p, c_size_t, c_uint16, c_uint32, c_void_p

from tools import missing


def test_t10_dif(libraries):
    isal = ctypes.CDLL(ctypes.util.find_library("isal") or missing("ISA-L"))
    theirs = ctypes.CFUNCTYPE(c_uint16, c_uint16, c_char_p, c_size_t)(("crc16_t10dif", isal))
    library = ctypes.CDLL(str(libraries / "libcrc32c_ffi.so"))
    model = ctypes.CFUNCTYPE(c_void_p, c_char_p)(("crc32_model_find", library))(b"CRC-16/T10-DIF")
    ours = ctypes.CFUNCTYPE(c_uint32, c_void_p, c_uint32, c_size_t, c_char_p)(("crc32_model_update", library))
    data = random.Random(1).randbytes(70_000)
    for size in (*range(2000), 4096, 4104, 65536, 70_000):
        assert ours(model, size % 65536, size, data) == theirs(size % 65536, data, size)
