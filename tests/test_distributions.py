"""What a distribution sets around a build, and what it asks of the result."""

import pytest
from tools import CHECK, ON_X86, ROOT, build, build_with_cmake, need, run

ARCH_LINUX = "-buildmode=pie -trimpath -ldflags=-linkmode=external -mod=readonly -modcacherw"
NO_TESTS = "-DCRC32C_FFI_TESTS=OFF"


def checksum_of_digits(command):
    return run("sh", "-c", 'printf 123456789 | "$0"', command).split()[0]


@pytest.mark.parametrize("place", ["environment", "file"])
def test_the_builds_tools_ignore_gos_settings(source, tmp_path, monkeypatch, place):
    settings = {"GOFLAGS": "-mod=vendor -race", "GO111MODULE": "off", "GOOS": "plan9", "GOARCH": "arm"}
    settings |= {"GOAMD64": "v4", "GOEXPERIMENT": "fieldtrack"}
    if place == "file":
        (tmp_path / "env").write_text("".join(f"{name}={value}\n" for name, value in settings.items()))
        settings = {"GOENV": str(tmp_path / "env")}
    for name, value in settings.items():
        monkeypatch.setenv(name, value)
    assert (build(tmp_path, "source") / "crc32c_ffi.c").read_text() == source.read_text()
    run("cmake", "-S", ROOT, "-B", tmp_path / "tree", NO_TESTS)
    assert (tmp_path / "tree/members/crc32c.c").exists()


def test_settings_that_were_meant_for_another_project(tmp_path):
    build(tmp_path, "shared", "command", GOFLAGS="-mod=vendor", GO111MODULE="off")
    assert checksum_of_digits(tmp_path / "crc32c-ffi") == CHECK


@ON_X86
def test_arch_linux(tmp_path, monkeypatch):
    monkeypatch.setenv("GOFLAGS", ARCH_LINUX)
    build_with_cmake(ROOT, tmp_path, NO_TESTS)
    command = tmp_path / "lib/crc32c-ffi"
    assert checksum_of_digits(command) == CHECK
    assert all(word in run("readelf", "--dynamic", command) for word in ("PIE", "NOW"))
    run(ROOT / "c_tests/check-exports.sh", tmp_path / "lib/libcrc32c_ffi.so")
    need("i686-linux-gnu-gcc")
    assert checksum_of_digits(build(tmp_path, "command", CC="i686-linux-gnu-gcc") / "crc32c-ffi") == CHECK


def test_builds_are_reproducible_and_have_build_ids(tmp_path):
    first, second = (build(tmp_path / name, "static", "shared", "command", CFLAGS="-g") for name in "ab")
    for name in ("libcrc32c_ffi.a", "libcrc32c_ffi.so", "crc32c-ffi"):
        assert (first / name).read_bytes() == (second / name).read_bytes()
    for name in ("libcrc32c_ffi.so", "crc32c-ffi"):
        assert "NT_GNU_BUILD_ID" in run("readelf", "--notes", first / name)


def test_the_command_builds_offline_with_vendored_modules(checkout, tmp_path):
    run("go", "mod", "vendor", cwd=checkout)
    run(checkout / "build.sh", "command", GOPROXY="off", GOMODCACHE=tmp_path / "empty")
    assert checksum_of_digits(checkout / "build/crc32c-ffi") == CHECK
    assert "==== github.com/spf13/pflag ====" in (checkout / "build/THIRD-PARTY-NOTICES.txt").read_text()


def test_the_one_file_says_what_it_is(source):
    version = (ROOT / "include/crc32c.h").read_text().split('CRC32C_FFI_VERSION "')[1].split('"')[0]
    head = source.read_text().partition("*/")[0]
    assert all(words in head for words in ("crc32c_ffi.c", f"crc32c-ffi {version}", "./build.sh source"))
