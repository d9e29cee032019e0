"""A line whose CRC or tag is garbled may not hide that its file is damaged. Nothing here knows how lists are read."""

import base64
import binascii
import random
import string
import zlib
from pathlib import Path

import pytest
from command import UNIX, run
from lists import crc32c
from support import DIGITS

HEX, BASE64 = "0123456789abcdef", string.ascii_letters + string.digits + "+/"

# Each form's line, its CRC, and the digits of that.
FORMS = {
    "plain": ("{crc}  {name}", lambda data: crc32c(data).hex(), HEX),
    "starred": ("{crc} *{name}", lambda data: crc32c(data).hex().upper(), HEX.upper()),
    "one space": ("{crc} {name}", lambda data: crc32c(data).hex(), HEX),
    "base64": ("{crc}  {name}", lambda data: base64.b64encode(crc32c(data)).decode(), BASE64),
    "CRC32C": ("{tag} ({name}) = {crc}", lambda data: crc32c(data).hex(), HEX),
    "CRC32": ("{tag}({name})= {crc}", lambda data: f"{zlib.crc32(data):08x}", HEX),
    "XMODEM": ("{tag} ({name}) = {crc}", lambda data: f"{binascii.crc_hqx(data, 0):04x}", HEX),
    "sfv": ("{name} {crc}", lambda data: f"{zlib.crc32(data):08X}", HEX.upper()),
    "columns": ("{name:24} {crc} ", lambda data: f"{zlib.crc32(data):08x}", HEX),
    "cksum": ("{crc} {size} {name}", lambda data: str(zlib.crc32(data)), string.digits),
}
WORDS = [
    *("scan", "a.bin", "7", "12", "face", "202401", "6a8d7a1", "20240101", "CBF43926", "3421780262", "4waSgw=="),
    *("CRC32", "(a)", "=", "#1", "#", ";", "*x", "é"),
]
OPTIONS = ["--quiet", "--status", "--strict", "--jobs=1"]


def garbled(r, text, alphabet, times):
    """Drops, adds or changes some characters, and now and then mistakes one for a letter that it looks like."""
    letters, (cut, put) = list(text), r.choice([(1, 0), (0, 1), (1, 1)])
    for _ in range(times):
        at = r.randrange(len(letters) + 1 - cut)
        letters[at : at + cut] = r.choices(alphabet if r.random() < 0.9 else "Ol", k=put)
    return "".join(letters)


def write_lists(r, folder):
    """Writes some files, a good list of them, and one with a garbled line. Returns that line's file."""
    forms = r.sample(sorted(FORMS), r.choice([1, 1, 2]))
    lines = {}
    for _ in range(r.randrange(2, 5)):
        name = r.choice([" ", " ", "  "]).join(r.choices(WORDS, k=r.randrange(1, 4)))
        form, data = r.choice(forms), r.randbytes(r.randrange(1, 20))
        layout, crc, digits = FORMS[form]
        fields = {"name": f"./{name}" if form == "one space" and name[0] == "*" else name, "size": len(data)}
        good = layout.format(tag=form, crc=crc(data), **fields)
        if "{tag}" in layout and r.random() < 0.3:
            bad = layout.format(tag=garbled(r, form, string.ascii_uppercase, 1), crc=crc(data), **fields)
        else:
            bad = layout.format(tag=form, crc=garbled(r, crc(data), digits, r.choice([1, 2])), **fields)
        lines[name] = good, bad
        (folder / name).write_bytes(data)

    victim, end = r.choice(sorted(lines)), r.choice(["\n", "\r\n"])
    (folder / "good").write_bytes("".join(good + end for good, _ in lines.values()).encode())
    text = end.join(bad if name == victim else good for name, (good, bad) in lines.items())
    (folder / "bad").write_bytes((text + r.choice([end, end, ""])).encode())
    return folder / victim


@UNIX
@pytest.mark.parametrize("first", range(0, 600, 150))
def test_no_garbled_line_hides_a_damaged_file(tmp_path, first):
    for seed in range(first, first + 150):
        r, folder = random.Random(seed), tmp_path / str(seed)
        folder.mkdir()
        victim = write_lists(r, folder)
        assert run("-c", "good", cwd=folder)[0] == 0, (seed, (folder / "good").read_bytes())
        victim.write_bytes(b"damaged")
        name = (folder / "bad").rename(folder / r.choice(["sums", "a.sfv", "a.crc32"])).name
        for options in (["--ignore-missing"], []):
            options += r.sample(OPTIONS, r.randrange(2))
            assert run("-c", *options, name, cwd=folder)[0] == 1, (seed, options, (folder / name).read_bytes())


def check(text, *options):
    return run("-c", "--ignore-missing", *options, input=text.encode())


@pytest.mark.usefixtures("files")
@pytest.mark.parametrize(
    ("others", "line"),
    [
        ("CRC32C (digits) = e3069283", "CRC32C (gone) = 6a8d7a1"),
        ("digits CBF43926", "CRC32C (gone) = 6a8d7a1"),
        ("e3069283  digits", "6a8d7a1  gone 202401"),
        ("digits CBF43926", "6a8d7a1  scan 20240101"),
    ],
)
def test_a_crc_without_its_leading_zero_is_malformed_outside_sfv(others, line):
    Path("scan 20240101").write_bytes(DIGITS)
    for text, number in ((f"{others}\n{line}\n", 2), (f"{line}\n{others}\n", 1)):
        status, verdicts, errors = check(text)
        assert (status, verdicts, f"line {number} is malformed" in errors) == (1, b"digits: OK\n", True)


@pytest.mark.usefixtures("files")
@pytest.mark.parametrize(
    "text",
    [
        "e3069283  digits\ne3069283  gone 202401\n",
        "e3069283 digits\ne3069283 gone 202401\ne3069283 9 digits.bak\n",
        "3421780262 9 digits\n3421780262 9 gone 202401\n",
        "digits CBF43926\n20240101 gone 6A8D7A1\nold digits CBF43926\nSong (live) = best.mp3 6A8D7A1\n",
        "e3069283  digits\n#e3069283  digits\n# e3069283  digits\n#CRC32C (digits) = e3069283\n; Generated\n",
    ],
)
def test_whole_lines_and_comments_are_not_taken_for_garbled_ones(text):
    Path(";").touch()
    assert check(text) == (0, b"digits: OK\n", "")


@UNIX
@pytest.mark.usefixtures("files")
@pytest.mark.parametrize("line", ["3421780262 9 link", "34217802 9 link", "e3069283  link", "link CBF43926"])
def test_a_broken_link_is_a_missing_file(line):
    Path("link").symlink_to("gone")
    text = f"3421780262 9 digits\n{line}\n"
    assert check(text) == (0, b"digits: OK\n", "")
    assert run("-c", input=text.encode())[:2] == (1, b"digits: OK\nlink: FAILED open or read\n")
