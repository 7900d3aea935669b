"""The stand-ins for SciPy and NetworkX, against those packages."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from oracle import random_arcs
from scipy import sparse
from scipy.sparse.csgraph import maximum_flow

import pflow.scipy
from pflow.networkx import pseudoflow


@pytest.mark.parametrize("method", ["pseudoflow", "dinic", "edmonds_karp"])
def test_scipy(rng, method):
    for _ in range(15):
        tails, heads, capacities = random_arcs(rng, 12, 50)
        matrix = sparse.csr_matrix((capacities.astype(np.int32), (tails, heads)), (12, 12))
        expected = maximum_flow(matrix, 0, 11)
        result = pflow.scipy.maximum_flow(matrix, 0, 11, method=method)
        flow, dense = result.flow.toarray(), matrix.toarray()
        assert result.flow_value == expected.flow_value
        assert np.array_equal(result.flow.indptr, expected.flow.indptr)
        assert np.array_equal(result.flow.indices, expected.flow.indices)
        assert np.array_equal(flow, -flow.T) and (flow <= dense).all()
        assert flow.sum(axis=1).tolist() == [result.flow_value, *[0] * 10, -result.flow_value]
        assert dense[result.source_side][:, ~result.source_side].sum() == result.flow_value


@pytest.mark.parametrize("capacity", [2**40 + 1, 0.25])
def test_scipy_beyond_32_bits(capacity):
    result = pflow.scipy.maximum_flow(sparse.csr_array([[0, capacity], [0, 0]]), 0, 1)
    assert result.flow_value == capacity == -result.flow[1, 0]


def random_graph(rng, kind, number):
    graph = kind()
    graph.add_nodes_from(["s", "t", *range(2, 10)])
    names = list(graph)
    for tail, head, capacity in zip(*(a.tolist() for a in random_arcs(rng, 10, 35)), strict=True):
        infinite = capacity == 9 and tail > 0 and head > 0
        attributes = {} if infinite else {"capacity": number(capacity)}
        graph.add_edge(names[tail], names[head], **attributes)
    return graph


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph])
@pytest.mark.parametrize(
    "number", [int, lambda c: c / 8, lambda c: Fraction(c, 3), lambda c: c << 55]
)
def test_networkx(rng, kind, number):
    for _ in range(8):
        graph = random_graph(rng, kind, number)
        expected = nx.minimum_cut(graph, "s", "t")
        assert nx.minimum_cut(graph, "s", "t", flow_func=pseudoflow) == expected
        residual = pseudoflow(graph, "s", "t")
        for tail, head, edge in residual.edges(data=True):
            assert -residual[head][tail]["flow"] == edge["flow"] <= edge["capacity"]
        sent = [sum(edge["flow"] for edge in residual[node].values()) for node in graph]
        assert sent == [expected[0], -expected[0], *[0] * 8]


def test_networkx_finds_the_cut_among_rounded_flows(rng):
    for _ in range(20):
        graph = random_graph(rng, nx.DiGraph, lambda c: rng.random() * 10.0 ** (-7 * c))
        value, (near, far) = nx.minimum_cut(graph, "s", "t", flow_func=pseudoflow)
        crossing = [graph.edges[edge]["capacity"] for edge in nx.edge_boundary(graph, near, far)]
        assert "s" in near and sum(crossing) == pytest.approx(value, rel=1e-14, abs=0)


def test_networkx_reuses_the_residual_network():
    graph = nx.petersen_graph()
    assert nx.node_connectivity(graph, flow_func=pseudoflow) == 3
    assert len(list(nx.edge_disjoint_paths(graph, 0, 7, flow_func=pseudoflow))) == 3
    nx.set_edge_attributes(graph, 2, "capacity")
    assert nx.gomory_hu_tree(graph, flow_func=pseudoflow).size("weight") == 9 * 6


def test_networkx_errors():
    with pytest.raises(nx.NetworkXUnbounded):
        pseudoflow(nx.path_graph(3), 0, 2)
    for sink in (0, 5):
        with pytest.raises(nx.NetworkXError):
            pseudoflow(nx.path_graph(3), 0, sink)
    assert nx.maximum_flow(nx.empty_graph(2), 0, 1, flow_func=pseudoflow) == (0, {0: {}, 1: {}})
