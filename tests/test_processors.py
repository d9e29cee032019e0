"""Other processors, under qemu-user."""

import shlex
import sys

import pytest
from tools import (
    ON_X86,
    ROOT,
    build,
    build_by_hand,
    build_suite,
    build_with_cmake,
    compile_c,
    link_flags,
    need,
    run,
    run_suite,
)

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


# Those that depend on more of a machine than the size of its words.
PACKAGES = ["./crc", "./internal/files", "./internal/kernel", "./internal/kernel/tables"]


def go_test(*options, packages=PACKAGES, **variables):
    output = run(
        "go", "test", "-trimpath", "-short", "-count=1", *options, *packages, cwd=ROOT, CGO_ENABLED=0, **variables
    )
    assert "ok  \tcrc32c-ffi/internal/kernel\t" in output


@pytest.fixture(scope="module")
def by_hand(tmp_path_factory):
    """Built with no script, so that Go chooses the kernel and fills the tables."""
    path = tmp_path_factory.mktemp("by-hand")
    build_by_hand(path)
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


@ON_X86
@pytest.mark.parametrize("processor", ["EPYC", "EPYC,xlevel=0x8000000a"])
def test_a_guest_that_poses_as_zen_1_keeps_the_kernel_of_later_ones(suite, by_hand, processor):
    """Its host may be any of them. The second lacks the leaf with FP128, and answers with another's bits."""
    for program in (suite, by_hand):
        assert run("qemu-x86_64", "-cpu", processor, program, "--kernels").splitlines()[-1] == X86["Haswell"]


def test_a_library_built_by_hand(suite, by_hand):
    assert run(by_hand, "--kernels") == run(suite, "--kernels")
    run_suite(by_hand)
    loader = compile_c(by_hand.with_name("loader"), ROOT / "c_tests/hosts/loader.c", "-pthread", "-ldl")
    for scenario in ("costs", "fork", "reload", "segv", "interrupt", "untouched"):
        assert run(loader, scenario, by_hand.with_name("libcrc32c_ffi.so")) == ""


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
    cores = dict.fromkeys(["0x410fd490", "0x6d0fd490"], "n2,")  # N2, Cobalt 100
    cores["0x410fd8e0"] = "fused128,eor3,n2,fold128,"  # N3
    cores |= dict.fromkeys(["0x410fd400", "0x410fd4f0", "0x410fd840", "0xc00fac30"], "eor3,")  # V1 to V3, AmpereOne
    for midr, best in cores.items():
        assert run("qemu-aarch64", "-cpu", f"max,midr={midr}", *older[3:], "--kernels").startswith(best)
    run("qemu-aarch64", "-cpu", "max,midr=0x410fd8e0", *older[3:], "--quick", "catalogue", "models")


def test_the_command_on_arm64(site, tmp_path):
    """It begins in assembly of its own there. The seeded lists are left out: they would start it thousands of times."""
    need("aarch64-linux-gnu-gcc", "qemu-aarch64")
    command = shlex.join(["qemu-aarch64", str(build(tmp_path, "command", CC="aarch64-linux-gnu-gcc") / "crc32c-ffi")])
    tests = [ROOT / "cmd/crc32c-ffi/tests", "-k", "not (no_list_passes or no_garbled_line)", "-p", "no:cacheprovider"]
    run(sys.executable, "-m", "pytest", *tests, CRC32C_FFI_TEST_COMMAND=command, PYTHONPATH=site)


@pytest.mark.parametrize(
    ("arch", "emulator"),
    [("arm64", "qemu-aarch64"), ("s390x", "qemu-s390x")],
)
def test_go(arch, emulator):
    need(emulator)
    alike_everywhere = "TestParallel|TestEveryPartSizeAtOnce|TestFileThatChanges"  # and slow under qemu
    go_test("-exec", emulator, "-skip", alike_everywhere, GOARCH=arch)


@ON_X86
def test_go_without_avx():
    """Each routine is called, from Go. The other tests only give them more input."""
    need("qemu-x86_64")
    chosen = "RFC3720|Catalogue|AlgebraVectors|Copy|Blocks|Many|Choose"
    go_test("-exec", "qemu-x86_64 -cpu Westmere", "-run", chosen, packages=["./internal/kernel"])


@ON_X86
def test_go_on_386():
    """Natively: the Go runtime's threads crash under qemu-i386 7.2."""
    go_test(packages=[*PACKAGES, "./internal/gf2", "./internal/sumlist"], GOARCH="386")


def test_go_for_races(site, tmp_path):
    """The command's own suite drives it."""
    run("go", "test", "-trimpath", "-count=1", "-race", "./crc", "./cmd/...", "./internal/files", cwd=ROOT)
    run("go", "build", "-trimpath", "-race", "-o", tmp_path / "command", "./cmd/crc32c-ffi", cwd=ROOT)
    chosen = "stand_ins or test_lists or test_names or folders or jobs or descriptors and not closed"
    tests = [ROOT / "cmd/crc32c-ffi/tests", "-k", chosen, "-p", "no:cacheprovider"]
    settings = {"GORACE": f"atexit_sleep_ms=0 log_path={tmp_path}/race", "PYTHONPATH": site}
    run(
        "setarch",
        "-R",
        sys.executable,
        "-m",
        "pytest",
        *tests,
        CRC32C_FFI_TEST_COMMAND=tmp_path / "command",
        **settings,
    )
    assert [path.read_text() for path in tmp_path.glob("race.*")] == []


def test_go_without_assembly():
    go_test("-tags", "purego")
