import inspect
import multiprocessing

import numpy
import pytest
from hypothesis import given, strategies
from support import DIGITS, DIGITS_CRC, algebra_vectors, blobs, noise, peer

import crc32c_ffi as c
from crc32c_ffi import Model, Part


@pytest.mark.parametrize("number", [int, numpy.uint64])
def test_vectors(number):
    for n, a, b, added, removed, appended, xored in algebra_vectors():
        n, a, b = number(n), number(a), number(b)
        assert c.crc32c_add_zeros(a, n) == added
        assert c.crc32c_remove_zeros(a, n) == removed
        assert c.crc32c_append(a, n, b) == c.crc32c_append_all(a, [n], [b]) == appended
        assert c.crc32c_xor(n, a, b) == xored
        assert c.crc32c_remove_prefix(a, n, appended) == b
        assert c.crc32c_remove_suffix(appended, n, b) == a
        assert c.crc32c_replace(added, a, b, n) == c.crc32c_add_zeros(b, n)


@given(blobs, blobs, blobs)
def test_against_bytes(a, b, rest):
    n, other = len(b), b[::-1]
    assert c.crc32c_xor(n, peer(b), peer(other)) == peer(x ^ y for x, y in zip(b, other, strict=True))
    assert c.crc32c_append(peer(a), n, peer(b)) == peer(a + b)
    assert c.crc32c_add_zeros(peer(a), n) == peer(a + bytes(n))
    assert c.crc32c_remove_zeros(peer(a + bytes(n)), n) == peer(a)
    assert c.crc32c_remove_prefix(peer(a), n, peer(a + b)) == peer(b)
    assert c.crc32c_remove_suffix(peer(a + b), n, peer(b)) == peer(a)
    assert c.crc32c_replace(peer(a + b + rest), peer(b), peer(other), len(rest)) == peer(a + other + rest)


IEEE, NVME = Model.find("ieee"), Model.find("nvme")
ON_CRCS = ("xor", "append", "add_zeros", "remove_zeros", "remove_prefix", "remove_suffix", "replace")


@pytest.mark.parametrize(
    "function",
    [
        *(c.crc32c_xor, c.crc32c_append, c.crc32c_add_zeros, c.crc32c_remove_zeros, c.crc32c_remove_prefix),
        *(c.crc32c_remove_suffix, c.crc32c_replace, Part),
        *(getattr(model, name) for model in (IEEE, NVME) for name in ON_CRCS),
    ],
)
def test_every_number_is_checked(function):
    names = list(inspect.signature(function).parameters)
    for name in names:
        limit = 2**32 if name.startswith("crc") and getattr(function, "__self__", None) is not NVME else 2**64
        for bad, error in [(1.0, TypeError), ("1", TypeError), (-1, ValueError), (limit, ValueError)]:
            arguments = dict.fromkeys(names, 0) | {name: bad}
            with pytest.raises(error, match=f"^{name} "):
                function(**arguments)
            with pytest.raises(error, match=f"^{name} "):
                function(*arguments.values())


@pytest.mark.parametrize(("append_all", "width"), [(c.crc32c_append_all, 32), (Model.find("modbus").append_all, 16)])
def test_append_all_checks_its_lists(append_all, width):
    with pytest.raises(ValueError, match="2 items, but crcs has 1"):
        append_all(0, [1, 2], [3])
    with pytest.raises(ValueError, match="each of sizes must not be negative"):
        append_all(0, [-1], [3])
    with pytest.raises(ValueError, match="each of crcs is too large"):
        append_all(0, [1], [2**width])
    with pytest.raises(ValueError, match=r"^crc is too large"):
        append_all(2**width, [], [])


def test_bits_beyond_the_width_do_not_cancel():
    with pytest.raises(ValueError, match="crc_old is too large"):
        Model.find("modbus").replace(0, 2**16, 2**16, 1)


@given(strategies.lists(blobs, min_size=1))
def test_parts_add_up(pieces):
    whole, parts = b"".join(pieces), [Part.of(piece) for piece in pieces]
    assert sum(parts) == sum(parts, Part(0, 0)) == Part(peer(whole), len(whole))
    assert c.crc32c_append_all(0, (part.size for part in parts), (part.crc for part in parts)) == peer(whole)


def test_part_is_a_value():
    part = Part.of(DIGITS)
    assert {part} == {Part(DIGITS_CRC, 9), eval(repr(part))}
    assert part not in (Part(DIGITS_CRC, 8), (DIGITS_CRC, 9))
    for name in ("crc", "size", "other"):
        with pytest.raises(AttributeError):
            setattr(part, name, 1)
    with pytest.raises(TypeError):
        part + 1
    with pytest.raises(ValueError, match="size is too large"):
        part + Part(0, 2**64 - 1)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_map_reduce_in_processes(method):
    pieces = [noise(size) for size in range(0, 400_000, 33_333)]
    custom = Model(0x1EDC6F41, 0xFFFFFFFF, True, True, 0xFFFFFFFF)
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert sum(pool.map_async(Part.of, pieces).get(60)).crc == peer(b"".join(pieces))
        assert pool.map_async(c.crc32c, pieces).get(60) == [peer(piece) for piece in pieces]
        for model in (custom, Model.find("crc32c")):
            assert pool.map_async(model.checksum, pieces).get(60) == [peer(piece) for piece in pieces]
