"""The lines of a checksum list, in the format of sha256sum. Users store these."""

from __future__ import annotations

import codecs
import io
import os
import re
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ._hash import from_base64

if TYPE_CHECKING:
    from typing_extensions import Buffer

LONGEST_LINE = 16384  # characters; twice what the longest path takes, fully escaped

_ESCAPES = {"\\": "\\\\", "\n": "\\n", "\r": "\\r"}
_UNESCAPES = {escaped: plain for plain, escaped in _ESCAPES.items()}
_LINE = re.compile(r"(?P<escaped>\\?)(?P<crc>[0-9A-Fa-f]{8}|[0-9A-Za-z+/]{6}==)[ \t][ *]?(?P<name>.*)")

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)


class Entry(NamedTuple):
    crc: int
    name: str


class LineTooLongError(Exception):
    pass


def escape(name: str) -> tuple[str, str]:
    """Return the mark that begins a line with this name in it, and the name as written."""
    written = name.translate(str.maketrans(_ESCAPES))
    return "\\" if written != name else "", written


def read_list(file: io.BufferedIOBase) -> Iterator[tuple[int, Entry | None]]:
    """Yield each line's number and entry, or None if it is malformed. Skip blanks and comments."""
    head = file.read(4)
    encoding = _encoding(head)
    errors = "replace" if encoding.startswith(("utf-16", "utf-32")) else "surrogateescape"
    text = io.TextIOWrapper(io.BufferedReader(_Rewound(head, file)), encoding, errors)
    for number, line in enumerate(iter(lambda: text.readline(LONGEST_LINE + 1), ""), 1):
        line = line.removesuffix("\n")
        if len(line) > LONGEST_LINE:
            raise LineTooLongError(f"line {number} is longer than {LONGEST_LINE} characters")
        line = line.lstrip("\ufeff \t")  # lists that were joined have a byte-order mark each
        if line and not line.startswith(("#", ";")):
            yield number, _parse(line)


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # A list begins with an ASCII character, so UTF-16 shows without a mark too.
    if head[:2].count(0) == 1:
        return "utf-16-le" if head[0] else "utf-16-be"
    return sys.getfilesystemencoding()


def _parse(line: str) -> Entry | None:
    match = _LINE.fullmatch(line)
    if not match or not match["name"] or "\0" in line:
        return None
    crc, name = match["crc"], match["name"]
    try:
        if match["escaped"]:
            name = re.sub(r"\\.?", lambda escaped: _UNESCAPES[escaped[0]], name)
        os.fsencode(name)
        return Entry(from_base64(crc) if crc.endswith("=") else int(crc, 16), name)
    except (KeyError, ValueError):
        return None


class _Rewound(io.RawIOBase):
    """A stream with the bytes put back that were read to learn its encoding."""

    def __init__(self, head: bytes, rest: io.BufferedIOBase) -> None:
        self._parts = (io.BytesIO(head), rest)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Buffer) -> int:
        return self._parts[0].readinto(buffer) or self._parts[1].readinto1(buffer)
