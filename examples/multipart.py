"""Works out a multipart upload's checksums from those of its parts.

python multipart.py CRC:SIZE...     each part's base64 CRC-32C and size, in order

The full-object checksum is the CRC of all the bytes, however they were split. It
is what crc32c-ffi --base64 prints for the file. S3's composite checksum, which
ends in "-N", is the CRC of the N parts' CRCs. It changes with the part size, and
neither form can be had from the other.
"""

import sys

from crc32c_ffi import Part, crc32c, from_base64, to_base64


def full_object(parts: list[Part]) -> str:
    return to_base64(sum(parts, Part(0, 0)).crc)


def composite(parts: list[Part]) -> str:
    crcs = b"".join(part.crc.to_bytes(4, "big") for part in parts)
    return f"{to_base64(crc32c(crcs))}-{len(parts)}"


if __name__ == "__main__":
    parts = [Part(from_base64(crc), int(size)) for crc, size in (word.split(":") for word in sys.argv[1:])]
    print("full object:", full_object(parts))
    print("composite:  ", composite(parts))
