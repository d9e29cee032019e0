"""The method and the output of race.h, for Python."""

import statistics
import timeit

ROUNDS = 11


def race(table: str, label: str, size: int, timers: dict[str, timeit.Timer]) -> None:
    names, calls = list(timers), dict.fromkeys(timers, 1)
    for name in names:
        while timers[name].timeit(calls[name]) < 0.001:
            calls[name] *= 2
    times: dict[str, list[float]] = {name: [] for name in names}
    for _ in range(ROUNDS):
        names.append(names.pop(0))
        for name in names:
            times[name].append(timers[name].timeit(calls[name]) / calls[name] * 1e9)
    for name, own in times.items():
        ratio = statistics.median(theirs / ours for theirs, ours in zip(own, times["ours"], strict=True))
        print(table, label, name, size, f"{statistics.median(own):.3f}", f"{ratio:.6g}", sep="\t", flush=True)
