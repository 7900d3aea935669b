"""pflow.cost, against SciPy's assignments."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from pflow import InvalidError, UnboundedError
from pflow.cost import (
    InfeasibleError,
    cost_algorithms,
    feasible_flow,
    min_cost_flow,
    min_cost_flow_of_file,
)


@pytest.mark.parametrize("algorithm", cost_algorithms())
def test_an_assignment_with_float_costs_agrees_with_scipy(rng, algorithm):
    costs = rng.normal(size=(12, 12))
    workers, jobs = np.ogrid[:12, 12:24]
    supplies = np.repeat([1, -1], 12)
    best = min_cost_flow(workers, jobs, costs, supplies=supplies, algorithm=algorithm, verify=True)
    rows, columns = linear_sum_assignment(costs)
    assert best.exact_value == sum(map(Fraction, costs[rows, columns]))
    assert best.value == float(best.exact_value)
    assert (best.flows.reshape(12, 12).argmax(axis=1) == columns).all()
    assert (costs + best.potentials[workers] - best.potentials[jobs] > -1e-12).all()


def test_ranges_bounds_and_infinities():
    best = min_cost_flow(
        [0, 0],
        [1, 1],
        [-1, 2],
        lows=[0, 1],
        capacities=[3, np.inf],
        supplies=[0, -np.inf],
        most_supplies=[np.inf, 0],
    )
    assert (best.value, best.flows.tolist(), best.flows.dtype) == (-1, [3, 1], np.int64)
    assert feasible_flow([0], [1], supplies=[0.5, -0.5]).tolist() == [0.5]
    assert min_cost_flow([], [], []).value == 0


def test_errors_carry_their_proofs():
    with pytest.raises(InfeasibleError, match="must send 5, but its arcs allow 3") as raised:
        feasible_flow([0, 1], [1, 2], capacities=[9, 3], supplies=[5, 0, -5], verify=True)
    cut = pickle.loads(pickle.dumps(raised.value))
    assert (cut.nodes.tolist(), cut.must_send, cut.needed, cut.allowed) == ([0, 1], True, 5, 3)
    with pytest.raises(UnboundedError) as raised:
        min_cost_flow([0, 0, 1], [2, 1, 0], [5, 1, -2], verify=True)
    assert sorted(raised.value.arcs) == [1, 2]


@pytest.mark.parametrize(
    "arguments",
    [
        {"supplies": [1]},
        {"supplies": 3},
        {"most_supplies": [1, 1]},
        {"lows": 2, "capacities": 1},
        {"capacities": np.nan},
        {"algorithm": "guess"},
    ],
)
def test_bad_arguments(arguments):
    with pytest.raises(InvalidError):
        min_cost_flow([0], [1], [1], **arguments)


def test_a_file_stays_exact(datasets):
    best = min_cost_flow_of_file(datasets / "cost" / "depots.min", verify=True)
    assert isinstance(best.value, Fraction)
    assert (best.value, best.flows.size, best.potentials.size) == (Fraction("176.25"), 9, 6)
