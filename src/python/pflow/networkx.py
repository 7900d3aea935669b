"""A flow function for NetworkX: `nx.minimum_cut(G, s, t, flow_func=pflow.networkx.pseudoflow)`."""

from __future__ import annotations

import math
from collections.abc import Hashable
from fractions import Fraction
from numbers import Integral, Rational
from typing import Any

import numpy as np

from pflow._arrays import Array, real
from pflow.graph import Graph

_INT64_MAX = 2**63 - 1


def _counted(capacities: list[Any], infinity: Any) -> tuple[Array, int]:
    """Floats if there are any, or else integers; and the denominator of what those count."""
    kinds = set(map(type, capacities))
    if not all(issubclass(kind, Rational) for kind in kinds):
        return np.array(capacities, np.float64), 1
    denominator = 1
    if not all(issubclass(kind, Integral) for kind in kinds):
        denominator = math.lcm(*(capacity.denominator for capacity in capacities))
    counts = [int(capacity * denominator) for capacity in capacities]
    if max(counts, default=0) <= _INT64_MAX:
        return np.array(counts, np.int64), denominator
    # NetworkX's infinity is three times the sum of the others, and anything above the sum will do.
    top = int(infinity * denominator)
    if top // 3 < _INT64_MAX:
        counts = [_INT64_MAX if count == top else count for count in counts]
    return real("the capacities", np.array(counts, object)), denominator


def _maximize(residual: Any, source: Hashable, sink: Hashable, threads: int | None) -> Any:
    """Sets the flow on every edge of a residual network, and returns its value."""
    number = {node: index for index, node in enumerate(residual)}
    adjacency = dict(residual.adjacency())
    pairs: list[Any] = [
        (number[tail], number[head], edge, adjacency[head][tail])
        for tail, edges in adjacency.items()
        for head, edge in edges.items()
        if number[tail] < number[head]
    ]
    tails, heads = (np.array([pair[end] for pair in pairs], np.uint32) for end in (0, 1))
    listed = [pair[way]["capacity"] for way in (2, 3) for pair in pairs]
    capacities, denominator = _counted(listed, residual.graph["inf"])
    graph = Graph.from_arcs(tails, heads, *capacities.reshape(2, -1), nodes=len(number), copy=False)
    solution = graph.solve(
        number[source], number[sink], side="largest", flows=True, threads=threads
    )
    assert solution.flows is not None

    # NetworkX finds the cut by `flow == capacity`, which no rounding may spoil.
    side = solution.source_side.astype(np.int8)
    crossings = (side[tails] - side[heads]).tolist()
    for pair, flow, crossing in zip(pairs, solution.flows.tolist(), crossings, strict=True):
        _, _, forward, backward = pair
        if crossing:
            flow = forward["capacity"] if crossing > 0 else -backward["capacity"]
        elif denominator > 1:
            flow = Fraction(flow, denominator)
        forward["flow"], backward["flow"] = flow, -flow
    return Fraction(solution.exact_value, denominator) if denominator > 1 else solution.value


def pseudoflow(
    G: Any,
    s: Hashable,
    t: Hashable,
    capacity: str = "capacity",
    residual: Any = None,
    value_only: bool = False,
    cutoff: float | None = None,
    *,
    threads: int | None = None,
) -> Any:
    """Returns the residual network of a maximum flow, as NetworkX's own flow functions do.

    The flow is always complete, whatever `value_only` and `cutoff` would allow."""
    import networkx as nx
    from networkx.algorithms.flow.utils import build_residual_network, detect_unboundedness

    for node in (s, t):
        if node not in G:
            raise nx.NetworkXError(f"node {node} not in graph")
    if s == t:
        raise nx.NetworkXError("source and sink are the same node")
    if residual is None:
        residual = build_residual_network(G, capacity)
    detect_unboundedness(residual, s, t)
    residual.graph["flow_value"] = _maximize(residual, s, t, threads)
    residual.graph["algorithm"] = "pseudoflow"
    return residual
