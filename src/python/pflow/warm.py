"""Solving again after small changes."""

from __future__ import annotations

import math
from ctypes import byref, c_int, c_size_t, c_void_p
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from pflow._arrays import (
    Array,
    Shape,
    alike,
    common_shape,
    indices,
    library_type,
    numbers,
    type_code,
)
from pflow._guard import Guard
from pflow._library import Handle, Pointer, checked, destructor, plain, whole
from pflow._options import ProgressFunction, Side, options
from pflow._plan import MAX_NODES
from pflow.errors import InvalidError
from pflow.graph import Graph, Node, arc_block
from pflow.solution import Reading, Solution, arc_count, node_count

Selection = ArrayLike | slice
_CAPACITIES = (c_int, Pointer, Pointer)

_create = checked("pflow_solver_create", Pointer, c_int, Pointer)
_destroy = destructor("pflow_solver_destroy")
_network = plain("pflow_solver_network", c_void_p, Pointer)
_edit_arcs = checked(
    "pflow_solver_edit_arcs", Pointer, c_int, c_size_t, Pointer, c_size_t, *_CAPACITIES
)
_edit_terminals = checked(
    "pflow_solver_edit_terminals", Pointer, c_int, c_size_t, Pointer, *_CAPACITIES
)
_add_nodes = checked("pflow_solver_add_nodes", Pointer, c_size_t)
_add_arcs = checked("pflow_solver_add_arcs", Pointer, c_size_t, Pointer, Pointer, *_CAPACITIES)
_start_from = checked("pflow_solver_start_from", Pointer, c_int, Pointer)
_solve = checked("pflow_solver_solve", Pointer, Pointer, Pointer)


class Solver:
    """A copy of a graph that can be edited, and that keeps the work of its last solve.

    It holds capacities as `dtype`: by default int64 if the graph's are integers, or else float64.
    An integer type refuses what it cannot hold. A refused edit changes nothing."""

    def __init__(
        self,
        graph: Graph,
        source: Node | None = None,
        sink: Node | None = None,
        *,
        dtype: DTypeLike | None = None,
    ) -> None:
        default = np.int64 if graph.integral else np.float64
        self.dtype = library_type(default if dtype is None else dtype)
        self._shape = graph._plan.shape
        self._guard = Guard()
        self._handle = Handle(_destroy)
        with graph.network(source, sink) as network:
            _create(network, type_code(self.dtype), self._handle.out)

    @property
    def node_count(self) -> int:
        with self._guard:
            return int(node_count(_network(self._handle)))

    @property
    def arc_count(self) -> int:
        with self._guard:
            return int(arc_count(_network(self._handle)))

    def edit_arcs(
        self,
        arcs: Selection,
        capacities: ArrayLike | None = None,
        backward: ArrayLike | None = None,
        *,
        where: ArrayLike | None = None,
        add: bool = False,
    ) -> None:
        """Sets the capacities of arcs, or with `add` adds to them. None leaves a direction alone.

        `arcs` are numbers, a boolean mask, or a slice such as `add_arcs` returns. `where` picks
        among them: for the slice of a grid's step, it is a mask of the cells."""
        chosen = self._select("arcs", arcs, self.arc_count)
        if where is not None:
            among = self._select("where", where, len(chosen) if _is_run(chosen) else chosen.size)
            chosen = chosen.start + among if _is_run(chosen) else chosen.ravel()[among]
        shape = self._shape_of(chosen, capacities=capacities, backward=backward)
        code, pair = alike(shape, capacities=capacities, backward=backward)
        first = chosen.start if _is_run(chosen) else 0
        listed = None if _is_run(chosen) else indices("arcs", chosen, shape=shape, dtype=np.uintp)
        with self._guard:
            _edit_arcs(self._handle, bool(add), math.prod(shape), listed, first, code, *pair)

    def edit_terminals(
        self,
        nodes: Selection,
        source: ArrayLike | None = None,
        sink: ArrayLike | None = None,
        *,
        add: bool = False,
    ) -> None:
        """Sets the terminal capacities of nodes, or with `add` adds to them. None leaves one alone.

        `nodes` are numbers, a slice, or a boolean mask, such as a brush stroke. On a grid, a tuple
        holds coordinates, as `np.nonzero` gives them."""
        chosen = self._select("nodes", nodes, self.node_count)
        shape = self._shape_of(chosen, source=source, sink=sink)
        code, pair = alike(shape, source=source, sink=sink)
        if _is_run(chosen):
            chosen = np.arange(chosen.start, chosen.stop).reshape(shape) if chosen.start else None
        listed = None if chosen is None else indices("nodes", chosen, shape=shape)
        with self._guard:
            _edit_terminals(self._handle, bool(add), math.prod(shape), listed, code, *pair)

    def add_nodes(self, count: int) -> NDArray[np.int64]:
        """As `Graph.add_nodes`."""
        with self._guard:
            first = node_count(_network(self._handle))
            _add_nodes(self._handle, whole("count", count, high=MAX_NODES))
        return np.arange(first, first + count, dtype=np.int64)

    def add_arcs(
        self,
        tails: ArrayLike,
        heads: ArrayLike,
        capacities: ArrayLike,
        backward: ArrayLike | None = None,
    ) -> slice:
        """As `Graph.add_arcs`."""
        block = arc_block(self.node_count, tails, heads, capacities, backward, copy=False)
        count, code = block.tails.size, type_code(block.forward)
        with self._guard:
            first = arc_count(_network(self._handle))
            _add_arcs(self._handle, count, *block[:2], code, block.forward, block.backward)
        return slice(first, first + count)

    def solve(
        self,
        *,
        side: Side = "smallest",
        flows: bool = False,
        cut_arcs: bool = False,
        verify: bool = False,
        start: ArrayLike | None = None,
        threads: int | None = None,
        progress: ProgressFunction | None = None,
    ) -> Solution:
        """As `Graph.solve`, for the network as it is now. An interrupted solve loses no edit."""
        reading = Reading(self._shape, self.dtype.kind == "i", flows, cut_arcs, verify)
        solution = c_void_p()
        with self._guard, options(threads, progress, side=side, flows=flows or verify) as chosen:
            if start is not None:
                first = numbers("start", start, (arc_count(_network(self._handle)),))
                _start_from(self._handle, type_code(first), first)
            _solve(self._handle, chosen, byref(solution))
            return reading.read(_network(self._handle), solution, chosen)

    def _select(self, name: str, selection: Selection, count: int) -> Any:
        """A range with a step of 1, or an array of numbers below `count`."""
        if isinstance(selection, slice):
            run = range(count)[selection]
            return run if run.step == 1 else np.arange(run.start, run.stop, run.step)
        if isinstance(selection, tuple) and self._shape and name != "arcs":
            return self._cells(name, selection, self._shape)
        array = np.asarray(selection)
        if array.dtype.kind != "b":
            return indices(name, array, count, dtype=np.int64)
        if array.shape not in ((count,), self._shape) or array.size > count:
            wanted = self._shape or (count,)
            raise InvalidError(f"{name} has shape {array.shape}, which does not fit {wanted}")
        return np.flatnonzero(array)

    @staticmethod
    def _cells(name: str, coordinates: tuple[Any, ...], shape: Shape) -> Array:
        if len(coordinates) != len(shape):
            raise InvalidError(f"{name} has {len(coordinates)} coordinates, not {len(shape)}")
        along = (indices(name, *axis) for axis in zip(coordinates, shape, strict=True))
        return np.asarray(np.ravel_multi_index(tuple(along), shape))

    def _shape_of(self, chosen: range | Array, **named: ArrayLike | None) -> Shape:
        """The shape of an edit. A run as long as the grid may come with arrays of its shape."""
        if not isinstance(chosen, range):
            return common_shape(selection=chosen, **named)
        whole_grid = self._shape and len(chosen) == math.prod(self._shape)
        if self._shape and whole_grid and common_shape(**named) != (len(chosen),):
            return self._shape
        return (len(chosen),)


def _is_run(chosen: object) -> bool:
    return isinstance(chosen, range)
