"""Grids, against the same networks given as arcs; and warm solves, against cold ones."""

import numpy as np
import pytest
from oracle import random_arcs

import pflow


def spelled_out(source, sink, weights, steps, mask):
    graph = pflow.Graph(mask.size)
    graph.add_terminals(np.flatnonzero(mask), source[mask], sink[mask])
    cells = np.argwhere(mask)
    for step, weight in zip(steps, weights, strict=True):
        ends = cells + step
        kept = ((ends >= 0) & (ends < mask.shape)).all(axis=1)
        kept[kept] = mask[tuple(ends[kept].T)]
        tails, heads = (np.ravel_multi_index(tuple(c[kept].T), mask.shape) for c in (cells, ends))
        graph.add_arcs(tails, heads, weight.flat[tails], weight.flat[tails])
    return graph


def assert_same(solution, expected):
    assert solution.value == expected.value
    assert np.array_equal(solution.source_side.ravel(), expected.source_side.ravel())


@pytest.mark.parametrize("masked", [False, True])
@pytest.mark.parametrize(
    ("shape", "neighbours"),
    [((40,), 2), ((21, 30), 4), ((21, 30), 8), ((5, 7, 9), 6), ((5, 7, 9), 26), ((3, 1, 4, 5), 8)],
)
def test_neighbourhoods(rng, shape, neighbours, masked):
    steps = pflow.grid_steps(len(shape), neighbours)
    assert len(set(steps)) == neighbours // 2
    source, sink = rng.random((2, *shape)) * neighbours
    weights = list(rng.random((len(steps), *shape)))
    mask = rng.random(shape) < (0.8 if masked else 1)
    for array in (source, sink, *weights):
        array[~mask] = np.nan
    grid = pflow.Grid.from_arrays(
        np.asfortranarray(source),
        sink,
        weights,
        neighbours=neighbours,
        mask=mask if masked else None,
    )
    solution = grid.solve(verify=True)
    assert solution.source_side.shape == shape
    assert_same(solution, spelled_out(source, sink, weights, steps, mask).solve())


def test_weights_shaped_as_differences():
    grid = pflow.Grid((2, 3))
    grid.add_grid_terminals(source=[9, 0, 0], sink=[0, 0, 9])
    arcs = grid.add_grid_arcs((0, 1), [[5, 1], [2, 7]])
    solution = grid.solve(flows=True)
    assert solution.source_side.tolist() == [[True, True, False], [True, False, False]]
    assert solution.flows[arcs].reshape(2, 3).tolist() == [[1, 1, 0], [2, 2, 0]]


def test_further_nodes():
    grid = pflow.Grid.from_arrays(np.full((2, 2), 3), 0, 1)
    (drain,) = grid.add_nodes(1)
    grid.add_arcs(0, drain, 100)
    solution = grid.solve(sink=drain)
    assert (solution.value, solution.source_side.shape) == (5, (5,))


def test_errors_name_the_cause():
    grid = pflow.Grid((2, 3))
    grid.add_grid_arcs((0, 1), [1, 1, np.nan])  # these arcs leave the grid
    with pytest.raises(ValueError, match=r"capacities\[0, 2\] is NaN"):
        grid.add_grid_arcs((1, 0), [1, 1, np.nan])
    with pytest.raises(ValueError, match=r"source has shape \(3, 2\), which does not fit \(2, 3\)"):
        grid.add_grid_terminals(np.ones((3, 2)))
    with pytest.raises(ValueError, match="no neighbourhood of 6"):
        grid.add_neighbours(1, 6)
    with pytest.raises(ValueError, match="does not fit"):
        grid.add_grid_arcs((1,), 1)
    with pytest.raises(OverflowError, match="cells"):
        pflow.Grid((2**20, 2**20))
    assert grid.arc_count == 6


@pytest.mark.parametrize("dtype", [np.int32, np.float64])
def test_brush_strokes(rng, dtype):
    source, sink, down, across = (rng.random((4, 24, 32)) * 9).astype(dtype)
    grid = pflow.Grid(source.shape)
    grid.add_grid_terminals(source, sink)
    arcs = grid.add_neighbours([down, across])
    solver = pflow.Solver(grid)
    for turn in range(12):
        brush = rng.random(source.shape) < 0.02
        source[brush], across[brush] = 50, turn
        solver.edit_terminals(brush if turn % 2 else np.nonzero(brush), source=50)
        solver.edit_arcs(arcs[1], turn, turn, where=brush)
        if turn % 4 == 0:
            sink, down = sink[::-1], down[::-1]
            solver.edit_terminals(slice(None), sink=sink)
            solver.edit_arcs(arcs[0], down, down)
        cold = pflow.Grid.from_arrays(source, sink, [down, across]).solve()
        assert_same(solver.solve(verify=True), cold)


def test_a_growing_graph(rng):
    tails, heads, capacities = random_arcs(rng, 12, 60)
    solver = pflow.Solver(pflow.Graph.from_arcs(tails, heads, capacities, nodes=12), 0, 1)
    for nodes in range(13, 25):
        assert solver.add_nodes(1).tolist() == [nodes - 1]
        added = random_arcs(rng, nodes, 8)
        assert solver.add_arcs(*added) == slice(tails.size, tails.size + 8)
        tails, heads, capacities = np.hstack([[tails, heads, capacities], added])
        chosen = rng.choice(tails.size, 5, replace=False)
        solver.edit_arcs(chosen, -(capacities[chosen] // 2), add=True)
        capacities[chosen] -= capacities[chosen] // 2
        graph = pflow.Graph.from_arcs(tails, heads, capacities, nodes=nodes)
        cold, start = graph.solve(0, 1), rng.normal(size=tails.size) * 5
        assert_same(solver.solve(start=None if nodes % 3 else start), cold)
        assert_same(graph.solve(0, 1, start=start), cold)


def test_a_refused_edit_changes_nothing():
    solver = pflow.Solver(pflow.Graph.from_arcs(0, 1, [3, 4]), 0, 1)
    with pytest.raises(ValueError, match="arcs holds 2"):
        solver.edit_arcs([0, 2], 1)
    with pytest.raises(OverflowError):
        solver.edit_arcs([0, 1], [1, 0.5])
    with pytest.raises(RuntimeError, match="progress function"):
        solver.solve(progress=lambda _: solver.edit_arcs(0, 1))
    assert solver.solve().value == 7
