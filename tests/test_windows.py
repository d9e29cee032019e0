"""Windows on x86-64, built with MinGW and run under Wine."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import time

import pytest
from tools import (
    ON_X86,
    ROOT,
    as_msvc,
    build,
    build_suite,
    build_with_cmake,
    compile_c,
    declared_symbols,
    need,
    run,
    write_c_library,
)

pytestmark = ON_X86
HOSTS = ROOT / "c_tests/hosts"
MINGW = "x86_64-w64-mingw32"

# Go needs this function, which Wine 8 lacks.
STAND_IN = """
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return SystemFunction036(data, size); }
"""


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    """A prefix of its own, with one server for all the tests."""
    need("wine", "wineserver", "setarch", f"{MINGW}-gcc")
    prefix = tmp_path_factory.mktemp("wine")
    # Wine needs some fixed addresses, which a randomized layout can take from it.
    launcher = tmp_path_factory.mktemp("launcher") / "wine"
    launcher.write_text(f'#!/bin/sh\nexec setarch -R "{shutil.which("wine")}" "$@"\n')
    launcher.chmod(0o755)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", str(launcher.parent), prepend=os.pathsep)
        variables = {
            "WINEPREFIX": prefix,
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml=",
            "LC_ALL": "C.UTF-8",
        }
        for name, value in variables.items():
            patch.setenv(name, str(value))
        # Wine's services would hold a pipe open.
        for command in (["wineserver", "--persistent"], ["wine", "wineboot", "--init"]):
            subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True, timeout=600)
        missing = prefix / "drive_c/windows/system32/bcryptprimitives.dll"
        if not missing.exists():
            (prefix / "stand_in.c").write_text(STAND_IN)
            compile_c(missing, "-shared", prefix / "stand_in.c", "-ladvapi32", compiler=f"{MINGW}-gcc")
        yield
        subprocess.run(["wineserver", "--kill"], check=False)


@pytest.fixture(scope="module")
def built(wine, repository, tmp_path_factory):
    checkout = tmp_path_factory.mktemp("windows") / "check out"
    run("git", "clone", "-q", repository, checkout)
    run(checkout / "build.sh", CC=f"{MINGW}-gcc", CFLAGS="-Werror")
    return checkout / "build"


def test_the_dll(built):
    listing = run(f"{MINGW}-objdump", "-p", built / "crc32c_ffi.dll")
    assert {name.lower() for name in re.findall(r"DLL Name: (\S+)", listing)} <= {"kernel32.dll", "msvcrt.dll"}
    assert set(re.findall(r"(?m)^\t\[ *\d+\] (crc\w+)$", listing)) == declared_symbols()
    assert all((built / name).exists() for name in ("libcrc32c_ffi.dll.a", "libcrc32c_ffi.a"))
    run("wine", compile_c(built / "host.exe", HOSTS / "windows.c", compiler=f"{MINGW}-gcc"), "crc32c_ffi.dll")


def test_the_dll_is_reproducible(built, tmp_path):
    time.sleep(1)  # past the tick of a time stamp
    build(tmp_path, "shared", CC=f"{MINGW}-gcc", CFLAGS="-Werror")
    for name in ("crc32c_ffi.dll", "libcrc32c_ffi.dll.a"):
        assert (tmp_path / name).read_bytes() == (built / name).read_bytes()


def test_models_with_gc_sections_and_in_a_dlls_constructor(wine, tmp_path):
    build(tmp_path, "shared", CC=f"{MINGW}-gcc", CFLAGS="-Werror", LDFLAGS="-Wl,--gc-sections")
    run("wine", compile_c(tmp_path / "host.exe", HOSTS / "windows.c", compiler=f"{MINGW}-gcc"), "crc32c_ffi.dll")
    ours = tmp_path / "libcrc32c_ffi.dll.a"
    early = compile_c(tmp_path / "early.dll", "-shared", HOSTS / "constructor.c", ours, compiler=f"{MINGW}-gcc")
    run("wine", compile_c(tmp_path / "late.exe", HOSTS / "constructed.c", early, ours, compiler=f"{MINGW}-gcc"))


def test_c_suite_through_cmake(wine, tmp_path):
    need(f"{MINGW}-g++")
    (tmp_path / "toolchain.cmake").write_text(f"""
        set(CMAKE_SYSTEM_NAME Windows)
        set(CMAKE_C_COMPILER {MINGW}-gcc)
        set(CMAKE_CXX_COMPILER {MINGW}-g++)
        set(CMAKE_CROSSCOMPILING_EMULATOR wine)
    """)
    build_with_cmake(ROOT, tmp_path / "tree", "--toolchain", tmp_path / "toolchain.cmake")
    output = run("ctest", "--parallel", "2", "--verbose", cwd=tmp_path / "tree", WINEDEBUG="-all,err+all")
    assert output.count("registers on serial") == 2
    for kind in ("shared", "static"):  # which ran only in their short form
        run("wine", tmp_path / f"tree/c_tests/suite_{kind}.exe", "huge", "registers", cwd=tmp_path / "tree/lib")
    run("cmake", "--install", tmp_path / "tree", "--strip", "--prefix", tmp_path / "prefix")
    assert {path.name for path in (tmp_path / "prefix/bin").iterdir()} == {"crc32c_ffi.dll", "crc32c-ffi.exe"}


@pytest.mark.parametrize("flags", ["-O0", "-O2 -flto=auto -Wl,--gc-sections"])
def test_the_single_file(wine, source, tmp_path, flags):
    build_suite(tmp_path, "-static", *flags.split(), source, compiler=f"{MINGW}-gcc")
    run("wine", tmp_path / "suite.exe", "--quick", "fences", "catalogue", "models", "registers")


def test_go(wine):
    packages = ["./crc", "./cmd/...", "./internal/files", "./internal/sumlist", "./internal/kernel"]
    output = run(
        "go",
        "test",
        "-trimpath",
        "-short",
        "-count=1",
        "-exec",
        "wine",
        *packages,
        cwd=ROOT,
        GOOS="windows",
        CGO_ENABLED=0,
    )
    assert output.count("ok  \t") == len(packages)


def test_the_command(built, site):
    """Less those tests that only spell a CRC or a line in many ways, which no system bears on."""
    spellings = "test_identify or test_widths or test_cloud or doubtful_first_line"
    tests = [ROOT / "cmd/crc32c-ffi/tests", "-m", "not unix", "-p", "no:cacheprovider"]
    tests += ["-k", f"not ({spellings}) or pipe or large_files"]
    command = shlex.join(["wine", os.fspath(built / "crc32c-ffi.exe")])
    run(sys.executable, "-m", "pytest", *tests, CRC32C_FFI_TEST_COMMAND=command, PYTHONPATH=site)


@pytest.mark.parametrize("language", ["c", "c++"])
def test_the_headers_as_msvc_sees_them(language):
    """Clang stands in for it, without the macros that would give it away."""
    flags = ["--target=x86_64-pc-windows-msvc", "-U__clang__", "-ffreestanding", "-fsyntax-only", "-x", language]
    flags += ["-I", ROOT / "include", "-include", "crc32_model.h", "-include", "crc64_model.h"]
    assert run("clang", *flags, "-Wall", "-Wextra", "-pedantic", "-Werror", os.devnull) == ""


def test_msvc_gives_each_function_both_names(source, tmp_path):
    """Visual Studio links what cl compiled with what clang-cl did, and each calls its own."""
    compiler = as_msvc("x86_64", tmp_path)
    one_file = compile_c(tmp_path / "library.o", "-O0", "-DCRC32C_FFI_NO_PLAIN_NAMES", "-c", source, compiler=compiler)
    archive = build(tmp_path, "static", CC=compiler, CFLAGS="-O0") / "libcrc32c_ffi.a"
    for library in (one_file, archive):
        assert declared_symbols() <= set(re.findall(r" T (\w+)", run("nm", library)))


def test_msvc_is_told_what_to_inline(source, tmp_path):
    def functions(*flags):
        library = compile_c(tmp_path / "library.o", *flags, "-c", source, compiler=as_msvc("x86_64", tmp_path))
        return set(re.findall(r" t crc32c_ffi_(\w+)", run("nm", library)))

    assert not {"feed", "one_stream", "four_streams", "braid_crc32c"} & functions("-O1", "-fno-inline")
    assert {"long_serial_crc32c", "long_braid_crc32c"} < functions("-O2", "-mllvm", "-inline-threshold=5000")


@pytest.mark.parametrize("machine", ["x86_64", "aarch64", "i686"])
def test_what_msvc_would_warn_of(source, tmp_path, machine):
    """Clang finds what narrows without a cast. It has no warning for a constant condition, so that must be off."""
    compiler = shlex.split(as_msvc(machine, tmp_path))
    narrowing = ["-Wshorten-64-to-32", "-Wimplicit-int-conversion"]
    assert run(*compiler, "-fsyntax-only", *narrowing, source) == ""
    before, ours, after = re.split(r"#pragma warning\((?:push|pop)\)", run(*compiler, "-E", source))
    assert re.match(r"[^;]*#pragma warning\(disable: 4127 ", ours)
    assert "crc32c_ffi_" not in before + after


def test_msvc_for_arm64_gets_a_fence(source, tmp_path):
    code = compile_c(tmp_path / "library.s", "-O1", "-S", source, compiler=as_msvc("aarch64", tmp_path)).read_text()
    assert "dmb\tish" in code[code.index("crc32_model_find:") :].partition("End function")[0]


@pytest.mark.parametrize("language", ["c", "c++"])
def test_the_single_file_as_msvc_sees_it(source, language):
    """The same stand-in, with this machine's C library in place of Microsoft's. It is only compiled."""
    disguise = ["-U__clang__", "-fgnuc-version=0", "-D_M_X64", "-std=c99" if language == "c" else "-std=c++14"]
    text = run("clang", *disguise, "-x", language, "-E", source)
    assert "volatile crc32c_ffi_active_crc32c[]" in text
    assert "__attribute__" not in text[text.index("struct crc32_model {") :]
    assert run("clang", *disguise, "-x", language, "-fsyntax-only", "-Wall", "-Wextra", "-Werror", source) == ""


def test_the_catalogue_takes_no_room_in_a_program(built, source, tmp_path):
    (tmp_path / "main.c").write_text('#include <crc32_model.h>\nint main(void) { return !crc32_model_find("arc"); }')
    for library, most in (([built / "libcrc32c_ffi.a"], 300_000), (["-fdata-sections", source], 600_000)):
        program = compile_c(tmp_path / "main.exe", "-s", tmp_path / "main.c", *library, compiler=f"{MINGW}-gcc")
        run("wine", program)
        assert program.stat().st_size < most


WITH_SLOTS = """
#include <crc32_model.h>
int main(void) {
    const uint8_t *digits = (const uint8_t *)"123456789";
    size_t size = 9;
    uint32_t crc = 0, block = 0;
    crc32c_many(1, &size, &digits, &crc);
    return crc != 0xe3069283 || crc32c_blocks(0, 9, digits, 9, &block) != crc ||
           crc32c_append_all(0, 1, &size, &block) != crc ||
           crc32_model_update(crc32_model_find("crc32"), 0, 9, digits) != 0xcbf43926;
}
"""

# What Microsoft's C library has for Control Flow Guard, less the check.
GUARD = """
void dispatch(void);
__asm__("dispatch: jmp *%rax");
void (*__guard_dispatch_icall_fptr)(void) = dispatch;
"""


@pytest.mark.parametrize("level", ["/Od", "/O2"])
def test_control_flow_guard(wine, source, tmp_path, level):
    """clang-cl compiles the file, and MinGW links it."""
    write_c_library(tmp_path)
    flags = ["/guard:cf", "/GS-", "/Zl", "/W4", "/WX", level, "-imsvc", tmp_path, f"/Fo{tmp_path}/library.obj"]
    run("clang", "--driver-mode=cl", *flags, "/c", "--", source)
    assert "__guard_dispatch_icall_fptr" in run("llvm-nm-19", tmp_path / "library.obj")
    (tmp_path / "main.c").write_text(GUARD + WITH_SLOTS)
    rest = ["-Wl,--defsym,__chkstk=___chkstk_ms", tmp_path / "library.obj"]
    run("wine", compile_c(tmp_path / "main.exe", tmp_path / "main.c", *rest, compiler=f"{MINGW}-gcc"))
