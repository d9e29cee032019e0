"""Runs crc32c-ffi: the one that pip installed, or what CRC32C_FFI_TEST_COMMAND says."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from subprocess import PIPE

import pytest
from tools import missing

COMMAND = shlex.split(os.environ.get("CRC32C_FFI_TEST_COMMAND", "")) or [
    str(Path(sys.executable).with_name("crc32c-ffi"))
]
UNIX = pytest.mark.unix  # of a test that Windows cannot pass
WINDOWS = pytest.mark.windows  # and of one that only Windows can
TOOLS = pytest.mark.tools
LIST = "e3069283  digits\n00000000  é mpty\n"
VERDICTS = "digits: OK\né mpty: OK\n".encode()


def run(*arguments, **options):
    options = {"stdout": PIPE, "stderr": PIPE} | (options if "stdin" in options else {"input": b""} | options)
    done = subprocess.run([*COMMAND, *arguments], timeout=60, **options)
    errors = os.fsdecode(done.stderr)
    if COMMAND[0] == "wine":  # which may begin to complain of a thread that it is ending with the process
        errors = re.sub(r"wine client error:[0-9a-f]+: .*\n?", "", errors)
    return done.returncode, done.stdout, errors


def other_tool(*command):
    if not shutil.which(command[0]):
        missing(command[0])
    return subprocess.run(command, stdout=PIPE, check=True).stdout


def rest_of(screen, terminal):
    """Reads all that a terminal has been sent, and only then closes it: macOS would drop what is unread."""
    os.write(terminal, b"THE END")
    shown = b""
    while not shown.endswith(b"THE END"):
        shown += os.read(screen, 1000)
    os.close(screen), os.close(terminal)
    return shown.removesuffix(b"THE END")
