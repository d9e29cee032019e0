"""The one C file compiles under any flags and with any C library. What they rule out, it does without.

A setting that test_machines.py runs is not compiled here again.
"""

import pytest
from tools import CLANG_22, ON_X86, ROOT, as_msvc, attempt, compile_c, own_headers, write_c_library

pytestmark = ON_X86
# The best kernel that is compiled, by its name: the assembly, then in C those with crc32 and a multiplier, or one.
KINDS = ASSEMBLY, BOTH, LANES, SERIAL, PLAIN = "fold128", "braid", "lanes", "serial", "lags"

# For each compiler, the settings under which it gets each kind of kernel. Three are not flags, but
# C libraries: GLIBC is that for i686, OLD_GLIBC has no AT_HWCAP2, and UCLIBC no <sys/auxv.h>.
TABLE = {
    "s390x-linux-gnu-gcc": {
        LANES: ["-mno-vx", "-ffast-math", "-march=z14 -mzvector"],
        PLAIN: ["-msoft-float", "-march=z13 -mno-vx", "UCLIBC"],
    },
    "clang --target=s390x-linux-gnu": {
        LANES: ["-mno-vx", "-fno-integrated-as", "-march=z15 -fno-integrated-as"],
        PLAIN: ["-march=z13 -mno-vx", "-march=z13 -msoft-float", "-msoft-float -DCRC32C_FFI_NO_ASSEMBLY"],
    },
    "arm-linux-gnueabihf-gcc": {
        BOTH: ["OLD_GLIBC", "-ffast-math", "-march=armv8-a+crc+simd -marm"],
        SERIAL: ["-mgeneral-regs-only", "-march=armv5te -marm -mfloat-abi=soft OLD_GLIBC"],
        PLAIN: ["-march=armv6 -mthumb -mfloat-abi=soft OLD_GLIBC", "-mbig-endian", "UCLIBC"],
    },
    "clang --target=arm-linux-gnueabihf": {
        BOTH: ["-mfpu=neon -fno-integrated-as", "-mfpu=neon -mthumb", "-march=armv8-a+nocrypto+nocrc"],
        SERIAL: ["-mfpu=none", "-mfloat-abi=soft OLD_GLIBC", "-march=armv6 -fno-integrated-as"],
    },
    "powerpc64le-linux-gnu-gcc": {
        LANES: ["-mcpu=power10", "UCLIBC"],
        PLAIN: ["-msoft-float", "-mno-vsx", "-mno-crypto"],
    },
    "clang --target=powerpc64le-linux-gnu": {
        LANES: ["-faltivec-src-compat=gcc", "-faltivec-src-compat=xl", "-fno-integrated-as"],
        PLAIN: ["-mno-altivec", "-mno-vsx", "-msoft-float -DCRC32C_FFI_NO_ASSEMBLY"],
    },
    f"{CLANG_22} --target=powerpc64le-linux-gnu": {PLAIN: ["-msoft-float UCLIBC"]},
    "riscv64-linux-gnu-gcc": {LANES: ["-march=rv64imac -mabi=lp64 UCLIBC"], PLAIN: ["-ffreestanding"]},
    "clang --target=riscv64-linux-gnu": {LANES: ["-fno-integrated-as"]},
    "i686-linux-gnu-gcc": {
        BOTH: ["-mno-sse", "-masm=intel -fPIC", "-mregparm=3 -mpreferred-stack-boundary=2"],
        SERIAL: ["-mgeneral-regs-only", "-msoft-float"],
        PLAIN: ["-march=i386"],
    },
    "clang --target=i686-linux-gnu": {
        BOTH: ["-mgeneral-regs-only", "-msoft-float", "-masm=intel -msse2 -xc++ -nostdinc++"]
    },
    f"{CLANG_22} --target=i686-linux-gnu": {BOTH: ["-D_FORTIFY_SOURCE=2 GLIBC"]},
    "cc": {ASSEMBLY: ["-msoft-float"], SERIAL: ["-mgeneral-regs-only", "-mno-sse2"]},
    "clang": {ASSEMBLY: ["-fno-integrated-as"], SERIAL: ["-mgeneral-regs-only"]},
    "x86_64-w64-mingw32-gcc": {ASSEMBLY: ["-masm=intel"], SERIAL: ["-mno-sse"]},
    "aarch64-linux-gnu-gcc": {
        ASSEMBLY: ["OLD_GLIBC", "-mstrict-align"],
        PLAIN: ["-mgeneral-regs-only", "-march=armv8-a+nosimd", "UCLIBC"],
    },
    "clang --target=aarch64-linux-gnu": {ASSEMBLY: ["-fno-integrated-as"], PLAIN: ["-mgeneral-regs-only", "UCLIBC"]},
    "MSVC x86_64": {PLAIN: ["-D_KERNEL_MODE"]},
    "MSVC aarch64": {PLAIN: ["-D_KERNEL_MODE"]},
    "MSVC i686": {PLAIN: [""]},
}
ROWS = [
    pytest.param(compiler, settings, kind, id=f"{compiler.replace(CLANG_22, 'clang 22')} {settings}")
    for compiler, kinds in TABLE.items()
    for kind, each in kinds.items()
    for settings in each
]


def flags_for(setting, compiler, folder):
    if setting == "GLIBC":
        return ["-isystem", own_headers(compiler), "-isystem", "/usr/i686-linux-gnu/include"]
    if setting not in ("OLD_GLIBC", "UCLIBC"):
        return [setting]
    write_c_library(folder)
    (folder / "stdint.h").write_text("#undef __STDC_HOSTED__\n#include_next <stdint.h>\n#define __STDC_HOSTED__ 1\n")
    if setting == "OLD_GLIBC":
        (folder / "sys").mkdir()
        (folder / "sys/auxv.h").write_text("#define AT_HWCAP 16\nunsigned long getauxval(unsigned long);\n")
    return ["-nostdinc", "-isystem", folder, "-isystem", own_headers(compiler), "-Wno-builtin-macro-redefined"]


@pytest.mark.parametrize(("compiler", "settings", "kind"), ROWS)
def test_it_compiles(source, tmp_path, compiler, settings, kind):
    if compiler.startswith("MSVC"):
        compiler = as_msvc(compiler.split()[1], tmp_path)
    flags = [flag for setting in settings.split() for flag in flags_for(setting, compiler, tmp_path)]
    # The least at which our always_inline applies. With inlining, glibc's stdlib.h for armhf needs floating point.
    level = ["-Og", "-fno-inline"]
    library = compile_c(tmp_path / "library.o", *level, *flags, "-c", source, compiler=compiler).read_bytes()
    assert next(name for name in KINDS if f"{name}_update".encode() in library) == kind


@pytest.mark.parametrize("compiler", ["i686-linux-gnu-gcc", "clang --target=i686-linux-gnu"])
def test_a_caller_that_aligns_its_stack_to_four_bytes(source, tmp_path, compiler):
    library = compile_c(tmp_path / "library.o", "-O3", "-msse2", "-c", source, compiler=compiler)
    inputs = ["-static", "-mpreferred-stack-boundary=2", ROOT / "c_tests/hosts/misaligned.c", library]
    program = compile_c(tmp_path / "program", *inputs, compiler="i686-linux-gnu-gcc")
    for kernel in ("braid", "lanes", "serial", "lags"):
        for words in "0123":
            assert attempt("qemu-i386", "-cpu", "max", program, words, CRC32C_FFI_KERNEL=kernel) == (0, "")
