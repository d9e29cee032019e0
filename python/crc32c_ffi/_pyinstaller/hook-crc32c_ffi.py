"""Names what PyInstaller cannot see in the imports."""

from crc32c_ffi import _accelerator, _library

binaries = [(_library.PATH, "crc32c_ffi")]
hiddenimports = ["crc32c_ffi._speedups"] if _accelerator.speedups else []
