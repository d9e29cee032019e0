"""Each way to install the Python package."""

import os
import shutil
import sys
import zipfile
from pathlib import Path

import pytest
from tools import CHECK, attempt, run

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


def test_wheel(dist, tmp_path):
    (wheel,) = dist.glob("crc32c_ffi-*-py3-none-linux_*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {"crc32c_ffi/libcrc32c_ffi.so", "crc32c_ffi/py.typed"} <= set(archive.namelist())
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
