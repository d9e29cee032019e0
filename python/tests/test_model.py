import binascii
import gzip
import io
import multiprocessing
import pickle
import struct
import subprocess
import zipfile
import zlib

import awscrt.checksums
import crcmod
import crcmod.predefined
import pytest
from hypothesis import given, strategies
from support import DIGITS, ROOT, blobs, catalogue, crcs, noise, rows

from crc32c_ffi import Model, from_base64, to_base64

IEEE = Model.find("crc32")


def bitwise(width, poly, init, refin, refout, xorout, data):
    register = init
    for byte in data:
        for bit in range(8) if refin else reversed(range(8)):
            register = (register << 1) % 2**width ^ poly * ((register >> (width - 1) ^ byte >> bit) & 1)
    return (int(f"{register:0{width}b}"[::-1], 2) if refout else register) ^ xorout


@pytest.mark.parametrize(("name", "width", "parameters", "check"), catalogue())
def test_catalogue(name, width, parameters, check):
    made = Model(*parameters, width=width, check=check)
    for model in (Model.find(name.lower()), made, eval(repr(made))):
        assert (model.checksum(DIGITS), model.width) == (check, width)
        assert pickle.loads(pickle.dumps(model)).checksum(DIGITS) == check
    assert from_base64(to_base64(check, width=width), width=width) == check


def test_names():
    assert Model.names() == [row[0] for row in rows("catalogue.tsv")]
    for own, *others in rows("released-names.tsv"):
        assert all(Model.find(name).checksum(noise(99)) == Model.find(own).checksum(noise(99)) for name in others)


def test_the_names_of_crcmod():
    refused = []
    for definition in crcmod.predefined._crc_definitions:
        name, theirs = definition["name"], crcmod.predefined.mkCrcFun(definition["name"])
        try:
            model = Model.find(name)
        except ValueError:
            refused.append(name)
        else:
            assert (model.checksum(DIGITS), model.checksum(noise(99))) == (definition["check"], theirs(noise(99)))
    assert refused == ["crc-8", "crc-16", "crc-64", "crc-64-jones"]  # each of which is another CRC to other tools


@pytest.mark.parametrize(
    ("name", "check"),
    [
        ("CRC-16/BLUETOOTH", 0x2189),
        ("bluetooth", 0x26),
        ("X-CRC-12", 0xF5B),
        ("crc-24q", 0xCDE703),
        ("CRC_16_X25", 0x906E),
    ],
)
def test_other_names(name, check):
    assert Model.find(name).checksum(DIGITS) == check


@given(blobs, strategies.integers(0, 2**16 - 1))
def test_binascii(data, value):
    assert Model.find("xmodem").checksum(data, value) == binascii.crc_hqx(data, value)


@pytest.mark.parametrize("width", [8, 16, 24, 32, 64])
def test_crcmod(width):
    """Its polynomial has the highest term, and its initCrc is the CRC of no bytes."""
    for name, own_width, (poly, _, refin, refout, xorout), _ in (entry.values for entry in catalogue()):
        if own_width == width and refin == refout:
            model, data = Model.find(name), noise(700)
            assert crcmod.mkCrcFun(1 << width | poly, model.start, refin, xorout)(data) == model.checksum(data)


def test_algebra_vectors_of_64_bits():
    for name, n, added, removed in rows("algebra64.tsv"):
        model = Model.find(name)
        check = model.checksum(DIGITS)
        assert (model.add_zeros(check, int(n)), model.remove_zeros(check, int(n))) == (int(added, 16), int(removed, 16))


@pytest.mark.parametrize("widths", [(32, 32), (64, 64), (1, 31), (33, 63)])
@given(strategies.data(), blobs)
def test_any_parameters(widths, source, data):
    width = source.draw(strategies.integers(*widths))
    word, flag = strategies.integers(0, 2**width - 1), strategies.booleans()
    parameters = source.draw(strategies.tuples(word.map(lambda poly: poly | 1), word, flag, flag, word))
    model, n = Model(*parameters, width=width), len(data)
    crc, twice, padded, zeros = (bitwise(width, *parameters, x) for x in (data, data * 2, data + bytes(n), bytes(n)))
    assert model.start == bitwise(width, *parameters, b"")
    assert model.checksum(data) == model.checksum(data, None) == model.remove_zeros(padded, n) == crc
    assert model.checksum(data, crc) == model.checksum(data, value=crc) == model.append(crc, n, crc) == twice
    assert (model.add_zeros(crc, n), model.xor(n, crc, crc)) == (padded, zeros)
    check_parts(width, parameters, data[:3], data[3:9], data[9:12])


def check_parts(width, parameters, a, b, c):
    def of(data):
        return bitwise(width, *parameters, data)

    model, other = Model(*parameters, width=width), noise(len(b))
    assert model.remove_prefix(of(a), len(b), of(a + b)) == of(b)
    assert model.remove_suffix(of(a + b), len(b), of(b)) == model.append_all(of(a), [], []) == of(a)
    assert model.replace(of(a + b + c), of(b), of(other), len(c)) == of(a + other + c)
    assert model.append_all(of(a), map(len, [b, c]), map(of, [b, c])) == of(a + b + c)

    n = 2**40 + 3
    zeros, padded = model.add_zeros(model.start, n), model.add_zeros(of(b), n)
    assert (model.remove_prefix(of(b), n, padded), model.remove_suffix(padded, n, zeros)) == (zeros, of(b))
    assert model.replace(padded, of(b), of(other), n) == model.append_all(of(other), [n], [zeros])


@pytest.mark.parametrize(("name", "width", "parameters", "check"), catalogue())
def test_parts_in_every_catalogued_model(name, width, parameters, check):
    check_parts(width, parameters, b"1234", b"567", b"89")
    check_parts(width, parameters, b"", b"", b"9")


@given(blobs, strategies.integers(0, 2**64 - 1))
def test_awscrt(data, value):
    assert Model.find("crc64nvme").checksum(data, value) == awscrt.checksums.crc64nvme(data, value)


def test_xz():
    lzma = pytest.importorskip("lzma")
    data = noise(100_000)
    archive = lzma.compress(data, check=lzma.CHECK_CRC64)
    # The check ends the block. The index follows, and the 12-byte footer has its size.
    end = len(archive) - 12 - 4 * (int.from_bytes(archive[-8:-4], "little") + 1)
    assert Model.find("xz").checksum(data) == int.from_bytes(archive[end - 8 : end], "little")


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
        (lambda: Model(2, 0, True, True, 0, width=64), ValueError, "even"),
        (lambda: Model(1, 2**64, True, True, 0, width=64), ValueError, "init is too large"),
        (lambda: Model(1, 0, True, True, 0, width=0), ValueError, "from 1 to 64"),
        (lambda: Model(1, 0, True, True, 0, width=65), ValueError, "from 1 to 64"),
        (lambda: Model(0x18005, 0, True, True, 0, width=16), ValueError, "poly is too large"),
        (lambda: Model.find("modbus").checksum(b"", 2**16), ValueError, "value is too large"),
        (lambda: Model.find("CRC-40/GSM").append(0, 1, 2**40), ValueError, "crc_b is too large"),
        (lambda: Model.find("CRC-16"), ValueError, "ambiguous: it could mean CRC-16/ARC, .* CRC-16/MODBUS"),
        (lambda: Model.find("gsm"), ValueError, "ambiguous: it could mean CRC-3/GSM, .* CRC-40/GSM$"),
        (lambda: Model(0x8005, 0xFFFF, True, True, 0, check=0x4B37), ValueError, "width=32: they fit with width=16$"),
        (lambda: Model(0x8005, 0, True, True, 0, width=16, check=0x4B37), ValueError, "give 0xbb3d .* no other width"),
        (lambda: Model(0x8005, 0, True, True, 0, width=16, check="bb3d"), TypeError, "check"),
        (lambda: IEEE.checksum(b"", 2**32), ValueError, "value is too large"),
        (lambda: Model.find("crc64"), ValueError, "unknown"),
        (lambda: Model.find("crc32\0c"), ValueError, "unknown"),
        (lambda: Model.find(None), TypeError, "str"),
    ],
)
def test_errors(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_a_model_made_after_the_fork():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        got = pool.apply_async(Model(0x1357, 1, True, True, 2).checksum, [DIGITS]).get(60)
    assert got == bitwise(32, 0x1357, 1, True, True, 2, DIGITS)


@pytest.mark.parametrize(("name", "width", "parameters", "check"), catalogue())
def test_models_with_the_same_parameters_are_equal(name, width, parameters, check):
    made, found = Model(*parameters, width=width, check=check), Model.find(name)
    assert len({made, found, Model.find(name.lower().replace("-", " ")), pickle.loads(pickle.dumps(made))}) == 1
    poly, init, refin, refout, xorout = parameters
    others = [
        Model(poly ^ 2, init, refin, refout, xorout, width=width),
        Model(poly, init ^ 1, refin, refout, xorout, width=width),
        Model(poly, init, not refin, refout, xorout, width=width),
        Model(poly, init, refin, not refout, xorout, width=width),
        Model(poly, init, refin, refout, xorout ^ 1, width=width),
        *([Model(*parameters, width=width + 1)] if width < 64 else []),
        name,
    ]
    assert found not in others


def test_aliases_are_one_key():
    assert {Model.find("crc32c"): 1}[Model.find("iscsi")] == 1
    assert len({Model.find(name) for name in Model.names()}) == len(Model.names())


def test_a_subclass_is_not_equal_to_a_plain_model():
    class Masked(Model):
        def checksum(self, data, value=None):
            return super().checksum(data, value) ^ 1

    assert Masked.find("crc32c") == Masked.find("iscsi") != Model.find("crc32c")
    assert len({Model.find("crc32c"), Masked.find("crc32c")}) == 2
