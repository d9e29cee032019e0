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
