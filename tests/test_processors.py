"""Other processors, under qemu-user."""

import pytest
from tools import ON_X86, ROOT, build, build_suite, build_with_cmake, compile_c, link_flags, need, run, run_suite

PLAIN = "slice8,table,bitwise"
X86 = {
    "qemu64": PLAIN,
    "Nehalem": f"serial,{PLAIN}",
    "Westmere": f"braid,serial,{PLAIN}",
    "SandyBridge": f"braid,fold128,serial,{PLAIN}",
    "Haswell": f"fused128,braid,skylake,fold128,serial,{PLAIN}",
    "Haswell,-xsave": f"braid,serial,{PLAIN}",
    "Broadwell": f"skylake,fused128,braid,fold128,serial,{PLAIN}",
}


def go_test(*options, **variables):
    output = run(
        "go", "test", "-trimpath", "-short", "-count=1", *options, "./crc", "./internal/...", cwd=ROOT, **variables
    )
    assert "ok  \tcrc32c-ffi/internal/kernel\t" in output


@pytest.fixture(scope="module")
def by_hand(tmp_path_factory):
    """Built with no script, so that Go chooses the kernel and fills the tables."""
    path = tmp_path_factory.mktemp("by-hand")
    run(
        "go",
        "build",
        "-trimpath",
        "-buildmode=c-shared",
        "-o",
        path / "libcrc32c_ffi.so",
        "./capi",
        cwd=ROOT,
        CGO_ENABLED=1,
    )
    return build_suite(path, *link_flags(path, "shared"))


@pytest.fixture(scope="module")
def suite(libraries, tmp_path_factory):
    return build_suite(tmp_path_factory.mktemp("suite"), *link_flags(libraries, "shared"))


@ON_X86
@pytest.mark.parametrize("processor", X86)
def test_one_binary_on_older_x86(suite, by_hand, processor):
    emulator = ["qemu-x86_64", "-cpu", processor]
    for program in (suite, by_hand):
        assert run(*emulator, program, "--kernels").splitlines()[-1] == X86[processor]
    for test in run(suite, "--tests").split():
        run(*emulator, suite, "--quick", test)


def test_a_library_built_by_hand(suite, by_hand):
    assert run(by_hand, "--kernels") == run(suite, "--kernels")
    run_suite(by_hand)


def test_c_on_arm64(tmp_path):
    need("aarch64-linux-gnu-gcc", "aarch64-linux-gnu-g++", "qemu-aarch64")
    build_with_cmake(
        ROOT,
        tmp_path,
        *("-DCMAKE_SYSTEM_NAME=Linux", "-DCMAKE_SYSTEM_PROCESSOR=arm64"),  # the compiler decides, not that word
        *("-DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc", "-DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++"),
        "-DCMAKE_CROSSCOMPILING_EMULATOR=qemu-aarch64;-cpu;max,pauth-impdef=on;-L;/usr/aarch64-linux-gnu",
    )
    output = run("ctest", "--parallel", "2", "--verbose", cwd=tmp_path)
    assert output.count("registers on eor3") == output.count("registers on fused128") == 2
    older = ["qemu-aarch64", "-cpu", "cortex-a72", "-L", "/usr/aarch64-linux-gnu", tmp_path / "c_tests/suite_shared"]
    assert run(*older, "--quick", "fences", "--kernels") == f"fused128,n2,fold128,braid,serial,{PLAIN}\n"


@ON_X86
@pytest.mark.parametrize("system", ["arm-linux-gnueabihf", "i686-linux-gnu"])
def test_c_on_32_bits(checkout, tmp_path, system):
    """i686 runs natively: the Go runtime's threads crash under qemu-i386 7.2."""
    need(f"{system}-gcc", "qemu-arm")
    run(checkout / "build.sh", CC=f"{system}-gcc", CFLAGS="-Werror")
    runner = ["qemu-arm", "-L", f"/usr/{system}"]
    if system == "i686-linux-gnu":
        runner = [f"/usr/{system}/lib/ld-linux.so.2", "--library-path", f"/usr/{system}/lib"]
    suite = build_suite(tmp_path, "-w", *link_flags(checkout / "build", "shared"), compiler=f"{system}-gcc")
    run(*runner, suite, "--quick", "vectors", "fences", "empty", "many", "models", "kernel", "threads")


@pytest.mark.parametrize(
    ("arch", "emulator"),
    [("arm64", "qemu-aarch64"), ("riscv64", "qemu-riscv64"), ("s390x", "qemu-s390x")],
)
def test_go(arch, emulator):
    need(emulator)
    go_test("-exec", emulator, GOARCH=arch, CGO_ENABLED=0)


@ON_X86
def test_go_without_avx():
    need("qemu-x86_64")
    run("go", "test", "-trimpath", "-short", "-exec", "qemu-x86_64 -cpu Westmere", "./internal/kernel", cwd=ROOT)


@ON_X86
def test_go_on_386():
    """Natively: the Go runtime's threads crash under qemu-i386 7.2."""
    go_test(GOARCH="386", CGO_ENABLED=0)


def test_go_for_races():
    run("go", "test", "-count=1", "-race", "./crc", "./internal/files", cwd=ROOT)


def test_go_without_assembly():
    go_test("-tags", "purego", CGO_ENABLED=0)


IDLE = """
#include <crc32c.h>
#include <sys/stat.h>

static int threads(void) {
    struct stat tasks;
    return stat("/proc/self/task", &tasks) == 0 ? (int)tasks.st_nlink - 2 : -1;
}

int main(void) { return !(threads() == 1 && crc32c(0, 0, NULL) == 0 && threads() > 1); }
"""


def test_c_without_assembly(tmp_path):
    """As on other architectures, every call crosses cgo, which rules out signal handlers and forks."""
    build(tmp_path, "shared", GOFLAGS="-tags=purego")
    (tmp_path / "idle.c").write_text(IDLE)
    run(compile_c(tmp_path / "idle", tmp_path / "idle.c", *link_flags(tmp_path, "shared")))
    suite = build_suite(tmp_path, *link_flags(tmp_path, "shared"))
    assert run(suite, "--kernels").strip() == PLAIN
    run(suite, "--quick", *(test for test in run(suite, "--tests").split() if test not in ("signal", "forks")))
