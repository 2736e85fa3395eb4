"""Uses the second core. Kernels, numpy and HiGHS all let go of the GIL."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

First = TypeVar("First")
Second = TypeVar("Second")


def both(first: Callable[[], First], second: Callable[[], Second]) -> tuple[First, Second]:
    """Runs them at once, and returns or raises only when both have ended.

    Neither may change what the other reads, so the results are those of running one after the other.
    """
    with ThreadPoolExecutor(1, "planner-beside") as pool:
        other = pool.submit(second)
        return first(), other.result()
