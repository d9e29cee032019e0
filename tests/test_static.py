"""The archive: in unusual hosts, and how little of it a program takes."""

import re

import pytest
from tools import (
    ROOT,
    build,
    build_suite,
    build_with_cmake,
    compile_c,
    link_flags,
    need,
    need_to_build,
    run,
    run_best_kernel,
    run_suite,
)


@pytest.fixture
def archive(libraries):
    return libraries / "libcrc32c_ffi.a"


def test_fully_static_musl(libraries, tmp_path):
    run_best_kernel(build_suite(tmp_path, "-static", *link_flags(libraries, "static"), compiler="musl-gcc"))


@pytest.mark.parametrize(
    ("compiler", "sanitizer"), [("cc", "address,undefined"), ("cc", "thread"), ("clang", "memory")]
)
def test_sanitizers(tmp_path, compiler, sanitizer):
    flags = [f"-fsanitize={sanitizer}", "-fno-sanitize-recover=all"]
    need_to_build(*flags, compiler=compiler)
    build(tmp_path, "static", CC=compiler, CFLAGS=" ".join(flags))
    # Older sanitizers cannot place their shadow memory in a widely randomized address space.
    run_best_kernel("setarch", "-R", build_suite(tmp_path, *flags, *link_flags(tmp_path, "static"), compiler=compiler))


def test_thread_sanitizer_and_the_shared_library(libraries, tmp_path):
    need_to_build("-fsanitize=thread")
    program = compile_c(
        tmp_path / "parity", "-fsanitize=thread", ROOT / "examples/parity.c", *link_flags(libraries, "shared")
    )
    output = run("setarch", "-R", program, ROOT / "README.md")
    assert output.startswith("kernel")
    assert "Sanitizer" not in output


def test_valgrind(libraries, tmp_path):
    need("valgrind")
    run_suite(
        "valgrind",
        "-q",
        "--error-exitcode=1",
        "--fair-sched=yes",
        build_suite(tmp_path, *link_flags(libraries, "static")),
    )


@pytest.mark.everyday
def test_the_five_functions_add_under_100_kb(archive, tmp_path):
    (tmp_path / "empty.c").write_text("int main(void) { return 0; }\n")
    five = ["crc32c", "crc32c_xor", "crc32c_append", "crc32c_add_zeros", "crc32c_remove_zeros"]
    empty = compile_c(tmp_path / "empty", tmp_path / "empty.c")
    linked = compile_c(tmp_path / "linked", tmp_path / "empty.c", *(f"-Wl,-u,{name}" for name in five), archive)
    assert linked.stat().st_size - empty.stat().st_size < 100_000
    assert " crc32c_ffi_fused128_update\n" in run("nm", linked)


@pytest.mark.everyday
def test_a_program_without_the_other_members_runs(archive, tmp_path):
    program = compile_c(tmp_path / "parity", ROOT / "examples/parity.c", archive)
    assert not re.search("slice8_blocks|slice8_many|model32|model64", run("nm", "--defined-only", program))
    narrow = compile_c(
        tmp_path / "narrow", ROOT / "c_tests/hosts/constructor.c", ROOT / "c_tests/hosts/constructed.c", archive
    )
    assert not re.search("model64|lags64", run("nm", narrow))
    assert "kernel" in run(program, ROOT / "README.md")


def test_the_stack_protector_is_kept_but_for_the_hot_exports(tmp_path):
    build(tmp_path, "static", CFLAGS="-fstack-protector-all")
    functions = re.findall(r"(?s)<(\w+)>:\n(.*?)\n\n", run("objdump", "-dr", tmp_path / "libcrc32c_ffi.a"))
    protected = {name: "__stack_chk_fail" in code for name, code in functions}
    assert (protected["crc32c_ffi_crc32_model_find"], protected["crc32c_ffi_model32_fill"]) == (True, True)
    assert not any(protected[name] for name in ("crc32c", "crc32c_ffi_crc32c", "crc32c_ffi_crc64_model_update"))


def test_the_build_refuses_a_relocation(checkout, tmp_path):
    for source in (checkout / "internal/kernel/asm").glob("table_*.s"):
        source.write_text(source.read_text().replace("\tRET\n", "\tJMP elsewhere(SB)\n", 1))
    with pytest.raises(AssertionError, match=r"crc32c_ffi_table_\w+ has a relocation"):
        run(checkout / "scripts/build-static.sh", tmp_path)


@pytest.mark.everyday
def test_no_routine_writes_below_the_stack_or_mixes_encodings():
    for path in (ROOT / "internal/kernel/asm").glob("*_amd64.s"):
        text = path.read_text()
        assert not re.search(r"-\d+\(SP\)|PUSH|ADJSP", text)
        assert bool(re.search(r"(?m)^\t[^V].*\bX\d", text)) == ("sse_" in path.name)


def test_a_go_program_links_only_its_own_width(tmp_path):
    run("go", "build", "-trimpath", "-o", tmp_path / "program", "./tests/testdata/narrow", cwd=ROOT)
    symbols = run("go", "tool", "nm", tmp_path / "program")
    assert "model32_update_lsb" in symbols
    assert "model64" not in symbols


@pytest.mark.parametrize("asked", ["-DCMAKE_C_FLAGS=-fvisibility=hidden", "-DCMAKE_C_VISIBILITY_PRESET=hidden"])
def test_the_archive_is_hidden_if_asked_and_the_shared_library_never(tmp_path, asked):
    build_with_cmake(ROOT, tmp_path, asked, "-DCRC32C_FFI_TESTS=OFF", "-DCRC32C_FFI_COMMAND=OFF")
    whole = ["-Wl,--whole-archive", tmp_path / "lib/libcrc32c_ffi.a", "-Wl,--no-whole-archive"]
    assert run("nm", "--dynamic", "--defined-only", compile_c(tmp_path / "theirs.so", "-shared", *whole)) == ""
    run(ROOT / "c_tests/check-exports.sh", tmp_path / "lib/libcrc32c_ffi.so")


@pytest.mark.parametrize(("model", "name"), [("crc32_model", "modbus"), ("crc64_model", "xz")])
def test_one_copy_frees_the_models_of_another(tmp_path, archive, model, name):
    names = [f"-DMODEL={model}", f"-DFUNCTION(f)={model}_##f", f'-DNAME="{name}"', ROOT / "c_tests/hosts/copies.c"]
    library = compile_c(tmp_path / "other.so", "-shared", "-fPIC", "-Wl,--exclude-libs,ALL", *names, archive)
    run(compile_c(tmp_path / "program", "-DPROGRAM", *names, archive, library))


@pytest.mark.everyday
def test_a_program_with_one_wide_model_is_under_150_kb(archive, tmp_path):
    (code,) = (
        code for code in re.findall(r"(?s)```c\n(.*?)```", (ROOT / "docs/api.md").read_text()) if "crc64nvme" in code
    )
    (tmp_path / "main.c").write_text(code)
    assert compile_c(tmp_path / "main", tmp_path / "main.c", archive).stat().st_size < 150_000
