"""The kernels in C that use a machine's own instructions: which processors get them, and that they really run."""

import re

import pytest
from tools import ON_X86, ZIG, as_msvc, attempt, build_suite, compile_c, need_to_build, run

pytestmark = ON_X86
WITHOUT = "lags,slice8,table,bitwise\n"
LANES, SERIAL, BOTH = (names + WITHOUT for names in ("lanes,", "serial,", "braid,lanes,serial,"))
TESTS = ["--quick", "lanes", "lags", "fences", "many", "streams", "catalogue", "models", "algebra"]
STRICT = ["-Wpedantic", "-Wshadow"]


def suite_with(folder, library, system, *flags):
    return build_suite(folder, "-O1", "-static", library, *flags, compiler=f"{system}-gcc")


def library_from(source, folder, compiler, *flags):
    return compile_c(folder / "library.o", *STRICT, *flags, "-c", source, compiler=compiler)


def check_kernels(command, kernels, log, has_ieee=False):
    """Runs the suite on each kernel that is not plain C. qemu logs the name of each function that it enters."""
    emulator, suite = command[:-1], command[-1]
    assert run(*command, "--kernels") == kernels
    for kernel in kernels.removesuffix(WITHOUT).split(",")[:-1]:
        run(*emulator, "-d", "in_asm", "-D", log, suite, *TESTS, CRC32C_FFI_KERNEL=kernel)
        entered = set(re.findall(r"IN: crc32c_ffi_(\w+)", log.read_text(errors="replace")))
        assert f"{kernel}_update" in entered
        assert (f"{kernel}_model32_update_ieee" in entered) == (has_ieee and kernel != "lanes")
        assert ({"clmul_append", "clmul_model64_append"} < entered) == (kernel != "serial")


@pytest.mark.parametrize(
    ("system", "emulator", "kernels"),
    [
        ("i686-linux-gnu", "qemu-i386 -cpu pentium3", WITHOUT),
        ("i686-linux-gnu", "qemu-i386 -cpu Nehalem,check=off", SERIAL),
        ("i686-linux-gnu", "qemu-i386 -cpu Westmere,-sse4.2,check=off", LANES),
        ("i686-linux-gnu", "qemu-i386 -cpu Westmere,check=off", BOTH),
        ("arm-linux-gnueabihf", "qemu-arm -cpu cortex-a15", WITHOUT),
        ("arm-linux-gnueabihf", "qemu-arm -cpu cortex-a15,neon=off", WITHOUT),
        ("arm-linux-gnueabihf", "qemu-arm -cpu max,neon=off", SERIAL),
        ("arm-linux-gnueabihf", "qemu-arm -cpu max", BOTH),
        ("s390x-linux-gnu", "qemu-s390x -cpu qemu,vx=off,vxeh=off", WITHOUT),
        ("riscv64-linux-gnu", "qemu-riscv64 -cpu rv64,zbc=false,zbb=false", WITHOUT),
    ],
)
def test_a_processor_meets_only_the_instructions_that_it_has(cross_built, tmp_path, system, emulator, kernels):
    _, suite = cross_built(system)
    command = [*emulator.split(), suite]
    if "must have both VFP-D32 and Neon" in attempt(*command, "--kernels")[1]:
        pytest.skip("from 8.1 on, qemu cannot turn off NEON alone")
    check_kernels(command, kernels, tmp_path / "log", has_ieee=system.startswith("arm"))
    for lacking in {"braid", "lanes", "serial"} - set(kernels.split(",")):
        run(*command, "--quick", "vectors", "fences", "algebra", CRC32C_FFI_KERNEL=lacking)


@pytest.mark.parametrize(
    ("system", "compiler", "emulator", "kernels"),
    [
        ("i686-linux-gnu", "clang --target=i686-linux-gnu -masm=intel", "qemu-i386 -cpu max", BOTH),
        ("arm-linux-gnueabihf", "clang --target=arm-linux-gnueabihf -mfpu=neon", "qemu-arm -cpu max", BOTH),
        ("s390x-linux-gnu", "clang --target=s390x-linux-gnu", "qemu-s390x", LANES),
        ("powerpc64le-linux-gnu", "clang --target=powerpc64le-linux-gnu", "qemu-ppc64le", LANES),
        ("riscv64-linux-gnu", "riscv64-linux-gnu-gcc -march=rv64gc_zbc", "qemu-riscv64 -cpu rv64,zbb=false", LANES),
        ("i686-linux-gnu", "i686-linux-gnu-gcc -O0 -msse2", "qemu-i386 -cpu max", BOTH),
    ],
)
def test_other_compilers_and_flags(source, tmp_path, system, compiler, emulator, kernels):
    compiler, *flags = compiler.split()
    suite = suite_with(tmp_path, library_from(source, tmp_path, compiler, *flags), system)
    check_kernels([*emulator.split(), suite], kernels, tmp_path / "log", has_ieee=system.startswith("arm"))


def test_a_program_for_armv6_stays_one(source, tmp_path):
    """Or the linker would use later instructions, and the first Raspberry Pi could not run it."""
    library = library_from(source, tmp_path, "arm-linux-gnueabihf-gcc", "-march=armv6+fp", "-marm")
    assert "Tag_CPU_arch: v6\n" in run("readelf", "-A", library)
    suite = suite_with(tmp_path, library, "arm-linux-gnueabihf")
    check_kernels(["qemu-arm", "-cpu", "max", suite], SERIAL, tmp_path / "log", has_ieee=True)


@pytest.mark.parametrize(("extensions", "kernels"), [(0x90, LANES), (0x80, WITHOUT)])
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
    assert run("setarch", "-R", suite, "--kernels") == BOTH
    for kernel in ("braid", "lanes", "serial"):
        run("setarch", "-R", suite, *TESTS, CRC32C_FFI_KERNEL=kernel)


@pytest.mark.everyday
def test_on_this_machine_with_the_longest_streams(source, tmp_path):
    suite = build_suite(tmp_path, "-U__ELF__", source)
    assert run(suite, "--kernels") == BOTH
    for kernel in BOTH.strip().split(","):
        run(suite, *TESTS, CRC32C_FFI_KERNEL=kernel)
    for kernel in ("braid", "serial"):
        run(suite, "kernel", "lengths", "streams", "block_streams", CRC32C_FFI_KERNEL=kernel)


def test_racing_to_find_a_model_under_thread_sanitizer(source, tmp_path):
    """At these levels GCC also fails if a function that is passed to another must be inlined."""
    need_to_build("-fsanitize=thread")
    suite = build_suite(tmp_path, "-U__ELF__", "-fsanitize=thread", "-Og", "-fno-inline", source)
    run("setarch", "-R", suite, "--quick", "finders")


@pytest.mark.parametrize(
    "compiler",
    ["i686-linux-gnu-gcc -DCRC32C_FFI_NO_ASSEMBLY", "i686-linux-gnu-gcc -ffreestanding", "cc -U__ELF__ -U__unix__"],
)
def test_what_gets_no_special_instruction(source, tmp_path, compiler):
    code = run("objdump", "-d", library_from(source, tmp_path, compiler))
    assert ("crc32c_ffi_lags_update" in code, re.findall(r"\t(pclmul|cpuid|crc32)", code)) == (True, [])


WINDOWS = """
#include <errno.h>
#include <stdlib.h>
int *_errno(void) { return &errno; }
int IsProcessorFeaturePresent(unsigned long feature) { return feature < 32 && atoll(getenv("PRESENT")) >> feature & 1; }
"""


@pytest.mark.parametrize("machine", ["x86_64", "aarch64"])
def test_as_msvc_sees_it(source, tmp_path, monkeypatch, machine):
    """Clang stands in for it, and Linux for Windows. The suite calls the names that clang-cl would."""
    system = f"{machine}-linux-gnu"
    (tmp_path / "windows.c").write_text(WINDOWS)
    library = library_from(source, tmp_path, as_msvc(machine, tmp_path))
    suite = suite_with(tmp_path, library, system, tmp_path / "windows.c")
    crypto, crc32 = 1 << 30, 1 << 31
    for x86, present, kernels in (
        ("Westmere", crypto | crc32, BOTH),
        ("Nehalem", crc32, SERIAL),
        ("Penryn", 0, WITHOUT),
    ):
        monkeypatch.setenv("PRESENT", str(present))
        command = [f"qemu-{machine}", "-cpu", f"{x86},check=off" if machine == "x86_64" else "max", suite]
        check_kernels(command, kernels, tmp_path / "log", has_ieee=machine == "aarch64")
        run(*command, "--quick", "vectors", "lengths")
