"""Light sets of vectors that cancel modulo 2, and whose parities do not."""

import math
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Halt, Ints, Mask, ints
from planner.core.graph.buckets import bucketed
from planner.core.graph.kernel import inner, kernel

_BITS = 60
# A heavier circuit seldom becomes light enough, or helps another to.
_HEAVIEST = 2.5
_EXCHANGES = 4


class Sets(NamedTuple):
    """Set i is members[start[i]:start[i + 1]]."""

    start: Ints
    members: Ints


def odd_circuits(
    vectors: Sets, size: int, is_odd: Mask, weight: Floats, order: Ints, limit: float, halt: Halt
) -> tuple[Sets, Floats]:
    """Some sets of the vectors that weigh less than the limit, and their weights. A vector holds bits below `size`.

    Vectors are taken into a basis in this order, so the light ones should come early. Each of the others closes one
    circuit with it. An odd circuit then takes in even ones wherever that makes it lighter.
    """
    start, members, odd, weights = _fundamental_circuits(*vectors, size, is_odd, weight, order, halt)
    circuit = ints(np.repeat(np.arange(len(odd)), np.diff(start)))
    is_even = ~odd[circuit]
    even_start, entries = bucketed(members[is_even], len(weight))
    *lightened, light = _lighten(
        start, members, odd, weights, even_start, circuit[is_even][entries], weight, limit, halt
    )
    return Sets(*lightened), light


@inner
def _lowest_bit(word: int) -> int:
    return math.frexp(float(word & -word))[1] - 1


@kernel
def _fundamental_circuits(
    start: Ints, bits: Ints, size: int, is_odd: Mask, weight: Floats, order: Ints, halt: Halt
) -> tuple[Ints, Ints, Mask, Floats]:
    # Line b is a sum whose lowest bit is b. Its second half says which basis vectors were summed, each by the line
    # that it began. The last line is the one in hand.
    words = size // _BITS + 1
    lines, began = np.zeros((size + 1, 2 * words), dtype=np.int64), np.full(size, -1, dtype=np.int32)
    line, odd, weights = lines[size], np.zeros(len(order), dtype=np.bool_), np.zeros(len(order))
    first, members, count = np.zeros(len(order) + 1, dtype=np.int32), [np.int32(0) for _ in range(0)], 0
    for vector in order:
        line[:] = 0
        for bit in bits[start[vector] : start[vector + 1]]:
            line[bit // _BITS] |= 1 << np.int64(bit % _BITS)
        word = 0
        while word < words:
            if line[word] == 0:
                word += 1
                continue
            lowest = word * _BITS + _lowest_bit(line[word])
            if began[lowest] < 0:
                line[words + word] |= line[word] & -line[word]
                began[lowest] = vector
                for at in range(2 * words):
                    lines[lowest, at] = line[at]
                break
            for at in range(word, 2 * words):
                line[at] ^= lines[lowest, at]
        if halt[0]:
            break
        if word < words:
            continue
        members.append(vector)
        odd[count], weights[count] = is_odd[vector], weight[vector]
        for word in range(words):
            while line[words + word] != 0 and weights[count] < _HEAVIEST:
                members.append(began[word * _BITS + _lowest_bit(line[words + word])])
                odd[count] ^= is_odd[members[-1]]
                weights[count] += weight[members[-1]]
                line[words + word] &= line[words + word] - 1
        if weights[count] < _HEAVIEST:
            count += 1
            first[count] = len(members)
        while len(members) > first[count]:
            members.pop()
    return first[: count + 1], np.array(members), odd[:count], weights[:count]


@kernel
def _lighten(
    first: Ints,
    vectors: Ints,
    odd: Mask,
    weights: Floats,
    even_start: Ints,
    evens: Ints,
    weight: Floats,
    limit: float,
    halt: Halt,
) -> tuple[Ints, Ints, Floats]:
    # Taking in an even circuit adds its weight, less twice the weight that the two share.
    held, shared = np.zeros(len(weight), dtype=np.bool_), np.zeros(len(odd))
    start, light, count = np.zeros(len(odd) + 1, dtype=np.int32), np.zeros(len(odd)), 0
    members = [np.int32(0) for _ in range(0)]
    for circuit in range(len(odd)):
        if not odd[circuit] or halt[0]:
            continue
        touched, taken, total = members[:0], circuit, weights[circuit]
        for exchange in range(_EXCHANGES + 1):
            for vector in vectors[first[taken] : first[taken + 1]]:
                held[vector] = not held[vector]
                touched.append(vector)
                for even in evens[even_start[vector] : even_start[vector + 1]]:
                    shared[even] += weight[vector] if held[vector] else -weight[vector]
            taken, gain = -1, 1e-9
            for vector in touched:
                for even in evens[even_start[vector] : even_start[vector + 1]]:
                    if 2 * shared[even] - weights[even] > gain:
                        taken, gain = even, 2 * shared[even] - weights[even]
            if taken < 0 or exchange == _EXCHANGES:
                break
            total -= gain
        for vector in touched:
            if held[vector] and total < limit:
                members.append(vector)
            held[vector] = False
            for even in evens[even_start[vector] : even_start[vector + 1]]:
                shared[even] = 0
        if total < limit:
            start[count + 1], light[count] = len(members), total
            count += 1
    return start[: count + 1], np.array(members), light[:count]
