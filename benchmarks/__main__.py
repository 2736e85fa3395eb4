"""Measures the engine beside networkx, the window and start-up, and prints Markdown tables.

python -m benchmarks [GROUP...] [--plot FILE]
"""

import argparse
import os
import platform
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks import engine_goals as engine
from benchmarks import program_goals as program
from benchmarks.measure import Case
from benchmarks.plot import plot
from benchmarks.runs import RUNS, Goal, gap_text, run
from benchmarks.start import fill_the_cache
from planner.core.model.target import Method


def time_against_size() -> str:
    sizes = (100, 300, 1000, 10_000, 100_000)
    methods: list[Method | None] = [None, "auto", "quick", "branching"]
    return plot(
        {
            method or "networkx": [(n, run(Case("regional", n), method).seconds) for n in sizes if method or n <= 1000]
            for method in methods
        }
    )


GROUPS: dict[str, Callable[[], Iterator[Goal]]] = {
    group.__name__.removeprefix("against_"): group
    for group in (
        *(engine.against_networkx, engine.branching, engine.quick, engine.auto, engine.budgets, engine.supplies),
        *(engine.junctions, engine.minutes, engine.corridors),
        *(program.window, program.reading, program.stopping, program.endurance, program.start),
    )
}
OF_FILES: list[Callable[[list[Path]], Iterator[Goal]]] = [engine.proofs, engine.minutes, program.what_if]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"{', '.join(GROUPS)}; all if none is named")
    parser.add_argument("--plot", type=Path, help="write time against size to this SVG file")
    parser.add_argument(
        "--files",
        type=Path,
        nargs="+",
        help="also time proofs, outage minutes and what-if on this network",
    )
    parser.add_argument(
        "--trees", type=Path, nargs="+", help="also race steinerpy on these folders of sites.csv and candidates.csv"
    )
    options = parser.parse_args()
    for unknown in set(options.groups) - GROUPS.keys():
        parser.error(f"no group {unknown}")
    fill_the_cache()
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| work | goal | measured | met |\n|---|---|---|---|")
    for goals in [
        *(GROUPS[name]() for name in options.groups or GROUPS),
        *(group(options.files) for group in OF_FILES if options.files),
        *([engine.against_steinerpy(options.trees)] if options.trees else ()),
    ]:
        for work, goal, figure, is_met in goals:
            print(f"| {work} | {goal} | {figure} | {'yes' if is_met else '**no**'} |", flush=True)
    if options.plot:
        options.plot.write_text(time_against_size(), encoding="utf-8")
    print(
        "\n| network | method | seconds | then, for cuts and order | peak MB | cost, or exposure | over its bound |"
        "\n|---|---|--:|--:|--:|--:|--:|"
    )
    for (case, method), result in sorted(RUNS.items(), key=lambda item: (*vars(item[0][0]).values(), item[0][1])):
        after, gap = ("", "") if result.bound is None else (f"{result.overrun:.2f}", gap_text(result))
        print(
            f"| {case} | {method} | {result.seconds:.4g} | {after} | "
            f"{result.megabytes:,.0f} | {result.cost:,.0f} | {gap} |"
        )


if __name__ == "__main__":
    main()
