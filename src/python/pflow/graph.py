"""Networks of any form, built from arrays."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import c_int, c_size_t, c_uint32
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pflow._arrays import Shape, alike, common_shape, indices, numbers, type_code
from pflow._library import Handle, Pointer, Text, checked, destructor, listed, plain, whole
from pflow._options import ProgressFunction, Settings, Side, options
from pflow._plan import MAX_NODES, Arcs, GridTerminals, Plan, Terminals, check_capacities
from pflow.errors import InvalidError
from pflow.solution import Reading, Solution, arc_count

NO_NODE = 2**32 - 1
Node = int | np.integer[Any] | str
_Self = TypeVar("_Self", bound="Graph")

_set_terminals = checked("pflow_set_terminals", Pointer, c_uint32, c_uint32)
_arc_ends = checked("pflow_arc_ends", Pointer, c_size_t, c_size_t, Pointer, Pointer)
_solve = checked("pflow_solve", Pointer, Pointer, Pointer)
_solve_from = checked("pflow_solve_from", Pointer, c_int, Pointer, Pointer, Pointer)
_destroy_solution = destructor("pflow_solution_destroy")
_algorithm_name = plain("pflow_algorithm_name", Text, c_size_t)
_algorithm_summary = plain("pflow_algorithm_summary", Text, c_size_t)


def algorithms() -> dict[str, str]:
    """The names that `Graph.solve` takes as `algorithm`, each with a line about it."""
    return dict(zip(listed(_algorithm_name), listed(_algorithm_summary), strict=True))


def owned(array: Any, given: ArrayLike | None, wanted: bool) -> Any:
    """`array`, or a copy if one is wanted and converting from `given` has not made one."""
    if not wanted or array is None:
        return array
    fresh = isinstance(given, np.ndarray) and not np.may_share_memory(array, given)
    return array if fresh else array.copy()


def capacity_pair(shape: Shape, copy: bool, **named: ArrayLike | None) -> tuple[Any, Any]:
    """Two arrays of one type, which are the same array if the arguments were."""
    given = list(named.values())
    _, (first, second) = alike(shape, **named)
    if first is None:
        raise TypeError(f"{next(iter(named))} must hold real numbers, not None")
    kept = owned(first, given[0], copy)
    return kept, kept if second is first else owned(second, given[1], copy)


class Graph:
    """A flow network. Nodes are numbered from 0, and so are arcs, in the order of adding.

    Arrays may have any real dtype and any memory order, and broadcast against each other. They are
    copied, unless `copy=False` promises that they will stay as they are."""

    def __init__(self, nodes: int = 0) -> None:
        self._plan = Plan(whole("nodes", nodes, high=MAX_NODES))
        self.source: Node | None = None
        self.sink: Node | None = None

    @staticmethod
    def from_arcs(
        tails: ArrayLike,
        heads: ArrayLike,
        capacities: ArrayLike,
        backward: ArrayLike | None = None,
        *,
        nodes: int | None = None,
        copy: bool = True,
    ) -> Graph:
        """A graph of these arcs. By default its last node is the highest that they name."""
        if nodes is None:
            ends = indices("tails", tails, MAX_NODES), indices("heads", heads, MAX_NODES)
            nodes = max((int(end.max()) + 1 for end in ends if end.size), default=0)
        graph = Graph(nodes)
        graph.add_arcs(tails, heads, capacities, backward, copy=copy)
        return graph

    @staticmethod
    def from_matrix(matrix: Any) -> Graph:
        """A graph with an arc from i to j for each entry [i, j] of a square matrix.

        The arcs are in the order of `np.nonzero`, or of `tocoo()` for a SciPy sparse matrix."""
        shape = np.shape(matrix)
        if len(shape) != 2 or shape[0] != shape[1]:
            raise InvalidError(f"the matrix has shape {shape}, which is not square")
        if hasattr(matrix, "tocoo"):
            entries = matrix.tocoo()
            return Graph.from_arcs(entries.row, entries.col, entries.data, nodes=shape[0])
        dense = numbers("the matrix", matrix)
        check_capacities("matrix", dense)
        tails, heads = np.nonzero(dense)
        return Graph.from_arcs(tails, heads, dense[tails, heads], nodes=shape[0], copy=False)

    @property
    def node_count(self) -> int:
        return self._plan.nodes

    @property
    def arc_count(self) -> int:
        return self._plan.arcs

    @property
    def integral(self) -> bool:
        """Whether no capacity came as a float."""
        return all(block.forward.dtype.kind == "i" for block in self._plan.blocks)

    def __repr__(self) -> str:
        return f"<pflow.{type(self).__name__}: {self.node_count} nodes, {self.arc_count} arcs>"

    def copy(self: _Self) -> _Self:
        """A graph that grows apart from this one, and shares its arrays."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _plan=self._plan.copy())
        return twin

    __copy__ = copy

    def add_nodes(self, count: int) -> NDArray[np.int64]:
        """Adds nodes, and returns their numbers."""
        return self._plan.add_nodes(whole("count", count, high=MAX_NODES))

    def add_arcs(
        self,
        tails: ArrayLike,
        heads: ArrayLike,
        capacities: ArrayLike,
        backward: ArrayLike | None = None,
        *,
        copy: bool = True,
    ) -> slice:
        """Adds arcs, and returns their numbers. Parallel arcs add up, and floats may be infinite.

        With `backward` each arc has a capacity each way, and its flow can be negative."""
        return self._plan.add(arc_block(self.node_count, tails, heads, capacities, backward, copy))

    def add_terminals(
        self, nodes: ArrayLike, source: ArrayLike = 0, sink: ArrayLike = 0, *, copy: bool = True
    ) -> None:
        """Joins nodes to the terminals, which need not be nodes themselves.

        A cut pays `source` for a node on the sink side, and `sink` for one on the source side.
        Both may be negative, and repeats add up."""
        shape = common_shape(nodes=nodes, source=source, sink=sink)
        joined = owned(indices("nodes", nodes, self.node_count, shape), nodes, copy)
        forward, backward = capacity_pair(shape, copy, source=source, sink=sink)
        check_capacities("source", forward, signed=True)
        check_capacities("sink", backward, signed=True)
        self._plan.add(Terminals(joined, forward, backward))

    def arc_ends(self) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
        """The tail and the head of each arc."""
        tails, heads = np.empty((2, self.arc_count), np.uint32)
        with self.network() as network:
            _arc_ends(network, 0, tails.size, tails, heads)
        return tails, heads

    def solve(
        self,
        source: Node | None = None,
        sink: Node | None = None,
        *,
        side: Side = "smallest",
        flows: bool = False,
        cut_arcs: bool = False,
        verify: bool = False,
        start: ArrayLike | None = None,
        algorithm: str | None = None,
        settings: Settings | None = None,
        threads: int | None = None,
        progress: ProgressFunction | None = None,
    ) -> Solution:
        """Finds a minimum cut and, with `flows`, a maximum flow.

        `source` and `sink` default to the attributes of those names, and are not needed with
        `add_terminals`. `side` picks the smallest or the largest source side among ties. `verify`
        checks the answer with none of the solver's code. `start` is any flow on each arc to begin
        from. `algorithm` is one of `algorithms()`, and `settings` are that algorithm's own."""
        self._require_terminals(source, sink)
        reading = Reading(self._plan.shape, self.integral, flows, cut_arcs, verify)
        chosen = options(
            threads,
            progress,
            side=side,
            flows=flows or verify,
            algorithm=algorithm,
            settings=settings,
        )
        solution = Handle(_destroy_solution)
        with self.network(source, sink) as network, chosen as handle:
            if start is None:
                _solve(network, handle, solution.out)
            else:
                first = numbers("start", start, (arc_count(network),))
                _solve_from(network, type_code(first), first, handle, solution.out)
            return reading.read(network, solution, handle)

    @contextmanager
    def network(self, source: Node | None = None, sink: Node | None = None) -> Iterator[Any]:
        """Gives a `const pflow_network *` for calls through ctypes in the `with` block."""
        ends = (
            self._terminal("source", self.source if source is None else source),
            self._terminal("sink", self.sink if sink is None else sink),
        )
        with self._built() as network:
            _set_terminals(network, *ends)
            yield network

    @contextmanager
    def _built(self) -> Iterator[Any]:
        plan = self._plan.copy()
        yield plan.build()

    def _has_terminal_capacities(self) -> bool:
        return any(isinstance(block, Terminals | GridTerminals) for block in self._plan.blocks)

    def _require_terminals(self, source: Node | None, sink: Node | None) -> None:
        for name, given in (("source", source), ("sink", sink)):
            missing = given is None and getattr(self, name) is None
            if missing and self.arc_count and not self._has_terminal_capacities():
                raise InvalidError(f"the graph has no {name}: name one, or add terminal capacities")

    def _terminal(self, name: str, node: Node | None) -> int:
        return NO_NODE if node is None else whole(name, node, high=self.node_count - 1)


def arc_block(
    nodes: int,
    tails: ArrayLike,
    heads: ArrayLike,
    capacities: ArrayLike,
    backward: ArrayLike | None,
    copy: bool,
) -> Arcs:
    """The arguments of `add_arcs`, checked and converted."""
    shape = common_shape(tails=tails, heads=heads, capacities=capacities, backward=backward)
    block = Arcs(
        owned(indices("tails", tails, nodes, shape), tails, copy),
        owned(indices("heads", heads, nodes, shape), heads, copy),
        *capacity_pair(shape, copy, capacities=capacities, backward=backward),
    )
    check_capacities("capacities", block.forward)
    check_capacities("backward", block.backward)
    return block
