"""The public headers, in old dialects and in tools that are no compilers."""

import shlex

import cffi
import pytest
from tools import CLANG_22, ROOT, own_headers, run

HEADERS = sorted((ROOT / "include").iterdir())


@pytest.mark.parametrize("compiler", ["cc", "clang"])
@pytest.mark.parametrize(
    "dialect",
    [
        "-xc -std=c89 -Wdeclaration-after-statement",
        "-xc -std=c89 -ffreestanding -U__GNUC__ -U__clang__",
        "-xc",
        "-xc++ -std=c++98",
        "-xc++",
    ],
)
def test_they_give_no_warning_and_no_code(tmp_path, compiler, dialect):
    source, compiled = tmp_path / "user.c", tmp_path / "user.o"
    for header in HEADERS:
        source.write_text(f'extern int model, crc, count, sizes, crcs, part;\n#include "{header}"\n')
        assert run(compiler, *dialect.split(), "-Wall", "-Wextra", "-Wshadow", "-c", source, "-o", compiled) == ""
        assert "crc" not in run("nm", compiled)


@pytest.mark.parametrize("language", ["c", "c++"])
def test_they_pass_all_of_clangs_warnings(tmp_path, language):
    source = tmp_path / "user.c"
    source.write_text("".join(f'#include "{header}"\n' for header in HEADERS))
    compiler = [*shlex.split(CLANG_22), "-ffreestanding", "-isystem", own_headers(CLANG_22)]
    assert run(*compiler, "-x", language, "-Weverything", "-Werror", "-fsyntax-only", source) == ""


@pytest.mark.parametrize(
    "flags",
    [
        "-undef -nostdinc -I.",
        "-D__attribute__(x)= -D__asm__(x)= -nostdinc -I.",
        "-D__attribute__(x)= -D__asm__(x)= -D__extension__= -std=c99",
    ],
)
def test_cffi_reads_them(libraries, tmp_path, flags):
    """It refuses a function that has a body."""
    for name in ("stdbool.h", "stddef.h", "stdint.h"):
        (tmp_path / name).touch()
    (tmp_path / "all.c").write_text("".join(f'#include "{header}"\n' for header in HEADERS))
    ffi = cffi.FFI()
    ffi.cdef(run("cc", "-E", "-P", *flags.split(), "all.c", cwd=tmp_path))
    library = ffi.dlopen(str(libraries / "libcrc32c_ffi.so"))
    assert library.crc32_model_update(library.crc32_model_find(b"crc32"), 0, 9, b"123456789") == 0xCBF43926
    assert library.crc64_model_update(library.crc64_model_find(b"nvme"), 0, 9, b"123456789") == 0xAE8B14860A799888
