"""CRC-32C in the forms that other interfaces use: hashlib's, and base64."""

from __future__ import annotations

import binascii
from typing import TYPE_CHECKING, SupportsIndex

from ._checksum import crc32c
from ._numbers import as_crc

if TYPE_CHECKING:
    from typing_extensions import Buffer


class CRC32CHash:
    """A running CRC-32C with the interface of hashlib's objects."""

    __module__ = "crc32c_ffi"
    __slots__ = ("_crc",)

    name = "crc32c"
    digest_size = 4
    block_size = 1

    def __init__(self, data: Buffer = b"") -> None:
        self._crc = crc32c(data)

    def update(self, data: Buffer, /) -> None:
        """Add data to what has been checksummed."""
        self._crc = crc32c(data, self._crc)

    def digest(self) -> bytes:
        """Return the CRC as four bytes, big-endian."""
        return self._crc.to_bytes(self.digest_size, "big")

    def hexdigest(self) -> str:
        """Return the CRC as eight lowercase hexadecimal digits."""
        return self.digest().hex()

    def copy(self) -> CRC32CHash:
        """Return an independent hash in the same state."""
        twin = CRC32CHash()
        twin._crc = self._crc
        return twin


def to_base64(crc: SupportsIndex) -> str:
    """Return a CRC as S3 and Google Cloud Storage report it: big-endian, in base64."""
    return binascii.b2a_base64(as_crc("crc", crc).to_bytes(4, "big"), newline=False).decode()


def from_base64(text: str | bytes) -> int:
    """Return the CRC that to_base64 would write as text."""
    if isinstance(text, bytes):
        text = text.decode("latin-1")
    if not isinstance(text, str):
        raise TypeError(f"text must be str or bytes, not {type(text).__name__}")
    try:
        crc = int.from_bytes(binascii.a2b_base64(text)[:4], "big")
        if to_base64(crc) == text:  # the decoder alone lets stray characters and bits pass
            return crc
    except ValueError:
        pass
    if "==-" in text:
        raise ValueError(f"{text!r} is a composite checksum, made from the parts' CRCs: it is not the object's CRC")
    raise ValueError(f"{text!r} is not a 32-bit CRC in base64, such as '4waSgw=='")
