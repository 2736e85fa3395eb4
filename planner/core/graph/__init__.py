"""Graph algorithms over numbered nodes and edges, compiled with numba."""
