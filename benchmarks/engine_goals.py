"""What the engine should reach, group by group."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.junctions import on_streets, our_tree, their_tree
from benchmarks.measure import Case, Run, apart, argsort_seconds, corridor_seconds, ours_on_files
from benchmarks.outages import timed_minutes
from benchmarks.runs import Goal, gap_text, run
from planner.core.model.failure_model import PRESETS
from planner.core.model.target import Method, Mode, Target

MODES: tuple[Mode, ...] = ("edge", "vertex")


def against_networkx() -> Iterator[Goal]:
    rows: list[tuple[Case, Method, int]] = [
        (Case("regional", 1000), "branching", 1000),
        (Case("regional", 1000), "auto", 150),
        (Case("regional", 300, k=3), "arborescences", 200),
    ]
    for case, method, goal in rows:
        ratio = run(case, None).seconds / run(case, method).seconds
        is_fair = method != "auto" or run(case, method).gap == 0
        yield f"`{method}`, {case}", f"{goal:,}× faster than networkx", f"{ratio:,.0f}×", ratio >= goal and is_fair
    for case in (Case("scattered", 1000), Case("hubs", 1000), Case("ring", 200, k=3)):
        run(case, None)
        run(case, "auto")


def branching() -> Iterator[Goal]:
    sorting = apart(argsort_seconds, Case("regional", 200_000))
    for mode, goal in zip(MODES, (15, 40), strict=True):
        case = Case("regional", 200_000, mode)
        large = run(case, "branching")
        growth = large.seconds / run(Case("regional", 20_000, mode), "branching").seconds
        ratio = large.seconds / sorting
        figure = f"{ratio:.1f}×, {large.megabytes:,.0f} MB, {growth:.1f}×"
        is_met = ratio <= goal and large.megabytes < 1000 and growth <= 15
        yield f"`branching`, {case}", f"{goal}× an argsort, 1 GB, 15× a tenth the size", figure, is_met
        yield f"cuts and build order, {case}", "2 s", f"{large.overrun:.1f} s", large.overrun <= 2


def quick() -> Iterator[Goal]:
    for case in (Case("regional", size, mode) for size in (1000, 10_000) for mode in MODES):
        fast, proof = run(case, "quick"), run(case, "auto")
        over, share = fast.cost / proof.cost - 1, fast.seconds / proof.seconds
        yield (
            f"`quick`, {case}",
            "10% over, in 10% of the proof's time",
            f"{over:.1%} in {share:.0%}",
            max(over, share) <= 0.1,
        )
        yield f"`quick`'s stated gap, {case}", "under 15%", f"{fast.gap:.1%}", fast.gap < 0.15


def auto() -> Iterator[Goal]:
    yield _reaches(Case("hubs", 1000, "vertex"), 1.5)
    for mode in MODES:
        yield _reaches(Case("regional", 10_000, mode), 10)
        yield _reaches(Case("regional", 100_000, mode), 20)
        yield _reaches(Case("regional", 1000, mode, k=3), 60)
        yield _reaches(Case("regional", 10_000, mode, k=3), 60, gap=0.06)
    yield _reaches(Case("bare", 400), 60)
    yield _reaches(Case("bare", 1000), 60, gap=0.003)


def budgets() -> Iterator[Goal]:
    for share in (0.1, 0.4, 0.8):
        yield _reaches(Case("regional", 1000, budget=share), 3)
        yield _reaches(Case("regional", 1000, "vertex", budget=share), 60, gap=0.05)
    yield _reaches(Case("hubs", 1000, "vertex", budget=0.4), 60, gap=0.05)


def supplies() -> Iterator[Goal]:
    for mode in MODES:
        yield _reaches(Case("regional", 10_000, mode, supplies=20), 10)


def proofs(files: list[Path]) -> Iterator[Goal]:
    for k in (2, 3):
        yield _judged(f"your files, edge k={k}", apart(ours_on_files, files, Target("edge", k)), 60, 0)


def _reaches(case: Case, seconds: float, gap: float = 0) -> Goal:
    return _judged(str(case), run(case, "auto"), seconds, gap)


def _judged(work: str, result: Run, seconds: float, gap: float) -> Goal:
    """Every run may take a minute, so a goal with a gap is judged when that is up."""
    goal = f"within {gap:.1%} of its bound" if gap else "proven"
    figure = f"{gap_text(result)} in {result.seconds:.1f} s, {result.megabytes:,.0f} MB"
    is_met = result.gap <= gap and (gap > 0 or result.seconds <= seconds) and result.megabytes < 3000
    return f"`auto`, {work}", f"{goal} in {seconds} s, 3 GB", figure, is_met


def junctions() -> Iterator[Goal]:
    for case in (Case("streets", 100_000, k=1), *(Case("streets", 100_000, mode) for mode in MODES)):
        first, result = apart(on_streets, case, 500)
        figure = f"{first:.1f} s; {gap_text(result)} in {result.seconds:.0f} s; {result.megabytes:,.0f} MB"
        is_met = first <= 10 and result.gap <= 0.1 and result.megabytes < 2000
        yield f"`auto`, {case}, 500 sites", "a first plan in 10 s; within 10% in 60 s; 2 GB", figure, is_met


def against_steinerpy(folders: list[Path]) -> Iterator[Goal]:
    pairs = [(apart(our_tree, folder), apart(their_tree, folder)) for folder in folders]
    mine, peer = (sum(pair[side].seconds for pair in pairs) for side in (0, 1))
    is_fair = all(not one.gap and round(one.cost) <= round(other.cost) for one, other in pairs)
    figure = f"{mine:.1f} s against {peer:.1f} s"
    yield (
        f"`auto`, {len(pairs)} trees through junctions",
        "proven faster than steinerpy",
        figure,
        is_fair and mine < peer,
    )


def minutes(files: list[Path] | None = None) -> Iterator[Goal]:
    for source in [files] if files else (200, 10_000):
        for preset in PRESETS if files else PRESETS[:2]:  # water mains are not 20 km long
            sites, seconds, widest = apart(timed_minutes, source, preset)
            goal = 1 if sites <= 200 else 10
            work = f"outage minutes, {'your files' if files else 'meshed'} {sites:,}, {preset.name.lower()}"
            yield work, f"within 1% in {goal} s", f"{widest:.2%} in {seconds:.2f} s", seconds <= goal and widest <= 0.01


def corridors() -> Iterator[Goal]:
    found, seconds = apart(corridor_seconds, 10_000)
    yield "corridors among 10,000 routes", "5 s", f"{found:,} in {seconds:.1f} s", seconds <= 5
