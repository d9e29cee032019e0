"""A line on the terminal that shows how far long work has come."""

from __future__ import annotations

import contextlib
import os
import time
from collections.abc import Iterator

from ._file import Report

_STDERR = 2
_FIRST_AFTER = 0.5  # seconds
_THEN_EVERY = 0.2


def _show(text: str) -> None:
    with contextlib.suppress(OSError):
        columns = os.get_terminal_size(_STDERR).columns or 80
        os.write(_STDERR, f"\r{text[: columns - 1]}\033[K".encode())


@contextlib.contextmanager
def progress(name: str) -> Iterator[Report | None]:
    """Yield a Report if standard error is a terminal, and wipe its line afterwards."""
    if not os.isatty(_STDERR) or (name == "-" and os.isatty(0)):
        yield None
        return
    began = time.monotonic()
    due, shown = began + _FIRST_AFTER, False
    label = "".join(letter if letter.isprintable() else "?" for letter in name)

    def report(done: int, expected: int) -> None:
        nonlocal due, shown
        now = time.monotonic()
        if now >= due:
            due, shown = now + _THEN_EVERY, True
            share = f"{min(100, 100 * done // expected):3}%  " if expected else ""
            _show(f"{share}{done / 1e6:,.0f} MB  {done / 1e6 / (now - began):,.0f} MB/s  {label}")

    try:
        yield report
    finally:
        if shown:
            _show("")
