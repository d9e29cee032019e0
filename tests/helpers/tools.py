"""What the system tests share. They build and use the project from outside."""

import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
CHECK = "e3069283"  # the CRC-32C of 123456789
ZIG = f"{shlex.quote(sys.executable)} -m ziglang cc -g0 -target"
CLANG_22 = f"{shlex.quote(sys.executable)} -m ziglang clang"
USE = "import crc32c_ffi as c; print(f'{c.crc32c(b\"123456789\"):x}', type(c.crc32c).__name__)"
ON_X86 = pytest.mark.skipif(platform.machine() != "x86_64", reason="it needs an x86-64 machine")


def missing(what):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")


def need(*tools):
    for tool in tools:
        if not shutil.which(tool):
            missing(tool)


def need_file(path):
    if not Path(path).exists():
        missing(path)
    return path


def need_to_build(*flags, header="stdlib.h", compiler="cc"):
    """For a header, a library, or a compiler's runtime."""
    with tempfile.TemporaryDirectory() as directory:
        Path(directory, "probe.c").write_text(f"#include <{header}>\nint main(void) {{ return 0; }}\n")
        if attempt(*shlex.split(compiler), "probe.c", *flags, cwd=directory)[0] != 0:
            missing(f"what {compiler} needs for {' '.join([header, *flags])}")


def attempt(*command, cwd=None, **variables):
    """Returns the exit status, and all that the command printed. A variable that is None is unset."""
    need(command[0])
    environment = {name: str(value) for name, value in (os.environ | variables).items() if value is not None}
    done = subprocess.run(
        command,
        cwd=cwd,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        timeout=1200,
    )
    return done.returncode, done.stdout


def run(*command, cwd=None, **variables):
    status, output = attempt(*command, cwd=cwd, **variables)
    assert status == 0, output
    return output


def compile_c(output, *arguments, compiler="cc", headers=ROOT / "include"):
    run(*shlex.split(compiler), "-O2", "-Wall", "-Wextra", "-Werror", "-I", headers, "-o", output, *arguments)
    return output


def link_flags(libraries, kind):
    if kind == "static":
        return [libraries / "libcrc32c_ffi.a"]
    return [libraries / "libcrc32c_ffi.so", f"-Wl,-rpath,{libraries}"]


def build(directory, *kinds, **variables):
    for kind in kinds:
        run(ROOT / f"scripts/build-{kind}.sh", directory, **variables)
    return directory


def build_by_hand(directory, *flags):
    """The shared library from a bare go build, without the scripts."""
    flags = ["-trimpath", "-buildmode=c-shared", *flags]
    run("go", "build", *flags, "-o", directory / "libcrc32c_ffi.so", "./capi", cwd=ROOT, CGO_ENABLED=1)


def build_suite(directory, *flags, compiler="cc", testdata=ROOT / "testdata", threads=True):
    sources = (ROOT / "c_tests").glob("*.c")
    return compile_c(
        directory / "suite", f'-DTESTDATA="{testdata}"', *["-pthread"] * threads, *sources, *flags, compiler=compiler
    )


def run_suite(*command):
    need(command[0])
    assert "threads on" in run(ROOT / "c_tests/run-suite.sh", *command, "--quick")


def run_best_kernel(*command):
    """For one more build of the assembly. Each kernel's bytes are the same in all, so the others are only called."""
    for test in run(*command, "--tests").split():
        run(*command, "--quick", test)
    for kernel in run(*command, "--kernels").strip().split(","):
        run(*command, "--quick", "kernel", "fences", "many", "algebra", CRC32C_FFI_KERNEL=kernel)


def build_with_cmake(source, build, *options):
    if "CXX" in re.search(r"project\(.*", Path(source, "CMakeLists.txt").read_text())[0]:
        need("c++")
    quiet = "-DCMAKE_RULE_MESSAGES=OFF"  # a message takes longer than most of the archive's members
    run("cmake", "-S", source, "-B", build, quiet, *options)
    return run("cmake", "--build", build, "--parallel", str(os.cpu_count()))


def make_venv(directory, *requirements, python=sys.executable, **variables):
    """The suite's own pip fills it: giving it one would take longer than most tests."""
    run(python, "-m", "venv", "--without-pip", directory)
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        directory / "bin/python",
        "install",
        "--no-compile",
        *requirements,
        **variables,
    )


def declared_symbols():
    """What a library exports: each function of the headers, by both its names."""
    text = "".join(header.read_text() for header in (ROOT / "include").iterdir())
    return {
        prefix + name for name in re.findall(r"CRC32C_FFI_BIND\((crc\w+)\)", text) for prefix in ("", "crc32c_ffi_")
    }


C_LIBRARY = """
#include <stddef.h>
#define EINVAL 22
#define ENOMEM 12
#define errno (*_errno())
int *_errno(void), strcmp(const char *, const char *);
char *strchr(const char *, int), *getenv(const char *);
void free(void *), *calloc(size_t, size_t), *memset(void *, int, size_t);
void *memcpy(void *, const void *, size_t), *memmove(void *, const void *, size_t);
"""


def own_headers(compiler):
    """The folder of a compiler's <stddef.h>. CLANG_22 finds none, and borrows that of the system's Clang."""
    return run(*shlex.split(compiler.replace(CLANG_22, "clang")), "-print-file-name=include").strip()


def write_c_library(folder):
    """Declares the little that we need of a C library, for a system whose own is not to be had."""
    for name in ("errno", "stdlib", "string"):
        (folder / f"{name}.h").write_text(C_LIBRARY)


# What Microsoft's intrin.h and Windows have, as far as the file uses them.
INTRIN_H = """
#ifdef _M_ARM64
#include <arm_acle.h>
#else
#include <nmmintrin.h>
#include <wmmintrin.h>
#define __cpuid(r, leaf) __asm__("cpuid" : "=a"(r[0]), "=b"(r[1]), "=c"(r[2]), "=d"(r[3]) : "a"(leaf), "c"(0))
#endif
"""
MSVC_MACHINES = {
    "x86_64": "-D_M_X64 -mpclmul -msse4.2",
    "i686": "-D_M_IX86",
    "aarch64": "-D_M_ARM64 -march=armv8-a+crypto+crc",
}


def as_msvc(machine, folder):
    """Returns a compiler: Clang for Linux, set up to look like MSVC. Its headers go in the folder."""
    write_c_library(folder)
    (folder / "intrin.h").write_text(INTRIN_H)
    disguise = "-U__clang__ -fgnuc-version=0 -D_MSC_VER=1940 -Ddllimport= -D__stdcall= -ffreestanding"
    disguise += " -fms-extensions"  # for __declspec(noinline) and #pragma warning
    disguise += " -D__forceinline='inline __attribute__((always_inline))'"
    disguise += " -Dmemcpy=__builtin_memcpy"  # which MSVC inlines too
    headers = f"-isystem {shlex.quote(str(folder))}"
    return f"clang --target={machine}-linux-gnu {disguise} {MSVC_MACHINES[machine]} {headers}"
