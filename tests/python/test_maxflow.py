"""The stand-in for PyMaxflow: the same calls go to both packages."""

import pickle

import maxflow as theirs
import numpy as np
import pytest

import pflow.maxflow as ours

both_types = pytest.mark.parametrize("number", [int, float])


class Twins:
    """A graph of each package. Every call must give both the same result."""

    def __init__(self, number):
        self.theirs, self.ours = theirs.Graph[number](), ours.Graph[number](10, 10)

    def __getattr__(self, name):
        def call(*arguments, **keywords):
            expected = getattr(self.theirs, name)(*arguments, **keywords)
            result = getattr(self.ours, name)(*arguments, **keywords)
            assert type(result) is type(expected)
            np.testing.assert_array_equal(result, expected, strict=True)
            return result

        return call

    def assert_same_cut(self, **keywords):
        self.maxflow(**keywords)
        self.get_grid_segments(np.arange(self.get_node_count()))
        self.get_edge_count()

    def assert_same_edges(self):
        graphs = self.ours.get_nx_graph(), self.theirs.get_nx_graph()
        assert graphs[0].adj == graphs[1].adj
        assert dict(graphs[0].nodes) == dict(graphs[1].nodes)


def quarters(rng, low, high, shape=None):
    """Numbers that PyMaxflow's doubles add up exactly, and that its integers cut short."""
    return rng.integers(4 * low, 4 * high, shape) / 4


def random_ids(rng, ids):
    form = rng.integers(5)
    if form == 0:
        return np.where(rng.random(ids.shape) < 0.2, -1, ids)
    return ids.T if form == 1 else ids[..., 1:] if form == 2 else ids


def add_random_grid_edges(rng, graph, ids):
    sizes = rng.choice([1, 3, 5], rng.integers(1, ids.ndim + 1))
    structure = quarters(rng, 0, 3, sizes) * (rng.random(sizes) < 0.4)
    graph.add_grid_edges(
        ids,
        weights=quarters(rng, 0, 4, ids.shape[rng.integers(ids.ndim + 1) :]),
        structure=structure if rng.integers(3) else None,
        symmetric=bool(rng.integers(2)),
        periodic=False if rng.integers(3) else (rng.random(ids.ndim) < 0.5).tolist(),
    )


@both_types
@pytest.mark.parametrize("shape", [(9,), (12, 15), (3, 4, 5)])
def test_random_grids(rng, number, shape):
    for turn in range(15):
        graph = Twins(number)
        graph.add_nodes(turn % 5 // 4)
        ids = graph.add_grid_nodes(shape)
        for _ in range(2):
            add_random_grid_edges(rng, graph, random_ids(rng, ids))
            chosen = random_ids(rng, ids)
            graph.add_grid_tedges(chosen, *quarters(rng, -5, 20, (2, *chosen.shape)))
        if turn < 3:
            graph.assert_same_edges()
        graph.assert_same_cut()
        graph.get_grid_segments(ids.T)


@both_types
def test_edits_between_solves(rng, number):
    graph = Twins(number)
    ids = graph.add_grid_nodes((6, 7))
    graph.add_grid_edges(ids, 2)
    for _ in range(120):
        nodes, edit = graph.get_node_num(), rng.integers(8)
        i, j = rng.integers(-1, nodes, 2).tolist()
        if edit == 0:
            graph.add_nodes(2)
        elif edit == 1:
            graph.add_edge(i, j, *quarters(rng, 0, 5, 2))
        elif edit == 2:
            graph.add_edges(*rng.integers(nodes, size=(2, 4)), *quarters(rng, 0, 5, (2, 4)))
        elif edit == 3:
            graph.add_grid_tedges(ids, quarters(rng, -3, 3, ids.shape), 1)
        elif edit == 4 and rng.integers(3) == 0:
            add_random_grid_edges(rng, graph, ids)
        else:
            graph.add_tedge(i, *quarters(rng, -9, 9, 2))
        graph.assert_same_cut()
        graph.get_segment(max(i, 0))


@both_types
def test_reused_trees_and_a_long_run_of_edits(rng, number):
    graph = Twins(number)
    ids = graph.add_grid_nodes((100, 100))
    graph.add_grid_edges(ids, 1, symmetric=True)
    graph.assert_same_cut()
    for turn in range(16):
        chosen = ids if turn % 4 else ids[5:9]
        graph.add_grid_tedges(chosen, *quarters(rng, 0, 9, (2, *chosen.shape)))
        graph.mark_grid_nodes(chosen)
        if turn % 5 == 0:
            graph.assert_same_cut(reuse_trees=True)
    assert len(graph.ours._graph._plan.blocks) < 12
    graph.ours = pickle.loads(pickle.dumps(graph.ours))
    graph.add_tedge(0, 1, 0)
    graph.assert_same_cut()


@both_types
def test_residual_graph_copy_and_reset(number):
    graph = Twins(number)
    graph.add_nodes(3)
    graph.add_tedge(0, 5, 1)
    graph.add_tedge(1, 0, 3)
    graph.add_edge(0, 1, 2, 1)
    graph.get_segment(1)
    graph.assert_same_cut()
    graph.add_edge(1, 2, 4, 0)
    graph.assert_same_edges()
    twin = graph.ours.copy()
    twin.add_edge(0, 1, 9, 0)
    assert (twin.maxflow(), graph.maxflow()) == (4, 3)
    graph.reset()
    assert graph.get_node_count() == graph.get_edge_num() == graph.maxflow() == 0


def test_arrays_may_change_after_the_call():
    graph = Twins(float)
    ids, weights = graph.add_grid_nodes((20, 20)), np.ones((20, 20))
    graph.add_grid_edges(ids, weights)
    graph.add_grid_tedges(ids[0], np.inf, 0)
    graph.add_grid_tedges(ids, 0, weights)
    weights[:] = ids[:] = 0
    graph.assert_same_cut()


def test_sums_past_64_bits():
    graph = ours.GraphInt()
    graph.add_nodes(1)
    for turn in range(1, 5):
        graph.add_tedge(0, 2**62, 2**62)
        assert graph.maxflow() == turn * 2**62


def test_structures():
    for axes in (1, 2, 3):
        assert np.array_equal(ours.moore_structure(axes), theirs.moore_structure(axes))
        for directed in (False, True):
            made = (package.vonNeumann_structure(axes, directed) for package in (ours, theirs))
            assert np.array_equal(*made)
    assert ours.moore_structure(2, directed=True).tolist() == [[0, 0, 0], [0, 0, 1], [1, 1, 1]]


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda g: g.add_edge(0, 3, 1, 1), RuntimeError, "node 3 is not in the graph"),
        (lambda g: g.add_tedge(-2, 1, 1), RuntimeError, "node -2"),
        (lambda g: g.get_grid_segments([-1]), RuntimeError, "node -1"),
        (lambda g: g.add_edge(0, 1, -1, 1), ValueError, "negative"),
        (
            lambda g: g.add_grid_edges([0, 1, 2], [1, -1, 1]),
            ValueError,
            r"weights\[1\] is negative",
        ),
        (lambda g: g.add_grid_edges([0, 1, 2], 2**62, [0, 0, 2]), OverflowError, "int64"),
        (lambda g: g.add_grid_edges([0, 1, 2], 1, [1, 1]), ValueError, "odd"),
        (lambda g: g.add_grid_tedges([0, 1], [1, 2, 3], 0), ValueError, "shape"),
        (lambda g: g.add_tedge(0, np.nan, 0), ValueError, "NaN"),
        (lambda g: g.add_tedge(0, np.inf, 0), OverflowError, "infinity"),
    ],
)
def test_errors_name_the_cause(call, kind, cause):
    graph = ours.GraphInt()
    graph.add_nodes(3)
    with pytest.raises(kind, match=cause):
        call(graph)
    assert graph.get_edge_count() == graph.maxflow() == 0


def random_energy(rng, number, shape, unit=1):
    """Costs that often tie if `unit` is small, and a metric."""
    steps = np.arange(4)
    binary = np.minimum(abs(steps[:, None] - steps), 2) * rng.integers(unit, 4 * unit)
    return rng.integers(12 * unit, size=(*shape, 4)).astype(number), binary.astype(number)


@both_types
@pytest.mark.parametrize("shape", [(20,), (9, 11), (3, 4, 5)])
@pytest.mark.parametrize("name", ["aexpansion_grid", "abswap_grid"])
def test_fastmin(rng, number, shape, name):
    unit = 10**6 if name == "abswap_grid" else 1  # PyMaxflow undoes some swaps that tie
    for max_cycles in (None, None, 0, 1):
        energy = random_energy(rng, number, shape, unit)
        labels, expected = (getattr(each, name)(*energy, max_cycles) for each in (ours, theirs))
        np.testing.assert_array_equal(labels, expected, strict=True)
    start = rng.integers(4, size=shape)
    expected = getattr(theirs, name)(*energy, labels=start.copy())
    assert getattr(ours, name)(*energy, labels=start) is start
    assert np.array_equal(start, expected)


@both_types
def test_fastmin_steps(rng, number):
    unary, binary = random_energy(rng, number, (9, 11))
    labels = rng.integers(4, size=(9, 11), dtype=np.int8)
    expected = labels.copy()
    for pair in [(0, 1), (2,), (3, 1), (0,), (2, 3), (1,)]:
        name = "abswap_grid_step" if len(pair) == 2 else "aexpansion_grid_step"
        energy, _ = getattr(ours.fastmin, name)(*pair, unary, binary, labels)
        assert energy == getattr(theirs.fastmin, name)(*pair, unary, binary, expected)[0]
        assert np.array_equal(labels, expected)
        lopsided = unary, np.triu(binary), labels
        energies = (each.fastmin.energy_of_grid_labeling(*lopsided) for each in (ours, theirs))
        assert len(set(energies)) == 1
