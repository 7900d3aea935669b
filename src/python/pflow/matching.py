"""Maximum matchings of bipartite graphs, and minimum vertex covers."""

from __future__ import annotations

from ctypes import byref, c_int, c_size_t, c_uint32, c_void_p
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pflow._arrays import Array, common_shape, indices, packed, real
from pflow._library import Handle, Pointer, Text, checked, destructor, plain, whole
from pflow._options import ProgressFunction, options
from pflow._topics import copied, read_file
from pflow.errors import InvalidError
from pflow.io import FilePath

__all__ = ["Matching", "match", "match_file", "match_matrix"]

_PARTS = (0, 1)
_BORROW = 1

_from_edges = checked("pflow_bipartite_from_edges", *[c_size_t] * 3, *[Pointer] * 3)
_from_rows = checked("pflow_bipartite_from_rows", *[c_size_t] * 2, Pointer, Pointer, c_int, Pointer)
_read = checked("pflow_bipartite_read_path", Text, c_int, Pointer, Pointer)
_destroy_graph = destructor("pflow_bipartite_destroy")
_node_count = plain("pflow_bipartite_node_count", c_size_t, Pointer, c_int)
_node_name = plain("pflow_bipartite_node_name", Text, Pointer, c_int, c_uint32)
_warning = plain("pflow_bipartite_warning", Text, Pointer, c_size_t)

_match = checked("pflow_match", Pointer, Pointer, Pointer)
_verify = checked("pflow_matching_verify", Pointer, Pointer, Pointer)
_destroy_matching = destructor("pflow_matching_destroy")
_size = plain("pflow_matching_size", c_size_t, Pointer)
_pairs = plain("pflow_matching_pairs", c_void_p, Pointer, c_int)
_cover = plain("pflow_matching_cover", c_void_p, Pointer, c_int, Pointer)


@dataclass(frozen=True, eq=False)
class Matching:
    """Left node `lefts[i]` is paired with right node `rights[i]`; the left ones ascend.

    The two covers together meet every edge, and have as many nodes as there are pairs."""

    lefts: Array
    rights: Array
    left_cover: Array
    right_cover: Array
    left_names: list[str] | None = None
    """With `right_names`, the name of each node, if the graph is from an edge list."""
    right_names: list[str] | None = None

    @property
    def size(self) -> int:
        return len(self.lefts)


def _matched(graph: Handle, verify: bool, progress: ProgressFunction | None) -> Matching:
    matching = Handle(_destroy_matching)
    with options(None, progress) as chosen:
        _match(graph, chosen, matching.out)
        if verify:
            _verify(graph, matching, chosen)

    def cover(part: int) -> Array:
        count = c_size_t()
        address = _cover(matching, part, byref(count))
        return copied(address, count.value, np.int32)

    lefts, rights = (copied(_pairs(matching, part), _size(matching), np.int32) for part in _PARTS)
    return Matching(lefts, rights, cover(0), cover(1))


def match(
    lefts: ArrayLike,
    rights: ArrayLike,
    *,
    verify: bool = False,
    progress: ProgressFunction | None = None,
) -> Matching:
    """A maximum matching of the edges from lefts[i] to rights[i]. Each part counts from 0."""
    shape = common_shape(lefts=lefts, rights=rights)
    ends = indices("lefts", lefts, shape=shape), indices("rights", rights, shape=shape)
    counts = (int(end.max()) + 1 if end.size else 0 for end in ends)
    graph = Handle(_destroy_graph)
    _from_edges(*counts, ends[0].size, *ends, graph.out)
    return _matched(graph, verify, progress)


def _unsigned(name: str, array: Array) -> Array:
    """The library checks the range, and finds a negative int32 too large."""
    return packed(array, np.int32) if array.dtype == np.int32 else indices(name, array)


def match_matrix(
    matrix: Any, *, verify: bool = False, progress: ProgressFunction | None = None
) -> Matching:
    """A maximum matching of a matrix's rows, on the left, with its columns.

    The edges are the stored entries of a SciPy matrix, or those of an array that are not zero."""
    is_sparse = hasattr(matrix, "tocsr")
    if len(np.shape(matrix)) != 2:
        raise InvalidError(f"the matrix has shape {np.shape(matrix)}, not two axes")
    if not is_sparse:
        return match(*np.nonzero(real("matrix", matrix)), verify=verify, progress=progress)
    rows = matrix.tocsr()
    starts, columns = _unsigned("indptr", rows.indptr), _unsigned("indices", rows.indices)
    if starts.size != rows.shape[0] + 1 or not 0 <= starts[-1] <= columns.size:
        raise InvalidError("the matrix's indptr does not fit its shape and its indices")
    graph = Handle(_destroy_graph)
    sizes = (whole("the matrix's size", size) for size in rows.shape)
    _from_rows(*sizes, starts, columns, _BORROW, graph.out)
    return _matched(graph, verify, progress)


def match_file(
    path: FilePath,
    *,
    header: bool | None = None,
    allow_short: bool = False,
    verify: bool = False,
    threads: int | None = None,
    progress: ProgressFunction | None = None,
) -> Matching:
    """A maximum matching of an edge list or a Matrix Market file, whose first row is node 0.

    `header` says whether an edge list begins with titles; by default its content tells."""
    graph = Handle(_destroy_graph)
    code = 0 if header is None else 1 if header else 2

    def read(name: bytes, reading: Handle, out: Any) -> None:
        _read(name, code, reading, out)

    def names(part: int) -> list[str]:
        return [_node_name(graph, part, node) for node in range(_node_count(graph, part))]

    read_file(read, _warning, path, graph, allow_short, threads, progress)
    matching = _matched(graph, verify, progress)
    if _node_name(graph, 0, 0) is None:
        return matching
    return replace(matching, left_names=names(0), right_names=names(1))
