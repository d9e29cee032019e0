"""counted.py SOURCE counts the instructions of the best kernel in C, and of one in plain C, under qemu.

It is a model for machines that are not at hand. A count stands where the other races have a time.
"""

import itertools
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

MACHINES = {
    "Cortex-M0": ("arm-none-eabi-gcc -mcpu=cortex-m0 -nostartfiles --specs=nosys.specs", "qemu-arm"),
    "Cortex-M4": ("arm-none-eabi-gcc -mcpu=cortex-m4 -nostartfiles --specs=nosys.specs", "qemu-arm"),
    "riscv64": ("riscv64-linux-gnu-gcc -static", "qemu-riscv64"),
    "riscv64 with Zbc": ("riscv64-linux-gnu-gcc -static -march=rv64gc_zbb_zbc", "qemu-riscv64"),
    "32-bit Arm": ("arm-linux-gnueabihf-gcc -static", "qemu-arm -cpu max"),
    "32-bit Arm without PMULL": ("arm-linux-gnueabihf-gcc -static", "qemu-arm -cpu max,neon=off"),
    "ppc64le": ("powerpc64le-linux-gnu-gcc -static", "qemu-ppc64le"),
    "s390x": ("s390x-linux-gnu-gcc -static", "qemu-s390x"),
}
SIZES, CRCS = [16, 72, 256, 1024, 4096, 16384], ["CRC-32C", "CRC-32", "CRC-64", "BZIP2", "append"]

# The two kernels, where they are not lanes and lags.
KERNELS = {
    **dict.fromkeys(["Cortex-M0", "Cortex-M4", "riscv64"], ("lags", "slice8")),
    "32-bit Arm": ("braid", "lags"),
    "32-bit Arm without PMULL": ("serial", "lags"),
}


def instructions(log: Iterable[str]) -> Iterator[tuple[bool, int]]:
    """qemu logs the instructions of each block once, and then each time that the block runs."""
    sizes: dict[int, int] = {}
    block: list[int] = []
    for line in log:
        if line.startswith("0x"):
            block.append(int(line.partition(":")[0], 16))
        elif line.startswith("Trace"):
            if block:
                sizes[block[0]], block = len(block), []
            yield line.endswith(" fence\n"), sizes[int(line.split("/")[1], 16)]


def count(compiler: str, emulator: str, kernel: str, source: Path) -> list[int]:
    with tempfile.TemporaryDirectory() as directory:
        program, log = Path(directory, "program"), Path(directory, "log")
        flags = ["-O2", f'-DKERNEL="{kernel}"', f"-DSIZES={str(SIZES)[1:-1]}", f"-I{source.parent}"]
        subprocess.check_call([*compiler.split(), *flags, "-o", program, Path(__file__).with_suffix(".c"), source])
        subprocess.check_call([*emulator.split(), "-d", "in_asm,exec,nochain", "-D", log, program])
        with open(log) as lines:
            runs = itertools.groupby(instructions(lines), lambda block: block[0])
            return [sum(size for _, size in run) for is_fence, run in runs if not is_fence][1::2]


for machine, tools in MACHINES.items():
    if not all(shutil.which(tool.split()[0]) for tool in tools):
        print(f"Skipping {machine}, which needs {tools[0].split()[0]} and {tools[1]}.", file=sys.stderr)
        continue
    best, other = KERNELS.get(machine, ("lanes", "lags"))
    counts = (count(*tools, kernel, Path(sys.argv[1])) for kernel in (best, other))
    for (size, crc), ours, theirs in zip(itertools.product(SIZES, CRCS), *counts, strict=True):
        for name, spent in {"ours": ours, other: theirs}.items():
            print("counted", f"{machine} {crc}, {size} B", name, size, spent, spent / ours, sep="\t")
