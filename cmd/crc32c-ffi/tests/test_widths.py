"""CRCs of other widths than 32 and 64 bits."""

import math
from pathlib import Path

import pytest
from command import run
from support import catalogue, rows

pytestmark = pytest.mark.usefixtures("files")
OK = (0, b"digits: OK\n", "")


def test_list_models():
    assert run("--list-models") == (0, "".join(f"{row[0]}\n" for row in rows("catalogue.tsv")).encode(), "")


def test_tagged_lines_of_the_whole_catalogue():
    entries = [entry.values for entry in catalogue()]
    lines = [f"{name.lower()} (digits) = {check:0{math.ceil(width / 4)}x}\n" for name, width, _, check in entries]
    assert run("-c", input="".join(lines).encode()) == (0, OK[1] * 112, "")
    assert run("-c", input="".join(lines).replace("digits", "é mpty").encode())[1].count(b"FAILED") > 100


@pytest.mark.parametrize(
    ("name", "in_hex", "in_base64"),
    [
        ("CRC-3/GSM", "4", "BA=="),
        ("CRC-10/ATM", "199", "AZk="),
        ("CRC-16/MODBUS", "4b37", "Szc="),
        ("CRC-24/OPENPGP", "21cf02", "Ic8C"),
        ("CRC-31/PHILIPS", "0ce9e46c", "DOnkbA=="),
        ("CRC-40/GSM", "d4164fc646", "1BZPxkY="),
    ],
)
def test_stored_forms_of_other_widths_open(name, in_hex, in_base64):
    """Users keep these. Add to the forms; never take one away."""
    for options, value in (([], in_hex), (["--base64"], in_base64)):
        plain, tagged = f"{value}  digits\n".encode(), f"{name} (digits) = {value}\n".encode()
        assert run("--model", name, *options, "digits") == (0, plain, "")
        assert run("--model", name, *options, "--tag", "digits") == (0, tagged, "")
        assert run("-c", "--model", name, input=plain) == run("-c", input=tagged) == OK
        assert run("--expect", value, "--model", name, "digits") == OK
        assert run("--expect", value, "--model", name, "é mpty")[0] == 1


def test_what_cannot_hold_a_width_is_refused():
    for options, line, status, said in [
        ("--sfv --model modbus digits", "", 2, "SFV list cannot"),
        ("-c --model modbus", "digits 00004B37", 1, "is SFV, which holds 32 bits, but CRC-16/MODBUS has 16"),
        ("-c --model modbus", "00004b37  digits", 1, "CRC-16/MODBUS has 16 bits"),
        ("-c", "4b37  digits", 1, "16-bit CRC: give its model, such as --model modbus"),
        ("--model crc-16", "", 2, "ambiguous"),
        ("--model gsm", "", 2, "ambiguous"),
    ]:
        got, output, errors = run(*options.split(), input=line.encode())
        assert (got, output, said in errors) == (status, b"", True)


def test_a_name_in_sfv_that_now_looks_tagged():
    Path("ARC (x) =").write_bytes(b"123456789")
    assert run("-c", input=b"ARC (x) = CBF43926") == (0, b"ARC (x) =: OK\n", "")
    Path("CRC32 (digits) =").write_bytes(b"")
    assert run("-c", input=b"./CRC32 (digits) = 00000000") == (0, b"./CRC32 (digits) =: OK\n", "")


@pytest.mark.parametrize(
    "model", ["modbus", "CRC-3/GSM", "smbus", "CRC-11/UMTS", "CRC-17/CAN-FD", "openpgp", "CRC-40/GSM"]
)
@pytest.mark.parametrize("style", [[], ["-b"], ["--base64"]])
def test_a_list_of_another_width_asks_for_its_model(model, style):
    listing = run("--model", model, *style, "digits")[1]
    status, verdicts, errors = run("-c", input=listing)
    assert (status, verdicts, "malformed" in errors) == (1, b"", False)
    example = errors.split("give its model, such as --model ")[1].split()[0]
    assert len(run("--model", example, *style, "digits")[1]) == len(listing)
