"""Go's -race, -asan and -msan must see what the assembly reads and writes, and no more."""

from pathlib import Path

import pytest
from tools import ROOT, attempt, need_to_build, run

READERS = ["Checksum", "ChecksumParallel", "Write", "Model", "Model64", "Copy", "Blocks", "Many"]
READ = [(function, "input") for function in READERS]
WRITTEN = [("Copy", "output"), ("Blocks", "crcs"), ("Many", "crcs")]


def build_with(checker: str, compiler: str, factory: pytest.TempPathFactory) -> Path:
    program = factory.mktemp(checker) / "checked"
    arguments = ["-trimpath", f"-{checker}", "-o", program, "./tests/testdata/checked"]
    run("go", "build", *arguments, cwd=ROOT, CGO_ENABLED=1, CC=compiler)
    return program


@pytest.fixture(scope="module")
def race(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return build_with("race", "gcc", tmp_path_factory)


@pytest.fixture(scope="module")
def asan(tmp_path_factory: pytest.TempPathFactory) -> Path:
    need_to_build("-fsanitize=address", compiler="gcc")
    return build_with("asan", "gcc", tmp_path_factory)


@pytest.fixture(scope="module")
def msan(tmp_path_factory: pytest.TempPathFactory) -> Path:
    need_to_build("-fsanitize=memory", compiler="clang")
    return build_with("msan", "clang", tmp_path_factory)


def report(program: Path, *arguments: str) -> str:
    """Return what the program prints. Older sanitizers cannot bear every random layout of memory."""
    options = {"GORACE": "atexit_sleep_ms=0", "ASAN_OPTIONS": "detect_leaks=0", "MSAN_OPTIONS": "symbolize=0"}
    status, output = attempt("setarch", "-R", program, *arguments, **options)
    assert status == 0 or output
    return str(output)


@pytest.mark.parametrize(("function", "buffer"), READ + WRITTEN)
def test_races(race: Path, function: str, buffer: str) -> None:
    assert "DATA RACE" in report(race, "write-last", function, buffer)
    assert report(race, "write-next", function, buffer) == ""
    if buffer == "input":
        assert report(race, "read-last", function, buffer) == ""
    else:
        assert "DATA RACE" in report(race, "read-last", function, buffer)


@pytest.mark.parametrize(("function", "buffer"), READ + WRITTEN)
def test_freed_memory(asan: Path, function: str, buffer: str) -> None:
    assert "heap-use-after-free" in report(asan, "freed", function, buffer)
    assert report(asan, "live", function, buffer) == ""


@pytest.mark.parametrize(("function", "buffer"), WRITTEN)
def test_what_is_written_counts_as_initialized(msan: Path, function: str, buffer: str) -> None:
    assert report(msan, "then-read-last", function, buffer) == ""
    assert "use-of-uninitialized-value" in report(msan, "then-read-next", function, buffer)


@pytest.mark.parametrize("function", READERS)
def test_what_is_read_need_not_be_initialized(msan: Path, function: str) -> None:
    """Nor need it be for hash/crc32."""
    assert report(msan, "live", function, "input") == ""


@pytest.mark.parametrize("checker", ["race", "msan"])
def test_buffers_stay_on_the_stack(request: pytest.FixtureRequest, checker: str) -> None:
    """Under -asan, Go itself moves to the heap whatever is converted to an unsafe.Pointer."""
    assert report(request.getfixturevalue(checker), "allocations", "", "input") == "0\n"
