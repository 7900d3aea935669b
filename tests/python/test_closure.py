"""Closures and pits from arrays and from files."""

import itertools
from fractions import Fraction

import numpy as np
import pytest

from pflow import InvalidError
from pflow.closure import max_closure, minelib_closure, pit_shells, ultimate_pit


def test_a_closure_holds_what_it_requires():
    best = max_closure([7, 2, -3, -4, 0], [0, 1, 1], [2, 2, 3], verify=True)
    assert (best.value, best.members.tolist()) == (4, [True, False, True, False, False])
    assert max_closure([7, 2, -3, -4, 0], [0, 1, 1], [2, 2, 3], side="largest").members[4]
    assert max_closure([], [], []).value == 0


def test_a_blocking_cut_pays_for_broken_arcs():
    best = max_closure([7, 2, -3, -np.inf], [0, 1, 1], [2, 2, 3], [np.inf, np.inf, 0.5])
    assert (best.value, best.members.tolist()) == (5.5, [True, True, True, False])


def test_a_section_agrees_with_its_explicit_arcs(rng):
    values = rng.integers(-9, 6, (7, 20))
    cells = np.arange(values.size).reshape(values.shape)
    pairs = [
        (cells[z, x], cells[z + 1, x + dx])
        for z, x, dx in itertools.product(range(6), range(20), (-1, 0, 1))
        if 0 <= x + dx < 20
    ]
    closure = max_closure(values.ravel(), *np.transpose(pairs))
    pit = ultimate_pit(np.asfortranarray(values), verify=True)
    assert pit.value == closure.value > 0
    assert np.array_equal(pit.mined.ravel(), closure.members)
    assert pit.blocks == pit.mined.sum()


def test_shells_are_the_pits_of_their_factors(rng):
    revenues = rng.integers(0, 40, (5, 6, 7)) * (rng.random((5, 6, 7)) < 0.3)
    shells = pit_shells(revenues, np.arange(0.2, 1.25, 0.1), costs=5, block_size=(10, 10, 15))
    assert shells.factors == [Fraction(tenths, 10) for tenths in range(2, 13)]
    for index, tenths in enumerate(range(2, 13)):
        alone = ultimate_pit(revenues * tenths - 50, block_size=(10, 10, 15))
        assert shells.values[index] * 10 == alone.value
        assert np.array_equal(shells.pit(index).mined, alone.mined)
        assert shells.base_values[index] == (revenues - 5)[alone.mined].sum()


def test_files_give_exact_values(datasets, tmp_path):
    mining = datasets / "mining"
    assert minelib_closure(mining / "works.upit", mining / "works.prec").value == Fraction("31.5")
    section = ultimate_pit(mining / "section.dat", size=(9, 1, 4))
    assert (section.value, section.mined.shape) == (21, (4, 1, 9))
    (tmp_path / "holed.csv").write_text("x,y,z,value\n0,0,0,0.5\n0,0,1,-0.2\n1,0,1,-0.1\n")
    with pytest.warns(UserWarning, match="count as air"):
        table = ultimate_pit(tmp_path / "holed.csv")
    assert (table.value, table.mined.tolist()) == (Fraction(1, 5), [True] * 3)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: max_closure([1, np.nan], [0], [1]), "node 1"),
        (lambda: max_closure([1, 2], [0], [2]), "heads holds 2"),
        (lambda: ultimate_pit([1, 2]), "shape"),
        (lambda: ultimate_pit([[1]], slope=0), "slope"),
        (lambda: pit_shells([[1]], [1, 0.5]), "ascend"),
        (lambda: pit_shells([[1]], [Fraction(1, 3)]), "decimal places"),
        (lambda: pit_shells([[-1]], [1], costs=1), "revenues"),
    ],
)
def test_bad_arguments_are_named(call, words):
    with pytest.raises(InvalidError, match=words):
        call()
