"""Other processors, under qemu-user."""

import platform

import pytest
from tools import ROOT, build_suite, build_with_cmake, link_flags, need, run

ON_X86 = pytest.mark.skipif(platform.machine() != "x86_64", reason="it needs an x86-64 machine")
PLAIN = "slice8,table,bitwise"
BEFORE_AVX2 = f"braid,fused128,fold128,serial,{PLAIN}"
X86 = {
    "qemu64": PLAIN,
    "Nehalem": f"serial,{PLAIN}",
    "Westmere": BEFORE_AVX2,
    "SandyBridge": BEFORE_AVX2,
    "Haswell": f"fused128,braid,fold128,serial,{PLAIN}",
    "Haswell,-xsave": BEFORE_AVX2,
}


def go_test(*options, **variables):
    output = run("go", "test", "-short", "-count=1", *options, "./crc", "./internal/...", cwd=ROOT, **variables)
    assert "ok  \tcrc32c-ffi/internal/kernel\t" in output


@pytest.fixture(scope="module", params=["shared", "static"])
def suite(request, libraries, tmp_path_factory):
    return build_suite(tmp_path_factory.mktemp("suite"), *link_flags(libraries, request.param))


@ON_X86
@pytest.mark.parametrize("processor", X86)
def test_one_binary_on_older_x86(suite, processor):
    emulator = ["qemu-x86_64", "-cpu", processor]
    assert run(*emulator, suite, "--kernels").splitlines()[-1] == X86[processor]
    tests = run(suite, "--tests").split()
    for kernel in X86[processor].removesuffix(PLAIN).split(","):  # the last is empty: the automatic choice
        run(*emulator, suite, "--quick", *tests, CRC32C_FFI_KERNEL=kernel)


def test_both_libraries_see_the_same_features(libraries, tmp_path):
    shared, static = (
        run(build_suite(tmp_path, *link_flags(libraries, kind)), "--kernels") for kind in ("shared", "static")
    )
    assert shared == static


def test_c_on_arm64(tmp_path):
    need("aarch64-linux-gnu-gcc", "aarch64-linux-gnu-g++", "qemu-aarch64")
    build_with_cmake(
        ROOT,
        tmp_path,
        *("-DCMAKE_SYSTEM_NAME=Linux", "-DCMAKE_SYSTEM_PROCESSOR=aarch64"),
        *("-DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc", "-DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++"),
        "-DCMAKE_CROSSCOMPILING_EMULATOR=qemu-aarch64;-cpu;cortex-a72;-L;/usr/aarch64-linux-gnu",
    )
    output = run("ctest", "--parallel", "2", "--verbose", cwd=tmp_path)
    assert output.count("registers on fused128") == 2


@pytest.mark.parametrize(
    ("arch", "emulator"),
    [("arm64", "qemu-aarch64"), ("riscv64", "qemu-riscv64"), ("s390x", "qemu-s390x")],
)
def test_go(arch, emulator):
    need(emulator)
    go_test("-exec", emulator, GOARCH=arch, CGO_ENABLED=0)


@ON_X86
def test_go_on_386():
    """Natively: the Go runtime's threads crash under qemu-i386 7.2."""
    go_test(GOARCH="386", CGO_ENABLED=0)


def test_go_without_assembly():
    go_test("-tags", "purego", CGO_ENABLED=0)


def test_c_without_assembly(tmp_path):
    """As on other architectures, every call crosses cgo, which rules out signal handlers and forks."""
    run(ROOT / "scripts/build-shared.sh", tmp_path, GOFLAGS="-tags=purego")
    suite = build_suite(tmp_path, *link_flags(tmp_path, "shared"))
    assert run(suite, "--kernels").strip() == PLAIN
    run(suite, "--quick", *(test for test in run(suite, "--tests").split() if test not in ("signal", "forks")))
