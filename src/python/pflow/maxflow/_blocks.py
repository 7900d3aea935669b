"""PyMaxflow's arguments as the blocks of a plan.

Edges over an array of ids that counts up from 0 become arcs of a grid, whose ends are never
stored. Each array is copied once, and integers go into 32 bits where they fit."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pflow._arrays import Array, Shape, fitted, real
from pflow._plan import Arcs, GridArcs, Plan, Terminals, check_capacities, overlap
from pflow.errors import InvalidError, LimitError

ABSENT = -1


class NodeError(InvalidError, RuntimeError):
    """An id that is not in the graph, for which PyMaxflow raises RuntimeError."""

    @classmethod
    def about(cls, node: int, count: int) -> NodeError:
        return cls(f"node {node} is not in the graph, which has {count} nodes")


class NodeIds:
    """A checked array of ids."""

    def __init__(self, given: ArrayLike, count: int, lowest: int = ABSENT) -> None:
        self.array = np.asarray(real("the node ids", given), np.int64)
        self.shape = self.array.shape
        self.absent: Array | None = None
        flat = self.array.ravel()
        ends_fit = 0 < flat.size <= count and flat[0] == 0 and flat[-1] == flat.size - 1
        self.in_order = bool(ends_fit and (flat[1:] > flat[:-1]).all())
        if self.in_order or flat.size == 0:
            return
        least = int(flat.min())
        for extreme in (least, int(flat.max())):
            if not lowest <= extreme < count:
                raise NodeError.about(extreme, count)
        if least == ABSENT:
            self.absent = self.array == ABSENT
            placed = (flat == np.arange(flat.size)) | self.absent.ravel()
            self.in_order = flat.size <= count and bool(placed.all())


def _integer_type(name: str, least: int, most: int) -> Any:
    if least < -(2**63) or most >= 2**63:
        raise LimitError(f"{name} holds {max(least, most, key=abs)}, outside the range of int64")
    return np.int32 if least >= -(2**31) and most < 2**31 else np.int64


def converted(name: str, values: ArrayLike, integral: bool) -> Array:
    """A new array in C order. An integer graph drops fractions, as PyMaxflow does."""
    if not integral and isinstance(values, list):
        values = np.asarray(values)  # large integers among floats may round, as they do there
    array = real(name, values)
    if not integral:
        return np.array(array, np.float32 if array.dtype == np.float32 else np.float64, order="C")
    if array.size == 0 or np.can_cast(array.dtype, np.int32):
        return np.array(array, np.int32, order="C")
    least, most = array.min(), array.max()
    if np.isnan(least):
        raise InvalidError(f"{name} holds NaN")
    if np.isinf(least) or np.isinf(most):
        raise LimitError(f"{name} holds an infinity, which only Graph[float] takes")
    return np.array(array, _integer_type(name, int(least), int(most)), order="C")


def _spread(name: str, array: Array, shape: Shape, dtype: Any = None) -> Array:
    return np.asarray(fitted(name, array, shape), dtype, order="C")


def _pair(shape: Shape, integral: bool, **named: ArrayLike) -> list[Array]:
    arrays = {name: converted(name, values, integral) for name, values in named.items()}
    dtype = np.result_type(*(array.dtype for array in arrays.values()))
    return [_spread(name, array, shape, dtype) for name, array in arrays.items()]


def terminals(ids: NodeIds, source: ArrayLike, sink: ArrayLike, integral: bool) -> Terminals:
    pair = _pair(ids.shape, integral, sourcecaps=source, sinkcaps=sink)
    if ids.absent is not None:
        pair = [np.where(ids.absent, array.dtype.type(0), array) for array in pair]
    check_capacities("sourcecaps", pair[0], signed=True)
    check_capacities("sinkcaps", pair[1], signed=True)
    if ids.in_order:
        return Terminals(None, *pair)
    kept = ids.array != ABSENT
    return Terminals(ids.array[kept].astype(np.uint32), pair[0][kept], pair[1][kept])


def fold_terminals(plan: Plan) -> None:
    """Adds the blocks of terminal capacities up into one, unless an integer might overflow."""
    blocks = [block for block in plan.blocks if isinstance(block, Terminals)]
    integral = all(block.forward.dtype.kind == "i" for block in blocks)
    sums = np.zeros((2, plan.nodes), np.int64 if integral else np.float64)
    bound = 0
    for block in blocks:
        if integral and block.forward.size:
            repeats = 1 if block.nodes is None else block.nodes.size
            bound += repeats * max(max(-int(part.min()), int(part.max())) for part in block[1:])
        for total, part in zip(sums, block[1:], strict=True):
            if block.nodes is None:
                total[: part.size] += part.ravel()
            else:
                np.add.at(total, block.nodes, part)
    if bound < 2**63:
        plan.blocks = [block for block in plan.blocks if not isinstance(block, Terminals)]
        plan.add(Terminals(None, *sums))


def _arcs(tails: Array, heads: Array, forward: Array, backward: Array | None) -> Arcs:
    kept = (tails != heads) & (tails != ABSENT) & (heads != ABSENT)
    check_capacities("capacity", forward, where=kept)
    check_capacities("the reverse capacity", backward, where=kept)
    ends = (end[kept].astype(np.uint32) for end in (tails, heads))
    return Arcs(next(ends), next(ends), forward[kept], None if backward is None else backward[kept])


def edges(
    tails: NodeIds, heads: NodeIds, forward: ArrayLike, backward: ArrayLike, integral: bool
) -> Arcs:
    pair = _pair(tails.shape, integral, capacity=forward, rev_capacity=backward)
    return _arcs(tails.array, fitted("j", heads.array, tails.shape), *pair)


class Weights:
    """The weights of one `add_grid_edges`, times each factor that its structure holds."""

    def __init__(self, given: ArrayLike, shape: Shape, integral: bool) -> None:
        self._given = converted("weights", given, integral)
        self._shape = shape
        self._products: dict[int | float, Array] = {}
        fitted("weights", self._given, shape)

    def times(self, factor: int | float) -> Array:
        if factor not in self._products:
            self._products[factor] = _spread("weights", self._multiplied(factor), self._shape)
        return self._products[factor]

    def _multiplied(self, factor: int | float) -> Array:
        if factor == 1 or self._given.size == 0:
            return self._given
        dtype: Any = np.float64
        if isinstance(factor, int):
            reach = abs(factor) * max(-int(self._given.min()), int(self._given.max()), 1)
            dtype = _integer_type("weights times structure", 0, reach)
        return np.asarray(np.multiply(self._given, factor, dtype=dtype))


def listed_grid_edges(
    ids: NodeIds, weights: Weights, steps: dict[Shape, Any], symmetric: bool, periodic: Array
) -> Iterator[Arcs]:
    """For any array of ids."""
    for step, factor in steps.items():
        around = [axis for axis, move in enumerate(step) if move and periodic[axis]]
        rolled = np.roll(ids.array, [-step[a] for a in around], around) if around else ids.array
        tails, heads = overlap(ids.shape, tuple(np.where(periodic, 0, step).tolist()))
        capacities = weights.times(factor)[tails]
        yield _arcs(ids.array[tails], rolled[heads], capacities, capacities if symmetric else None)


def implicit_grid_edges(
    ids: NodeIds, weights: Weights, steps: dict[Shape, Any], symmetric: bool
) -> Iterator[tuple[GridArcs, int]]:
    """For ids that are in order. With each block comes the number of its edges."""
    checked: dict[int | float, bool] = {}
    for step, factor in steps.items():
        tails, heads = overlap(ids.shape, step)
        capacities = weights.times(factor)
        count = capacities[tails].size
        if ids.absent is not None:
            kept = np.zeros(ids.shape, np.bool_)
            kept[tails] = ~(ids.absent[tails] | ids.absent[heads])
            capacities = np.where(kept, capacities, capacities.dtype.type(0))
            count = int(np.count_nonzero(kept))
        if factor not in checked:
            checked[factor] = bool(weights.times(factor).min() >= 0)
        if not checked[factor]:
            inside = np.zeros(ids.shape, np.bool_)
            inside[tails] = True
            check_capacities("weights", capacities, where=inside)
        if count:
            yield GridArcs(step, capacities, capacities if symmetric else None), count
