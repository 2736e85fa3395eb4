"""What the window, the readers and the program as a whole should reach, group by group."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.endurance import endurance_figures
from benchmarks.measure import apart
from benchmarks.reading import FILES, reading_seconds
from benchmarks.runs import Goal
from benchmarks.start import first_plan_ratio, start_seconds
from benchmarks.stopping import QUESTIONS, stops
from benchmarks.window import window_figures


def window() -> Iterator[Goal]:
    usual, large = apart(window_figures, 10_000, True), apart(window_figures, 100_000, False)
    for name, frames in {"pan": 60, "zoom": 30}.items():
        yield f"window, 10,000 sites: {name}", f"{frames} frames a second", f"{usual[name]:.0f}", usual[name] >= frames
    for name, goal in {
        "pick": 50,
        "move a site": 50,
        "add a candidate": 50,
        "undo": 50,
        "stall": 100,
        "what-if": 100,
    }.items():
        work = "longest stall during a run" if name == "stall" else name
        yield f"window, 10,000 sites: {work}", f"{goal} ms", f"{usual[name]:.0f} ms", usual[name] <= goal
    yield "window, 100,000 sites: open", "10 s", f"{large['open']:.1f} s", large["open"] <= 10
    yield "window, 100,000 sites: pan", "10 frames a second", f"{large['pan']:.0f}", large["pan"] >= 10


def reading() -> Iterator[Goal]:
    for kind, (_, size, _) in FILES.items():
        large, small = (apart(reading_seconds, kind, each) for each in (size, size // 16))
        figure = f"{large:.1f} s, {large / small:.0f}×"
        yield f"reading {size:,} {kind}", "24× a sixteenth as many", figure, large <= 24 * small


def stopping() -> Iterator[Goal]:
    for family, size, goal in (("regional", 5000, 1), ("complete", 500, 1), ("regional", 100_000, 3)):
        found = {question: apart(stops, family, size, question) for question in QUESTIONS}
        worst = max(found, key=lambda question: found[question].slowest)
        unusable, left = sum(s.unusable for s in found.values()), sum(s.threads_left for s in found.values())
        figure = (
            f"{found[worst].slowest:.2f} s at worst ({worst}); {unusable} unusable, {left} threads; "
            f"at most {max(s.dearest for s in found.values()):.1%} of all candidates' cost"
        )
        is_met = found[worst].slowest <= goal and not unusable and not left
        yield f"Stop, {family} {size:,}", f"a usable plan in {goal} s, no thread left", figure, is_met


def endurance() -> Iterator[Goal]:
    threads, growth = apart(endurance_figures, 200)
    figure = f"{threads} threads left, {growth:+.0f} MB over the last 150"
    yield (
        "200 rounds of open, edit, plan, stop, close",
        "no thread left, under 20 MB",
        figure,
        not threads and growth < 20,
    )


def start() -> Iterator[Goal]:
    for name, goal in {"window": 2, "help": 0.3, "solve": 2}.items():
        seconds = start_seconds(name)
        yield f"start: {name}", f"{goal} s", f"{seconds:.2f} s", seconds <= goal
    ratio = first_plan_ratio()
    yield "the first plan after installing", "5× a warm start", f"{ratio:.1f}×", ratio <= 5


def what_if(files: list[Path]) -> Iterator[Goal]:
    figure = apart(window_figures, files, True)["what-if"]
    yield "window, your files: what-if", "100 ms", f"{figure:.0f} ms", figure <= 100
