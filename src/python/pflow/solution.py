"""The answer of a solve, as plain numbers and arrays."""

from __future__ import annotations

import math
from ctypes import byref, c_double, c_int, c_size_t, c_uint32, c_uint64
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pflow._arrays import Array, Shape, type_code
from pflow._library import Pointer, Text, checked, exact, listed, plain
from pflow._options import PHASES
from pflow.errors import LimitError

node_count = plain("pflow_node_count", c_size_t, Pointer)
arc_count = plain("pflow_arc_count", c_size_t, Pointer)
_verify = checked("pflow_verify", Pointer, Pointer, Pointer)
_value_text = plain("pflow_value_text", Text, Pointer)
_value_double = plain("pflow_value_double", c_double, Pointer)
_error_bound = plain("pflow_error_bound", c_double, Pointer)
_sides = checked("pflow_sides", Pointer, c_uint32, c_size_t, Pointer)
_flows = checked("pflow_flows", Pointer, c_size_t, c_size_t, c_int, Pointer)
_cut_arcs = checked("pflow_cut_arcs", Pointer, Pointer, c_size_t, Pointer, Pointer)
_seconds = plain("pflow_seconds", c_double, Pointer, c_int)
_threads = plain("pflow_threads", c_int, Pointer)
_counter = plain("pflow_counter", c_uint64, Pointer, Text)
_COUNTERS = listed(plain("pflow_counter_name", Text, c_size_t))


@dataclass(frozen=True, eq=False)
class Solution:
    """A minimum cut and, if it was asked for, a maximum flow."""

    value: int | float
    """The value of both: exact for integers, and otherwise the nearest float."""
    exact_value: int | Fraction = field(repr=False)
    error_bound: float
    """How far the true value can be from `exact_value`; 0 unless floats had to be rounded."""
    source_side: NDArray[np.bool_]
    """For each node. It has a grid's shape, unless further nodes were added to the grid."""
    flows: Array | None = field(repr=False)
    """For each arc, with `flows=True`: int64 for integers, and otherwise float64."""
    cut_arcs: NDArray[np.intp] | None = field(repr=False)
    """The arcs with capacity from the source side to the sink side, with `cut_arcs=True`."""
    threads: int
    seconds: dict[str, float] = field(repr=False)
    counters: dict[str, int] = field(repr=False)


@dataclass(frozen=True)
class Reading:
    """What to take from a pflow_solution, and in which form."""

    shape: Shape | None
    integral: bool
    flows: bool
    cut_arcs: bool
    verify: bool

    def read(self, network: Any, solution: Any, options: Any) -> Solution:
        if self.verify:
            _verify(network, solution, options)
        value = exact(_value_text(solution))
        return Solution(
            value=value if self.integral and isinstance(value, int) else _value_double(solution),
            exact_value=value,
            error_bound=_error_bound(solution),
            source_side=self._read_sides(solution, node_count(network)),
            flows=self._read_flows(solution, arc_count(network)) if self.flows else None,
            cut_arcs=_read_cut_arcs(network, solution) if self.cut_arcs else None,
            threads=_threads(solution),
            seconds={name: _seconds(solution, PHASES.index(name)) for name in PHASES[1:5]},
            counters={name: _counter(solution, name) for name in _COUNTERS},
        )

    def _read_sides(self, solution: Any, nodes: int) -> NDArray[np.bool_]:
        shape = self.shape if self.shape and math.prod(self.shape) == nodes else (nodes,)
        sides = np.empty(shape, np.bool_)
        _sides(solution, 0, nodes, sides)
        return sides

    def _read_flows(self, solution: Any, arcs: int) -> Array:
        flows = np.empty(arcs, np.int64 if self.integral else np.float64)
        try:
            _flows(solution, 0, arcs, type_code(flows), flows)
        except LimitError:  # a file had decimals
            flows = flows.view(np.float64)
            _flows(solution, 0, arcs, type_code(flows), flows)
        return flows


def _read_cut_arcs(network: Any, solution: Any) -> NDArray[np.intp]:
    count = c_size_t()
    _cut_arcs(network, solution, 0, None, byref(count))
    arcs = np.empty(count.value, np.intp)
    _cut_arcs(network, solution, arcs.size, arcs, byref(count))
    return arcs
