"""The static library in hosts that the Go runtime would not suit."""

import pytest
from tools import ROOT, build_suite, compile_c, link_flags, need, run, run_suite


@pytest.fixture
def archive(libraries):
    return libraries / "libcrc32c_ffi.a"


def test_fully_static_musl(libraries, tmp_path):
    run_suite(build_suite(tmp_path, "-static", *link_flags(libraries, "static"), compiler="musl-gcc"))


@pytest.mark.parametrize("scenario", ["bare", "reload"])
def test_loaded_by_musl(archive, tmp_path, scenario):
    wrapped = compile_c(
        tmp_path / "wrapped.so", "-shared", "-Wl,-u,crc32c,-z,text,-z,defs", archive, compiler="musl-gcc"
    )
    loader = compile_c(tmp_path / "loader", ROOT / "c_tests/hosts/loader.c", compiler="musl-gcc")
    assert run(loader, scenario, wrapped) == ""


@pytest.mark.parametrize("sanitizer", ["address,undefined", "thread"])
def test_sanitizers(tmp_path, sanitizer):
    flags = [f"-fsanitize={sanitizer}", "-fno-sanitize-recover=all"]
    run(ROOT / "scripts/build-static.sh", tmp_path, CFLAGS=" ".join(flags))
    # Older sanitizers cannot place their shadow memory in a widely randomized address space.
    run_suite("setarch", "-R", build_suite(tmp_path, *flags, *link_flags(tmp_path, "static")))


def test_valgrind(libraries, tmp_path):
    need("valgrind")
    run_suite(
        "valgrind",
        "-q",
        "--error-exitcode=1",
        "--fair-sched=yes",
        build_suite(tmp_path, *link_flags(libraries, "static")),
    )


def test_the_five_functions_add_under_100_kb(archive, tmp_path):
    (tmp_path / "empty.c").write_text("int main(void) { return 0; }\n")
    five = ["crc32c", "crc32c_xor", "crc32c_append", "crc32c_add_zeros", "crc32c_remove_zeros"]
    empty = compile_c(tmp_path / "empty", tmp_path / "empty.c")
    linked = compile_c(tmp_path / "linked", tmp_path / "empty.c", *(f"-Wl,-u,{name}" for name in five), archive)
    assert linked.stat().st_size - empty.stat().st_size < 100_000
    assert " crc32c_ffi_fused128_update\n" in run("nm", linked)


def test_a_program_without_the_other_members_runs(archive, tmp_path):
    program = compile_c(tmp_path / "parity", ROOT / "examples/parity.c", archive)
    assert "slice8_blocks" not in run("nm", "--defined-only", program)
    assert "kernel" in run(program, ROOT / "README.md")


def test_hardening_flags_add_no_thread_local_canary(tmp_path):
    run(ROOT / "scripts/build-static.sh", tmp_path, CFLAGS="-fstack-protector-all")
    assert "__stack_chk" not in run("nm", tmp_path / "libcrc32c_ffi.a")


def test_the_build_refuses_a_relocation(checkout, tmp_path):
    for source in (checkout / "internal/kernel").glob("table_*.s"):
        source.write_text(source.read_text().replace("\tRET\n", "\tJMP elsewhere(SB)\n", 1))
    with pytest.raises(AssertionError, match="crc32c_ffi_table_update has a relocation"):
        run(checkout / "scripts/build-static.sh", tmp_path)
