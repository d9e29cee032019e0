"""The kernel in C that multiplies: which processors and compilers get it. test_portable.py runs it with GCC."""

import pytest
from tools import ON_X86, ROOT, ZIG, as_msvc, build_suite, compile_c, need_to_build, run

pytestmark = ON_X86
WITHOUT = "lags,slice8,table,bitwise\n"
WITH = "lanes," + WITHOUT
TESTS = ["--quick", "lanes", "lags", "fences", "many", "streams", "catalogue", "models"]
STRICT = ["-Wpedantic", "-Wshadow"]


def suite_with(folder, library, system, *flags):
    return build_suite(folder, "-O0", "-static", library, *flags, compiler=f"{system}-gcc")


def library_from(source, folder, compiler, *flags):
    return compile_c(folder / "library.o", *STRICT, *flags, "-c", source, compiler=compiler)


@pytest.mark.parametrize(
    ("system", "emulator"),
    [
        ("i686-linux-gnu", "qemu-i386 -cpu pentium3"),
        ("i686-linux-gnu", "qemu-i386 -cpu Nehalem"),
        ("arm-linux-gnueabihf", "qemu-arm -cpu cortex-a15"),
        ("arm-linux-gnueabihf", "qemu-arm -cpu cortex-a15,neon=off"),
        ("s390x-linux-gnu", "qemu-s390x -cpu qemu,vx=off,vxeh=off"),
        ("riscv64-linux-gnu", "qemu-riscv64 -cpu rv64,zbc=false,zbb=false"),
    ],
)
def test_a_processor_without_the_instruction_never_meets_it(source, once, system, emulator):
    def make(folder):
        folder.mkdir()
        suite_with(folder, library_from(source, folder, f"{system}-gcc"), system)

    command = [*emulator.split(), once(f"suite for {system}", make) / "suite"]
    assert run(*command, "--kernels").endswith(WITHOUT)
    assert "lanes" not in run(*command, "--kernels")
    run(*command, "--quick", "vectors", "fences", "many", CRC32C_FFI_KERNEL="lanes")


@pytest.mark.parametrize(
    ("system", "compiler", "emulator"),
    [
        ("i686-linux-gnu", "clang --target=i686-linux-gnu", "qemu-i386 -cpu max"),
        ("arm-linux-gnueabihf", "clang --target=arm-linux-gnueabihf -mfpu=neon", "qemu-arm -cpu max"),
        ("s390x-linux-gnu", "clang --target=s390x-linux-gnu", "qemu-s390x"),
        ("powerpc64le-linux-gnu", "clang --target=powerpc64le-linux-gnu", "qemu-ppc64le"),
        ("riscv64-linux-gnu", "riscv64-linux-gnu-gcc -march=rv64gc_zbc", "qemu-riscv64 -cpu rv64,zbb=false"),
        ("i686-linux-gnu", "i686-linux-gnu-gcc -O0 -msse2", "qemu-i386 -cpu max"),
    ],
)
def test_other_compilers_and_flags(source, tmp_path, system, compiler, emulator):
    compiler, *flags = compiler.split()
    suite = suite_with(tmp_path, library_from(source, tmp_path, compiler, *flags), system)
    assert run(*emulator.split(), suite, "--kernels") == WITH
    run(*emulator.split(), suite, *TESTS)


@pytest.mark.parametrize(("extensions", "kernels"), [(0x90, WITH), (0x80, WITHOUT)])
def test_risc_v_where_linux_says_what_it_has(source, tmp_path, extensions, kernels):
    """qemu 7.2 lacks that system call, so its answer is put in its place."""
    text = source.read_text()
    assert text.count("ecall") == 1
    (tmp_path / "told.c").write_text(text.replace("ecall", f"li a1, {extensions}\\n sd a1, 8(a0)"))
    library = library_from(tmp_path / "told.c", tmp_path, "riscv64-linux-gnu-gcc")
    suite = suite_with(tmp_path, library, "riscv64-linux-gnu")
    assert run("qemu-riscv64", suite, "--kernels") == kernels
    run("qemu-riscv64", suite, *TESTS)


@pytest.mark.parametrize(
    "compiler",
    [
        *(f"{machine}-gcc -O0" for machine in ("arm-linux-gnueabihf", "s390x-linux-gnu", "riscv64-linux-gnu")),
        *(f"{ZIG} {machine}-linux-musl" for machine in ("x86", "s390x", "riscv64", "powerpc64le")),
        f"{ZIG} x86-windows-gnu",
        "clang --target=arm-linux-gnueabihf",
        "clang --target=i686-linux-gnu -x c++ -nostdinc++",
    ],
    ids=lambda compiler: compiler.replace(ZIG, "zig"),
)
def test_more_compilers_give_no_warning(source, tmp_path, compiler):
    level = ["-O0"] * compiler.endswith("-O0")
    assert b"lags" in library_from(source, tmp_path, compiler, *level).read_bytes()


def test_aligned_words_and_sanitizers(source, tmp_path):
    """qemu would not trap an unaligned load. So this machine poses as one that must align them, and Clang checks."""
    flags = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-O1"]
    need_to_build(*flags, compiler="clang")
    text = source.read_text()
    assert "LANE_ALIGNMENT 1\n" in text
    (tmp_path / "words.c").write_text(text.replace("LANE_ALIGNMENT 1\n", "LANE_ALIGNMENT 8\n"))
    suite = build_suite(tmp_path, "-U__ELF__", *flags, tmp_path / "words.c", compiler="clang")
    assert run("setarch", "-R", suite, "--kernels") == WITH
    run("setarch", "-R", suite, *TESTS)


def test_racing_to_find_a_model_under_thread_sanitizer(source, tmp_path):
    need_to_build("-fsanitize=thread")
    suite = build_suite(tmp_path, "-U__ELF__", "-fsanitize=thread", source)
    run("setarch", "-R", suite, "--quick", "finders")


@pytest.mark.parametrize(
    "compiler",
    ["i686-linux-gnu-gcc -DCRC32C_FFI_NO_ASSEMBLY", "i686-linux-gnu-gcc -ffreestanding", "cc -U__ELF__ -U__unix__"],
)
def test_what_gets_no_special_instruction(source, tmp_path, compiler):
    code = run("objdump", "-d", library_from(source, tmp_path, compiler))
    assert ("crc32c_ffi_lags_update" in code, "pclmul" in code, "cpuid" in code) == (True, False, False)


WINDOWS = """
#include <errno.h>
int *_errno(void) { return &errno; }
int IsProcessorFeaturePresent(unsigned long feature) { return feature == 30; }
"""


@pytest.mark.parametrize("machine", ["x86_64", "aarch64"])
def test_as_msvc_sees_it(source, tmp_path, machine):
    """Clang stands in for it, and Linux for Windows. Only the plain names are there."""
    system, emulator = f"{machine}-linux-gnu", f"qemu-{machine} -cpu max"
    (tmp_path / "windows.c").write_text(WINDOWS)
    library = library_from(source, tmp_path, as_msvc(machine, tmp_path))
    header = (ROOT / "include/crc32c.h").read_text()
    (tmp_path / "plain.h").write_text(header.replace('CRC32C_FFI_SYMBOL("crc32c_ffi_" #name)', ""))
    suite = suite_with(
        tmp_path, library, system, "-D_GNU_SOURCE=", "-include", tmp_path / "plain.h", tmp_path / "windows.c"
    )
    assert run(*emulator.split(), suite, "--kernels") == WITH
    run(*emulator.split(), suite, *TESTS)
