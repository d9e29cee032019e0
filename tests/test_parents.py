"""As a part of someone else's build, with its flags and for its target."""

import os
import re
import struct

import pytest
from tools import CHECK, ON_X86, ROOT, attempt, build, build_with_cmake, need, need_to_build, run, write_c_library

MAIN = """
#include <crc32c.h>
#include <stdio.h>
#include <stdlib.h>
int main(int count, char **words) {
    uint8_t *buffer = (uint8_t *)calloc(100, 1);
    uint32_t zeros = crc32c(0, count > 1 ? (size_t)atoi(words[1]) : 0, buffer);
    free(buffer);
    return printf("%08x %s\\n", zeros ^ crc32c(0, 9, (const uint8_t *)"123456789"), crc32c_kernel()) < 0;
}
"""
ONLY_ARCHIVE = "-DCRC32C_FFI_SHARED=OFF"
LINKS_NOTHING = "-DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY"


def write_parent(folder, before="", after="", libraries="crc32c_ffi static"):
    """It has a program for each of those libraries that there is."""
    (folder / "main.c").write_text(MAIN)
    (folder / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.21)
        project(parent C)
        {before}
        add_subdirectory("{ROOT}" ours)
        foreach(library {libraries})
          if(TARGET crc32c_ffi::${{library}})
            add_executable(with_${{library}} main.c)
            target_link_libraries(with_${{library}} crc32c_ffi::${{library}})
          endif()
        endforeach()
        {after}
    """)


def parent(folder, before, *options, after=""):
    write_parent(folder, before, after)
    build_with_cmake(folder, folder / "build", *options)
    return folder / "build"


def test_a_sanitizer_sees_an_overrun(tmp_path):
    need_to_build("-fsanitize=address")
    built = parent(tmp_path, "add_compile_options(-fsanitize=address)\nadd_link_options(-fsanitize=address)")
    for program in (built / "with_static", built / "with_crc32c_ffi"):
        assert run("setarch", "-R", program).startswith(CHECK)
        status, output = attempt("setarch", "-R", program, "110")
        assert (status, "heap-buffer-overflow" in output) == (1, True)


def test_definitions_and_options(tmp_path):
    built = parent(
        tmp_path,
        """add_compile_definitions(CRC32C_FFI_NO_ASSEMBLY "WORDS=\\"a b\\"")
        add_compile_options("$<$<COMPILE_LANGUAGE:C>:-frecord-gcc-switches;-O1>" "$<$<COMPILE_LANGUAGE:CXX>:-wrong>")
        add_link_options(LINKER:--build-id=0xc0ffee00 "SHELL:-z nodelete" "$<$<LINK_LANGUAGE:CXX>:-wrong>")""",
    )
    assert run(built / "with_static") == run(built / "with_crc32c_ffi") == f"{CHECK} lags\n"
    for name in ("libcrc32c_ffi.a", "libcrc32c_ffi.so"):
        assert b" -O1 " in (built / "ours/lib" / name).read_bytes()
    listing = run("readelf", "--notes", "--dynamic", built / "ours/lib/libcrc32c_ffi.so")
    assert all(word in listing for word in ("Build ID: c0ffee00", "NODELETE"))


def test_the_environment_of_the_first_configure_lasts(checkout, tmp_path):
    archiver = tmp_path / "an archiver"
    archiver.write_text('#!/bin/sh\ntouch "$0.ran"; shift; exec ar "$@"\n')
    archiver.chmod(0o755)
    first = {
        "CPPFLAGS": "-DCRC32C_FFI_NO_ASSEMBLY -DA='b c'",
        "CFLAGS": "-frecord-gcc-switches -O1",
        "AR": f"'{archiver}' word",
        "LDFLAGS": "-Wl,-rpath,'$ORIGIN'",
    }
    options = ["-DCRC32C_FFI_TESTS=OFF", "-DCRC32C_FFI_COMMAND=OFF"]
    run("cmake", "-S", checkout, "-B", tmp_path, *options, **first)
    (checkout / "cmd/crc32c-ffi/tests/new.pyc").touch()
    assert "Configuring" not in run("cmake", "--build", tmp_path, "--target", "crc32c_ffi_shared")
    run("cmake", tmp_path)
    run("cmake", "--build", tmp_path)
    for name in ("libcrc32c_ffi.a", "libcrc32c_ffi.so"):
        symbols = run("nm", tmp_path / "lib" / name)
        assert ("lags_update" in symbols, "fold128" in symbols) == (True, False)
        assert b" -O1 " in (tmp_path / "lib" / name).read_bytes()
    assert "[$ORIGIN]" in run("readelf", "--dynamic", tmp_path / "lib/libcrc32c_ffi.so")
    assert (tmp_path / "an archiver.ran").exists()


@pytest.mark.parametrize("flags", [{"LDFLAGS": "-static"}, {"CFLAGS": "-fPIE", "LDFLAGS": "-pie"}], ids=str)
@pytest.mark.parametrize("exported", [False, True])
def test_flags_in_the_environment_that_are_meant_for_programs(tmp_path, flags, exported):
    need_to_build("-static")
    write_parent(tmp_path, libraries="static")
    run("cmake", "-B", "build", cwd=tmp_path, **flags)
    run("cmake", "--build", "build", cwd=tmp_path, **flags if exported else {})
    assert run(tmp_path / "build/with_static").startswith(CHECK)
    run(ROOT / "c_tests/check-exports.sh", tmp_path / "build/ours/lib/libcrc32c_ffi.so")


def test_a_later_configure_replaces_the_flags_of_the_first(tmp_path):
    need_to_build("-fsanitize=address")
    write_parent(tmp_path)
    run("cmake", "-B", "build", cwd=tmp_path, CFLAGS="-fsanitize=address")
    build_with_cmake(tmp_path, tmp_path / "build", "-DCMAKE_C_FLAGS=-O2")
    for program in ("with_static", "with_crc32c_ffi"):
        assert run(tmp_path / "build" / program).startswith(CHECK)


def test_exported_flags_reach_both_libraries_under_a_parent_that_sets_its_own(tmp_path, monkeypatch):
    monkeypatch.setenv("CFLAGS", "-DCRC32C_FFI_NO_ASSEMBLY")
    built = parent(tmp_path, "set(CMAKE_C_FLAGS -O1)")
    assert run(built / "with_static") == run(built / "with_crc32c_ffi") == f"{CHECK} lags\n"


def test_each_configuration_has_its_own_flags(tmp_path):
    need("ninja")
    flags = ["-DCMAKE_C_FLAGS_RELEASE=-DCRC32C_FFI_NO_ASSEMBLY", "-DCMAKE_MAP_IMPORTED_CONFIG_DEBUG=Release"]
    built = parent(
        tmp_path, "set(CMAKE_DEBUG_POSTFIX d)", "-G", "Ninja Multi-Config", "-DCRC32C_FFI_INSTALL=ON", *flags
    )
    run("cmake", "--build", built, "--config", "Release")
    for name in ("with_static", "with_crc32c_ffi"):
        assert run(built / "Release" / name) == f"{CHECK} lags\n" != run(built / "Debug" / name)
    run("cmake", "--install", built, "--config", "Debug", "--prefix", tmp_path / "prefix")
    assert {"libcrc32c_ffi.a", "libcrc32c_ffi.so"} < {path.name for path in (tmp_path / "prefix").rglob("*")}


@pytest.mark.parametrize("compiler", ["cc", "clang"])
def test_a_strict_parent_that_exports_its_own_library(tmp_path, compiler):
    need(compiler)
    strict = """
        set(CMAKE_C_STANDARD 90)
        set(CMAKE_C_EXTENSIONS OFF)
        set(CMAKE_UNITY_BUILD ON)
        set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY elsewhere)
        add_compile_options(-Wall -Wextra -Wconversion -Wcast-qual -Wundef -Wpadded -pedantic-errors -Werror)
        add_link_options(-no-pie)"""
    exporting = """
        set(CMAKE_C_STANDARD 99)
        set_target_properties(with_static with_crc32c_ffi PROPERTIES C_STANDARD 99)
        add_library(theirs STATIC main.c)
        target_link_libraries(theirs PRIVATE crc32c_ffi::static)
        install(TARGETS theirs EXPORT theirs)
        install(EXPORT theirs DESTINATION cmake)
        file(GENERATE OUTPUT archive CONTENT $<TARGET_FILE:crc32c_ffi::static>)"""
    built = parent(tmp_path, strict, f"-DCMAKE_C_COMPILER={compiler}", after=exporting)
    assert run(built / "with_static").startswith(CHECK)
    assert (built / "archive").read_text() == str(built / "ours/lib/libcrc32c_ffi.a")
    assert "model32" not in run("nm", built / "with_static")
    run("cmake", "--install", built, "--prefix", tmp_path / "prefix")
    assert "crc32c_ffi::static" in (tmp_path / "prefix/cmake/theirs.cmake").read_text()


def test_a_parent_that_links_statically_and_optimizes_across_files(tmp_path):
    need_to_build("-static")
    (tmp_path / "main.c").write_text(MAIN)
    (tmp_path / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.21)
        project(parent C)
        set(CMAKE_INTERPROCEDURAL_OPTIMIZATION ON)
        add_link_options(-static)
        add_subdirectory("{ROOT}" ours)
        add_executable(app main.c)
        target_link_libraries(app crc32c_ffi::static)
    """)
    build_with_cmake(tmp_path, tmp_path / "build", "-DCMAKE_BUILD_TYPE=Release")
    assert run(tmp_path / "build/app").startswith(CHECK)


def cross_build(folder, system, *options):
    """Returns the folder of the libraries. The C library is only declared."""
    (folder / "headers").mkdir()
    write_c_library(folder / "headers")
    build_with_cmake(ROOT, folder / "tree", f"-DCMAKE_SYSTEM_NAME={system}", LINKS_NOTHING, *options)
    return folder / "tree/lib"


@pytest.mark.parametrize(("machine", "routine"), [("x86_64", "fused256"), ("aarch64", "eor3")])
def test_clang_cl(tmp_path, machine, routine):
    need("clang", "llvm-lib-19", "lld-link")
    compiler = tmp_path / "clang-cl"
    compiler.symlink_to(run("sh", "-c", "command -v clang").strip())
    options = [f"-DCMAKE_C_COMPILER={compiler}", f"-DCMAKE_C_COMPILER_TARGET={machine}-pc-windows-msvc"]
    options += ["-DCMAKE_AR=/usr/bin/llvm-lib-19", f"-DCMAKE_C_FLAGS=/W4 /WX -imsvc {tmp_path}/headers"]
    library = cross_build(tmp_path, "Windows", *options) / "crc32c_ffi.lib"
    assert f" T crc32c_ffi_{routine}_update\n" in run("llvm-nm-19", library)
    run("cmake", "--install", tmp_path / "tree", "--prefix", tmp_path / "prefix")
    assert (tmp_path / "prefix/lib/crc32c_ffi.lib").exists()


def test_plain_clang_in_place_of_msvc(tmp_path):
    need("clang", "llvm-ar-19", "llvm-rc-19")
    compiler, flags = "clang --target=x86_64-pc-windows-msvc", f"-isystem {tmp_path}/headers"
    options = [f"-DCMAKE_C_COMPILER={compiler.replace(' ', ';')}", f"-DCMAKE_C_FLAGS={flags}"]
    options += [f"-DCMAKE_{name}=/usr/bin/llvm-{tool}-19" for name, tool in (("AR", "ar"), ("RC_COMPILER", "rc"))]
    by_cmake = cross_build(tmp_path, "Windows", *options) / "crc32c_ffi.lib"
    by_script = build(tmp_path, "static", CC=compiler, CFLAGS=flags, AR="llvm-ar-19") / "libcrc32c_ffi.a"
    for library in (by_cmake, by_script):
        assert " T crc32c_ffi_fused256_update\n" in run("llvm-nm-19", library)


def apple(folder, system, sdk, *options):
    """Clang compiles for Apple's systems by itself. The SDK is an empty folder with the right name."""
    need("clang", "llvm-libtool-darwin-19")
    (folder / sdk).mkdir()
    archiver = "/usr/bin/llvm-libtool-darwin-19 -static -no_warning_for_no_symbols -o <TARGET> <OBJECTS>"
    (folder / "rules.cmake").write_text(f'set(CMAKE_C_CREATE_STATIC_LIBRARY "{archiver}")\n')
    settings = {"C_COMPILER": "clang", "C_COMPILER_TARGET": "arm64-apple-darwin", "OSX_SYSROOT": folder / sdk}
    settings |= {"C_FLAGS": f"-isystem {folder}/headers", "USER_MAKE_RULES_OVERRIDE": folder / "rules.cmake"}
    settings |= {"INSTALL_NAME_TOOL": "false"}
    options = [*(f"-DCMAKE_{name}={value}" for name, value in settings.items()), *options]
    return cross_build(folder, system, *options) / "libcrc32c_ffi.a"


def test_ios(tmp_path):
    options = ["-DCMAKE_OSX_ARCHITECTURES=arm64", "-DCMAKE_OSX_DEPLOYMENT_TARGET=15.0", ONLY_ARCHIVE]
    options += ["-DCRC32C_FFI_COMMAND=OFF", "-DCRC32C_FFI_TESTS=OFF"]
    archive = apple(tmp_path, "iOS", "iPhoneOS17.0.sdk", *options)
    commands = run("llvm-objdump-19", "--macho", "--private-headers", archive)
    assert set(re.findall(r"platform (\w+)\s+sdk \S+\s+minos (\S+)", commands)) == {("ios", "15.0")}


def test_macos_with_two_architectures(tmp_path):
    need("llvm-lipo-19")
    (tmp_path / "tools").mkdir()
    (tmp_path / "tools/lipo").symlink_to("/usr/bin/llvm-lipo-19")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", str(tmp_path / "tools"), prepend=os.pathsep)
        archive = apple(tmp_path, "Darwin", "MacOSX14.0.sdk", "-DCMAKE_OSX_ARCHITECTURES=arm64;x86_64")
        status, output = attempt("cmake", tmp_path / "tree", "-DCRC32C_FFI_SHARED=ON")
    assert (status, "at a time" in " ".join(output.split())) == (1, True)
    assert struct.unpack_from(">II", archive.read_bytes()) == (0xCAFEBABE, 2)
    for machine, routine in {"x86_64": "fused256", "arm64": "eor3"}.items():
        assert f" _crc32c_ffi_{routine}_update\n" in run("llvm-nm-19", f"--arch={machine}", archive)


@ON_X86
def test_android(tmp_path):
    """musl stands in for its C library."""
    options = ["-DCMAKE_C_COMPILER=musl-gcc", "-DCMAKE_C_FLAGS=-D__ANDROID__", "-DCRC32C_FFI_INSTALL=ON"]
    need("musl-gcc")
    built = parent(tmp_path, "", *options)
    assert "soname: [libcrc32c_ffi.so]" in run("readelf", "--dynamic", built / "ours/lib/libcrc32c_ffi.so")
    assert run(built / "with_crc32c_ffi").startswith(CHECK)
    run("cmake", "--install", built, "--prefix", tmp_path / "prefix")
    assert not (tmp_path / "prefix/lib/libcrc32c_ffi.so").is_symlink()
    assert (tmp_path / "prefix/lib/libcrc32c_ffi.so.1").exists()


def test_the_libraries_need_no_module(checkout, tmp_path):
    for kind in ("shared", "static"):
        run(checkout / "build.sh", kind, GOPROXY="off", GOMODCACHE=tmp_path / "empty")
    assert "==== Go ====" in (checkout / "build/THIRD-PARTY-NOTICES.txt").read_text()


def test_a_checkout_without_execute_bits(checkout, tmp_path):
    for path in checkout.rglob("*.sh"):
        path.chmod(0o644)
    run("bash", checkout / "build.sh")
    run("bash", checkout / "build.sh", "shared")
    assert "pflag" in (checkout / "build/THIRD-PARTY-NOTICES.txt").read_text()
    build_with_cmake(checkout, tmp_path / "tree", "-DCRC32C_FFI_TESTS=OFF")
    assert run(tmp_path / "tree/lib/crc32c-ffi") == "00000000  -\n"
