"""Graphs: answers, the forms of input, and the errors."""

import math
from fractions import Fraction

import numpy as np
import pytest
from oracle import brute_force, random_arcs, scipy_value
from scipy import sparse

import pflow


def path(*capacities):
    return pflow.Graph.from_arcs(range(len(capacities)), range(1, len(capacities) + 1), capacities)


def test_both_sides_match_brute_force(rng):
    for _ in range(40):
        tails, heads, capacities = random_arcs(rng, 7, 14, most=3)
        source, sink = rng.integers(-2, 4, size=(2, 7))
        graph = pflow.Graph.from_arcs(tails, heads, capacities, nodes=7)
        graph.add_terminals(np.arange(7), source, sink)
        value, *sides = brute_force(7, tails, heads, capacities, source, sink)
        for name, side in zip(("smallest", "largest"), sides, strict=True):
            solution = graph.solve(side=name, verify=True)
            assert solution.value == value
            assert np.array_equal(solution.source_side, side)


@pytest.mark.parametrize("algorithm", [name for name in pflow.algorithms() if name != "tree"])
def test_flows_and_cut_arcs_of_each_algorithm(rng, algorithm):
    tails, heads, capacities = random_arcs(rng, 30, 300)
    graph = pflow.Graph.from_arcs(tails, heads, capacities)
    solution = graph.solve(0, 29, flows=True, cut_arcs=True, algorithm=algorithm, threads=2)
    assert solution.value == scipy_value(30, tails, heads, capacities, 0, 29)
    assert ((solution.flows >= 0) & (solution.flows <= capacities)).all()
    gains = np.bincount(heads, solution.flows, 30) - np.bincount(tails, solution.flows, 30)
    assert gains.tolist() == [-solution.value, *[0] * 28, solution.value]
    assert capacities[solution.cut_arcs].sum() == solution.value


@pytest.mark.parametrize(
    "dtype", ["?", "i1", "u1", "u2", ">i4", "u4", "i8", "u8", "f2", "f4", ">f8", "g", "O"]
)
def test_any_dtype_and_order(rng, dtype):
    tails, heads, capacities = (a.reshape(20, 20) for a in random_arcs(rng, 20, 400, most=1))
    expected = scipy_value(20, tails.ravel(), heads.ravel(), capacities.ravel(), 0, 1)
    strided = np.repeat(capacities.astype(dtype), 2, axis=1)[:, ::2]
    graph = pflow.Graph.from_arcs(np.asfortranarray(tails), heads.astype(float), strided)
    value = graph.solve(0, 1).value
    assert value == expected
    assert type(value) is (float if np.dtype(dtype).kind == "f" else int)
    assert np.array_equal(graph.arc_ends(), [tails.ravel(), heads.ravel()])


def test_arrays_are_copied():
    tails, heads, capacities = np.zeros(200, np.uint32), np.ones(200, np.uint32), np.ones(200)
    graph = pflow.Graph.from_arcs(tails, heads, capacities)
    twin = graph.copy()
    tails[:], capacities[:] = 1, 7
    assert twin.add_arcs(0, 1, 5) == slice(200, 201)
    assert (graph.solve(0, 1).value, twin.solve(0, 1).value) == (200, 205)


def test_matrices():
    dense = [[0, 3, 1], [0, 0, 2], [0, 0, 0]]
    for matrix in (dense, sparse.csc_matrix(dense)):
        assert pflow.Graph.from_matrix(matrix).solve(0, 2).value == 3


def test_values_are_exact():
    assert pflow.Graph.from_arcs(0, 1, [2**63 - 1] * 3).solve(0, 1).value == 3 * (2**63 - 1)
    solution = pflow.Graph.from_arcs(0, 1, [0.1, 0.2]).solve(0, 1)
    assert solution.exact_value == Fraction(0.1) + Fraction(0.2)
    assert (solution.value, solution.error_bound) == (0.1 + 0.2, 0)
    assert path(math.inf, 2.5).solve(0, 2).value == 2.5
    assert pflow.Graph().solve().value == 0


def test_settings_reach_the_algorithm():
    assert path(3, 2).solve(0, 2, algorithm="hpf", settings={"buckets": "lifo"}).value == 2
    with pytest.raises(ValueError, match="sideways"):
        path(3, 2).solve(0, 2, algorithm="hpf", settings={"buckets": "sideways"})


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: path(1, math.nan), ValueError, r"capacities\[1\] is NaN"),
        (lambda: path(1, -2), ValueError, r"capacities\[1\] is negative, -2"),
        (lambda: path(1, 2**64), OverflowError, "range of int64"),
        (lambda: path(np.uint64(2**63)), OverflowError, "range of int64"),
        (lambda: path(2**53 + 1, math.inf), OverflowError, "round"),
        (lambda: path(1).solve(0), ValueError, "no sink"),
        (lambda: path(1j), TypeError, "real numbers"),
        (lambda: path(math.inf).solve(0, 1), pflow.UnboundedError, "infinite|unbounded"),
        (lambda: path(1).add_arcs([0, 1], [1, 0, 1], 1), ValueError, r"tails \(2,\), heads \(3,"),
        (lambda: path(1).add_arcs(0, 2**32, 1), ValueError, "heads holds 4294967296"),
        (lambda: path(1).add_arcs(-1, 0, 1), ValueError, "tails holds -1"),
        (lambda: path(1).add_arcs(0.5, 0, 1), ValueError, "not an integer"),
        (lambda: path(1).add_arcs(0, 1, 2**53 + 1, 0.5), OverflowError, "round"),
        (lambda: path(1).add_arcs(0, 1, None), TypeError, "None"),
        (lambda: path(1).add_terminals(0, sink=-math.inf), ValueError, "sink is negative"),
        (lambda: path(1).solve(0, 2**32 + 1), ValueError, "sink is 4294967297"),
        (lambda: path(1).solve(0, 0), ValueError, "source"),
        (lambda: path(1).solve(0, 1, side="left"), ValueError, "smallest, largest"),
        (lambda: path(1).solve(0, 1, algorithm="magic"), ValueError, "pseudoflow"),
        (lambda: path(1).solve(0, 1, threads=-1), ValueError, "threads"),
        (lambda: pflow.Graph.from_matrix(np.ones((2, 3))), ValueError, "not square"),
    ],
)
def test_errors_name_the_cause(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()
