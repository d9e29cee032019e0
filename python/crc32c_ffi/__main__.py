"""Runs the command crc32c-ffi, which pip installs among the scripts."""

import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from importlib import metadata

_NAME = "crc32c-ffi.exe" if sys.platform == "win32" else "crc32c-ffi"


def _places() -> Iterator[str]:
    for distribution in metadata.distributions(name="crc32c-ffi"):
        yield from (str(file.locate()) for file in distribution.files or () if file.name == _NAME)
    yield os.path.join(os.path.dirname(os.path.dirname(__file__)), "bin", _NAME)  # pip install --target


def _main() -> None:
    command = next(filter(os.path.isfile, _places()), None)
    if command is None:
        sys.exit(f"crc32c_ffi: {_NAME} was not installed with this package")
    if sys.platform == "win32":  # whose exec does not wait
        sys.exit(subprocess.call([command, *sys.argv[1:]]))
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execv(command, [command, *sys.argv[1:]])


if __name__ == "__main__":
    _main()
