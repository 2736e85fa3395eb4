"""Imports the engine, except the part for junctions. As a program, it compiles all the kernels ahead of any plan."""

from importlib import import_module

from planner.core import break_even, solve
from planner.core.analysis import reasons
from planner.core.analysis.outages import minutes
from planner.core.candidates import suggest
from planner.core.graph.kernel_loading import load_kernels
from planner.core.methods import auto, budget, cut_tree

__all__ = ["auto", "break_even", "budget", "cut_tree", "minutes", "reasons", "solve", "suggest"]


def load_every_kernel() -> None:
    import_module("planner.core.methods.budget_with_junctions")
    load_kernels()


if __name__ == "__main__":
    load_every_kernel()
