"""PyMaxflow's graph classes.

A graph records its edits in a plan. The first `maxflow` solves the plan as it lies. A second one
shows that the script edits and solves again, and from then on a Solver keeps the pseudoflow."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pflow._arrays import Array, flags
from pflow._library import whole
from pflow._plan import MAX_AXES, Arcs, Block, GridArcs, Terminals
from pflow.errors import LimitError
from pflow.graph import Graph
from pflow.maxflow import _blocks
from pflow.maxflow._blocks import ABSENT, NodeError, NodeIds
from pflow.maxflow._residual import residual_graph
from pflow.maxflow._structures import steps_of, vonNeumann_structure
from pflow.warm import Solver

_Number = TypeVar("_Number", int, float)
_Self = TypeVar("_Self", bound="_Graph[Any]")
_BATCH = 1 << 16  # numbers that single calls may gather before they become a block


class _Graph(Generic[_Number]):
    _integral: ClassVar[bool]
    _cast: Callable[[Any], _Number]
    _limit: ClassVar[float]  # single calls take capacities below it on the short way

    def __init__(self, est_node_num: int = 0, est_edge_num: int = 0) -> None:
        """The two sizes are hints, which pflow does not need."""
        self.reset()

    def reset(self) -> None:
        """Removes all nodes and edges."""
        self._graph = Graph()
        self._graph.add_terminals(np.zeros(0, np.uint32))  # so that it can be solved without any
        self._nodes = self._edges = self._terminal_entries = 0
        self._single_edges: list[Any] = []
        self._single_tedges: list[Any] = []
        self._solved: Graph | None = None  # the graph as it was at the last `maxflow`
        self._value: _Number | None = None  # None: edited since
        self._segments: Array = np.zeros(0, np.bool_)
        self._solver: Solver | None = None

    def copy(self: _Self) -> _Self:
        """A graph in the same state, which is edited apart from this one."""
        twin = object.__new__(type(self))
        vars(twin).update(self.__getstate__())
        return twin

    def __getstate__(self) -> dict[str, Any]:
        self._flush()
        own = {"_graph": self._graph.copy(), "_single_edges": [], "_single_tedges": []}
        return {**vars(self), **own, "_solver": None}

    # ---- Building ----

    def add_nodes(self, num_nodes: int) -> NDArray[np.int64]:
        """Adds nodes, and returns their ids."""
        added = self._graph.add_nodes(num_nodes)
        self._nodes += added.size
        self._value = None
        return added

    def add_grid_nodes(self, shape: int | Sequence[int]) -> NDArray[np.int64]:
        """Adds nodes, and returns their ids as an array of this shape, in C order."""
        sizes = [whole("each size in shape", size) for size in np.atleast_1d(shape)]
        return self.add_nodes(math.prod(sizes)).reshape(sizes)

    def add_edge(self, i: int, j: int, capacity: float, rcapacity: float) -> None:
        """Adds an edge with a capacity each way. It is skipped if i == j or an id is -1."""
        nodes, limit = self._nodes, self._limit
        if 0 <= i < nodes and 0 <= j < nodes and 0 <= capacity < limit and 0 <= rcapacity < limit:
            singles = self._single_edges
            singles += i, j, self._cast(capacity), self._cast(rcapacity)
            if len(singles) >= _BATCH:
                self._flush()
        else:
            self.add_edges([i], [j], [capacity], [rcapacity])

    def add_edges(
        self, i: ArrayLike, j: ArrayLike, capacity: ArrayLike, rev_capacity: ArrayLike
    ) -> None:
        """`add_edge` for arrays."""
        ends = NodeIds(i, self._nodes), NodeIds(j, self._nodes)
        block = _blocks.edges(*ends, capacity, rev_capacity, self._integral)
        self._add(block, block.tails.size)

    def add_grid_edges(
        self,
        nodeids: ArrayLike,
        weights: ArrayLike = 1,
        structure: ArrayLike | None = None,
        symmetric: bool = False,
        periodic: bool | Sequence[bool] = False,
    ) -> None:
        """Adds an edge from each node p to p + step, for each non-zero entry of `structure`.

        Its capacity is the weight at p times the entry; in reverse it is the same if `symmetric`,
        or else 0. `periodic`, for all axes or for each, lets the steps wrap around."""
        ids = NodeIds(nodeids, self._nodes)
        axes = len(ids.shape)
        if structure is None:
            structure = vonNeumann_structure(axes, directed=symmetric)
        factors = _blocks.converted("structure", structure, self._integral)
        steps = steps_of(factors, axes)
        scaled = _blocks.Weights(weights, ids.shape, self._integral)
        wraps = flags("periodic", periodic, (axes,))
        plan = self._graph._plan
        counted: list[tuple[Block, int]] = []
        if (
            ids.in_order
            and plan.shape in (None, ids.shape)
            and not wraps.any()
            and axes <= MAX_AXES
        ):
            counted += _blocks.implicit_grid_edges(ids, scaled, steps, symmetric)
            plan.shape = ids.shape if counted else plan.shape
        else:
            listed = _blocks.listed_grid_edges(ids, scaled, steps, symmetric, wraps)
            counted += ((block, block.tails.size) for block in listed)
        for block, edges in counted:
            self._add(block, edges)

    def add_tedge(self, i: int, cap_source: float, cap_sink: float) -> None:
        """Adds to the capacities from the source and to the sink. Both may be negative."""
        limit = self._limit
        if 0 <= i < self._nodes and -limit < cap_source < limit and -limit < cap_sink < limit:
            singles = self._single_tedges
            singles += i, self._cast(cap_source), self._cast(cap_sink)
            if len(singles) >= _BATCH:
                self._flush()
        else:
            self.add_grid_tedges([i], [cap_source], [cap_sink])

    def add_grid_tedges(
        self, nodeids: ArrayLike, sourcecaps: ArrayLike, sinkcaps: ArrayLike
    ) -> None:
        """`add_tedge` for arrays."""
        ids = NodeIds(nodeids, self._nodes)
        self._add(_blocks.terminals(ids, sourcecaps, sinkcaps, self._integral))

    def mark_node(self, i: int) -> None:
        """Only checks the id, since pflow tracks the changes itself."""
        if not ABSENT <= i < self._nodes:
            raise NodeError.about(i, self._nodes)

    def mark_grid_nodes(self, nodeids: ArrayLike) -> None:
        """`mark_node` for arrays."""
        NodeIds(nodeids, self._nodes)

    def _flush(self) -> None:
        edges, self._single_edges = self._single_edges, []
        tedges, self._single_tedges = self._single_tedges, []
        if edges:
            self.add_edges(edges[0::4], edges[1::4], edges[2::4], edges[3::4])
        if tedges:
            self.add_grid_tedges(tedges[0::3], tedges[1::3], tedges[2::3])

    def _add(self, block: Block, edges: int = 0) -> None:
        self._value = None
        self._edges += edges
        self._graph._plan.add(block)
        solver, self._solver = self._solver, None
        if solver is not None and _has_taken(solver, block, self._nodes):
            self._solver = solver
        if isinstance(block, Terminals):
            self._terminal_entries += block.forward.size + 64
            if self._terminal_entries > 4 * self._nodes + _BATCH:
                _blocks.fold_terminals(self._graph._plan)  # or a run of edits would fill the memory
                self._terminal_entries = self._nodes

    # ---- Solving ----

    def maxflow(self, reuse_trees: bool = False, *, threads: int | None = None) -> _Number:
        """Returns the value of the maximum flow. Earlier work is reused without being asked for."""
        self._flush()
        if self._value is None:
            solver = self._warm_solver()
            solution = (solver or self._graph).solve(side="largest", threads=threads)
            self._segments = np.logical_not(solution.source_side, out=solution.source_side).ravel()
            self._solved = self._graph.copy()
            self._value = self._cast(solution.value)
        return self._value

    def _warm_solver(self) -> Solver | None:
        if self._solver is None and self._solved is not None:
            try:
                self._solver = Solver(self._graph, dtype=np.int64 if self._integral else np.float64)
            except LimitError:  # a sum past 64 bits, which only a cold solve holds
                return None
        if self._solver is not None:
            _grow(self._solver, self._nodes)
        return self._solver

    def get_segment(self, i: int) -> int:
        """0 for the source side, which is the largest there is, or 1 for the sink side."""
        if not 0 <= i < self._nodes:
            raise NodeError.about(i, self._nodes)
        return int(self._segments.item(i)) if i < self._segments.size else 0

    def get_grid_segments(self, nodeids: ArrayLike) -> NDArray[np.bool_]:
        """`get_segment` for arrays."""
        ids = NodeIds(nodeids, self._nodes, lowest=0)
        segments = self._all_segments()
        chosen = segments[: ids.array.size].copy() if ids.in_order else segments[ids.array]
        return np.asarray(chosen).reshape(ids.shape)

    def _all_segments(self) -> Array:
        missing = self._nodes - self._segments.size
        return np.pad(self._segments, (0, missing)) if missing else self._segments

    def get_node_count(self) -> int:
        return self._nodes

    def get_edge_count(self) -> int:
        """Two for each edge, one each way."""
        self._flush()
        return 2 * self._edges

    get_node_num = get_node_count
    get_edge_num = get_edge_count

    def get_nx_graph(self) -> Any:
        """The residual graph, as a NetworkX DiGraph with the further nodes "s" and "t"."""
        self._flush()
        flows = None if self._solved is None else self._solved.solve(flows=True).flows
        return residual_graph(self._graph, flows, self._all_segments())


def _grow(solver: Solver, nodes: int) -> None:
    if nodes > solver.node_count:
        solver.add_nodes(nodes - solver.node_count)


def _has_taken(solver: Solver, block: Block, nodes: int) -> bool:
    """Passes an edit on. A new layer of grid edges is better served by a new solver."""
    if isinstance(block, GridArcs):
        return False
    try:
        _grow(solver, nodes)
        if isinstance(block, Arcs):
            solver.add_arcs(*block)
        elif isinstance(block, Terminals):
            chosen: Any = slice(block.forward.size) if block.nodes is None else block.nodes
            solver.edit_terminals(chosen, block.forward.ravel(), block.backward.ravel(), add=True)
    except LimitError:
        return False
    return True


class GraphInt(_Graph[int]):
    """A graph with 64-bit integer capacities. Fractions are dropped."""

    _integral, _cast, _limit = True, int, 2**62


class GraphFloat(_Graph[float]):
    """A graph with double capacities."""

    _integral, _cast, _limit = False, float, math.inf
