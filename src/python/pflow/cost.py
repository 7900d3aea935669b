"""Feasible flows and flows of minimum cost."""

from __future__ import annotations

import ctypes
from ctypes import c_bool, c_char_p, c_double, c_int, c_size_t, c_uint32, c_void_p
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pflow._arrays import Array, alike, common_shape, indices, numbers, type_code
from pflow._library import Handle, Pointer, Text, checked, destructor, exact, listed, plain, whole
from pflow._options import ProgressFunction, options
from pflow._topics import copied, read_file
from pflow.errors import Error, InvalidError, LimitError, UnboundedError
from pflow.io import FilePath

__all__ = [
    "CostFlow",
    "InfeasibleError",
    "NegativeCycleError",
    "cost_algorithms",
    "feasible_flow",
    "min_cost_flow",
    "min_cost_flow_of_file",
]

_create = checked("pflow_cost_network_create", c_size_t, Pointer)
_destroy_network = destructor("pflow_cost_network_destroy")
_add_arcs = checked(
    "pflow_cost_add_arcs",
    Pointer,
    c_size_t,
    Pointer,
    Pointer,
    c_int,
    Pointer,
    Pointer,
    c_int,
    Pointer,
)
_add_supplies = checked(
    "pflow_cost_add_supplies", Pointer, c_size_t, Pointer, c_int, Pointer, Pointer
)
_node_count = plain("pflow_cost_node_count", c_size_t, Pointer)
_arc_count = plain("pflow_cost_arc_count", c_size_t, Pointer)
_read = checked("pflow_cost_read_path", Text, Pointer, Pointer)
_warning = plain("pflow_cost_warning", Text, Pointer, c_size_t)
_algorithm_name = plain("pflow_cost_algorithm_name", Text, c_size_t)

_minimize = checked("pflow_min_cost_flow", Pointer, Text, Pointer, Pointer)
_find_feasible = checked("pflow_feasible_flow", Pointer, Pointer, Pointer)
_verify = checked("pflow_cost_verify", Pointer, Pointer, Pointer)
_destroy_solution = destructor("pflow_cost_solution_destroy")
_value_text = plain("pflow_cost_value_text", Text, Pointer)
_value_double = plain("pflow_cost_value_double", c_double, Pointer)
_flows = checked("pflow_cost_flows", Pointer, c_size_t, c_size_t, c_int, Pointer)
_potentials = checked("pflow_cost_potentials", Pointer, c_uint32, c_size_t, c_int, Pointer)
_cycle = plain("pflow_cost_cycle", c_void_p, Pointer, Pointer)


class _Cut(ctypes.Structure):
    _fields_ = (
        ("nodes", c_void_p),
        ("count", c_size_t),
        ("must_send", c_bool),
        ("needed", c_char_p),
        ("allowed", c_char_p),
    )


_violated_cut = plain("pflow_cost_violated_cut", ctypes.POINTER(_Cut), Pointer)


class InfeasibleError(Error, ValueError):
    """No flow exists: `nodes` must send (or else receive) `needed`, and their arcs allow less."""

    nodes: Array
    must_send: bool
    needed: int | Fraction
    allowed: int | Fraction


class NegativeCycleError(UnboundedError):
    """The cost has no minimum: any amount can flow at a gain along `arcs`."""

    arcs: Array


@dataclass(frozen=True, eq=False)
class CostFlow:
    """An optimum. Its arrays are int64 if all their numbers fit that, and otherwise float64."""

    value: int | float | Fraction
    """An int if it is whole; otherwise the nearest float, or for a file a Fraction."""
    exact_value: int | Fraction
    flows: Array
    potentials: Array
    """An arc is at its lower bound where cost + potentials[tail] - potentials[head] is positive,
    and at its capacity where that is negative."""


def cost_algorithms() -> list[str]:
    """The names of the algorithms of `min_cost_flow`, the default first."""
    return listed(_algorithm_name)


def _network(
    tails: ArrayLike,
    heads: ArrayLike,
    costs: ArrayLike,
    bounds: dict[str, ArrayLike | None],
    supplies: ArrayLike | None,
    most_supplies: ArrayLike | None,
) -> Handle:
    shape = common_shape(tails=tails, heads=heads, costs=costs, **bounds)
    if supplies is None and most_supplies is not None:
        raise InvalidError("most_supplies needs supplies, which are then the least")
    if supplies is not None and np.ndim(supplies) != 1:
        raise InvalidError("supplies must have one entry for each node")
    limit = 2**32 - 1 if supplies is None else np.size(supplies)
    ends = indices("tails", tails, limit, shape), indices("heads", heads, limit, shape)
    nodes = 1 + max(int(end.max()) for end in ends) if ends[0].size else 0
    network = Handle(_destroy_network)
    _create(whole("the number of nodes", nodes if supplies is None else limit), network.out)
    code, limits = alike(shape, **bounds)
    prices = numbers("costs", costs, shape)
    _add_arcs(network, prices.size, *ends, code, *limits, type_code(prices), prices)
    if supplies is not None:
        code, span = alike((limit,), supplies=supplies, most_supplies=most_supplies)
        _add_supplies(network, limit, None, code, *span)
    return network


def _refuse_without_optimum(solution: Handle) -> None:
    if found := _violated_cut(solution):
        cut = found.contents
        needed, allowed = cut.needed.decode(), cut.allowed.decode()
        infeasible = InfeasibleError(
            f"a set of {cut.count} node(s) must {'send' if cut.must_send else 'receive'} {needed}, "
            f"but its arcs allow {allowed}"
        )
        infeasible.nodes = copied(cut.nodes, cut.count, np.uint32)
        infeasible.must_send = cut.must_send
        infeasible.needed, infeasible.allowed = exact(needed), exact(allowed)
        raise infeasible
    length = c_size_t()
    if cycle := _cycle(solution, ctypes.byref(length)):
        unbounded = NegativeCycleError("any amount can flow around a cycle of negative cost")
        unbounded.arcs = copied(cycle, length.value, np.uintp)
        raise unbounded


def _solved(network: Handle, chosen: Handle, algorithm: str | None, verify: bool) -> Handle:
    """Without an algorithm, any feasible flow."""
    solution = Handle(_destroy_solution)
    if algorithm is None:
        _find_feasible(network, chosen, solution.out)
    else:
        _minimize(network, algorithm, chosen, solution.out)
    if verify:
        _verify(network, solution, chosen)
    _refuse_without_optimum(solution)
    return solution


def _fetched(fetch: Any, solution: Handle, count: int) -> Array:
    result: Array = np.empty(count, np.int64)
    try:
        fetch(solution, 0, count, type_code(result), result)
    except LimitError:
        result = result.view(np.float64)
        fetch(solution, 0, count, type_code(result), result)
    return result


def _optimum(network: Handle, solution: Handle) -> CostFlow:
    value = exact(_value_text(solution))
    return CostFlow(
        value if isinstance(value, int) else _value_double(solution),
        value,
        _fetched(_flows, solution, _arc_count(network)),
        _fetched(_potentials, solution, _node_count(network)),
    )


def min_cost_flow(
    tails: ArrayLike,
    heads: ArrayLike,
    costs: ArrayLike,
    *,
    capacities: ArrayLike | None = None,
    lows: ArrayLike | None = None,
    supplies: ArrayLike | None = None,
    most_supplies: ArrayLike | None = None,
    algorithm: str = "network-simplex",
    verify: bool = False,
    threads: int | None = None,
    progress: ProgressFunction | None = None,
) -> CostFlow:
    """The cheapest flow that meets all bounds and supplies.

    The arrays of the arcs are broadcast together, and the flows are in their C order. By default
    an arc carries from 0 to infinity. `supplies` has an entry for each node, negative for a demand;
    with `most_supplies` they are the ends of a range. Floats count as the binary fractions that
    they are. Raises InfeasibleError or NegativeCycleError, each with its proof."""
    bounds = {"lows": lows, "capacities": capacities}
    network = _network(tails, heads, costs, bounds, supplies, most_supplies)
    with options(threads, progress) as chosen:
        solution = _solved(network, chosen, str(algorithm), verify)
    return _optimum(network, solution)


def feasible_flow(
    tails: ArrayLike,
    heads: ArrayLike,
    *,
    capacities: ArrayLike | None = None,
    lows: ArrayLike | None = None,
    supplies: ArrayLike | None = None,
    most_supplies: ArrayLike | None = None,
    verify: bool = False,
    threads: int | None = None,
    progress: ProgressFunction | None = None,
) -> Array:
    """Any flow that meets the bounds and supplies, which are as for `min_cost_flow`."""
    bounds = {"lows": lows, "capacities": capacities}
    network = _network(tails, heads, 0, bounds, supplies, most_supplies)
    with options(threads, progress) as chosen:
        solution = _solved(network, chosen, None, verify)
    return _fetched(_flows, solution, _arc_count(network))


def min_cost_flow_of_file(
    path: FilePath,
    *,
    allow_short: bool = False,
    algorithm: str = "network-simplex",
    verify: bool = False,
    threads: int | None = None,
    progress: ProgressFunction | None = None,
) -> CostFlow:
    """`min_cost_flow` for a DIMACS "p min" file, whose decimals stay exact. Node 0 is its first."""
    network = Handle(_destroy_network)
    read_file(_read, _warning, path, network, allow_short, threads, progress)
    with options(threads, progress) as chosen:
        solution = _solved(network, chosen, str(algorithm), verify)
    optimum = _optimum(network, solution)
    return replace(optimum, value=optimum.exact_value)
