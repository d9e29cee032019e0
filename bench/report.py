"""Turns the races' lines into Markdown tables and a plot.

report.py RESULTS PLOT [PAGE]

Every table goes to standard output. PAGE gets a part of those that it has markers for, and a
summary for the processor that the environment variable PROCESSOR names.
"""

import math
import os
import re
import statistics
import sys
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure

PROCESSOR = os.environ["PROCESSOR"]

# The summary's columns: a table, and where the input is.
COLUMNS = {
    "CRC-32C in cache": ("crc32c", "cache"),
    "CRC-32C from memory": ("crc32c", "memory"),
    "CRC-32C in batches": ("many", "memory"),
    "CRC-32 in cache": ("crc32", "cache"),
    "CRC-32 from memory": ("crc32", "memory"),
    "CRC-64 in cache": ("crc64", "cache"),
    "CRC-64 from memory": ("crc64", "memory"),
}
READER = "only reading"  # which is no peer
READER_COLUMN = "Reading with no CRC"
OUR_KERNELS = ("slice8", "lags")  # a page leaves out the races against these

# Patterns for the labels of the rows that a page gets, where it does not get all.
PUBLISHED = {
    "crc32c": "(16 B|256 B|1 KiB|4 KiB|16 KiB|64 KiB|4 MiB|512 MiB), ",
    "python": "(8 B|4 KiB|1 MiB), ",
    "command": "one file|20,000|the same",
    "algebra": ".*(append|new)",
    "instruction": ".*, (64 B|256 B|1 KiB|4 KiB|64 KiB|1 MiB|append)",
    "portable": "(x86_64|i686|WebAssembly) CRC-32 ",
}


class Result(NamedTuple):
    size: int
    nanoseconds: float
    ratio: float  # its time over ours


Row = dict[str, Result]  # by contender
Table = dict[str, Row]  # by label


def when_quiet(passes: list[Row]) -> Row:
    """The medians over the quickest third of the passes. Every contender counts alike in choosing those."""
    passes = sorted(passes, key=lambda row: math.prod(result.nanoseconds for result in row.values()))
    quiet = passes[: math.ceil(len(passes) / 3)]
    return {
        name: Result(
            result.size,
            statistics.median(row[name].nanoseconds for row in quiet),
            statistics.median(row[name].ratio for row in quiet),
        )
        for name, result in quiet[0].items()
    }


def read(path: Path) -> dict[str, Table]:
    races: dict[tuple[str, str], list[Row]] = {}  # a row for each pass
    for line in path.read_text().splitlines():
        table, label, name, size, nanoseconds, ratio = line.split("\t")
        passes = races.setdefault((table, label), [{}])
        if name in passes[-1]:
            passes.append({})
        passes[-1][name] = Result(int(size), float(nanoseconds), float(ratio))
    tables: dict[str, Table] = {}
    for (table, label), passes in races.items():
        tables.setdefault(table, {})[label] = when_quiet(passes)
    return tables


def markdown(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---", *["---:"] * (len(header) - 1)], *rows]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def duration(nanoseconds: float) -> str:
    scale, unit = next((s, u) for s, u in ((1e6, "ms"), (1e3, "µs"), (1, "ns")) if nanoseconds >= s or s == 1)
    return f"{nanoseconds / scale:.3g} {unit}"


def multiple(ratio: float | None) -> str:
    return "" if ratio is None else f"{ratio:,.{2 if ratio < 100 else 0}f}"


def peers_in(row: Row) -> list[str]:
    return [name for name in row if not name.startswith("our") and name != READER]


def over_fastest(row: Row) -> float | None:
    return min((row[name].ratio for name in peers_in(row)), default=None)


def every_peer(table: Table) -> str:
    peers = list(dict.fromkeys(name for row in table.values() for name in row if name != "ours"))
    rows = [
        [label, duration(row["ours"].nanoseconds), *(multiple(row[p].ratio if p in row else None) for p in peers)]
        for label, row in table.items()
    ]
    return markdown(["", "Time", *(f"vs {peer}" for peer in peers)], rows)


def python(table: Table) -> str:
    """Its labels are a size and a column."""
    sizes, columns = (list(dict.fromkeys(label.split(", ")[i] for label in table)) for i in (0, 1))
    rows = [
        [size, duration(table[f"{size}, {columns[0]}"]["ours"].nanoseconds)]
        + [multiple(over_fastest(table[f"{size}, {column}"])) for column in columns]
        for size in sizes
    ]
    return markdown(["", "Time", *columns], rows)


def by_size(table: Table) -> str:
    """Its labels are a row and a size. Each peer gets a row of its own."""
    rows: dict[tuple[str, str], list[str]] = {}
    for label, row in table.items():
        for peer in list(row)[1:]:
            rows.setdefault((label.split(", ")[0], peer), []).append(multiple(row[peer].ratio))
    sizes = dict.fromkeys(label.split(", ")[1] for label in table)
    return markdown(["", "Beside", *sizes], [[*names, *cells] for names, cells in rows.items()])


def by_build(table: Table) -> str:
    """Its labels are a build and a piece of work."""
    builds, works = (list(dict.fromkeys(label.split(", ")[i] for label in table)) for i in (0, 1))
    rows = [[build, *(multiple(over_fastest(table[f"{build}, {work}"])) for work in works)] for build in builds]
    return markdown(["", *works], rows)


def short(table: Table) -> str:
    """Its labels are a kernel, a CRC, a size and a way of calling."""
    groups: dict[tuple[str, str, str], list[tuple[float, int]]] = {}
    for label, row in table.items():
        kernel, crc, _, way = label.split(", ")
        groups.setdefault((f"`{kernel}`", crc, way), []).append((over_fastest(row) or 1, row["ours"].size))

    def cells(points: list[tuple[float, int]]) -> list[str]:
        (lowest, size), slower = min(points), sum(round(ratio, 2) < 1 for ratio, _ in points)
        return [multiple(statistics.median(ratio for ratio, _ in points)), multiple(lowest), f"{size} B", str(slower)]

    rows = [[*names, *cells(points)] for names, points in groups.items()]
    return markdown(["Kernel", "CRC", "Calls", "Median", "Lowest", "Worst size", "Sizes that are slower"], rows)


def modelled(table: Table) -> str:
    rows = [[label, *(f"{r.size / r.nanoseconds:.1f}" for r in row.values())] for label, row in table.items()]
    return markdown(["Bytes a cycle, modelled", "Ours", "To beat, quoted"], rows)


def ctypes(table: Table) -> str:
    rows = [[label, duration(row["ours"].nanoseconds), multiple(1 / row["bare"].ratio)] for label, row in table.items()]
    return markdown(["Call", "Time", "Times a bare ctypes call"], rows)


LAYOUTS = {
    "python": python,
    "ctypes": ctypes,
    "short": short,
    "modelled": modelled,
    "portable": by_size,
    "instruction": by_build,
    "counted": by_size,
}


Summary = dict[str, dict[str, float]]  # multiples, by column and by the label of a size


def summarize(tables: dict[str, Table]) -> Summary:
    summary: Summary = {column: {} for column in [*COLUMNS, READER_COLUMN]}
    for column, (table, place) in COLUMNS.items():
        for label, row in tables.get(table, {}).items():
            size, _, where = label.partition(", ")
            ratio = over_fastest(row)
            if where == place and ratio is not None:
                summary[column][size] = ratio
                if place == "memory" and READER in row:
                    summary[READER_COLUMN][size] = ratio / row[READER].ratio
    return summary


def in_order(table: Table) -> list[tuple[str, Result]]:
    """Our result at each size: in the cache if that was raced, and else from memory."""
    results = {label.split(", ")[0]: row["ours"] for label, row in reversed(table.items())}
    return sorted(results.items(), key=lambda item: item[1].size)


def processor_table(tables: dict[str, Table], summary: Summary) -> str:
    rows = [
        [size, f"{ours.size / ours.nanoseconds:.1f}", *(multiple(column.get(size)) for column in summary.values())]
        for size, ours in in_order(tables["crc32c"])
    ]
    raced = (
        f"{crc} raced {', '.join(peers_in(next(iter(tables[name].values())))) or 'nothing'}."
        for crc, name in {"CRC-32C": "crc32c", "Batches": "many", "CRC-32": "crc32", "CRC-64": "crc64"}.items()
        if name in tables
    )
    return markdown(["", "GB/s", *summary], rows) + "\n" + "\n".join(raced) + "\n"


def plot(table: Table, summary: Summary, path: Path) -> None:
    """Draws the summary's columns for CRC-32C, with each line's name at its end."""
    figure = Figure(figsize=(8, 4), layout="constrained")
    axes = figure.subplots()
    sizes = {label: ours.size for label, ours in in_order(table)}
    for column, name in {"CRC-32C in cache": "in the cache", "CRC-32C from memory": "from memory"}.items():
        points = [(sizes[label], ratio) for label, ratio in summary[column].items() if label in sizes]
        (line,) = axes.plot([size for size, _ in points], [ratio for _, ratio in points], marker="o", markersize=4)
        if points:
            axes.annotate(name, points[-1], xytext=(8, 0), textcoords="offset points", color=line.get_color())
    axes.axhline(1, color="black", linewidth=0.8)
    axes.annotate("the fastest peer at each size", (1 << 22, 1), xytext=(0, -13), textcoords="offset points")
    axes.set_xscale("log", base=2)
    axes.set_xticks([1 << bits for bits in range(4, 29, 4)])
    axes.set_xticklabels(["16 B", "256 B", "4 KiB", "64 KiB", "1 MiB", "16 MiB", "256 MiB"])
    axes.set(
        xlabel="input size",
        ylabel="our speed over the fastest peer's",
        xlim=(8, 1 << 34),
        ylim=(0, 1.1 * axes.get_ylim()[1]),
    )
    peers = ", ".join(peers_in(next(iter(table.values()))))
    axes.set_title(f"CRC-32C on one core of {PROCESSOR}\nbeside {peers}", fontsize=11)
    axes.grid(alpha=0.3)
    figure.savefig(path, dpi=110, metadata={"Software": None})


def published(name: str, table: Table) -> Table:
    return {
        label: {contender: result for contender, result in row.items() if contender not in OUR_KERNELS}
        for label, row in table.items()
        if re.match(PUBLISHED.get(name, ""), label)
    }


def publish(page: Path, marker: str, text: str) -> None:
    between = f"(?s)(?<=<!-- {re.escape(marker)} -->\n).*?(?=<!-- end -->)"
    page.write_text(re.sub(between, lambda _: f"\n{text}\n", page.read_text(), count=1))


def main(results: Path, picture: Path, page: Path | None = None) -> None:
    tables = read(results)
    for name, table in tables.items():
        layout = LAYOUTS.get(name, every_peer)
        print(f"### {name}\n\n{layout(table)}")
        if page:
            text = layout(published(name, table))
            publish(page, name, text if name == "modelled" else f"On {PROCESSOR}:\n\n{text}")
    if "crc32c" in tables:
        summary = summarize(tables)
        print(f"### {PROCESSOR}\n\n{processor_table(tables, summary)}")
        tables["crc32c"] = published("crc32c", tables["crc32c"])
        plot(tables["crc32c"], summary, picture)
        if page:
            more = "<!-- more processors -->"
            if f"<!-- {PROCESSOR} -->" not in page.read_text():
                section = f"### {PROCESSOR}\n\n<!-- {PROCESSOR} -->\n<!-- end -->\n\n"
                page.write_text(page.read_text().replace(more, section + more))
            publish(page, PROCESSOR, processor_table(tables, summary))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
