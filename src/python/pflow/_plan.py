"""A network as NumPy arrays, which never change once they are in it.

The library's own network borrows them and is made anew for each call. That costs next to nothing,
and it leaves a graph free to be pickled, copied, forked and solved by several threads at once."""

from __future__ import annotations

import math
from ctypes import c_int, c_size_t
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from pflow._arrays import Array, Shape, type_code
from pflow._library import Handle, Pointer, checked, destructor
from pflow.errors import InvalidError, LimitError

MAX_NODES = 2_000_000_000
MAX_AXES = 8
_BORROW = 1
_CAPACITIES = (c_int, Pointer, Pointer, c_int)

_create = checked("pflow_network_create", c_size_t, Pointer)
_create_grid = checked("pflow_grid_create", c_size_t, Pointer, Pointer, Pointer)
_destroy = destructor("pflow_network_destroy")
add_nodes = checked("pflow_add_nodes", Pointer, c_size_t)
_add_arcs = checked("pflow_add_arcs", Pointer, c_size_t, Pointer, Pointer, *_CAPACITIES)
_add_grid_arcs = checked("pflow_add_grid_arcs", Pointer, Pointer, *_CAPACITIES)
_add_terminals = checked("pflow_add_terminal_capacities", Pointer, c_size_t, Pointer, *_CAPACITIES)
_add_grid_terminals = checked("pflow_add_grid_terminals", Pointer, *_CAPACITIES)


class Arcs(NamedTuple):
    tails: Array
    heads: Array
    forward: Array
    backward: Array | None

    def add_to(self, network: Handle) -> None:
        _add_arcs(network, self.tails.size, self.tails, self.heads, *_lent(self))


class GridArcs(NamedTuple):
    step: Shape
    forward: Array
    backward: Array | None

    def add_to(self, network: Handle) -> None:
        _add_grid_arcs(network, np.array(self.step, np.intc), *_lent(self))


class Terminals(NamedTuple):
    nodes: Array | None  # None: as many as there are capacities, from 0 on
    forward: Array  # from the source
    backward: Array  # to the sink

    def add_to(self, network: Handle) -> None:
        _add_terminals(network, self.forward.size, self.nodes, *_lent(self))


class GridTerminals(NamedTuple):
    forward: Array
    backward: Array

    def add_to(self, network: Handle) -> None:
        _add_grid_terminals(network, *_lent(self))


Block = Arcs | GridArcs | Terminals | GridTerminals


def _lent(block: Block) -> tuple[int, Array, Array | None, int]:
    return type_code(block.forward), block.forward, block.backward, _BORROW


@dataclass
class Plan:
    nodes: int = 0
    arcs: int = 0
    shape: Shape | None = None  # of the grid that the first nodes form
    mask: Array | None = None
    blocks: list[Block] = field(default_factory=list)

    def copy(self) -> Plan:
        return replace(self, blocks=list(self.blocks))

    def add_nodes(self, count: int) -> Array:
        if self.nodes + count > MAX_NODES:
            raise LimitError(f"{self.nodes + count} nodes are more than the limit of {MAX_NODES}")
        added = np.arange(self.nodes, self.nodes + count)
        self.nodes += count
        return added

    def add(self, block: Block) -> slice:
        """Returns the numbers of the block's arcs."""
        first = self.arcs
        self.blocks.append(block)
        if isinstance(block, Arcs | GridArcs):
            self.arcs += block.forward.size
        return slice(first, self.arcs)

    def build(self) -> Handle:
        """A pflow_network, which is good for as long as the blocks live."""
        network = Handle(_destroy)
        if self.shape is None:
            _create(self.nodes, network.out)
        else:
            _create_grid(len(self.shape), np.array(self.shape, np.uintp), self.mask, network.out)
            add_nodes(network, self.nodes - math.prod(self.shape))
        for block in self.blocks:
            block.add_to(network)
        return network


def overlap(shape: Shape, step: Shape) -> tuple[tuple[slice, ...], tuple[slice, ...]]:
    """The cells from which `step` stays inside a grid, and the cells where it ends."""
    lengths = [max(size - abs(move), 0) for size, move in zip(shape, step, strict=True)]
    spans = list(zip(step, lengths, strict=True))
    return (
        tuple(slice(max(-move, 0), max(-move, 0) + length) for move, length in spans),
        tuple(slice(max(move, 0), max(move, 0) + length) for move, length in spans),
    )


def check_capacities(
    name: str, array: Array | None, *, signed: bool = False, where: Array | None = None
) -> None:
    """Names the first entry, among those `where` it counts, that is no capacity."""
    if array is None or array.size == 0 or (signed and array.dtype.kind != "f"):
        return
    lowest = np.finfo(array.dtype).min if signed else 0
    if array.min() >= lowest:
        return
    wrong = ~(array >= lowest) if where is None else ~(array >= lowest) & where
    if wrong.any():
        index = np.unravel_index(wrong.argmax(), array.shape)
        place = f"{name}[{', '.join(map(str, index))}]" if index else name
        cause = "NaN" if np.isnan(array[index]) else f"negative, {array[index]}"
        raise InvalidError(f"{place} is {cause}")
