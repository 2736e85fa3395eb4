"""{0, ½}-cuts: a sum of rows with even coefficients and an odd need can be halved and rounded up.

They say that a link serves two sites at once, which the cut LP cannot see. A halved sum is broken by half of what
its weight lacks of 1. Each row weighs its slack, and each column that is left odd its distance from a bound.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from planner.core.arrays import Floats, Halt, Ints, ints, where
from planner.core.graph.odd_circuits import Sets, odd_circuits
from planner.core.search.rows import Rows

_MOST_SLACK = 0.7
_HEAVIEST_SUM = 0.95
_LEAST_VIOLATION = 0.025
# Rows also weigh by their length. Short sums keep the LP fast, and are far better to sum again.
_WEIGHT_OF_A_USUAL_ROW = 0.008
# Each order of the rows gives other sums. The weights that set it are blurred by this much.
_ORDERS, _BLUR = 2, 0.5
_COLUMNS_AT_ONCE = 2_000
_LEAST_SUMS = 20
_WHOLE = 1e-6


def parity_rows(rows: Rows, values: Floats, random: np.random.Generator, halt: Halt) -> Rows:
    """Rows that the values break, as sums of these."""
    slack, high = rows.slack(values), values > 0.5
    distance = np.where(high, 1 - values, values)
    fractional, tight = where(distance > _WHOLE), where(slack < _MOST_SLACK)
    odd = rows.matrix[:, fractional][tight]
    odd.data %= 2
    odd.eliminate_zeros()
    if not odd.nnz:
        return Rows.none(len(values))
    length = np.diff(rows.matrix.indptr)[tight]
    weight = slack[tight].clip(min=0) + _WEIGHT_OF_A_USUAL_ROW * random.lognormal(0, _BLUR) * length / np.median(length)
    is_odd, odd_weight, sums = np.rint(rows.slack(high)[tight]) % 2 == 1, odd @ distance[fractional], []
    for near, within, columns in _neighbourhoods(odd, random):
        # A column is a vector too: adding it to a sum stands for leaving it odd.
        size, own = len(columns), distance[fractional[columns]]
        vectors = Sets(
            ints(np.append(within.indptr, within.nnz + 1 + np.arange(size))),
            ints(np.append(within.indices, np.arange(size))),
        )
        outside = odd_weight[near] - within @ own
        weights, parities = np.append(weight[near] + outside.clip(min=0), own), np.pad(is_odd[near], (0, size))
        for _ in range(_ORDERS):
            order = ints(np.argsort(weights * random.lognormal(0, _BLUR, len(weights)), kind="stable"))
            found, light = odd_circuits(vectors, size, parities, weights, order, _HEAVIEST_SUM, halt)
            lightest = ints(np.argsort(light, kind="stable")[: size + _LEAST_SUMS])
            summed = Rows.of_cuts(*found, len(near), np.zeros(len(light))).take(lightest)  # which drops the columns
            sums.append(summed.widened(tight[near], len(rows)))
    return _halved(rows, Rows.none(len(rows)).plus(*sums).matrix, values).distinct()


def _neighbourhoods(
    odd: sparse.csr_array, random: np.random.Generator
) -> Iterator[tuple[Ints, sparse.csr_array, Ints]]:
    """Rows, their entries, and the columns of those. The work on each is quadratic, so a large LP is taken in bands."""
    if odd.shape[1] <= _COLUMNS_AT_ONCE:
        near = where(np.diff(odd.indptr) > 0)
        yield near, odd[near], ints(np.arange(odd.shape[1]))
        return
    order = reverse_cuthill_mckee(sparse.block_array([[None, odd.T], [odd, None]], format="csr"), symmetric_mode=True)
    order, by_column = ints(order[order < odd.shape[1]]), odd.tocsc()
    for columns in np.split(order, np.arange(random.integers(1, _COLUMNS_AT_ONCE), len(order), _COLUMNS_AT_ONCE)):
        within = by_column[:, columns].tocsr()
        near = where(np.diff(within.indptr) > 0)
        yield near, within[near], columns


def _halved(rows: Rows, combinations: sparse.csr_array, values: Floats) -> Rows:
    # An odd coefficient is evened out with x ≥ 0 or with −x ≥ −1, whichever is nearer to tight.
    total = combinations @ rows.matrix
    is_lowered = (total.data % 2 == 1) & (values[total.indices] > 0.5)
    lowered = np.diff(np.concatenate([[0], np.cumsum(is_lowered)])[total.indptr])
    need = np.ceil((combinations @ rows.need - lowered) / 2)
    total.data = np.ceil((total.data - is_lowered) / 2)
    # No coefficient need be larger than one that meets the row whatever the other columns are.
    enough = need - np.diff(np.concatenate([[0], np.cumsum(total.data.clip(max=0))])[total.indptr])
    total.data = np.minimum(total.data, np.repeat(enough.clip(min=0), np.diff(total.indptr)))
    total.eliminate_zeros()
    halved = Rows(total, need)
    return halved.take(ints(np.flatnonzero(halved.slack(values) < -_LEAST_VIOLATION)))
