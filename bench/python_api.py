"""Races the Python package and the command. The method and the output are those of race.h."""

import ctypes
import importlib
import os
import random
import statistics
import subprocess
import sys
import tempfile
import timeit
from pathlib import Path

from crc32c_ffi import _library, crc32c

PEERS = {
    "google-crc32c": ("google_crc32c", "value"),
    "crc32c": ("crc32c", "crc32c"),
    "awscrt": ("awscrt.checksums", "crc32c"),
}
SIZES = {"16 B": 16, "256 B": 256, "4 KiB": 4 << 10, "16 KiB": 16 << 10, "64 KiB": 64 << 10, "256 KiB": 256 << 10}
SIZES |= {"1 MiB": 1 << 20, "4 MiB": 4 << 20, "128 MiB": 128 << 20}


def race(table: str, label: str, size: int, timers: dict[str, timeit.Timer], rounds: int = 41) -> None:
    names, calls = list(timers), dict.fromkeys(timers, 1)
    for name in names:
        while timers[name].timeit(calls[name]) < 0.001:
            calls[name] *= 2
    times: dict[str, list[float]] = {name: [] for name in names}
    for _ in range(rounds):
        names.append(names.pop(0))
        for name in names:
            times[name].append(timers[name].timeit(calls[name]) / calls[name] * 1e9)
    for name, own in times.items():
        ratio = statistics.median(theirs / ours for theirs, ours in zip(own, times["ours"], strict=True))
        print(table, label, name, size, f"{statistics.median(own):.3f}", f"{ratio:.6g}", sep="\t", flush=True)


def race_functions() -> None:
    functions = {"ours": crc32c}
    for name, (module, function) in PEERS.items():
        try:
            functions[name] = getattr(importlib.import_module(module), function)
        except ImportError:
            print(f"Skipping the missing peer {name}.", file=sys.stderr)
    bare = ctypes.CDLL(_library.PATH).crc32c
    bare.argtypes, bare.restype = (ctypes.c_uint32, ctypes.c_size_t, ctypes.c_char_p), ctypes.c_uint32

    for label, size in SIZES.items():
        data = random.Random(size).randbytes(size)
        if {function(data) for function in functions.values()} != {bare(0, size, data)}:
            sys.exit(f"the peers disagree on {label}")
        timers = {name: timeit.Timer("f(data)", globals={"f": f, "data": data}) for name, f in functions.items()}
        timers["bare ctypes"] = timeit.Timer(f"f(0, {size}, data)", globals={"f": bare, "data": data})
        race("python", label, size, timers)
        if label in ("16 B", "64 KiB", "1 MiB"):
            for kind, buffer in {"bytearray": bytearray(data), "read-only view": memoryview(data)}.items():
                timers = {
                    name: timeit.Timer("f(data)", globals={"f": f, "data": buffer})
                    for name, f in functions.items()
                    if name != "google-crc32c"  # which takes only bytes
                }
                race("python-buffers", f"{kind}, {label}", size, timers)


def race_command() -> None:
    def running(*commands: list[str]) -> timeit.Timer:
        return timeit.Timer(lambda: [subprocess.check_call(words, stdout=subprocess.DEVNULL) for words in commands])

    with tempfile.NamedTemporaryFile() as file:
        file.writelines([os.urandom(1 << 20)] * 2048)
        file.flush()
        os.fsync(file.fileno())
        timers = {
            "ours": running([str(Path(sys.executable).with_name("crc32c-ffi")), file.name]),
            "cat, and starting Python": running(["cat", file.name], [sys.executable, "-c", "pass"]),
        }
        race("command", "cached file, 2 GiB", file.tell(), timers, rounds=11)


if __name__ == "__main__":
    race_functions()
    race_command()
