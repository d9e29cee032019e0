"""Runs every snippet of the docs, and so the examples that docs/embedding.md builds.

A shell snippet runs at the top of a fresh clone, after the earlier ones of its
page, and with the last C snippet before it saved as main.c. A comment
"# prints TEXT" or "// prints TEXT" is held against the output.
"""

import doctest
import platform
import re
import shutil
import sys
from pathlib import Path

import pytest
from tools import CHECK, ON_X86, ROOT, attempt, build_with_cmake, compile_c, link_flags, make_venv, need, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TOOLS = r"\b(?:cargo|mvn|java|npm|node|mcs|mono|cmake|pkg-config|od|base64|[\w-]+-gcc)(?= )"


def snippets(page):
    return re.findall(r"(?ms)^```(\w*)\n(.*?)^```", page.read_text())


def cases(language):
    return [
        pytest.param(code, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, (kind, code) in enumerate(snippets(page))
        if kind == language
    ]


def check_output(code, output):
    for expected in re.findall(r"(?:#|//) prints (.*)", code):
        assert expected in output


def share_downloads(checkout):
    """Gives a clone the peers and the Python packages that this checkout has fetched already."""
    for name, place in {"peers": ROOT / "build/peers", "venv": Path(sys.prefix)}.items():
        if not (checkout / "build" / name).exists():
            place.mkdir(parents=True, exist_ok=True)
            (checkout / "build").mkdir(exist_ok=True)
            (checkout / "build" / name).symlink_to(place)


@pytest.fixture(scope="module")
def venv(wheel, once):
    return once("venv", lambda path: make_venv(path, "pip", wheel, "-r", ROOT / "scripts/requirements-package.txt"))


@pytest.mark.everyday
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_page_has_only_known_snippets_and_good_links(page):
    assert {kind for kind, _ in snippets(page)} <= {"sh", "c", "pycon", "cmake", "meson"}
    for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
        assert (page.parent / target).exists()


@pytest.mark.parametrize("page", [page for page in PAGES if "```sh" in page.read_text()], ids=lambda page: page.stem)
def test_shell(page, checkout, venv, tmp_path, monkeypatch):
    monkeypatch.setenv("GOFLAGS", "-trimpath", prepend=" ")  # as in the scripts, whose cache it then shares
    checkout = checkout.rename(tmp_path / "checkout")
    setup = f". '{venv}/bin/activate'\n"
    for kind, code in snippets(page):
        if kind == "c":
            (checkout / "main.c").write_text(code)
        elif kind == "sh":
            need(*re.findall(TOOLS, code))
            need(*["c++"] * ("examples/cpp" in code))
            if "bench" in code:
                need("npm", "c++")
                share_downloads(checkout)
            script = re.sub(r"(?m)^\./build\.sh test\b.*", "", code)  # which is what is running
            check_output(code, run("bash", "-euo", "pipefail", "-c", setup + script, cwd=checkout))
            setup += "".join(re.findall(r"(?m)^export .*\n", code))


@ON_X86
def test_every_peer_builds_and_agrees(checkout):
    """A race checks that its contenders give the same results."""
    need("npm", "c++", "cargo", "nasm", "clang", "i686-linux-gnu-gcc")
    share_downloads(checkout)
    output = run(checkout / "build.sh", "bench", "crc32c", "crc32", "portable", "instruction", PASSES=1, PEERS=None)
    assert "Skipping" not in output
    for peer in ("ISA-L", "the system's ISA-L", "crc-fast", "Abseil", "libdeflate", "zlib-ng", "Clang as MSVC"):
        assert re.search(rf"\| (vs )?{peer} \|", output), peer


def test_a_sweep_refuses_a_kernel_that_cannot_run(checkout):
    """fold256 has a tuning, but is only a part of a kernel."""
    need("npm", "c++")
    share_downloads(checkout)
    family = "fold256" if platform.machine() == "x86_64" else "foldeor3"
    status, output = attempt(checkout / "bench/sweep.sh", family, "4096", "{}")
    assert (status, "no kernel that this processor can run" in output) == (1, True)


@pytest.mark.parametrize("code", cases("pycon"))
def test_python(code, venv, tmp_path):
    assert doctest.DocTestParser().get_examples(code)
    (tmp_path / "snippet.txt").write_text(code)
    run(venv / "bin/python", "-m", "doctest", "snippet.txt", cwd=tmp_path)


@pytest.mark.everyday
@pytest.mark.parametrize("code", cases("c"))
def test_c(code, libraries, tmp_path):
    (tmp_path / "main.c").write_text(code)
    check_output(code, run(compile_c(tmp_path / "main", tmp_path / "main.c", *link_flags(libraries, "shared"))))


@pytest.mark.parametrize(
    "code", [case for case in cases("cmake") if "(app " in case.values[0]]
)  # or test_install.py does
def test_cmake(code, checkout, tmp_path):
    checkout.rename(tmp_path / "crc32c-ffi")
    shutil.copy(ROOT / "examples/cpp/main.cpp", tmp_path)
    start = "cmake_minimum_required(VERSION 3.21)\nproject(app CXX)\nset(CMAKE_CXX_STANDARD 17)\n"
    (tmp_path / "CMakeLists.txt").write_text(f"{start}add_executable(app main.cpp)\n{code}")
    build_with_cmake(tmp_path, tmp_path / "build")
    assert run(tmp_path / "build/app") == f"{CHECK}\n"


@pytest.mark.parametrize("code", cases("meson"))
def test_meson(code, checkout, tmp_path):
    need("meson", "ninja")
    (tmp_path / "subprojects").mkdir()
    checkout.rename(tmp_path / "subprojects/crc32c-ffi")
    shutil.copy(ROOT / "examples/parity.c", tmp_path / "main.c")
    (tmp_path / "meson.build").write_text(f"project('app', 'c')\n{code}")
    run("meson", "setup", "build", cwd=tmp_path)
    run("meson", "compile", "-C", "build", cwd=tmp_path)
    assert run(tmp_path / "build/app", ROOT / "README.md").startswith("kernel")


def test_moving_from_other_packages(venv):
    rows = re.findall(r"(?m)^\| `([a-z_0-9]+\..*)` \| `(.*)` \|$", (ROOT / "docs/python.md").read_text())
    script = """if True:
        import awscrt.checksums, binascii, crc32c, crc32c_ffi as c, crcmod, google_crc32c, zlib
        ieee, nvme = c.Model.find("crc32"), c.Model.find("crc64nvme")
        data, value, a, b, size_b = b"123456789", 77, 0x1234, 0x5678, 1000
    """
    assert len(rows) == 12
    run(
        venv / "bin/python", "-c", script.rstrip(" ") + "".join(f"assert {theirs} == {ours}\n" for theirs, ours in rows)
    )
