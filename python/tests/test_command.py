import os
import pty
import signal
import subprocess
import sys
import time
import zlib
from pathlib import Path
from subprocess import PIPE

import pytest
from command import COMMAND, LIST, UNIX, VERDICTS, run
from support import DIGITS, noise, peer

import crc32c_ffi

pytestmark = pytest.mark.usefixtures("files")


def test_files_and_standard_input():
    assert run("digits", "é mpty") == (0, LIST.encode(), "")
    assert run(input=DIGITS) == (0, b"e3069283  -\n", "")
    assert run("digits", "--base64", "-", input=DIGITS) == (0, b"4waSgw==  digits\n4waSgw==  -\n", "")
    assert subprocess.check_output([sys.executable, "-m", "crc32c_ffi", "digits"]) == b"e3069283  digits\n"
    Path("-1").write_bytes(DIGITS)
    Path("-a b").write_bytes(DIGITS)
    assert run("-1", "-a b") == (0, b"e3069283  -1\ne3069283  -a b\n", "")
    assert run("--version") == (0, f"crc32c-ffi {crc32c_ffi.__version__}\n".encode(), "")


def test_standard_input_from_its_position():
    data = noise(20 << 20)
    Path("large").write_bytes(data)
    with open("large", "rb", buffering=0) as file:
        file.seek(5)
        assert run("-", "-", stdin=file) == (0, f"{peer(data[5:]):08x}  -\n00000000  -\n".encode(), "")


def test_model():
    data = noise(20 << 20)
    Path("large").write_bytes(data)
    listing = f"{zlib.crc32(data):08x}  large\n".encode()
    assert run("--model", "CRC32", "large") == (0, listing, "")
    assert run("--model=ieee", "-c", input=listing) == (0, b"large: OK\n", "")
    assert run("--model", "jamcrc", "é mpty")[1].startswith(b"ffffffff")
    status, _, errors = run("--model", "crc64")
    assert status == 2
    assert "unknown CRC model 'crc64'" in errors


@UNIX
def test_odd_names_are_written_as_sha256sum_does_and_read_back():
    names = [
        b"a\nb",
        b"a\\n",
        b"end\r",
        b" lead",
        b"trail ",
        b"*star",
        b"#hash",
        b"-c",
        b"--",
        b"\xff",
        "\u2028".encode(),
    ]
    for name in names:
        Path(os.fsdecode(name)).write_bytes(DIGITS)
    _, listing, _ = run("--", *names)
    theirs = subprocess.check_output(["sha256sum", "--", *names])
    assert listing == theirs.replace(theirs[1:65], b"e3069283")
    status, verdicts, errors = run("-c", input=listing)
    assert (status, verdicts.count(b": OK\n"), errors) == (0, len(names), "")


@UNIX
def test_carries_on_after_a_bad_file():
    assert run("missing", ".", "digits") == (
        1,
        b"e3069283  digits\n",
        "crc32c-ffi: missing: No such file or directory\ncrc32c-ffi: .: Is a directory\n",
    )


@pytest.mark.parametrize(
    "saved",
    [
        LIST.encode(),
        LIST.rstrip().encode(),
        *(LIST.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-32", "utf-16-le", "utf-16-be")),
        ("\ufeff" + LIST).replace("\n", "\r\n").encode("utf-16-be"),
        *(LIST.replace("\n", ending).encode() for ending in ("\r\n", "\r", "\n\n \t\n# note\n", "\n\ufeff")),
        *(LIST.replace("  ", gap).encode() for gap in (" *", " ", "\t")),
        LIST.replace("e3069283", "  E3069283").encode(),
        LIST.replace("e3069283", "4waSgw==").encode(),
    ],
)
def test_stored_lists_open(saved):
    """Users keep these. Add to the forms; never take one away."""
    Path("list").write_bytes(saved)
    assert run("--check", "list") == (0, VERDICTS, "")


@UNIX
def test_stored_lists_with_trailing_blanks_open_and_say_so():
    status, verdicts, errors = run("-c", input=LIST.replace("\n", " \t\n").encode())
    assert (status, verdicts) == (0, VERDICTS)
    assert errors.startswith('crc32c-ffi: digits: checked in place of "digits \\t", which does not exist\n')
    Path("digits ").touch()
    assert run("-c", input=b"e3069283  digits \n")[:2] == (1, b"digits : FAILED\n")


def test_a_code_page_is_not_guessed():
    status, _, errors = run("-c", input=LIST.encode("cp1252"))
    assert status == 1
    assert "save it as UTF-8" in errors


def test_check_reports_each_failure():
    lines = [
        *("e3069284  digits", "e306928  digits", "00000000  missing", "e3069283  ", "\\e3069283  a\\x"),
        *("4waSgx==  digits", "e3069283  a\0b", "00000000  -", "e3069283  digits"),
    ]
    status, verdicts, errors = run("-c", input="\n".join(lines).encode())
    assert (status, verdicts) == (1, b"digits: FAILED\nmissing: FAILED open or read\ndigits: OK\n")
    assert [n for n in range(1, 10) if f"line {n} is malformed" in errors] == [2, 4, 5, 6, 7]
    assert "line 8 names standard input" in errors
    assert errors.endswith("wrong checksums: 1, malformed lines: 5, unreadable files: 2\n")


@pytest.mark.parametrize("saved", [b"", b"# note\n", b"junk\n", b"\xff\xfe\x00", noise(300)])
def test_a_list_without_a_valid_line_fails(saved):
    status, verdicts, errors = run("-c", input=saved)
    assert (status, verdicts) == (1, b"")
    assert errors.endswith("no valid checksum lines\n")


@UNIX
def test_an_endless_line_is_refused_and_the_next_list_is_read():
    assert run("-c", "/dev/zero", "missing", "-", input=LIST.encode()) == (
        1,
        VERDICTS,
        "crc32c-ffi: /dev/zero: line 1 is longer than 16384 characters\n"
        "crc32c-ffi: missing: No such file or directory\n",
    )


@UNIX
def test_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    assert run("digits", stdout=writer) == (-signal.SIGPIPE, None, "")
    os.close(writer)


@UNIX
def test_full_disk_is_an_error():
    with open("/dev/full", "wb") as full:
        assert run("digits", stdout=full) == (1, None, "crc32c-ffi: write error: No space left on device\n")


@UNIX
def test_progress_on_a_terminal_and_ctrl_c():
    screen, terminal = pty.openpty()
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen([*COMMAND, "/dev/zero"], stdout=PIPE, stderr=terminal, preexec_fn=restore) as process:
        os.close(terminal)
        shown = os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT
    assert b"MB/s  /dev/zero" in shown
    assert os.read(screen, 10000).endswith(b"\r\033[K")
    os.close(screen)


@UNIX
def test_slow_non_blocking_input():
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    with subprocess.Popen(COMMAND, stdin=reader, stdout=PIPE, stderr=PIPE) as process:
        for piece in (b"1234", b"56789"):
            time.sleep(0.4)
            os.write(writer, piece)
        os.close(writer)
        assert process.communicate(timeout=60) == (b"e3069283  -\n", b"")
    os.close(reader)
