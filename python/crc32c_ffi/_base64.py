"""CRCs in base64, as object stores report them."""

from __future__ import annotations

import binascii
from typing import Literal, SupportsIndex

from ._numbers import as_crc, as_width, bytes_in

_EXAMPLES = {32: "4waSgw==", 64: "rosUhgp5mIg="}


def to_base64(crc: SupportsIndex, *, width: int = 32, byteorder: Literal["big", "little"] = "big") -> str:
    """Return a CRC in base64. S3 and Google Cloud Storage are big-endian, and Azure is little-endian."""
    width = as_width(width)
    return binascii.b2a_base64(as_crc("crc", crc, width).to_bytes(bytes_in(width), byteorder), newline=False).decode()


def from_base64(text: str | bytes, *, width: int = 32, byteorder: Literal["big", "little"] = "big") -> int:
    """Return the CRC that to_base64 would write as text."""
    width = as_width(width)
    if isinstance(text, bytes):
        text = text.decode("latin-1")
    if not isinstance(text, str):
        raise TypeError(f"text must be str or bytes, not {type(text).__name__}")
    try:
        octets = binascii.a2b_base64(text)
    except ValueError:
        octets = b""
    crc = int.from_bytes(octets[: bytes_in(width)], byteorder) % (1 << width)
    if (
        to_base64(crc, width=width, byteorder=byteorder) == text
    ):  # the decoder alone lets stray characters and bits pass
        return crc
    if "=-" in text:
        raise ValueError(f"{text!r} is a composite checksum, made from the parts' CRCs: it is not the object's CRC")
    hint = (
        f"; for one of its length, give width={8 * len(octets)}"
        if 8 * len(octets) in _EXAMPLES.keys() - {width}
        else ""
    )
    example = _EXAMPLES.get(width) or to_base64(1, width=width)
    raise ValueError(f"{text!r} is not a {width}-bit CRC in base64, such as {example!r}{hint}")
