"""Importing this loads every kernel, and compiles those that are not cached yet."""

import planner.core.analysis.reasons
import planner.core.methods.auto
import planner.core.methods.budget
import planner.core.methods.cut_tree
import planner.core.solve
import planner.core.suggest  # noqa: F401
