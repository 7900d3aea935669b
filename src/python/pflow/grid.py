"""Images and volumes as networks, with one array of capacities for each direction."""

from __future__ import annotations

import math
from collections.abc import Sequence
from ctypes import c_bool, c_int, c_size_t

import numpy as np
from numpy.typing import ArrayLike

from pflow._arrays import Array, Shape, common_shape, flags, real
from pflow._library import Pointer, plain, whole
from pflow._plan import MAX_AXES, MAX_NODES, GridArcs, GridTerminals, check_capacities, overlap
from pflow.errors import InvalidError, LimitError
from pflow.graph import Graph, capacity_pair

_step = plain("pflow_grid_step", c_bool, c_size_t, c_int, c_size_t, Pointer)


def grid_steps(axes: int, neighbours: int | None = None) -> list[Shape]:
    """One of each two opposite steps of a neighbourhood; those along one axis first, in order.

    `neighbours` is 4 or 8 on two axes and 6, 18 or 26 on three. The default is 2 * axes."""
    axes = whole("axes", axes, 1, MAX_AXES)
    steps = [tuple(int(axis == along) for axis in range(axes)) for along in range(axes)]
    if neighbours is None or neighbours == 2 * axes:
        return steps
    step = np.zeros(axes, np.intc)
    while _step(axes, whole("neighbours", neighbours), len(steps), step):
        steps.append(tuple(step.tolist()))
    if 2 * len(steps) != neighbours:
        raise InvalidError(f"there is no neighbourhood of {neighbours} on {axes} axes")
    return steps


class Grid(Graph):
    """A graph whose first nodes are the cells of `shape`, in C order.

    A cell where `mask` is false takes no part, and its entries in any array may hold anything."""

    def __init__(self, shape: Sequence[int], mask: ArrayLike | None = None) -> None:
        sizes = tuple(whole("each size in shape", size, 1) for size in shape)
        whole("the number of axes", len(sizes), 1, MAX_AXES)
        if math.prod(sizes) > MAX_NODES:
            raise LimitError(f"a grid of shape {sizes} has more than {MAX_NODES} cells")
        super().__init__(math.prod(sizes))
        self._plan.shape = sizes
        self._plan.mask = None if mask is None else flags("mask", mask, sizes).copy()

    @staticmethod
    def from_arrays(
        source: ArrayLike,
        sink: ArrayLike,
        weights: ArrayLike | Sequence[ArrayLike],
        *,
        neighbours: int | None = None,
        mask: ArrayLike | None = None,
        copy: bool = True,
    ) -> Grid:
        """A grid from the arguments of `add_grid_terminals` and of `add_neighbours`."""
        grid = Grid(common_shape(source=source, sink=sink), mask)
        grid.add_grid_terminals(source, sink, copy=copy)
        grid.add_neighbours(weights, neighbours, copy=copy)
        return grid

    @property
    def shape(self) -> Shape:
        return self._plan.shape or ()

    def add_grid_terminals(
        self, source: ArrayLike = 0, sink: ArrayLike = 0, *, copy: bool = True
    ) -> None:
        """`add_terminals` for all cells."""
        block = GridTerminals(*capacity_pair(self.shape, copy, source=source, sink=sink))
        check_capacities("source", block.forward, signed=True, where=self._plan.mask)
        check_capacities("sink", block.backward, signed=True, where=self._plan.mask)
        self._plan.add(block)

    def add_grid_arcs(
        self,
        step: Sequence[int],
        capacities: ArrayLike,
        backward: ArrayLike | None = None,
        *,
        copy: bool = True,
    ) -> slice:
        """Adds an arc from each cell to the one that lies `step` further.

        The arrays have the grid's shape, or leave out the cells whose step would leave the grid,
        as `np.diff` does. Returns the numbers of the arcs: there is one for each cell, in C order,
        and those that would leave the grid carry nothing."""
        return self._plan.add(self._block(step, capacities, backward, copy))

    def add_neighbours(
        self,
        weights: ArrayLike | Sequence[ArrayLike],
        neighbours: int | None = None,
        *,
        copy: bool = True,
    ) -> list[slice]:
        """Joins neighbours with the same capacity both ways: `add_grid_arcs` for all `grid_steps`.

        `weights` is one number or array for all steps, or a list or tuple with one for each."""
        steps = grid_steps(len(self.shape), neighbours)
        if not isinstance(weights, list | tuple):
            shared, _ = capacity_pair(self.shape, copy, weights=weights, backward=None)  # type: ignore[arg-type]
            weights, copy = [shared] * len(steps), False
        if len(weights) != len(steps):
            raise InvalidError(f"there are {len(weights)} weights for {len(steps)} steps")
        blocks = [self._block(s, w, w, copy) for s, w in zip(steps, weights, strict=True)]
        return [self._plan.add(block) for block in blocks]

    def _block(
        self, step: Sequence[int], capacities: ArrayLike, backward: ArrayLike | None, copy: bool
    ) -> GridArcs:
        moves = tuple(whole("each entry of step", move, -MAX_NODES, MAX_NODES) for move in step)
        if len(moves) != len(self.shape):
            raise InvalidError(f"the step {moves} does not fit a grid of shape {self.shape}")
        forward = self._padded("capacities", capacities, moves)
        if backward is capacities:
            backward = forward
        elif backward is not None:
            backward = self._padded("backward", backward, moves)
        copy = copy and not (backward is forward and forward.shape != np.shape(capacities))
        pair = capacity_pair(self.shape, copy, capacities=forward, backward=backward)
        self._check("capacities", pair[0], moves)
        if pair[1] is not None and pair[1] is not pair[0]:
            self._check("backward", pair[1], moves)
        return GridArcs(moves, *pair)

    def _padded(self, name: str, values: ArrayLike, step: Shape) -> Array:
        array = real(name, values)
        tails, _ = overlap(self.shape, step)
        if not any(step) or array.shape != tuple(span.stop - span.start for span in tails):
            return array
        padded = np.zeros(self.shape, array.dtype)
        padded[tails] = array
        return padded

    def _check(self, name: str, capacities: Array, step: Shape) -> None:
        if capacities.min() >= 0:
            return
        tails, heads = overlap(self.shape, step)
        mask = self._plan.mask
        counted = np.zeros(self.shape, np.bool_)
        counted[tails] = True if mask is None else mask[tails] & mask[heads]
        check_capacities(name, capacities, where=counted)
