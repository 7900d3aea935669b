"""The classic algorithms from Python."""

import numpy as np
import pytest

import pflow
from pflow.classic import algorithm_settings, approximate, decompose, sampled_cut


@pytest.fixture
def edges(rng):
    return (*rng.integers(0, 20, (2, 120)), rng.integers(1, 100, 120))


def test_every_setting_gives_the_same_cut(edges):
    graph = pflow.Graph.from_arcs(*edges, nodes=20)
    expected = graph.solve(0, 1, threads=1)
    for name in set(pflow.algorithms()) - {"tree"}:
        last = {key: setting.choices[-1] for key, setting in algorithm_settings(name).items()}
        found = graph.solve(0, 1, algorithm=name, settings=last, verify=True, threads=1)
        assert found.value == expected.value
        assert np.array_equal(found.source_side, expected.source_side)
    found = graph.solve(0, 1, algorithm="hpf", settings={"global_relabel": True})
    assert found.counters["global_relabels"] > 0
    with pytest.raises(ValueError, match="unknown algorithm"):
        algorithm_settings("quantum")


def test_approximations_bound_the_maximum(edges):
    graph = pflow.Graph.from_arcs(*edges, edges[2], nodes=20)
    maximum = graph.solve(0, 1, threads=1).value
    found = approximate(graph, 0, 1, epsilon=0.5, verify=True)
    assert found.lower_bound <= maximum <= found.upper_bound <= 1.5 * found.lower_bound
    cut = sampled_cut(graph, 0, 1, epsilon=0.5, seed=3)
    tails, heads, weights = edges
    assert cut.value == weights[cut.source_side[tails] != cut.source_side[heads]].sum()
    assert maximum <= cut.value <= 1.5 * maximum


def test_unit_capacities_give_disjoint_paths(edges):
    tails, heads, _ = edges
    found = decompose(pflow.Graph.from_arcs(tails, heads, 1, nodes=20), 0, 1, threads=1)
    assert len(found.paths) == found.solution.value > 0
    for path in found.paths:
        assert (path.amount, path.nodes[0], path.nodes[-1]) == (1, 0, 1)
        assert np.array_equal(heads[path.arcs], path.nodes[1:])
    arcs = np.concatenate([path.arcs for path in found.paths + found.cycles])
    assert sorted(arcs) == list(np.flatnonzero(found.solution.flows))


def test_paths_may_begin_and_end_at_terminal_capacities():
    graph = pflow.Graph(2)
    graph.add_arcs(0, 1, 0.25)
    graph.add_terminals([0, 1], [2, 0], [1, 3])
    paths = decompose(graph).paths
    assert [(path.amount, list(path.nodes)) for path in paths] == [(1, [0]), (0.25, [0, 1])]


def test_the_paths_of_a_masked_grid_add_up_to_its_value(rng):
    grid = pflow.Grid((6, 6), mask=rng.random((6, 6)) > 0.3)
    grid.add_neighbours(2)
    grid.add_grid_terminals(*rng.integers(0, 9, (2, 6, 6)))
    grid.add_terminals(np.arange(36), 1, 2)
    found = decompose(grid, algorithm="dinic")
    assert sum(path.amount for path in found.paths) == grid.solve(threads=1).value
