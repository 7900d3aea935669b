#!/usr/bin/env python3
"""Times pflow.matching against SciPy's maximum_bipartite_matching, at a million edges.

Usage: bench/matching/against_scipy.py [--repeats N] [GRAPH...]
Both get the same CSR matrix, in turn. The times are medians; pflow's include the cover."""

import argparse
import statistics
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import maximum_bipartite_matching

from pflow.matching import match_matrix

EDGES = 1_000_000
Edges = tuple[Any, Any]
Random = np.random.Generator


def uniform(rows: int, columns: int) -> Callable[[Random], Edges]:
    return lambda rng: (rng.integers(rows, size=EDGES), rng.integers(columns, size=EDGES))


def skewed(rng: Random) -> Edges:
    """Degrees with a heavy tail in both parts."""
    nodes = EDGES // 5
    rows, columns = (nodes * rng.random((2, EDGES)) ** 3).astype(int)
    return rng.permutation(nodes)[rows], rng.permutation(nodes)[columns]


def banded(rng: Random) -> Edges:
    """Entries near the diagonal, which make long augmenting paths."""
    nodes = EDGES // 5
    rows = rng.integers(nodes, size=EDGES)
    return rows, (rows + rng.integers(100, size=EDGES)) % nodes


def dominoes(rng: Random) -> Edges:
    """The black and the white squares of a board, with a tenth of the borders closed."""
    side = 745
    cells = np.arange(side * side).reshape(side, side)
    first = np.concatenate([cells[:, :-1].ravel(), cells[:-1].ravel()])
    second = np.concatenate([cells[:, 1:].ravel(), cells[1:].ravel()])
    kept = rng.permutation(first.size)[:EDGES]
    black = np.where(first % 2, first, second)
    return black[kept] // 2, (first + second - black)[kept] // 2


GRAPHS: dict[str, Callable[[Random], Edges]] = {
    "degree-2": uniform(500_000, 500_000),
    "degree-3": uniform(333_333, 333_333),
    "degree-5": uniform(200_000, 200_000),
    "degree-10": uniform(100_000, 100_000),
    "degree-100": uniform(10_000, 10_000),
    "tall": uniform(300_000, 100_000),
    "wide": uniform(100_000, 300_000),
    "skewed": skewed,
    "banded": banded,
    "dominoes": dominoes,
}
ONLY_BY_NAME = ("banded", "dominoes")  # SciPy takes very long on these


def compare(name: str, repeats: int) -> float:
    """Returns how many times as fast as SciPy pflow is."""
    rows, columns = GRAPHS[name](np.random.default_rng(1))
    matrix = sparse.csr_matrix((np.ones(EDGES, bool), (rows, columns)))
    own, peer = [], []
    for _ in range(repeats):
        began = time.perf_counter()
        matching = match_matrix(matrix)
        between = time.perf_counter()
        mates = maximum_bipartite_matching(matrix)
        peer.append(time.perf_counter() - between)
        own.append(between - began)
        if matching.size != (mates >= 0).sum():
            raise SystemExit(f"{name}: the sizes differ")
    ours, theirs = statistics.median(own), statistics.median(peer)
    times = f"pflow {1000 * ours:7.1f} ms  SciPy {1000 * theirs:7.1f} ms"
    print(f"{name:11} {matching.size:7} pairs  {times}  ratio {theirs / ours:.2f}", flush=True)
    return theirs / ours


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("graphs", nargs="*", metavar="GRAPH", help=", ".join(GRAPHS))
    arguments = parser.parse_args()
    if unknown := set(arguments.graphs) - set(GRAPHS):
        parser.error(f"there is no graph {unknown.pop()}")
    names = arguments.graphs or [name for name in GRAPHS if name not in ONLY_BY_NAME]
    ratios = [compare(name, arguments.repeats) for name in names]
    print(f"geometric mean of the ratios: {statistics.geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
