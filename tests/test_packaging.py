"""Each way to install the Python package."""

import os
import re
import shutil
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest
from tools import CHECK, ON_X86, ROOT, attempt, compile_c, need, need_file, run

WITHOUT_GO = os.pathsep.join(path for path in os.get_exec_path() if not shutil.which("go", path=path))


@pytest.fixture(scope="module")
def dist(repository, tmp_path_factory):
    """An sdist, and the wheel that is built from it."""
    path = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", path, repository)
    return path


def install_and_use(directory, requirement, **variables):
    run(sys.executable, "-m", "venv", directory / "venv")
    run(directory / "venv/bin/pip", "install", "--no-cache-dir", requirement, **variables)
    (directory / "digits").write_text("123456789")
    assert run(directory / "venv/bin/crc32c-ffi", "digits", cwd=directory, **variables) == f"{CHECK}  digits\n"
    assert (directory / "venv/bin/crc32c-ffi").read_bytes().startswith(b"\x7fELF")


def test_wheel(dist, tmp_path):
    (wheel,) = dist.glob("crc32c_ffi-*-py3-none-linux_*.whl")
    with zipfile.ZipFile(wheel) as archive:
        expected = {f"crc32c_ffi/{name}" for name in ("libcrc32c_ffi.so", "py.typed", "THIRD-PARTY-NOTICES.txt")}
        assert expected <= set(archive.namelist())
        assert {Path(name).parts[0].split("-")[0] for name in archive.namelist()} == {"crc32c_ffi"}
        (metadata,) = (name for name in archive.namelist() if name.endswith("METADATA"))
        assert b"Requires-Dist" not in archive.read(metadata)
    install_and_use(tmp_path, wheel, PATH="", PIP_NO_INDEX=1)


def test_sdist(dist, tmp_path):
    install_and_use(tmp_path, *dist.glob("*.tar.gz"))


def test_git_url(checkout, tmp_path):
    install_and_use(tmp_path, f"git+{checkout.rename(tmp_path / 'repository').as_uri()}")


def test_missing_go_is_named(checkout, tmp_path):
    status, output = attempt(sys.executable, "-m", "pip", "wheel", checkout, cwd=tmp_path, PATH=WITHOUT_GO)
    assert status != 0
    assert "needs Go 1.24 or later" in output


USE = "import crc32c_ffi as c; print(f'{c.crc32c(b\"123456789\"):x}', type(c.crc32c).__name__)"


def test_target_directory(wheel, tmp_path):
    run(sys.executable, "-m", "pip", "install", "--target", tmp_path, wheel)
    assert run(sys.executable, "-S", "-m", "crc32c_ffi", PYTHONPATH=tmp_path) == "00000000  -\n"


def is_accelerated(wheel):
    with zipfile.ZipFile(wheel) as archive:
        built = "crc32c_ffi/_speedups.abi3.so" in archive.namelist()
    assert built == ("-1accelerated-py3-none-" in wheel.name)
    return built


def test_without_pythons_headers(tmp_path):
    run(
        sys.executable, "-m", "pip", "wheel", f"-Ccmake.define.CRC32C_FFI_PYTHON_HEADERS={tmp_path}", ROOT, cwd=tmp_path
    )
    (wheel,) = tmp_path.glob("*.whl")
    assert not is_accelerated(wheel)
    run(sys.executable, "-m", "pip", "install", "--target", tmp_path, wheel)
    assert run(sys.executable, "-S", "-c", USE, PYTHONPATH=tmp_path) == f"{CHECK} function\n"


TYPED = """
from crc32c_ffi import CRC32CHash, Model, Part, checksum_file
whole: Part | int = sum([Part.of(b"1234"), checksum_file("file")])
part: Part = sum((Part.of(bytearray(n)) for n in range(3)), Part(0, 0))
running: CRC32CHash = CRC32CHash(b"1234").copy()
text: str = Model.find("xz").new(memoryview(b"")).hexdigest()
"""


def test_mypy_accepts_what_the_docs_show(tmp_path):
    (tmp_path / "program.py").write_text(TYPED)
    assert "Success" in run(
        sys.executable, "-m", "mypy", "--strict", "program.py", cwd=tmp_path, MYPYPATH=ROOT / "python"
    )


def test_without_a_go_runtime(wheel, source, tmp_path):
    run(sys.executable, "-m", "pip", "install", "--target", tmp_path, wheel)
    compile_c(tmp_path / "crc32c_ffi/libcrc32c_ffi.so", "-shared", "-fPIC", source)
    _, output = attempt(
        sys.executable, "-S", "-c", f"{USE}; c.Model(1, 0, True, True, 0)", PYTHONPATH=tmp_path, PYTHONUNBUFFERED=1
    )
    assert output.startswith(CHECK)
    assert "NotImplementedError: this build of crc32c_ffi has no Go runtime" in output


def test_pyinstaller(wheel, tmp_path):
    need("objdump", "ldd")
    need_file(Path(sysconfig.get_config_var("LIBDIR"), f"libpython{sysconfig.get_python_version()}.so.1.0"))
    run(sys.executable, "-m", "pip", "install", "--target", tmp_path / "site", wheel)
    (tmp_path / "program.py").write_text(USE)
    run(sys.executable, "-m", "PyInstaller", "program.py", cwd=tmp_path, PYTHONPATH=tmp_path / "site")
    unfrozen = run(sys.executable, "-c", USE, PYTHONPATH=tmp_path / "site")
    shutil.rmtree(tmp_path / "site")
    assert run(tmp_path / "dist/program/program") == unfrozen
    assert unfrozen.startswith(CHECK)


def pythons():
    """Those that the package supports, oldest first."""
    places = [*os.get_exec_path(), *Path(os.environ.get("PYENV_ROOT", "/nonexistent"), "versions").glob("*/bin")]
    found = {sys.version_info.minor: sys.executable}
    for path in (path for place in places for path in Path(place).glob("python3.*")):
        minor = re.fullmatch(r"python3\.(\d\d)", path.name)
        if minor and attempt(path, "-c", "import ensurepip")[0] == 0:
            found.setdefault(int(minor[1]), path)
    return sorted(found.items())


def run_package_suite(python, wheel, directory, accelerated):
    run(python, "-m", "venv", directory)
    run(
        directory / "bin/pip",
        "install",
        "--only-binary",
        ":all:",
        wheel,
        "-r",
        ROOT / "scripts/requirements-package.txt",
    )
    expected = {"CRC32C_FFI_TEST_ACCELERATOR": "yes" if accelerated else "no"}
    tests = [ROOT / "python/tests", "--ignore", ROOT / "python/tests/test_examples.py", "-p", "no:cacheprovider"]
    run(directory / "bin/python", "-m", "pytest", *tests, **expected)


@pytest.fixture(scope="module")
def newest_wheel(tmp_path_factory):
    path = tmp_path_factory.mktemp("newest")
    run(sys.executable, "-m", "pip", "--python", pythons()[-1][1], "wheel", "--wheel-dir", path, ROOT)
    return next(path.glob("*.whl"))


@pytest.mark.parametrize("which", ["oldest", "oldest with the accelerator", "newest"])
def test_the_newest_pythons_wheel(newest_wheel, tmp_path, which):
    minor, python = [found for found in pythons() if found[0] >= 11 or which == "oldest"][-(which == "newest")]
    run_package_suite(python, newest_wheel, tmp_path, accelerated=is_accelerated(newest_wheel) and minor >= 11)


def test_wheel_on_musl(tmp_path):
    """There is no Python for musl here, so a C host loads what pip has built."""
    need("musl-gcc")
    run(sys.executable, "-m", "pip", "install", "--target", tmp_path, ROOT, CC="musl-gcc")
    loader = compile_c(tmp_path / "loader", ROOT / "c_tests/hosts/loader.c", compiler="musl-gcc")
    assert run(loader, "bare", tmp_path / "crc32c_ffi/libcrc32c_ffi.so") == ""


@ON_X86
def test_cross_built_wheels(checkout, tmp_path):
    need("qemu-aarch64", "musl-gcc")
    need_file(Path(sysconfig.get_path("include"), "Python.h"))
    (checkout / "build").mkdir()
    (checkout / "build/venv").symlink_to(sys.prefix)
    run(checkout / "build.sh", "wheels")
    wheels = {path.stem.split("-")[-1]: path for path in (checkout / "dist").glob("*.whl")}
    assert len(wheels) == 7
    for tag, path in wheels.items():
        run(sys.executable, "-m", "zipfile", "-e", path, tmp_path / tag)
        library = {"win": "crc32c_ffi.dll", "mac": "libcrc32c_ffi.dylib"}.get(tag[:3], "libcrc32c_ffi.so")
        assert (tmp_path / tag / "crc32c_ffi" / library).stat().st_size > 500_000
        (command,) = (tmp_path / tag).glob("*.data/scripts/crc32c-ffi*")
        assert is_accelerated(path) == ("linux" in tag)
        if "linux" in tag:
            fitting = re.search(r'platform\s+tag:\s+"(\w+)"', run(sys.executable, "-m", "auditwheel", "show", path))[1]
            kind, *version, processor = fitting.split("_", 3)
            assert (kind, processor) == (tag.split("_")[0], tag.split("_", 3)[3])
            assert [*map(int, version)] <= [*map(int, tag.split("_")[1:3])]
            command.chmod(0o755)
            assert run(*["qemu-aarch64"] * ("aarch64" in tag), command) == "00000000  -\n"

    loader = compile_c(tmp_path / "loader", ROOT / "c_tests/hosts/loader.c", compiler="musl-gcc")
    assert run(loader, "bare", tmp_path / "musllinux_1_2_x86_64/crc32c_ffi/libcrc32c_ffi.so") == ""
    run_package_suite(sys.executable, wheels["manylinux_2_28_x86_64"], tmp_path / "venv", accelerated=True)
