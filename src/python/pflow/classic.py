"""The settings of the classic algorithms, approximate answers, and flows as paths.

The algorithms themselves are chosen in `Graph.solve(algorithm=..., settings=...)`."""

from __future__ import annotations

import ctypes
from ctypes import byref, c_bool, c_double, c_size_t, c_uint32, c_uint64, c_void_p
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pflow._library import Handle, Pointer, Text, checked, destructor, exact, listed, plain, whole
from pflow._options import ProgressFunction, Settings, options
from pflow.errors import InvalidError
from pflow.graph import Graph, Node, _destroy_solution, _solve, algorithms
from pflow.solution import Reading, Solution

__all__ = [
    "Approximation",
    "Decomposition",
    "Path",
    "SampledCut",
    "Setting",
    "algorithm_settings",
    "approximate",
    "decompose",
    "sampled_cut",
]

_setting_name = plain("pflow_setting_name", Text, Text, c_size_t)
_setting_summary = plain("pflow_setting_summary", Text, Text, c_size_t)
_setting_choice = plain("pflow_setting_choice", Text, Text, Text, c_size_t)
_set_epsilon = checked("pflow_options_set_epsilon", Pointer, c_double)
_upper_bound = plain("pflow_upper_bound_text", Text, Pointer)
_solve_sampled = checked("pflow_solve_sampled", Pointer, Pointer, c_uint64, Pointer, Pointer)
_decompose = checked("pflow_decompose", Pointer, Pointer, Pointer, Pointer)
_destroy_paths = destructor("pflow_paths_destroy")
_path_count = plain("pflow_path_count", c_size_t, Pointer)
_is_cycle = plain("pflow_path_is_cycle", c_bool, Pointer, c_size_t)
_path_length = plain("pflow_path_length", c_size_t, Pointer, c_size_t)
_path_nodes = plain("pflow_path_nodes", c_void_p, Pointer, c_size_t)
_path_arcs = plain("pflow_path_arcs", c_void_p, Pointer, c_size_t)
_path_amount = plain("pflow_path_amount_text", Text, Pointer, c_size_t)


@dataclass(frozen=True)
class Setting:
    summary: str
    choices: tuple[str, ...]
    """The default comes first. `True` and `False` may stand for "on" and "off"."""


def algorithm_settings(algorithm: str) -> dict[str, Setting]:
    """What `Graph.solve` takes as `settings` with this algorithm."""
    if algorithm not in algorithms():
        raise InvalidError(f"unknown algorithm {algorithm!r}: choose from {list(algorithms())}")
    return {
        name: Setting(
            _setting_summary(algorithm, index),
            tuple(listed(partial(_setting_choice, algorithm, name))),
        )
        for index, name in enumerate(listed(partial(_setting_name, algorithm)))
    }


@dataclass(frozen=True, eq=False)
class Approximation:
    """The maximum flow lies between the bounds, which are exact numbers."""

    lower_bound: int | Fraction
    """The value of the solution's flow."""
    upper_bound: int | Fraction
    """The capacity of the solution's cut, which need not be a minimum one."""
    solution: Solution = field(repr=False)


def approximate(
    graph: Graph,
    source: Node | None = None,
    sink: Node | None = None,
    *,
    epsilon: float,
    flows: bool = False,
    cut_arcs: bool = False,
    verify: bool = False,
    progress: ProgressFunction | None = None,
) -> Approximation:
    """Finds a flow and a cut within 1 + `epsilon` of each other (Goldberg and Rao)."""
    reading = Reading(graph._plan.shape, graph.integral, flows, cut_arcs, verify)
    chosen = options(None, progress, flows=flows or verify, algorithm="goldberg-rao")
    solution = Handle(_destroy_solution)
    with graph.network(source, sink) as network, chosen as handle:
        _set_epsilon(handle, float(epsilon))
        _solve(network, handle, solution.out)
        found = reading.read(network, solution, handle)
    return Approximation(found.exact_value, exact(_upper_bound(solution)), found)


@dataclass(frozen=True, eq=False)
class SampledCut:
    value: int | float
    """The cut's true capacity."""
    source_side: NDArray[np.bool_]
    sampled_edges: int


def sampled_cut(
    graph: Graph,
    source: Node | None = None,
    sink: Node | None = None,
    *,
    epsilon: float,
    seed: int = 1,
    progress: ProgressFunction | None = None,
) -> SampledCut:
    """Finds a cut of an undirected graph from a Benczur-Karger sample of its edges.

    With high probability it is within 1 + `epsilon` of the minimum."""
    reading = Reading(graph._plan.shape, graph.integral, flows=False, cut_arcs=False, verify=False)
    chosen = options(None, progress, algorithm="goldberg-rao")
    solution, edges = Handle(_destroy_solution), c_size_t()
    seed = whole("seed", seed, high=2**64 - 1)
    with graph.network(source, sink) as network, chosen as handle:
        _set_epsilon(handle, float(epsilon))
        _solve_sampled(network, handle, seed, byref(edges), solution.out)
        found = reading.read(network, solution, handle)
    return SampledCut(found.value, found.source_side, edges.value)


@dataclass(frozen=True, eq=False)
class Path:
    amount: int | Fraction
    nodes: NDArray[np.uint32]
    """In the direction of the flow. A cycle ends with its first node again."""
    arcs: NDArray[np.uintp]


@dataclass(frozen=True, eq=False)
class Decomposition:
    paths: list[Path]
    cycles: list[Path]
    solution: Solution = field(repr=False)
    """With the flows that the paths and cycles add up to."""


def decompose(
    graph: Graph,
    source: Node | None = None,
    sink: Node | None = None,
    *,
    algorithm: str | None = None,
    settings: Settings | None = None,
    threads: int | None = None,
    progress: ProgressFunction | None = None,
) -> Decomposition:
    """Finds a maximum flow as simple paths and cycles. On unit capacities they share no arc."""
    reading = Reading(graph._plan.shape, graph.integral, flows=True, cut_arcs=False, verify=False)
    chosen = options(threads, progress, flows=True, algorithm=algorithm, settings=settings)
    solution, paths = Handle(_destroy_solution), Handle(_destroy_paths)
    with graph.network(source, sink) as network, chosen as handle:
        _solve(network, handle, solution.out)
        _decompose(network, solution, handle, paths.out)
        result = Decomposition([], [], reading.read(network, solution, handle))
    for index in range(_path_count(paths)):
        length = _path_length(paths, index)
        nodes = _copy_of(_path_nodes(paths, index), c_uint32, length + 1)
        arcs = _copy_of(_path_arcs(paths, index), c_size_t, length)
        found = result.cycles if _is_cycle(paths, index) else result.paths
        found.append(Path(exact(_path_amount(paths, index)), nodes, arcs))
    return result


def _copy_of(address: int | None, kind: Any, count: int) -> NDArray[Any]:
    array = np.empty(count, kind)
    if address:
        ctypes.memmove(array.ctypes.data, address, array.nbytes)
    return array
