"""A stand-in for `scipy.sparse.csgraph.maximum_flow`."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pflow.graph import Graph


@dataclass(frozen=True, eq=False)
class MaximumFlowResult:
    flow_value: int | float
    flow: Any = field(repr=False)
    """An antisymmetric CSR matrix, with an entry for each arc and for its reverse."""
    source_side: NDArray[np.bool_] = field(repr=False)
    """The smallest source side of a minimum cut."""


def maximum_flow(
    csgraph: Any, source: int, sink: int, *, method: str = "pseudoflow", threads: int | None = None
) -> MaximumFlowResult:
    """A maximum flow through a square matrix of capacities, sparse or dense, of any real dtype.

    `method` is one of `pflow.algorithms()`, in which "_" may stand for "-"."""
    from scipy import sparse

    graph = Graph.from_matrix(csgraph)
    algorithm = method.replace("_", "-")
    solution = graph.solve(source, sink, flows=True, algorithm=algorithm, threads=threads)
    assert solution.flows is not None
    tails, heads = (ends.view(np.int32) for ends in graph.arc_ends())
    flows = np.concatenate([solution.flows, -solution.flows])
    ends = np.concatenate([tails, heads]), np.concatenate([heads, tails])
    kind = sparse.csr_matrix if isinstance(csgraph, sparse.spmatrix) else sparse.csr_array
    flow = kind((flows, ends), shape=(graph.node_count, graph.node_count))
    return MaximumFlowResult(solution.value, flow, solution.source_side)
