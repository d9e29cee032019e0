"""A file may answer for a name that is spelled otherwise, but never for two names."""

import os
from pathlib import Path

import pytest
from command import UNIX, run
from support import DIGITS, LINUX

pytestmark = [pytest.mark.usefixtures("files"), UNIX, LINUX]
NFC, NFD = "caf\u00e9".encode(), "cafe\u0301".encode()

# A file that is there, and one that is gone, whose name may be taken for another spelling of it.
PAIRS = pytest.mark.parametrize(
    ("there", "gone"),
    [(NFC, NFD), (NFD, NFC), (b"a", b"a "), (b"./a", b"a\t"), (b"sub/a", b"sub\\a"), (NFC, b"caf\xe9")],
)


def make(name):
    path = Path(os.fsdecode(name))
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(DIGITS)


def check(lines, *options):
    return run("-c", *options, input=b"".join(line + b"\n" for line in lines))


@PAIRS
@pytest.mark.parametrize("form", [b"e3069283  %s", b"CRC32 (%s) = cbf43926"])
@pytest.mark.parametrize("between", [0, 1000])
def test_a_file_with_its_own_line_stands_in_for_no_other(there, gone, form, between):
    make(there)
    lines = [form % there, *[form % b"digits"] * between, form % gone]
    assert check([form % gone])[0] == 0

    status, verdicts, _ = check(lines, "--quiet")
    assert (status, verdicts.count(b"\n"), verdicts.endswith(b": FAILED open or read\n")) == (1, 1, True)
    status, _, errors = check(lines[::-1])
    assert (status, f"line 1 names another file than line {len(lines)}" in errors) == (1, True)


@PAIRS
@pytest.mark.parametrize("crc", [b"e3069283", b"12345678"])
@pytest.mark.parametrize("order", [1, -1])
def test_the_other_is_then_missing(there, gone, crc, order):
    make(there)
    lines = [b"e3069283  " + there, crc + b"  " + gone][::order]
    assert check(lines, "--ignore-missing", "--quiet")[:2] == (0, b"")
    Path(os.fsdecode(there)).write_bytes(b"damaged")
    assert check(lines, "--ignore-missing")[:2] == (1, there + b": FAILED\n")


@pytest.mark.parametrize("form", [b"e3069283  sub\\%s", b"sub\\%s    CBF43926"])
def test_nor_does_a_file_stand_in_for_two(form):
    make(b"sub/" + NFC)
    assert check([form % NFC, form % NFD])[0] == check([form % NFD, form % NFC])[0] == 1
    assert check([form % NFC, form % NFD], "--ignore-missing")[0] == 0
    make(b"sub/" + NFD)
    assert check([form % NFC, form % NFD])[0] == 0


def test_one_name_may_have_several_lines():
    make(b"sub/a"), make(b"12345678")
    for lines in (
        [b"e3069283  sub\\a", b"CRC32 (sub\\a) = cbf43926", b"sub\\a   CBF43926"],
        [b"e3069283  ./digits", b"digits CBF43926", b"  digits     CBF43926"],
        [b"e3069283  12345678", b"e3069283\t12345678\tBAD e3069283 != 12345678"],
    ):
        status, verdicts, errors = check(lines)
        assert (status, verdicts.count(b": OK\n"), errors) == (0, len(lines), "")


def test_every_damaged_stand_in_is_reported():
    names = [b"sub/%d" % number for number in range(600)]
    for name in names:
        make(name)
    status, verdicts, _ = check([b"12345678  " + name.replace(b"/", b"\\") for name in names], "--ignore-missing")
    assert (status, sorted(verdicts.splitlines())) == (1, sorted(name + b": FAILED" for name in names))
