"""The library as one C file."""

import platform
import re
import shlex

import pytest
from tools import CHECK, ON_X86, ROOT, ZIG, attempt, build_suite, compile_c, need_to_build, run, run_best_kernel

HOSTS = ROOT / "c_tests/hosts"
STRICT = ("-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Werror")
SHRINKING = ("-flto", "-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections")
ARM64 = ("qemu-aarch64", "-cpu", "max,pauth-impdef=on", "-L", "/usr/aarch64-linux-gnu")


def compile_alone(compiler, source, output, *flags):
    """With no flag that helps it, and so with no -I."""
    assert run(*shlex.split(compiler), *flags, "-c", source, "-o", output) == ""
    return output


@pytest.mark.parametrize(
    "compiler", ["cc", "clang", "musl-gcc", pytest.param("aarch64-linux-gnu-gcc", marks=pytest.mark.everyday)]
)
def test_suite(source, tmp_path, compiler):
    library = compile_alone(compiler, source, tmp_path / "library.o")
    suite = build_suite(tmp_path, library, compiler=compiler)
    run_best_kernel(*ARM64 * ("aarch64" in compiler), suite)


@pytest.mark.parametrize("compiler", ["cc", "clang -fuse-ld=lld"])
def test_lto_and_gc_sections(source, tmp_path, compiler):
    need_to_build("-flto", compiler=compiler)
    suite = build_suite(
        tmp_path,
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
        *(f"{ZIG} aarch64-{system}" for system in ("freebsd", "netbsd")),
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


@pytest.mark.parametrize(
    "compiler",
    [
        *("c++ -x c++ -std=c++11", "clang++ -x c++ -std=c++20", "cc -masm=intel", "clang -masm=intel"),
        *("cc -std=c99 -pedantic-errors", "clang -std=c99 -pedantic-errors"),
    ],
)
@pytest.mark.parametrize("kernels", ["-UCRC32C_FFI_NO_ASSEMBLY", "-DCRC32C_FFI_NO_ASSEMBLY"])
def test_other_dialects(source, tmp_path, compiler, kernels):
    if "intel" in compiler and platform.machine() != "x86_64":
        pytest.skip("it needs an x86-64 machine")
    library = compile_alone(compiler, source, tmp_path / "library.o", kernels, *STRICT)
    run(compile_c(tmp_path / "program", *(HOSTS / name for name in ("constructor.c", "constructed.c")), library))


SYSTEM_HEADERS = "".join(
    f"#include <{name}.h>\n" for name in ("errno", "stdbool", "stddef", "stdint", "stdlib", "string")
)


@pytest.mark.parametrize("kernels", ["-UCRC32C_FFI_NO_ASSEMBLY", "-DCRC32C_FFI_NO_ASSEMBLY"])
@ON_X86
def test_a_unity_build_meets_no_unprefixed_name(source, tmp_path, kernels):
    def names(text):
        (tmp_path / "unity.c").write_text(text)
        macros = re.findall(r"(?m)^#define (\w+)", run("clang", kernels, "-E", "-dM", tmp_path / "unity.c"))
        tree = run(
            "clang", kernels, "-fsyntax-only", "-Xclang", "-ast-dump", "-fno-color-diagnostics", tmp_path / "unity.c"
        )
        at_file_scope = r"(?m)^(?:[|`]-\w+Decl|[| ] [|`]-EnumConstantDecl) .* (\w+) (?:'|definition$)"
        return {*macros, *re.findall(at_file_scope, re.sub(r"'.*", "'", tree))}

    added = names(f'#include "{source}"\n') - names(SYSTEM_HEADERS)
    assert {"crc32c_ffi_this_choice", "crc32c_ffi_params", "CRC32C_FFI_MODEL"} < added
    assert [name for name in added if not re.match("(?i)crc32c|crc(32|64)_model|__", name)] == []


@pytest.mark.parametrize("compiler", ["cc", "clang"])
def test_address_sanitizer_reports_bad_ranges(source, tmp_path, compiler):
    need_to_build("-fsanitize=address", compiler=compiler)
    program = compile_c(tmp_path / "overrun", "-fsanitize=address", HOSTS / "overrun.c", source, compiler=compiler)
    assert run("setarch", "-R", program, "nothing") == ""
    reports = dict.fromkeys(("checksum", "copy-from", "many", "model32", "model64"), "READ of size 300")
    for case, report in (
        reports | {"copy-to": "WRITE of size 300", "blocks": "WRITE of size 12", "append-all": "READ of size 12"}
    ).items():
        status, output = attempt("setarch", "-R", program, case)
        assert (case, status, "heap-buffer-overflow" in output, report in output) == (case, 1, True, True)


def test_the_script_that_msvc_runs(checkout):
    """With this machine's compiler, and without the threads that the suite lacks there."""
    (checkout / "c_tests/support.h").write_text(
        (checkout / "c_tests/support.h").read_text().replace("defined(_MSC_VER)", "1").replace("defined(_WIN32)", "1")
    )
    output = run(checkout / "scripts/test-source.sh", CRC32C_FFI_TEST_QUICK="yes")
    assert ("catalogue on slice8" in output, "threads on" in output) == (True, False)
