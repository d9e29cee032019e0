import gzip
import io
import multiprocessing
import struct
import subprocess
import zipfile
import zlib

import pytest
from hypothesis import given, strategies
from support import DIGITS, ROOT, blobs, crcs, noise, rows

from crc32c_ffi import Model

IEEE = Model.find("crc32")


def bitwise(poly, init, refin, refout, xorout, data):
    register = init
    for byte in data:
        for bit in range(8) if refin else reversed(range(8)):
            register = (register << 1 & 0xFFFFFFFF) ^ poly * ((register >> 31 ^ byte >> bit) & 1)
    return (int(f"{register:032b}"[::-1], 2) if refout else register) ^ xorout


@pytest.mark.parametrize("row", rows("models.tsv"), ids=lambda row: row[0])
def test_catalogue(row):
    name, poly, init, refin, refout, xorout, check = row
    made = Model(int(poly, 16), int(init, 16), refin == "true", refout == "true", int(xorout, 16))
    for model in (Model.find(name.lower()), made, eval(repr(made))):
        assert model.checksum(DIGITS) == int(check, 16)


@given(
    strategies.tuples(crcs.map(lambda poly: poly | 1), crcs, strategies.booleans(), strategies.booleans(), crcs), blobs
)
def test_any_parameters(parameters, data):
    model, n = Model(*parameters), len(data)
    crc, twice, padded, zeros = (bitwise(*parameters, x) for x in (data, data * 2, data + bytes(n), bytes(n)))
    assert model.start == bitwise(*parameters, b"")
    assert model.checksum(data) == model.remove_zeros(padded, n) == crc
    assert model.checksum(data, crc) == model.append(crc, n, crc) == twice
    assert (model.add_zeros(crc, n), model.xor(n, crc, crc)) == (padded, zeros)


@given(blobs, crcs)
def test_zlib(data, value):
    assert IEEE.checksum(data, value) == zlib.crc32(data, value)


def test_gzip_and_zip():
    data = noise(100_000)
    assert struct.unpack("<II", gzip.compress(data)[-8:]) == (IEEE.checksum(data), len(data))
    with zipfile.ZipFile(io.BytesIO(), "w") as archive:
        archive.writestr("name", data)
        assert IEEE.checksum(data) == archive.getinfo("name").CRC


def test_png():
    image, kinds = memoryview((ROOT / "docs/performance.png").read_bytes())[8:], set()
    while image:
        end = 8 + int.from_bytes(image[:4], "big")
        assert IEEE.checksum(image[4:end]) == int.from_bytes(image[end : end + 4], "big")
        kinds.add(bytes(image[4:8]))
        image = image[end + 4 :]
    assert kinds >= {b"IHDR", b"IDAT", b"IEND"}


def test_posix_cksum():
    data = noise(100_000)
    printed = subprocess.run(["cksum"], input=data, capture_output=True, check=True).stdout
    assert Model.find("cksum").checksum(data + len(data).to_bytes(3, "little")) == int(printed.split()[0])


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: Model(0xEDB88320, 0, True, True, 0), ValueError, "even, so x has no inverse"),
        (lambda: Model(0x104C11DB7, 0, True, True, 0), ValueError, "poly is too large"),
        (lambda: Model(1, 0, "false", True, 0), TypeError, "refin"),
        (lambda: Model(1, 0, True, 0xFFFFFFFF, 0), TypeError, "refout"),
        (lambda: Model.find("crc64"), ValueError, "unknown"),
        (lambda: Model.find("crc32\0c"), ValueError, "unknown"),
        (lambda: Model.find(None), TypeError, "str"),
    ],
)
def test_errors(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_a_model_made_after_the_fork_is_an_error_and_not_a_hang():
    with multiprocessing.get_context("fork").Pool(1) as pool, pytest.raises(RuntimeError, match="before forking"):
        pool.apply_async(Model(0x1357, 1, True, True, 2).checksum, [DIGITS]).get(60)
