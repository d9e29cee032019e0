"""A file that is found under another spelling is checked, and its verdict counts, whatever other lines say."""

import os
from pathlib import Path

import pytest
from command import UNIX, run
from support import DIGITS, LINUX

pytestmark = [pytest.mark.usefixtures("files"), UNIX, LINUX]
NFC, NFD = "caf\u00e9".encode(), "cafe\u0301".encode()


def make(name):
    path = Path(os.fsdecode(name))
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(DIGITS)


def check(lines, *options):
    return run("-c", *options, input=b"".join(line + b"\n" for line in lines))


@pytest.mark.parametrize(
    ("name", "spelling"),
    [(NFC, NFD), (NFD, NFC), (b"a", b"a "), (b"./a", b"a\t"), (b"sub/a", b"sub\\a"), (NFC, b"caf\xe9")],
)
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("options", [[], ["--ignore-missing"]])
def test_joined_lists_may_spell_one_file_in_two_ways(name, spelling, order, options):
    make(name)
    own = b"e3069283  " + name
    status, verdicts, _ = check([own, b"CRC32 (%s) = cbf43926" % spelling][::order], *options)
    assert (status, verdicts.count(b": OK\n")) == (0, 2)
    status, verdicts, _ = check([own, b"12345678  " + spelling][::order], *options)
    assert (status, [line.split()[-1] for line in verdicts.splitlines()]) == (1, [b"OK", b"FAILED"][::order])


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
