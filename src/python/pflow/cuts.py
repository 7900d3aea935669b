"""Cuts without a given source and sink: the global minimum cut, and the Gomory-Hu tree.

Both take a `Graph`, whose arcs are edges unless the problem is directed, or a square matrix, dense
or SciPy sparse, which must be symmetric unless the problem is directed."""

from __future__ import annotations

import ctypes
import math
from ctypes import c_bool, c_double, c_int, c_size_t, c_uint32, c_uint64, c_void_p
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from pflow._arrays import Array, common_shape, indices, type_code
from pflow._library import Handle, Pointer, Text, checked, destructor, exact, plain, whole
from pflow._options import ProgressFunction, options
from pflow.errors import InvalidError, LimitError
from pflow.graph import Graph

Weight = int | float | Fraction
_WEIGHT_TEXT_ROOM = 2048

_create_method = checked("pflow_cut_method_create", Pointer)
_destroy_method = destructor("pflow_cut_method_destroy")
_set_directed = plain("pflow_cut_method_set_directed", None, Pointer, c_bool)
_set_algorithm = checked("pflow_cut_method_set_algorithm", Pointer, Text)
_set_seed = plain("pflow_cut_method_set_seed", None, Pointer, c_uint64)
_set_trials = plain("pflow_cut_method_set_trials", None, Pointer, c_uint64)
_set_failure = checked("pflow_cut_method_set_failure_probability", Pointer, c_double)

_find_cut = checked("pflow_find_global_cut", Pointer, Pointer, Pointer, Pointer)
_destroy_cut = destructor("pflow_global_cut_destroy")
_verify_cut = checked("pflow_verify_global_cut", Pointer, Pointer, Pointer)
_cut_text = plain("pflow_global_cut_value_text", Text, Pointer)
_cut_error_bound = plain("pflow_global_cut_error_bound", c_double, Pointer)
_cut_sides = plain("pflow_global_cut_sides", c_void_p, Pointer)
_cut_trials = plain("pflow_global_cut_trials", c_uint64, Pointer)
_cut_failure = plain("pflow_global_cut_failure_probability", c_double, Pointer)

_build_tree = checked("pflow_build_cut_tree", Pointer, Pointer, Pointer)
_destroy_tree = destructor("pflow_cut_tree_destroy")
_verify_tree = checked("pflow_verify_cut_tree", Pointer, Pointer, Pointer)
_tree_parents = plain("pflow_cut_tree_parents", c_void_p, Pointer)
_tree_error_bound = plain("pflow_cut_tree_error_bound", c_double, Pointer)
_tree_queries = checked("pflow_cut_tree_queries", Pointer, c_size_t, Pointer, Pointer, Pointer)
_tree_weights = checked("pflow_cut_tree_weights", Pointer, c_size_t, Pointer, c_int, Pointer)
_tree_text = checked("pflow_cut_tree_weight_text", Pointer, c_uint32, Pointer, c_size_t)
_tree_sides = checked("pflow_cut_tree_sides", Pointer, c_uint32, c_uint32, Pointer)


def _graph_of(given: Any, directed: bool) -> Graph:
    if isinstance(given, Graph):
        return given
    shape = np.shape(given)
    if directed or len(shape) != 2 or shape[0] != shape[1]:
        return Graph.from_matrix(given)
    if hasattr(given, "tocoo"):
        from scipy.sparse import triu

        graph, differences = Graph.from_matrix(triu(given)), (given != given.T).nnz
    else:
        dense = np.asarray(given)
        graph, differences = Graph.from_matrix(np.triu(dense)), np.count_nonzero(dense != dense.T)
    if differences:
        raise InvalidError("the matrix is not symmetric, so its graph is directed")
    return graph


def _copied(address: int | None, count: int, dtype: DTypeLike) -> Array:
    array = np.empty(count, dtype)
    if address:
        ctypes.memmove(array.ctypes.data, address, array.nbytes)
    return array


def _weight(text: str, integral: bool) -> Weight:
    if text == "inf":
        return math.inf
    return exact(text) if integral else float(text)


@dataclass(frozen=True, eq=False)
class GlobalCut:
    """`side` is true for the nodes that the cut's arcs leave, or else for the smaller side.

    The value is exact, unless a weight came as a float. `trials` and `failure_probability` are 0
    for the exact algorithm."""

    value: Weight
    side: NDArray[np.bool_]
    error_bound: float
    trials: int
    failure_probability: float


def global_cut(
    graph: Any,
    *,
    directed: bool = False,
    algorithm: str = "pseudoflow",
    seed: int = 1,
    trials: int | None = None,
    failure_probability: float = 1e-6,
    verify: bool = False,
    threads: int | None = None,
    progress: ProgressFunction | None = None,
) -> GlobalCut:
    """Splits the nodes in two with the least weight between them, which is 0 if they are apart.

    "karger" and "karger-stein" are random: they make `trials` trials, or else enough to miss the
    minimum with `failure_probability` at most. `verify` proves the answer with flows."""
    chosen = _graph_of(graph, directed)
    method, cut = Handle(_destroy_method), Handle(_destroy_cut)
    _create_method(method.out)
    _set_directed(method, bool(directed))
    _set_algorithm(method, str(algorithm))
    _set_seed(method, whole("seed", seed, high=2**64 - 1))
    _set_trials(method, 0 if trials is None else whole("trials", trials, 1, 2**63 - 1))
    _set_failure(method, float(failure_probability))
    with chosen.network() as network, options(threads, progress) as handle:
        _find_cut(network, method, handle, cut.out)
        if verify:
            _verify_cut(network, cut, handle)
        side = _copied(_cut_sides(cut), chosen.node_count, np.bool_)
    value = _weight(_cut_text(cut), chosen.integral)
    return GlobalCut(value, side, _cut_error_bound(cut), _cut_trials(cut), _cut_failure(cut))


class CutTree:
    """What `cut_tree` returns. Node v has an edge of `weights[v]` to `parents[v]`, and removing it
    gives a minimum cut between the two. Node 0 is the root, with parent -1 and weight 0.

    Arrays of weights are int64 where that is exact, and otherwise float64."""

    def __init__(self, handle: Handle, nodes: int, integral: bool) -> None:
        self._tree = handle
        self._integral = integral
        self.error_bound: float = _tree_error_bound(handle)
        self.parents: NDArray[np.int64] = _copied(_tree_parents(handle), nodes, np.int32).astype(
            np.int64
        )
        try:
            self.weights = self._read_weights(np.int64 if integral else np.float64)
        except LimitError:
            self.weights = self._read_weights(np.float64)

    def __repr__(self) -> str:
        return f"<pflow.CutTree: {self.parents.size} nodes>"

    def value(self, one: int, other: int) -> Weight:
        """The weight of a minimum cut between two nodes; exact, unless a weight came as a float."""
        text = ctypes.create_string_buffer(_WEIGHT_TEXT_ROOM)
        _tree_text(self._tree, self._edge(one, other), text, len(text))
        return _weight(text.value.decode(), self._integral)

    def values(self, ones: ArrayLike, others: ArrayLike) -> Array:
        """The same for many pairs, as an array like `weights`. The two broadcast together."""
        return np.asarray(self.weights[self._edges(ones, others)])

    def side(self, one: int, other: int) -> NDArray[np.bool_]:
        """For each node, whether a minimum cut between the two has it on the side of `one`."""
        side = np.empty(self.parents.size, np.bool_)
        _tree_sides(self._tree, self._edge(one, other), int(one), side)
        return side

    def _edge(self, one: int, other: int) -> int:
        return int(self._edges(whole("one", one), whole("other", other)))

    def _edges(self, ones: ArrayLike, others: ArrayLike) -> Array:
        shape, nodes = common_shape(ones=ones, others=others), self.parents.size
        ends = indices("ones", ones, nodes, shape), indices("others", others, nodes, shape)
        edges = np.empty(shape, np.uint32)
        _tree_queries(self._tree, edges.size, *ends, edges)
        return edges

    def _read_weights(self, dtype: DTypeLike) -> Array:
        weights = np.zeros(self.parents.size, dtype)
        edges = np.arange(1, weights.size, dtype=np.uint32)
        _tree_weights(self._tree, edges.size, edges, type_code(weights), weights[1:])
        return weights


def cut_tree(
    graph: Any,
    *,
    verify: bool = False,
    threads: int | None = None,
    progress: ProgressFunction | None = None,
) -> CutTree:
    """Builds the Gomory-Hu tree of an undirected graph. `verify` proves it with flows."""
    chosen, tree = _graph_of(graph, directed=False), Handle(_destroy_tree)
    with chosen.network() as network, options(threads, progress) as handle:
        _build_tree(network, handle, tree.out)
        if verify:
            _verify_tree(network, tree, handle)
        return CutTree(tree, chosen.node_count, chosen.integral)
