"""Union-find, for use inside kernels."""

from planner.core.arrays import IntBuffer
from planner.core.graph.kernel import inner


@inner
def find(leader: IntBuffer, node: int) -> int:
    while leader[node] != node:
        leader[node] = leader[leader[node]]
        node = leader[node]
    return node
