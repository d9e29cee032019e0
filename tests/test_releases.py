"""What worked with a release works today. Each release is built from the project's history."""

import itertools
import subprocess

import pytest
from lists import sample
from tools import CHECK, ROOT, attempt, build, compile_c, link_flags, missing, run

RELEASES = {
    "1.0.0": "4247678",
    "1.1.0": "7a0eb83",
    "1.2.0": "dec5745",
    "1.3.0": "30492db",
    "1.4.0": "376b061",
    "1.5.0": "cc8eec7",
}

# The flaws of a list that some releases passed wrongly, all under --ignore-missing.
WRONG_PASSES = {
    # A file that was there under another spelling was passed over as missing.
    "unknown code page": ["1.1.0"],
    "wrong under other accents": ["1.1.0"],
    "lossy": ["1.1.0", "1.2.0", "1.3.0"],
    # A line in another encoding was lost within its neighbour, and its file never read.
    "mixed": ["1.2.0"],
    # What was left of a line was read as another, whose file was then passed over as missing.
    "cut": ["1.1.0", "1.2.0"],
    # A line was passed over that nothing tells from one that was cut short, or garbled.
    "missing loose": ["1.1.0", "1.2.0"],
    "missing short sfv": ["1.2.0", "1.4.0"],
    # A file's second line was passed over, though its CRC was wrong, as if it were for a twin that is gone.
    "twin": ["1.5.0"],
}


def since(first):
    *earlier, last = list(RELEASES)[list(RELEASES).index(first) :]
    return pytest.mark.parametrize("version", [*earlier, pytest.param(last, marks=pytest.mark.everyday)])


@pytest.fixture
def release(version, once):
    """A release's source, with what its scripts make in build/."""
    if attempt("git", "cat-file", "-e", RELEASES[version], cwd=ROOT)[0] != 0:
        missing("the project's git history")

    def make(path):
        path.mkdir()
        run("git", "archive", "--output", path / "source.tar", RELEASES[version], cwd=ROOT)
        run("tar", "-xf", "source.tar", cwd=path)
        for kind in ("shared", "static", "command"):
            if (path / f"scripts/build-{kind}.sh").exists():
                run(path / f"scripts/build-{kind}.sh", path / "build")

    return once(version, make)


def passes(program, options, made, folder):
    return subprocess.run([program, "-c", *options, made.name], cwd=folder, capture_output=True).returncode == 0


def verdicts(command, top, samples):
    """Ways to check each list: the options, the list and its folder. Each comes with whether it passes today."""
    found = []
    for number, made in enumerate(samples):
        folder = top / str(number)
        made.write(folder)
        for options in ([], ["--ignore-missing"]):
            found.append(((options, made, folder), passes(command, options, made, folder)))
    return found


def damaged(made):
    """A list that has a wrong CRC for some file."""
    if "twin" not in made.flaws:
        made.files[min(made.files)] += b"damage"
    return made


@pytest.fixture(scope="module")
def command(tmp_path_factory):
    return build(tmp_path_factory.mktemp("command"), "command") / "crc32c-ffi"


@pytest.fixture(scope="module")
def checks(command, tmp_path_factory):
    return verdicts(command, tmp_path_factory.mktemp("lists"), map(sample, range(600)))


@pytest.fixture(scope="module")
def checks_of_damage(command, tmp_path_factory):
    samples = (damaged(made) for made in map(sample, range(600)) if made.files)
    return verdicts(command, tmp_path_factory.mktemp("damaged"), samples)


@since("1.1.0")  # whose command was the first in Go
def test_lists_that_passed_still_pass(version, release, checks):
    old = release / "build/crc32c-ffi"
    excuses = {flaw for flaw, versions in WRONG_PASSES.items() if version in versions}
    for (options, made, folder), still in checks:
        is_excused = "--ignore-missing" in options and made.flaws & excuses
        if not still and not is_excused:
            assert not passes(old, options, made, folder), (folder, options, made)
    kept = (check for check, still in checks if still and passes(old, *check))
    assert len(list(itertools.islice(kept, 301))) > 300


@since("1.1.0")
def test_damage_that_failed_still_fails(release, checks_of_damage):
    old = release / "build/crc32c-ffi"
    for check, passes_today in checks_of_damage:
        assert not passes_today or passes(old, *check), check
    caught = (check for check, _ in checks_of_damage if not passes(old, *check))
    assert len(list(itertools.islice(caught, 301))) > 300


CALL = """
#include <crc32c.h>
#include <stdio.h>
int call(void) { return printf("%08x\\n", crc32c(0, 9, (const uint8_t *)"123456789")) < 0; }
"""
OWN = "#include <crc32c.h>\nuint32_t own(void) { return crc32c(0, 0, 0); }\n"
MAIN = "int call(void);\nint main(void) { return call(); }\n"
HOST = """
#include <dlfcn.h>
int main(int count, char **words) { return ((int (*)(void))dlsym(dlopen(words[count - 1], RTLD_NOW), "call"))(); }
"""


def through_its_own_library(archive, link):
    return [link("program", "main.c", "call.c", link("own.so", "-shared", "own.c", archive))]


def through_the_whole_archive(archive, link):
    library = link("whole.so", "-shared", "-Wl,--whole-archive", archive, "-Wl,--no-whole-archive")
    return [link("program", "main.c", "call.c", library)]


def from_a_plugin_to_its_host(archive, link):
    return [link("host", "-rdynamic", "host.c", "own.c", archive, "-ldl"), link("plugin.so", "-shared", "call.c")]


@since("1.0.0")
@pytest.mark.parametrize("layout", [through_its_own_library, through_the_whole_archive, from_a_plugin_to_its_host])
def test_ways_to_link_the_archive(version, release, libraries, tmp_path, monkeypatch, layout):
    """The callers are compiled with the release's headers."""

    def link(name, *arguments):
        return compile_c(tmp_path / name, "-fPIC", *arguments, headers=release / "include")

    monkeypatch.chdir(tmp_path)
    for name, text in {"call.c": CALL, "own.c": OWN, "main.c": MAIN, "host.c": HOST}.items():
        (tmp_path / name).write_text(text)
    assert run(*layout(libraries / "libcrc32c_ffi.a", link)) == f"{CHECK}\n"
    if version != "1.2.0":  # which hid its functions
        assert run(*layout(release / "build/libcrc32c_ffi.a", link)) == f"{CHECK}\n"


IN_HEADERS = """
#include <crc32_model.h>
#define OF(text) crc32_model_update(model, crc32_model_start(model), sizeof text - 1, (const uint8_t *)text)
int main(void) {
    const crc32_model *model = crc32_model_find("mpeg-2");
    const size_t size = 1;
    const uint32_t c = OF("c");
    return crc32_model_remove_prefix(model, OF("ab"), 1, OF("abc")) != c ||
           crc32_model_remove_suffix(model, OF("abc"), 1, c) != OF("ab") ||
           crc32_model_replace(model, OF("abc"), OF("b"), c, 1) != OF("acc") ||
           crc32_model_append_all(model, OF("ab"), 1, &size, &c) != OF("abc");
}
"""


@since("1.1.0")  # the first with the names that today's headers call
def test_what_todays_headers_define_works_with_a_release(release, tmp_path):
    (tmp_path / "main.c").write_text(IN_HEADERS)
    assert attempt(compile_c(tmp_path / "main", tmp_path / "main.c", *link_flags(release / "build", "shared"))) == (
        0,
        "",
    )


# The linker gives each call of a program to the first copy of the library that exports its function.


def part(folder, archive, *symbols):
    """Someone's shared library, which takes from an archive only what some symbols need."""
    return compile_c(folder / "part.so", "-shared", *(f"-Wl,-u,{symbol}" for symbol in symbols), archive)


def check_models(folder, word, headers, *copies, ways=("find", "new")):
    source = ROOT / "c_tests/hosts/models.c"
    program = compile_c(folder / "program", f"-DWORD={word}", source, "-Wl,--no-as-needed", *copies, headers=headers)
    for kernel in run(program, "kernels").split(","):
        for way in ways:
            assert attempt(program, way, CRC32C_FFI_KERNEL=kernel) == (0, ""), (copies, kernel, way)


def words_and_prefix(version):
    """The widths of a release's models, and what its headers put before a function's name."""
    return ([32], "") if version == "1.0.0" else ([32, 64], "crc32c_ffi_")


@since("1.0.0")
@pytest.mark.parametrize("taken", ["new", "find", "update"])
def test_part_of_todays_archive_beside_a_release(version, release, libraries, tmp_path, taken):
    words, prefix = words_and_prefix(version)
    theirs = link_flags(release / "build", "shared")
    for word in words:
        ours = part(tmp_path, libraries / "libcrc32c_ffi.a", f"{prefix}crc{word}_model_{taken}")
        for copies in ([ours, *theirs], [*theirs, ours]):
            check_models(tmp_path, word, release / "include", *copies)


@since("1.0.0")
@pytest.mark.parametrize("taken", ["find", "update"])
def test_part_of_a_releases_archive_beside_todays_library(version, release, libraries, tmp_path, taken):
    words, prefix = words_and_prefix(version)
    ours = link_flags(libraries, "shared")
    for word in words:
        theirs = part(tmp_path, release / "build/libcrc32c_ffi.a", f"{prefix}crc{word}_model_{taken}")
        check_models(tmp_path, word, release / "include", *ours, theirs)
        ways = ["find"] if version in ("1.0.0", "1.1.0") else ["find", "new"]  # their archives could make no model
        check_models(tmp_path, word, release / "include", theirs, *ours, ways=ways)


@since("1.3.0")
@pytest.mark.parametrize("flags", ["", "-DCRC32C_FFI_NO_ASSEMBLY"])
def test_no_field_of_the_tables_has_moved(release, source, tmp_path, flags):
    """The archive of 1.3.0 exports update without find, so its kernels can be handed today's tables."""
    run(release / "scripts/build-source.sh", tmp_path)
    old, new = (
        run(compile_c(tmp_path / "dump", *flags.split(), ROOT / "c_tests/hosts/tables.c", library))
        for library in (tmp_path / "crc32c_ffi.c", source)
    )
    assert len(old.splitlines()) == 7
    assert old == new
