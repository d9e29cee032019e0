"""command.py COMMAND races the command, on files in the page cache."""

import os
import shutil
import subprocess
import sys
import tempfile
import timeit
from pathlib import Path

from racing import race

SMALL, MANY, LARGE = 4 << 10, 20_000, 2 << 30
OURS = os.path.abspath(sys.argv[1])
SUMMING = {"ours": [OURS], "rhash": ["rhash", "--crc32c"], "cksum": ["cksum"], "xxhsum": ["xxhsum", "-q"]}
CHECKING = {"ours": [OURS, "-c"], "rhash": ["rhash", "--crc32c", "-c"], "xxhsum": ["xxhsum", "-c"]}  # cksum cannot


def run(label: str, size: int, commands: dict[str, list[str]]) -> None:
    def timer(words: list[str]) -> timeit.Timer:
        return timeit.Timer(lambda: subprocess.check_call(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))

    race("command", label, size, {name: timer(words) for name, words in commands.items()})


def main() -> None:
    tools = {name: words for name, words in SUMMING.items() if shutil.which(words[0])}
    for name in SUMMING.keys() - tools.keys():
        print(f"Skipping the missing peer {name}.", file=sys.stderr)
    names = [f"{number:05}" for number in range(MANY)]
    for name in names:
        Path(name).write_bytes(os.urandom(SMALL))
    with open("large", "wb") as large, open("sparse", "wb") as sparse:
        large.writelines([os.urandom(1 << 20)] * (LARGE >> 20))
        sparse.truncate(1 << 40)
    for name, words in tools.items():
        Path(f"{name}.list").write_bytes(subprocess.check_output([*words, *names], stderr=subprocess.DEVNULL))
    os.sync()

    run("one file of 4 KiB", SMALL, {name: [*words, names[0]] for name, words in tools.items()})
    run("20,000 of them", SMALL * MANY, {name: [*words, *names] for name, words in tools.items()})
    run(
        "the same, checked",
        SMALL * MANY,
        {name: [*CHECKING[name], f"{name}.list"] for name in tools if name in CHECKING},
    )
    for label, letter in {"ours": "é", "ASCII names": "x"}.items():
        Path(label).write_text("".join(f"00000000  {letter}{number}\n" for number in range(30_000)), encoding="utf-8")
    missing = {name: [OURS, "-c", "--ignore-missing", name] for name in ("ours", "ASCII names")}
    for name in missing:
        with open(name, "ab") as file:
            file.write(subprocess.check_output([OURS, names[0]]))
    run("30,000 missing names with an accent", 0, missing)
    run("one file of 2 GiB", LARGE, {name: [*words, "large"] for name, words in tools.items()})
    run("a hole of 1 TiB", 1 << 40, {"ours": [OURS, "sparse"]})


with tempfile.TemporaryDirectory() as directory:
    os.chdir(directory)
    main()
