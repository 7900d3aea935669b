"""Global cuts and cut trees, against brute force."""

import io
import itertools
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse

from pflow.cuts import cut_tree, global_cut
from pflow.errors import InvalidError, UnboundedError
from pflow.graph import Graph
from pflow.grid import Grid
from pflow.io import read

NODES = 7
SIDES = np.array(list(itertools.product([False, True], repeat=NODES)))[1:-1]


def weight(matrix, side):
    return matrix[side][:, ~side].sum()


def random_matrix(rng):
    return rng.integers(0, 9, (NODES, NODES)) * (rng.random((NODES, NODES)) < 0.6)


@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csr_matrix])
def test_global_cuts_agree_with_brute_force(rng, form):
    arcs = random_matrix(rng)
    cut = global_cut(form(arcs), directed=True, verify=True)
    assert cut.value == weight(arcs, cut.side) == min(weight(arcs, side) for side in SIDES)
    edges = arcs + arcs.T
    for algorithm in ("pseudoflow", "karger", "karger-stein"):
        cut = pickle.loads(pickle.dumps(global_cut(form(edges), algorithm=algorithm, seed=5)))
        assert cut.value == weight(edges, cut.side) == min(weight(edges, side) for side in SIDES)
        assert cut.failure_probability <= 1e-6
        assert (cut.trials == 0) == (algorithm == "pseudoflow")


def test_a_tree_answers_for_every_pair(rng):
    arcs = random_matrix(rng)
    edges = arcs + arcs.T
    tree = cut_tree(Graph.from_matrix(arcs), verify=True)
    cuts = np.array([weight(edges, side) for side in SIDES])
    pairs = list(itertools.permutations(range(NODES), 2))
    least = [cuts[SIDES[:, one] & ~SIDES[:, other]].min() for one, other in pairs]
    assert tree.values(*zip(*pairs, strict=True)).tolist() == least
    for (one, other), value in zip(pairs, least, strict=True):
        side = tree.side(one, other)
        assert side[one] and not side[other]
        assert tree.value(one, other) == weight(edges, side) == value
    assert tree.parents[0] == -1 and tree.weights.dtype == np.int64


def test_numbers_keep_their_kind():
    ring = [0, 1, 2], [1, 2, 0]
    assert global_cut(Graph.from_arcs(*ring, 2**62)).value == 2**63
    tree = cut_tree(Graph.from_arcs(*ring, [math.inf, 0.5, 0.25]))
    assert (tree.value(0, 1), tree.value(0, 2)) == (math.inf, 0.75)
    decimals = read(io.StringIO("a,b,0.1\nb,c,0.2\nc,a,0.7\n"))
    assert global_cut(decimals).value == cut_tree(decimals).value(0, 1) == Fraction(3, 10)


def test_a_grid_is_a_graph():
    grid = Grid((3, 4))
    grid.add_neighbours(2)
    assert global_cut(grid, verify=True).value == 4
    assert cut_tree(grid, verify=True).value(5, 6) == 6


def test_bad_requests_are_refused():
    with pytest.raises(InvalidError, match="not symmetric"):
        global_cut([[0, 1], [2, 0]])
    with pytest.raises(InvalidError, match="not square"):
        cut_tree(np.ones((2, 3)))
    with pytest.raises(InvalidError, match="unknown algorithm"):
        global_cut(np.ones((2, 2)), algorithm="guess")
    with pytest.raises(UnboundedError):
        global_cut(np.full((2, 2), math.inf))
    with pytest.raises(InvalidError, match="from itself"):
        cut_tree(np.ones((2, 2))).value(1, 1)
