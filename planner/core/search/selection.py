"""Chooses among broken rows. An LP that takes them all grows dense and slow, and its bound stalls sooner."""

import numpy as np

from planner.core.arrays import Floats, ints, where
from planner.core.search.rows import Rows

_FRACTIONS_A_ROW, _LEAST_ROWS = 4, 30
_TOO_FEW_TO_SIFT = 10
_WEIGHED_FOR_EACH_TAKEN = 5
_PARALLEL_COSINE = 0.7


def deepest(rows: Rows, values: Floats) -> Rows:
    """Those that cut the values off by most, and only one of any that are nearly parallel in the fractional columns."""
    if len(rows) <= _TOO_FEW_TO_SIFT:
        return rows
    fractional = where(np.minimum(values, 1 - values) > 1e-6)
    most = max(len(fractional) // _FRACTIONS_A_ROW, _LEAST_ROWS)
    depth = -rows.slack(values) / np.sqrt(rows.matrix.power(2).sum(axis=1))
    order = ints(np.argsort(-depth, kind="stable")[: _WEIGHED_FOR_EACH_TAKEN * most])
    on_fractions = rows.matrix[order][:, fractional]
    products = on_fractions @ on_fractions.T
    norm = np.sqrt(products.diagonal())
    is_parallel = products.data > _PARALLEL_COSINE * np.repeat(norm, np.diff(products.indptr)) * norm[products.indices]
    is_open, taken = np.ones(len(order), dtype=np.bool_), list[int]()
    for row in range(len(order)):
        if is_open[row] and len(taken) < most:
            taken.append(row)
            own = slice(products.indptr[row], products.indptr[row + 1])
            is_open[products.indices[own][is_parallel[own]]] = False
    return rows.take(order[taken])
