"""The residual graph that `get_nx_graph` returns."""

from __future__ import annotations

from typing import Any

import numpy as np

from pflow._arrays import Array
from pflow._plan import Arcs, GridArcs, Terminals
from pflow.graph import Graph


def _capacities(graph: Graph) -> tuple[list[Any], list[Any]]:
    forward: list[Any] = []
    backward: list[Any] = []
    for block in graph._plan.blocks:
        if isinstance(block, Arcs | GridArcs):
            forward += block.forward.ravel().tolist()
            reverse = np.zeros_like(block.forward) if block.backward is None else block.backward
            backward += reverse.ravel().tolist()
    return forward, backward


def _supplies(graph: Graph) -> list[Any]:
    supplies = [0] * graph.node_count
    for block in graph._plan.blocks:
        if isinstance(block, Terminals):
            nodes = range(block.forward.size) if block.nodes is None else block.nodes.tolist()
            pairs = block.forward.ravel().tolist(), block.backward.ravel().tolist()
            for node, source, sink in zip(nodes, *pairs, strict=True):
                supplies[node] += source - sink
    return supplies


def residual_graph(graph: Graph, flows: Array | None, segments: Array) -> Any:
    """`flows` are those of the first arcs; the others carry nothing."""
    import networkx as nx

    residual = nx.DiGraph()
    residual.add_nodes_from((node, {"segment": int(side)}) for node, side in enumerate(segments))
    residual.add_nodes_from("st")

    def add(tail: int | str, head: int | str, weight: float) -> None:
        if weight > 0:
            before = residual.get_edge_data(tail, head, {"weight": 0})["weight"]
            residual.add_edge(tail, head, weight=before + weight)

    carried = [] if flows is None else flows.tolist()
    carried += [0] * (graph.arc_count - len(carried))
    supplies = _supplies(graph)
    ends = (end.tolist() for end in graph.arc_ends())
    for tail, head, forward, backward, flow in zip(
        *ends, *_capacities(graph), carried, strict=True
    ):
        if tail != head:
            add(tail, head, forward - flow)
            add(head, tail, backward + flow)
            supplies[tail] -= flow
            supplies[head] += flow
    for node, supply in enumerate(supplies):
        add("s", node, supply)
        add(node, "t", -supply)
    return residual
