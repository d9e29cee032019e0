"""Races the Python package."""

import random
import sys
import timeit
import zlib
from collections.abc import Callable
from typing import Any

import anycrc
import awscrt.checksums
import crc32c
import crcmod.predefined
import fastcrc
import google_crc32c
from racing import race

import crc32c_ffi

SIZES = {
    "8 B": 8,
    "64 B": 64,
    "256 B": 256,
    "4 KiB": 4 << 10,
    "64 KiB": 64 << 10,
    "1 MiB": 1 << 20,
    "128 MiB": 128 << 20,
}

Functions = dict[str, Callable[[Any], int]]


def narrow(name: str, in_fastcrc: str, in_crcmod: str) -> Functions:
    return {
        "ours": crc32c_ffi.Model.find(name).checksum,
        "fastcrc": getattr(fastcrc.crc16, in_fastcrc),
        "anycrc": anycrc.Model(f"CRC16-{name}").calc,
        "crcmod": crcmod.predefined.mkCrcFun(in_crcmod),
    }


BUFFERS: Functions = {"ours": crc32c_ffi.crc32c, "crc32c": crc32c.crc32c, "awscrt": awscrt.checksums.crc32c}
COLUMNS: dict[str, tuple[Callable[[bytes], object], Functions]] = {
    "bytes": (bytes, BUFFERS | {"google-crc32c": google_crc32c.value}),  # which takes nothing else
    "bytearray": (bytearray, BUFFERS),
    "read-only view": (memoryview, BUFFERS),
    "CRC-32": (bytes, {"ours": crc32c_ffi.Model.find("crc32").checksum, "zlib": zlib.crc32}),
    "CRC-64/NVME": (bytes, {"ours": crc32c_ffi.Model.find("nvme").checksum, "awscrt": awscrt.checksums.crc64nvme}),
    "MODBUS": (bytes, narrow("MODBUS", "modbus", "modbus")),
    "T10-DIF": (bytes, narrow("T10-DIF", "t10_dif", "crc-16-t10-dif")),
}

for label, size in SIZES.items():
    content = random.Random(size).randbytes(size)
    for column, (kind, functions) in COLUMNS.items():
        data = kind(content)
        if size > 1 << 20 and "crcmod" in functions:  # which would take a minute
            functions = {name: function for name, function in functions.items() if name != "crcmod"}
        if len({function(data) for function in functions.values()}) != 1:
            sys.exit(f"the peers disagree on {label}, {column}")
        timers = {name: timeit.Timer("f(data)", globals={"f": f, "data": data}) for name, f in functions.items()}
        race("python", f"{label}, {column}", size, timers)
