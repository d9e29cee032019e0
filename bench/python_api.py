"""Races the Python package."""

import random
import sys
import timeit
import zlib
from collections.abc import Callable
from typing import Any

import awscrt.checksums
import crc32c
import google_crc32c
from racing import race

import crc32c_ffi

SIZES = {"16 B": 16, "256 B": 256, "4 KiB": 4 << 10, "64 KiB": 64 << 10, "1 MiB": 1 << 20, "128 MiB": 128 << 20}

Functions = dict[str, Callable[[Any], int]]

BUFFERS: Functions = {"ours": crc32c_ffi.crc32c, "crc32c": crc32c.crc32c, "awscrt": awscrt.checksums.crc32c}
COLUMNS: dict[str, tuple[Callable[[bytes], object], Functions]] = {
    "bytes": (bytes, BUFFERS | {"google-crc32c": google_crc32c.value}),  # which takes nothing else
    "bytearray": (bytearray, BUFFERS),
    "read-only view": (memoryview, BUFFERS),
    "CRC-32": (bytes, {"ours": crc32c_ffi.Model.find("crc32").checksum, "zlib": zlib.crc32}),
    "CRC-64/NVME": (bytes, {"ours": crc32c_ffi.Model.find("nvme").checksum, "awscrt": awscrt.checksums.crc64nvme}),
}

for label, size in SIZES.items():
    content = random.Random(size).randbytes(size)
    for column, (kind, functions) in COLUMNS.items():
        data = kind(content)
        if len({function(data) for function in functions.values()}) != 1:
            sys.exit(f"the peers disagree on {label}, {column}")
        timers = {name: timeit.Timer("f(data)", globals={"f": f, "data": data}) for name, f in functions.items()}
        race("python", f"{label}, {column}", size, timers)
