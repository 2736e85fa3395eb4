"""Uses the second core. Kernels, numpy and HiGHS all let go of the GIL."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

First = TypeVar("First")
Second = TypeVar("Second")
_LEAST_EDGES = 1_000


def both(first: Callable[[], First], second: Callable[[], Second], edges: int) -> tuple[First, Second]:
    """Runs them at once if they work on enough edges, and returns or raises only when both have ended.

    Neither may change what the other reads, so the results are those of running one after the other.
    """
    if edges < _LEAST_EDGES:
        return first(), second()
    with ThreadPoolExecutor(1, "planner-beside") as pool:
        other = pool.submit(second)
        return first(), other.result()
