"""Random networks, and their minimum cuts by trying every side."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import maximum_flow


def random_arcs(rng, nodes, arcs, most=9):
    return *rng.integers(nodes, size=(2, arcs)), rng.integers(most + 1, size=arcs)


def brute_force(nodes, tails, heads, capacities, source, sink):
    """The value, the smallest side and the largest, for terminal capacities on each node."""
    sides = (np.arange(2**nodes)[:, None] >> np.arange(nodes) & 1).astype(bool)
    costs = (sides[:, tails] & ~sides[:, heads]) @ capacities + ~sides @ source + sides @ sink
    best = sides[costs == costs.min()]
    return costs.min(), best.all(axis=0), best.any(axis=0)


def scipy_value(nodes, tails, heads, capacities, source, sink):
    matrix = sparse.csr_matrix((capacities.astype(np.int32), (tails, heads)), (nodes, nodes))
    return maximum_flow(matrix, source, sink).flow_value
