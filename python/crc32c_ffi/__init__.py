"""CRC-32C at memory speed, and the CRC of joined, XORed and padded data from CRCs alone."""

from ._algebra import (
    crc32c_add_zeros,
    crc32c_append,
    crc32c_append_all,
    crc32c_remove_prefix,
    crc32c_remove_suffix,
    crc32c_remove_zeros,
    crc32c_replace,
    crc32c_xor,
)
from ._base64 import from_base64, to_base64
from ._checksum import crc32c, crc32c_blocks, crc32c_copy, crc32c_many
from ._crc32c_hash import CRC32CHash
from ._hash import Hash
from ._library import kernel, kernels
from ._library import version as _version
from ._model import Model
from ._part import Part, checksum_file

__version__ = _version()

__all__ = [
    "CRC32CHash",
    "Hash",
    "Model",
    "Part",
    "checksum_file",
    "crc32c",
    "crc32c_add_zeros",
    "crc32c_append",
    "crc32c_append_all",
    "crc32c_blocks",
    "crc32c_copy",
    "crc32c_many",
    "crc32c_remove_prefix",
    "crc32c_remove_suffix",
    "crc32c_remove_zeros",
    "crc32c_replace",
    "crc32c_xor",
    "from_base64",
    "kernel",
    "kernels",
    "to_base64",
]
