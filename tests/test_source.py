"""The library as one C file."""

import shlex

import pytest
from tools import CHECK, ON_X86, ROOT, ZIG, attempt, build_suite, compile_c, need_to_build, run, run_suite

STRICT = ("-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Werror")
SHRINKING = ("-flto", "-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections")
ARM64 = ("qemu-aarch64", "-cpu", "max,pauth-impdef=on", "-L", "/usr/aarch64-linux-gnu")


def compile_alone(compiler, source, output, *flags):
    """With no flag that helps it, and so with no -I."""
    assert run(*shlex.split(compiler), *flags, "-c", source, "-o", output) == ""
    return output


@pytest.mark.parametrize("compiler", ["cc", "clang", "musl-gcc", "aarch64-linux-gnu-gcc"])
def test_suite(source, tmp_path, compiler):
    library = compile_alone(compiler, source, tmp_path / "library.o")
    suite = build_suite(tmp_path, "-DHAS_GO=false", library, compiler=compiler)
    run_suite(*ARM64 * ("aarch64" in compiler), suite)


@pytest.mark.parametrize("compiler", ["cc", "clang -fuse-ld=lld"])
def test_lto_and_gc_sections(source, tmp_path, compiler):
    need_to_build("-flto", compiler=compiler)
    suite = build_suite(
        tmp_path,
        "-DHAS_GO=false",
        "-flto=auto" if compiler == "cc" else "-flto",
        *SHRINKING[1:],
        source,
        compiler=compiler,
    )
    run(suite, "--quick", *set(run(suite, "--tests").split()))
    parity = compile_c(tmp_path / "parity", *SHRINKING, ROOT / "examples/parity.c", source, compiler=compiler)
    assert "kernel" in run(parity, ROOT / "README.md")
    assert "model64" not in run("nm", parity)
    assert parity.stat().st_size < 150_000


@pytest.mark.parametrize(
    "compiler",
    [
        *("cc -std=c11", "clang -std=c11", "x86_64-w64-mingw32-gcc", "aarch64-linux-gnu-gcc"),
        *(f"{ZIG} {arch}-{system}" for arch in ("x86_64", "aarch64") for system in ("windows-gnu", "macos")),
    ],
    ids=lambda compiler: compiler.replace(ZIG, "zig"),
)
def test_no_warnings_in_any_format(source, tmp_path, compiler):
    for level in ("-O0", "-O2"):
        compile_alone(compiler, source, tmp_path / "library.o", level, *STRICT)


@ON_X86
def test_marks(source, tmp_path):
    library = compile_alone("cc", source, tmp_path / "library.o", "-fPIC", "-fcf-protection")
    assert "IBT, SHSTK" in run("readelf", "--notes", library)
    loadable = compile_c(tmp_path / "library.so", "-shared", "-Wl,-z,text", library)
    run(ROOT / "c_tests/check-exports.sh", compile_c(loadable, "-shared", "-Wl,-soname,libcrc32c_ffi.so.1", library))
    loader = compile_c(tmp_path / "loader", ROOT / "c_tests/hosts/loader.c", "-pthread", "-ldl")
    assert run(loader, "backtrace", loadable) == ""


def test_the_plain_names_can_be_left_out(source, tmp_path):
    (tmp_path / "own.c").write_text("int crc32c(void) { return 0; }\n")
    sources = (ROOT / "examples/parity.c", tmp_path / "own.c", source)
    (tmp_path / "digits").write_text("123456789")
    assert CHECK in run(compile_c(tmp_path / "parity", "-DCRC32C_FFI_NO_PLAIN_NAMES", *sources), tmp_path / "digits")


def test_other_processors_get_a_clear_error(source):
    status, output = attempt("arm-linux-gnueabihf-gcc", "-fsyntax-only", "-fmax-errors=1", source)
    assert (status, "is for x86-64 and little-endian arm64" in output) == (1, True)
