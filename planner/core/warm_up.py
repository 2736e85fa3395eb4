"""Imports the engine, except the part for junctions. As a program, it compiles all the kernels ahead of any plan."""

import sys
from importlib import import_module

from planner.core import break_even, solve
from planner.core.analysis import reasons
from planner.core.analysis.outages import minutes
from planner.core.candidates import suggest
from planner.core.graph.kernel_loading import compile_here, load_kernels, missing_kernels
from planner.core.methods import auto, budget, cut_tree

__all__ = ["auto", "break_even", "budget", "cut_tree", "minutes", "reasons", "solve", "suggest"]


def load_every_kernel(on_one_core: bool = False) -> None:
    """One core takes longer than two, and less work, since each process first compiles numba's own library."""
    import_module("planner.core.methods.budget_with_junctions")
    if on_one_core:
        compile_here(missing_kernels())
    else:
        load_kernels()


if __name__ == "__main__":
    load_every_kernel(on_one_core="--one-core" in sys.argv)
