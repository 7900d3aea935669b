"""Parametric cuts and denoising from Python."""

import pickle
from fractions import Fraction

import numpy as np
import pytest

from pflow.errors import InvalidError
from pflow.graph import Graph
from pflow.parametric import Problem, analyse_file, denoise


def chain_of_three():
    """Nodes 0 and 1 join together at 7/3, and node 2 at 9."""
    problem = Problem(Graph.from_arcs([0, 1], [1, 2], [np.inf, 1], [np.inf, 1]))
    problem.add_linear("sink", constants=[4, 2, 10])
    return problem


@pytest.mark.parametrize("method", ["pseudoflow", "spmf"])
def test_breakpoints_are_fractions(method):
    problem = chain_of_three()
    problem.add_linear("source", slopes=[1, 2, 1])
    chain = pickle.loads(pickle.dumps(problem.breakpoints(0, 20, method=method, verify=True)))
    assert list(chain.lambdas) == [Fraction(7, 3), 9]
    assert list(chain.values) == [Fraction(28, 3), 16]
    assert list(chain.curve.lambdas) == [0, Fraction(7, 3), 9, 20]
    assert chain.joins.tolist() == [7 / 3, 7 / 3, 9]
    assert chain.source_side(0).tolist() == [True, True, False]
    assert problem.breakpoints(3, 5).joins.tolist() == [-np.inf, -np.inf, np.inf]


def test_a_list_takes_floats_as_decimals_and_honours_the_side():
    problem = chain_of_three()
    problem.add_linear("source", slopes=[1, 2, 1])
    assert problem.cuts([0.1, "7/3", 9]).steps.tolist() == [2, 2, 3]
    chain = problem.cuts([0.1, "7/3", 9], side="largest", algorithm="simplex")
    assert chain.steps.tolist() == [1, 1, 2]
    assert chain.values[0] == Fraction(2, 5)


def test_tables_and_functions():
    problem = chain_of_three()
    problem.add_table("source", None, [[0, 9], [0, 0], [0, 1]])
    assert problem.cuts([1, 2]).steps.tolist() == [1, 1, 2]

    problem = chain_of_three()
    problem.add_function("source", None, lambda value, arcs: np.array([1, 2, 1])[arcs] * value**2)
    located = problem.locate(0, 5, 1e-9).joins - np.sqrt([7 / 3, 7 / 3, 9])
    assert np.all((located >= 0) & (located <= 1e-9))

    problem.add_function("sink", [0], lambda value, arcs: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        problem.locate(0, 5, 0.1)


def test_long_fractions_stay_exact():
    problem = Problem(Graph(1))
    problem.add_linear("source", constants=-1e-9, slopes=0.7)
    assert problem.breakpoints().lambdas[0] == Fraction(1e-9) / Fraction(0.7)


def test_a_falling_source_arc_is_refused():
    problem = chain_of_three()
    problem.add_linear("source", [0, 1], slopes=[1, -1])
    with pytest.raises(InvalidError, match="arc 1 from the source falls"):
        problem.breakpoints()


def test_a_file(datasets):
    chain = analyse_file(datasets / "parametric" / "products.hpf")
    assert np.asarray(chain.lambdas).tolist() == [3.5, 6.5, 12]
    assert chain.steps[:6].tolist() == [-1, 3, 2, 1, 1, 0]


def test_denoising_meets_the_conditions_of_a_minimum(rng):
    signal = rng.normal(size=200)
    smooth, energy = denoise(signal, 0.4)
    flows, jumps = np.cumsum(smooth - signal), np.sign(np.diff(smooth))
    assert np.abs(flows).max() <= 0.4 + 1e-12
    assert np.allclose(flows[:-1][jumps != 0], 0.4 * jumps[jumps != 0])
    assert energy == pytest.approx(
        ((smooth - signal) ** 2).sum() / 2 + 0.4 * np.abs(np.diff(smooth)).sum()
    )


def test_channels_are_denoised_apart(rng):
    image = rng.integers(0, 256, (9, 7, 3), np.uint8)
    together = denoise(image, 20.5, channel_axis=-1).image
    assert np.array_equal(together[..., 1], denoise(image[..., 1], ["41/2", 20.5]).image)
