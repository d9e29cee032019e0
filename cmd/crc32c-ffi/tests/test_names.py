"""Names: in other spellings, on a terminal, and on Windows."""

import fcntl
import os
import pty
import struct
import subprocess
import termios
import unicodedata
from pathlib import Path

import pytest
from command import COMMAND, UNIX, WINDOWS, rest_of, run
from support import DIGITS, LINUX

pytestmark = pytest.mark.usefixtures("files")


def nfd(text):
    return unicodedata.normalize("NFD", text)


def assert_found(on_disk, saved):
    """Intact, the file passes. Corrupt, it fails, beside one that would let the list pass."""
    path = Path(os.fsdecode(on_disk))
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(DIGITS)
    assert run("-c", input=saved) == (0, b"digits: OK\n" + on_disk + b": OK\n", "")
    path.write_bytes(b"corrupt")
    assert run("-c", "--ignore-missing", input=saved)[:2] == (1, b"digits: OK\n" + on_disk + b": FAILED\n")


@pytest.mark.parametrize("form", ["e3069283  {}\r\n", "{} CBF43926\r\n"])
@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("Übung.txt", encoding) for encoding in ("cp1252", "cp437", "cp850", "mac-roman")),
        *(("отчёт.txt", encoding) for encoding in ("cp1251", "cp866")),
        ("żółć.txt", "cp1250"),
        ("表示.txt", "cp932"),  # the first character ends in a backslash's byte
        ("联通.txt", "gbk"),
        ("目录.txt", "gbk"),  # which is valid UTF-8 too
        ("사진.txt", "cp949"),
    ],
)
def test_a_list_in_a_code_page(form, name, encoding):
    assert_found(name.encode(), (form.format("digits") + form.format(name)).encode(encoding))


@UNIX
@pytest.mark.parametrize(
    ("on_disk", "listed", "encoding"),
    [
        ("Übung.txt".encode(), nfd("Übung.txt"), "utf-8"),
        (nfd("Übung.txt").encode(), "Übung.txt", "utf-8"),
        (nfd("Übung.txt").encode(), "Übung.txt", "cp1252"),
        (f"é/{nfd('é')}".encode(), f"{nfd('é')}\\é", "utf-8"),
        ("表/示".encode(), "表\\示", "cp932"),
        # In a Latin-1 locale, or a KOI8-R one.
        *(("Übung.txt".encode("latin-1"), "Übung.txt", marked) for marked in ("utf-16", "utf-8-sig", "latin-1")),
        ("отчёт".encode("koi8-r"), "отчёт", "utf-16"),
    ],
)
@LINUX
def test_the_list_and_the_disk_spell_a_name_differently(on_disk, listed, encoding):
    assert_found(on_disk, f"e3069283  digits\ne3069283  {listed}\n".encode(encoding))


@UNIX
@LINUX
def test_the_name_as_written_comes_first():
    Path("Übung.txt").write_bytes(DIGITS)
    assert_found(nfd("Übung.txt").encode(), nfd("e3069283  digits\ne3069283  Übung.txt\n").encode())


def test_a_name_that_could_mean_two_files_is_refused():
    for name in ("Übung.txt", "šbung.txt"):
        Path(name).write_bytes(DIGITS)
    status, verdicts, errors = run("-c", "--ignore-missing", input=b"e3069283  digits\ne3069283  \x9abung.txt\n")
    assert (status, verdicts) == (1, b"digits: OK\n")
    assert all(word in errors for word in ("line 2", "Übung.txt", "šbung.txt", "UTF-8"))


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("name", ["отчёт", "Њ", "一上"])  # whose bytes include a line feed's, and a zero
def test_utf16_without_a_mark(name, encoding):
    Path(name).write_bytes(DIGITS)
    assert run("-c", input=f"{name} CBF43926\r\n".encode(encoding)) == (0, f"{name}: OK\n".encode(), "")


HOSTILE, SHOWN = "a\033]0;title\a\x9b2J", rb"a\x1b]0;title\x07\xc2\x9b2J"


def on_a_terminal(*arguments):
    screen, terminal = pty.openpty()
    run(*arguments, stdout=terminal)
    return rest_of(screen, terminal)


@UNIX
def test_control_characters_do_not_reach_a_terminal():
    assert SHOWN in run(HOSTILE)[2].encode()
    assert SHOWN in run(f"--{HOSTILE}")[2].encode()
    Path(HOSTILE).write_bytes(DIGITS)
    Path("list").write_bytes(run(HOSTILE)[1])
    assert Path("list").read_bytes() == f"e3069283  {HOSTILE}\n".encode()
    assert on_a_terminal(HOSTILE) == b"e3069283  " + SHOWN + b"\r\n"
    assert on_a_terminal("-z", HOSTILE) == b"e3069283  " + SHOWN + b"\0"
    assert on_a_terminal("-c", "list") == SHOWN + b": OK\r\n"


@UNIX
def test_progress_fits_with_wide_characters():
    name = "\033" + "漢🙂" * 30
    os.symlink("/dev/zero", name)
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 50, 0, 0))
    with subprocess.Popen([*COMMAND, name], stderr=terminal) as process:
        shown = os.read(screen, 1000).decode().split("\r")[1].removesuffix("\033[K")
        process.kill()
    os.close(screen), os.close(terminal)
    assert "\\x1b漢" in shown
    assert 48 <= sum(1 + (unicodedata.east_asian_width(letter) == "W") for letter in shown) < 50


@WINDOWS
def test_wildcards():
    Path("sub").mkdir()
    for name in ("b.iso", "A.ISO", "[c].iso", "sub/d.iso"):
        Path(name).write_bytes(DIGITS)
    listing = b"e3069283  A.ISO\ne3069283  [c].iso\ne3069283  b.iso\ne3069283  sub/d.iso\ne3069283  [c].iso\n"
    assert run("*.iso", "sub/?.iso", "[c].*") == (0, listing, "")
    status, _, errors = run("*.none")
    assert (status, "*.none" in errors) == (1, True)


@WINDOWS
def test_the_current_folder_of_a_drive():
    assert run("-r", "Z:") == (0, "e3069283  Z:digits\n00000000  Z:é mpty\n".encode(), "")
