"""The kernels in C, on machines without assembly and forced on this one."""

import pytest
from tools import (
    ON_X86,
    ROOT,
    ZIG,
    build,
    build_by_hand,
    build_suite,
    compile_c,
    link_flags,
    need,
    need_to_build,
    run,
    run_suite,
)

pytestmark = ON_X86
PLAIN = "lags,slice8,table,bitwise\n"
FORCED = "-DCRC32C_FFI_NO_ASSEMBLY"

# Debian's name for each, and qemu's.
MACHINES = {
    "i686-linux-gnu": "i386",
    "arm-linux-gnueabihf": "arm",
    "s390x-linux-gnu": "s390x",
    "riscv64-linux-gnu": "riscv64",
    "powerpc64le-linux-gnu": "ppc64le",
}
BEYOND_PLAIN = {"i386": "braid,lanes,serial,", "arm": "braid,lanes,serial,", "riscv64": ""}


@pytest.mark.parametrize("system", MACHINES)
def test_the_file_and_both_libraries(cross_built, tmp_path, system):
    compiler, emulator = f"{system}-gcc", [f"qemu-{MACHINES[system]}", "-L", f"/usr/{system}"]
    emulator += ["-cpu", "max"] * system.startswith(("i686", "arm"))
    need(compiler, emulator[0])
    _, suite = cross_built(system)
    assert run(*emulator, suite, "--kernels") == BEYOND_PLAIN.get(MACHINES[system], "lanes,") + PLAIN
    run_suite(*emulator, suite)

    # They are the same C, so only its linking is in doubt.
    build(tmp_path, "shared", "static", CC=compiler, CFLAGS="-Werror -O0")
    assert "-buildmode=c-shared" in run("go", "version", "-m", tmp_path / "libcrc32c_ffi.so")
    if system == "i686-linux-gnu":  # qemu would give it this machine's own 32-bit C library
        emulator = [f"/usr/{system}/lib/ld-linux.so.2", "--library-path", f"/usr/{system}/lib"]
    for kind in ("shared", "static"):
        suite = build_suite(tmp_path, "-O0", *link_flags(tmp_path, kind), compiler=compiler)
        for tests in (["signal", "vectors", "many", "models"], ["forks"]):
            run(*emulator, suite, "--quick", *tests)


@pytest.mark.parametrize("system", MACHINES)
@pytest.mark.parametrize("level", ["-O2", "-Os"])
def test_a_checksum_takes_under_4_kib_of_stack(source, cross_built, tmp_path, system, level):
    library = cross_built(system)[0] if level == "-O2" else source
    inputs = [level, "-static", ROOT / "c_tests/hosts/stack.c", library]
    program = compile_c(tmp_path / "stack", *inputs, compiler=f"{system}-gcc")
    emulator = [f"qemu-{MACHINES[system]}", *["-cpu", "max"] * system.startswith(("i686", "arm"))]
    for kernel in ("braid", "lanes", "serial", "lags"):
        assert 100 < int(run(*emulator, program, CRC32C_FFI_KERNEL=kernel)) <= 4096


@pytest.mark.parametrize("vectors", ["-mno-simd128", "-msimd128"])
def test_webassembly(source, tmp_path, vectors):
    need("node")
    compiler = f"{ZIG} wasm32-wasi"  # which would build its C library again if the link had the flag
    library = compile_c(tmp_path / "library.o", vectors, "-c", source, compiler=compiler)
    suite = build_suite(tmp_path, library, compiler=compiler, testdata="/testdata", threads=False)
    # Node crashes if a fast call into its WASI sets off the garbage collector.
    command = ["node", "--no-warnings", "--no-turbo-fast-api-calls", ROOT / "c_tests/hosts/wasi.mjs", suite]
    tests = run(*command, "--tests", cwd=ROOT).split()
    assert {"fences", "catalogue", "models", "algebra"} < set(tests)
    for kernel in ["lags"] if vectors == "-msimd128" else PLAIN.strip().split(","):  # no other uses vectors
        run(*command, "--quick", *tests, cwd=ROOT, CRC32C_FFI_KERNEL=kernel)


def test_forced_under_sanitizers(source, tmp_path):
    flags = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-O1"]
    need_to_build(*flags)
    suite = build_suite(tmp_path, FORCED, *flags, source)
    assert run("setarch", "-R", suite, "--kernels") == PLAIN
    run_suite("setarch", "-R", suite)


def test_lags_in_words_make_no_unaligned_access(source, tmp_path):
    """qemu would not trap one. So this machine poses as one that must, and Clang checks each promise of alignment."""
    flags = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-O1"]
    need_to_build(*flags, compiler="clang")
    text = source.read_text()
    assert "LAG_UNIT 1\n" in text
    (tmp_path / "words.c").write_text(text.replace("LAG_UNIT 1\n", "LAG_UNIT sizeof(size_t)\n"))
    suite = build_suite(tmp_path, FORCED, "-mno-sse2", *flags, tmp_path / "words.c", compiler="clang")
    run("setarch", "-R", suite, "--quick", "lengths", "fences", "many", "lags")


def test_racing_to_find_a_model_under_thread_sanitizer(source, tmp_path):
    need_to_build("-fsanitize=thread")
    run("setarch", "-R", build_suite(tmp_path, FORCED, "-fsanitize=thread", source), "--quick", "finders")


def test_a_compiler_that_is_neither_gcc_nor_clang(source, tmp_path):
    """TinyCC, which has no atomics."""
    flags = ["-Wall", "-Werror"]
    library = tmp_path / "library.o"
    run("tcc", *flags, "-c", source, "-o", library)
    assert "CRC32C_FFI_ORDERED 1" in run("tcc", "-E", "-dD", source)  # or each find would derive again
    suite = build_suite(tmp_path, library, "-Wl,-z,noexecstack")
    run(suite, "--quick", "threads", "lags", "fences", "many", "algebra", "catalogue", "models")


@pytest.mark.parametrize("way", ["script", "bare"])
def test_gos_tag_for_no_assembly(tmp_path, way):
    if way == "script":
        build(tmp_path, "shared", GOFLAGS="-tags=purego")
    else:
        build_by_hand(tmp_path, "-tags=purego")
    suite = build_suite(tmp_path, *link_flags(tmp_path, "shared"))
    assert run(suite, "--kernels") == PLAIN
    run_suite(suite)
