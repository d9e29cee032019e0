"""The crc32c-ffi command."""

from __future__ import annotations

import argparse
import contextlib
import os
import signal
import sys
from collections import Counter

from . import _library
from ._file import checksum_descriptor, checksum_path
from ._hash import to_base64
from ._lists import LONGEST_LINE, Entry, LineTooLongError, escape, read_list
from ._model import Model
from ._progress import progress

_PROGRAM = "crc32c-ffi"
_STDIN, _STDOUT, _STDERR = 0, 1, 2

_MALFORMED, _UNREADABLE, _MISMATCHED, _MATCHED = "malformed lines", "unreadable files", "wrong checksums", "matched"


class _OutputError(Exception):
    """Standard output failed. Unlike an OSError from a file, this ends the run."""


def _write(fd: int, line: str) -> None:
    with open(fd, "wb", closefd=False) as stream:
        stream.write(os.fsencode(line + "\n"))


def _say(line: str) -> None:
    try:
        _write(_STDOUT, line)
    except OSError as error:
        raise _OutputError(error.strerror) from None


def _complain(subject: str, problem: object) -> None:
    with contextlib.suppress(OSError):
        _write(_STDERR, f"{_PROGRAM}: {escape(subject)[1]}: {problem}")


def _checksum(name: str, model: Model) -> int | None:
    """Return a file's CRC, or None after saying why it has none."""
    try:
        with progress(name) as report:
            if name == "-":
                return checksum_descriptor(_STDIN, model, report)[0]
            return checksum_path(name, model, report)[0]
    except OSError as error:
        _complain(name, error.strerror)
        return None


def _print_sum(name: str, model: Model, base64: bool) -> bool:
    crc = _checksum(name, model)
    if crc is not None:
        mark, written = escape(name)
        _say(f"{mark}{to_base64(crc) if base64 else format(crc, '08x')}  {written}")
    return crc is not None


def _check_entry(entry: Entry, model: Model) -> str:
    # An editor may have left blanks behind the name, or they may be part of it.
    trimmed = entry.name.rstrip(" \t")
    name = trimmed if trimmed and not os.path.lexists(entry.name) else entry.name
    crc = _checksum(name, model)
    if crc is None:
        if any("\udc80" <= letter <= "\udcff" for letter in name):
            _complain(name, "this name is not text in this locale: if the list is in a code page, save it as UTF-8")
        outcome, verdict = _UNREADABLE, "FAILED open or read"
    else:
        outcome, verdict = (_MATCHED, "OK") if crc == entry.crc else (_MISMATCHED, "FAILED")
    _say(f"{''.join(escape(name))}: {verdict}")
    return outcome


def _check_list(name: str, model: Model) -> bool:
    outcomes: Counter[str] = Counter()
    try:
        with open(_STDIN if name == "-" else name, "rb", closefd=name != "-") as file:
            for number, entry in read_list(file):
                if entry is None:
                    _complain(name, f"line {number} is malformed: expected a CRC in hex or base64, then a name")
                    outcomes[_MALFORMED] += 1
                elif entry.name == name == "-":
                    _complain(name, f"line {number} names standard input, which is the list itself")
                    outcomes[_UNREADABLE] += 1
                else:
                    outcomes[_check_entry(entry, model)] += 1
    except (OSError, LineTooLongError) as error:
        _complain(name, getattr(error, "strerror", error))
        return False

    if outcomes.keys() <= {_MALFORMED}:
        _complain(name, "no valid checksum lines")
        return False
    del outcomes[_MATCHED]
    if outcomes:
        _complain(name, ", ".join(f"{what}: {count}" for what, count in outcomes.items()))
    return not outcomes


def _parse_arguments() -> tuple[argparse.Namespace, Model]:
    parser = argparse.ArgumentParser(
        prog=_PROGRAM,
        description="Print or check CRC-32C checksums, as sha256sum does its own.",
        epilog=f"A list's lines may be up to {LONGEST_LINE} characters long. The exit status is 1 if a file "
        "cannot be read or does not match, or if a line is malformed; and 2 for wrong usage.",
        allow_abbrev=False,
    )
    parser.add_argument("files", nargs="*", metavar="FILE", help="standard input if none, or if it is -")
    parser.add_argument("-c", "--check", action="store_true", help="check the files that the FILEs list")
    parser.add_argument("--base64", action="store_true", help="print base64, as S3 and Google Cloud Storage do")
    parser.add_argument("--model", default="crc32c", metavar="NAME", help="another CRC, such as crc32 or CRC-32/BZIP2")
    parser.add_argument("--version", action="version", version=f"{_PROGRAM} {_library.version()}")
    # Options may follow files. argparse's intermixed mode mishandles "--", so it never sees one.
    words = sys.argv[1:]
    end = words.index("--") if "--" in words else len(words)
    arguments = parser.parse_intermixed_args(words[:end])
    arguments.files += words[end + 1 :]
    try:
        return arguments, Model.find(arguments.model)
    except ValueError as error:
        parser.error(str(error))


def main() -> int:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # end quietly when the reader has gone
    arguments, model = _parse_arguments()
    try:
        passed = [
            _check_list(name, model) if arguments.check else _print_sum(name, model, arguments.base64)
            for name in arguments.files or ["-"]
        ]
    except _OutputError as error:
        _complain("write error", error)
        return 1
    except KeyboardInterrupt:
        # Dying of the signal, and not just exiting, makes a shell leave its loop.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.raise_signal(signal.SIGINT)
        raise
    return 0 if all(passed) else 1
