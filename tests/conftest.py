import shutil
import sys

import pytest
from tools import ROOT, build, run


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    """The working tree, as a git repository of its own under a path with a space."""
    path = tmp_path_factory.mktemp("source") / "crc32c ffi"
    shutil.copytree(
        ROOT, path, ignore=shutil.ignore_patterns(".git", "build", "dist", "target", "node_modules", ".*_cache")
    )
    run("git", "init", "-q", "-b", "main", cwd=path)
    run("git", "add", ".", cwd=path)
    run("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-qm", "Copy", cwd=path)
    return path


@pytest.fixture
def checkout(repository, tmp_path):
    """A clone that the test may change."""
    run("git", "clone", "-q", repository, tmp_path / "check out")
    return tmp_path / "check out"


@pytest.fixture(scope="session")
def libraries(tmp_path_factory):
    return build(tmp_path_factory.mktemp("libraries"), "shared", "static")


@pytest.fixture(scope="session")
def source(tmp_path_factory):
    """The library as one C file."""
    return build(tmp_path_factory.mktemp("single"), "source") / "crc32c_ffi.c"


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    path = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "pip", "wheel", "--wheel-dir", path, ROOT)
    return next(path.glob("*.whl"))
