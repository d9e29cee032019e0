"""A lenient reading may get a file checked, but may never get a line passed over."""

import random
from pathlib import Path

import pytest
from command import UNIX, run
from lists import sample
from support import DIGITS

pytestmark = pytest.mark.usefixtures("files")
SFV, PLAIN = b"digits CBF43926\r\n", b"e3069283  digits\n"


def wide(text, encoding="utf-16-le"):
    return text.decode().encode(encoding)


def check(content, *options, name="a.sfv"):
    Path("bad").write_bytes(b"something else")
    Path(name).write_bytes(content)
    return run("-c", *options, name)


@UNIX
@pytest.mark.parametrize("first", range(0, 250, 50))
def test_no_list_passes_a_corrupt_file(tmp_path, first):
    for seed in range(first, first + 50):
        made, folder = sample(seed), tmp_path / str(seed)
        made.write(folder)
        if not made.flaws:
            assert run("-c", made.name, cwd=folder)[0] == 0, (seed, made)
        for name, data in made.files.items():
            (folder / name).write_bytes(bytes([data[0] ^ 1]) + data[1:])
            for options in (["-c"], ["-c", "--ignore-missing"]):
                assert run(*options, made.name, cwd=folder)[0] == 1, (seed, name, options, made)
            (folder / name).write_bytes(data)


@pytest.mark.parametrize("cut", [b"Track 01", b"bad 12345678 7", b"gone 2D20A", b"20240101 tr", b"2024 01 tr"])
def test_a_line_that_may_be_cut_is_malformed(cut):
    for content, number in ((SFV + cut, 2), (cut + b"\n" + SFV, 1)):
        status, verdicts, errors = check(content, "--ignore-missing")
        assert (status, verdicts, f"line {number} is malformed" in errors) == (1, b"digits: OK\n", True)


@pytest.mark.parametrize("line", [b"gone.bin 6A8D7A1", b"gone.bin 12D20A"])
def test_a_short_crc_of_six_digits_is_sure_among_sfv_once_its_line_has_ended(line):
    for content in (SFV + line + b"\n", line + b"\r" + SFV):
        assert check(content, "--ignore-missing") == (0, b"digits: OK\n", "")
        assert b"gone.bin: FAILED open or read" in check(content)[1]
    for content in (SFV + line, PLAIN + line + b"\r\n"):
        status, _, errors = check(content, "--ignore-missing")
        assert (status, "line 2 is malformed" in errors) == (1, True)


@pytest.mark.parametrize("line", [b"e3069283 %s\n", b"3421780262 9 %s\n"])
def test_loose_forms_may_be_missing_among_their_like(line):
    assert check(line % b"gone" + SFV + line % b"digits", "--ignore-missing") == (0, b"digits: OK\n" * 2, "")


@pytest.mark.parametrize(
    "content",
    [
        b"bad CBF43926\r\n" + wide(SFV * 2),
        b"bad  CBF43926\n" + wide(SFV * 2, "utf-16"),
        b"./bad CBF43926\n" + wide(SFV * 2),
        b";\n" + wide(b"bad CBF43926\r\n" + SFV),
        b"\n" + wide(b"bad CBF43926\r\n" + SFV),
        wide(SFV, "utf-16") + b"bad CBF43926\r\n" + wide(SFV * 2),
        wide(SFV, "utf-16") + b"bad  CBF43926\n",
        SFV * 5000 + wide(b"bad CBF43926\r\n"),
        b"Checksums\n" + wide(b"bad CBF43926\r\n" + SFV),
        b";\n" + wide("上海 CBF43926\r\n".encode() + SFV),
        b"Sums\r\n" + wide(b"bad CBF43926\r\n" + SFV),
        "# größe\n".encode() + wide(b"bad CBF43926\r\n" + SFV, "utf-16"),
    ],
    ids=range(12),
)
def test_mixed_encodings_are_named(content):
    status, _, errors = check(content, "--ignore-missing")
    assert (status, "mix UTF-16" in errors) == (1, True)


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-be", "utf-32"])
def test_missing_names_with_the_bytes_of_a_line_break(encoding):
    r = random.Random(1)
    names = ["上海不.jpg", "大学数学上册.pdf", "上映", "主题上", "ਪੰਜਾਬੀ.txt", "മലയാളം.txt"]
    for letters in ("上不下大学数册主代传映文", range(0x4E00, 0x9FA6), range(0xAC00, 0xD7A4), range(0x0A05, 0x0A0A)):
        letters = [chr(letter) if isinstance(letter, int) else letter for letter in letters]
        names += ["".join(r.choices(letters, k=8)) for _ in range(1000)]
    text = "".join(f"{name} CBF43926\r\ne3069283  {name}\n" for name in names)
    assert check(wide(SFV + text.encode(), encoding), "--ignore-missing") == (0, b"digits: OK\n", "")


@pytest.mark.parametrize("comment", ["# Created", "#\tCreated", ";Created"])
def test_a_comment_that_ends_in_a_crc(comment):
    line = f"{comment} 20240101\n".encode()
    assert check(line + SFV) == check(SFV + line) == (0, b"digits: OK\n", "")
    if "\t" not in comment:  # which Windows has in no name
        Path(comment).touch()
        assert check(line + SFV)[:2] == (1, f"{comment}: FAILED\ndigits: OK\n".encode())


def test_a_hash_sign_without_a_blank_is_a_comment_only_outside_sfv():
    line = b"#4 gone.ogg CBF43926\n"
    assert check(line + SFV)[0] == check(SFV + line)[0] == check(line * 1000 + PLAIN + SFV)[0] == 1
    assert check(line * 1000 + PLAIN) == (0, b"digits: OK\n", "")
    assert check(line + b"4b37  digits", "--model", "modbus") == (0, b"digits: OK\n", "")


@UNIX
@pytest.mark.parametrize("name", [b"\xdcbung.txt", "\ufffdbung.txt".encode(), b"M\xfcll/\xdcbung.txt"])
def test_a_name_that_is_not_text_is_missing_unless_a_file_could_be_it(name):
    Path("Müll").mkdir()
    content, folder = PLAIN + b"e3069283  " + name, Path("Müll" if b"/" in name else ".")
    for other in ("Ärger.txt", "Ŵbung.doc", "Ubung.txt"):
        (folder / other).write_bytes(DIGITS)
    assert check(content, "--ignore-missing", name="sums") == (0, b"digits: OK\n", "")
    assert "save it as UTF-8" in check(content, name="sums")[2]
    (folder / "Ŵbung.txt").write_bytes(DIGITS)
    status, _, errors = check(content, "--ignore-missing", name="sums")
    assert (status, "Ŵbung.txt" in errors, "save the list as UTF-8" in errors) == (1, True, True)


@UNIX
@pytest.mark.parametrize(
    ("name", "listed"),
    [
        ("café 東京.txt", b"caf\xe9 ??.txt"),
        ("東京.txt", b"??.txt"),
        ("東京/a.txt", b"??\\a.txt"),
        ("🙂.txt", b"??.txt"),
        ("růže é.txt", b"ru\x9ee \xe9.txt"),
        ("Łódź", b"L\xf3dz"),
        ("růže/café", b"ruze/caf\xe9"),
        ("café/růže", b"caf\xe9/ruze"),
    ],
)
def test_a_name_that_lost_characters_is_not_passed_over(name, listed):
    content = PLAIN + b"e3069283  " + listed + b"\r\n"
    Path("東京大学の本.txt").touch()
    assert check(content, "--ignore-missing") == (0, b"digits: OK\n", "")
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(b"corrupt")
    status, _, errors = check(content, "--ignore-missing")
    assert (status, "garbled by a code page" in errors, name.split("/")[0] in errors) == (1, True, True)


@UNIX
def test_a_question_mark_is_no_sign_of_any_other_name():
    Path("Φωτο.mp3").touch()
    assert check(PLAIN + b"e3069283  Why?.mp3\n", "--ignore-missing") == (0, b"digits: OK\n", "")


def test_only_the_first_malformed_lines_are_named():
    status, verdicts, errors = check(b"what\n" * 5000 + SFV)
    assert (status, verdicts, len(errors.splitlines())) == (1, b"digits: OK\n", 12)
    assert errors.endswith("malformed lines: 5000\n")
    assert len(check(SFV + random.Random(1).randbytes(2_000_000))[2].splitlines()) < 20


def test_another_readings_file_is_no_stand_in_for_a_corrupt_one():
    Path("e3069283 trip").write_bytes(b"corrupt")
    Path("trip CBF43926").write_bytes(DIGITS)
    line = b"e3069283 trip CBF43926\n"
    assert check(line)[0] == check(SFV + line, name="sums")[0] == 1
    Path("CRC32 (bad) =").write_bytes(DIGITS)
    assert check(b"CRC32 (bad) = cbf43926", name="sums")[:2] == (1, b"bad: FAILED\n")
