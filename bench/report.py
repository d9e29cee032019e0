"""Turns the races' lines into Markdown tables and a plot.

report.py RESULTS PLOT [PAGE]

The tables go to standard output, and between the markers of PAGE if one is given.
"""

import re
import sys
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure

# Per cycle on Zen 4: see "The processor's limit" in docs/performance.md.
MULTIPLIER_AND_CRC32_BYTES = 16 + 8


class Result(NamedTuple):
    size: int
    nanoseconds: float
    ratio: float  # its time over ours


Table = dict[str, dict[str, Result]]  # by label, then contender


def read(path: Path) -> dict[str, Table]:
    tables: dict[str, Table] = {}
    for line in path.read_text().splitlines():
        table, label, name, size, nanoseconds, ratio = line.split("\t")
        tables.setdefault(table, {}).setdefault(label, {})[name] = Result(int(size), float(nanoseconds), float(ratio))
    return tables


def markdown(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---", *["---:"] * (len(header) - 1)], *rows]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def duration(nanoseconds: float) -> str:
    scale, unit = next((s, u) for s, u in ((1e6, "ms"), (1e3, "µs"), (1, "ns")) if nanoseconds >= s or s == 1)
    return f"{nanoseconds / scale:.3g} {unit}"


def multiples(table: Table, with_rate: bool) -> str:
    peers = list(dict.fromkeys(name for row in table.values() for name in row if name != "ours"))
    rows = []
    for label, row in table.items():
        ours = row["ours"]
        rate = [f"{ours.size / ours.nanoseconds:.3g}"] * with_rate
        ratios = [f"{row[peer].ratio:,.{2 if row[peer].ratio < 100 else 0}f}" if peer in row else "" for peer in peers]
        rows.append([label, duration(ours.nanoseconds), *rate, *ratios])
    return markdown(["", "Time", *["GB/s"] * with_rate, *(f"vs {peer}" for peer in peers)], rows)


def curve(table: Table) -> str:
    """Sums up the many sizes by range, with each range's worst case."""
    ranges = {"8 B to 1 KiB": 1 << 10, "to 16 KiB": 16 << 10, "to 512 KiB": 512 << 10, "to 8 MiB": 8 << 20}
    peers = [name for name in next(iter(table.values())) if name != "ours"]
    rows, low = [], 0
    for name, high in ranges.items():
        cases = {label: row for label, row in table.items() if low < row["ours"].size <= high}
        worst = [min((row[peer].ratio, label) for label, row in cases.items()) for peer in peers]
        rows.append([name, str(len(cases)), *(f"{ratio:.2f} at {label}" for ratio, label in worst)])
        low = high
    return markdown(["", "Cases", *(f"Worst vs {peer}" for peer in peers)], rows)


def cycles(table: Table) -> str:
    rows = []
    for label, row in table.items():
        rate = row["ours"].size * row["three cycles"].ratio / 3
        rows.append([label, f"{rate:.1f}", f"{rate / MULTIPLIER_AND_CRC32_BYTES:.0%}"])
    return markdown(["", "Bytes a cycle", f"Share of {MULTIPLIER_AND_CRC32_BYTES}"], rows)


def render(name: str, table: Table) -> str:
    special = {"curve": curve, "cycles": cycles}.get(name)
    return special(table) if special else multiples(table, with_rate="algebra" not in name and name != "load")


def plot(table: Table, path: Path) -> None:
    """Draws the median of each doubling, since the machine's own speed drifts."""
    figure = Figure(figsize=(8, 4), layout="constrained")
    axes = figure.subplots()
    for name in next(iter(table.values())):
        rates: dict[int, list[float]] = {}
        for row in sorted(table.values(), key=lambda row: row[name].size):
            size, nanoseconds, _ = row[name]
            rates.setdefault(size.bit_length(), []).append(size / nanoseconds)
        medians = [sorted(found)[len(found) // 2] for found in rates.values()]
        axes.plot([2 ** (bits - 0.5) for bits in rates], medians, ".-", label=name.replace("ours", "crc32c-ffi"))
    axes.set_xscale("log", base=2)
    axes.set_xticks([1 << bits for bits in range(4, 25, 4)], ["16 B", "256 B", "4 KiB", "64 KiB", "1 MiB", "16 MiB"])
    axes.set(xlabel="input size", ylabel="GB/s", ylim=(0, None), title="CRC-32C on one core, aligned and misaligned")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=110, metadata={"Software": None})


def main(results: Path, picture: Path, page: Path | None = None) -> None:
    tables = read(results)
    if "curve" in tables:
        plot(tables["curve"], picture)
    for name, table in tables.items():
        text = render(name, table)
        print(f"### {name}\n\n{text}")
        if page:
            between = f"(?s)(?<=<!-- {name} -->\n).*?(?=<!-- end -->)"
            page.write_text(re.sub(between, f"\n{text}\n", page.read_text(), count=1))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
