"""Reading and writing networks: DIMACS, binary BK and edge lists, plain or compressed."""

from __future__ import annotations

import os
import secrets
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import byref, c_bool, c_int, c_size_t, c_uint32, c_uint64, c_void_p
from functools import cached_property, partial
from pathlib import Path
from typing import IO, Any, NoReturn

from pflow._guard import Guard
from pflow._library import Handle, Pointer, Text, checked, destructor, listed, plain
from pflow._options import ProgressFunction, thread_count, watching
from pflow._plan import add_nodes
from pflow.errors import InvalidError
from pflow.graph import NO_NODE, Graph, Node
from pflow.solution import arc_count, node_count

FilePath = str | os.PathLike[str]
_BINARY_FORMATS = (2, 3)
_GRAPH_FORMATS = ("graph", "metis", "noigen")  # undirected; the first tells them apart itself

_format_named = checked("pflow_format_named", Text, Pointer)
_format_of_path = plain("pflow_format_of_path", c_int, Text)
_compression_of_path = plain("pflow_compression_of_path", c_int, Text)

_create_reading = checked("pflow_read_options_create", Pointer)
_destroy_reading = destructor("pflow_read_options_destroy")
_read_with_threads = checked("pflow_read_options_set_threads", Pointer, c_int)
_read_with_format = checked("pflow_read_options_set_format", Pointer, c_int)
_read_as_graph = checked("pflow_read_options_set_graph_format", Pointer, c_int)
_read_with_terminals = checked("pflow_read_options_set_terminals", Pointer, Text, Text)
_allow_no_terminals = plain("pflow_read_options_set_allow_no_terminals", None, Pointer, c_bool)
_allow_short = plain("pflow_read_options_set_allow_short", None, Pointer, c_bool)
_read_undirected = plain("pflow_read_options_set_undirected", None, Pointer, c_bool)
_read_with_progress = plain("pflow_read_options_set_progress", None, Pointer, Pointer, Pointer)
_read_path = checked("pflow_read_path", Text, Pointer, Pointer)
_read_memory = checked("pflow_read_memory", Pointer, c_size_t, Text, Pointer, Pointer)

_destroy_input = destructor("pflow_input_destroy")
_input_network = plain("pflow_input_network", c_void_p, Pointer)
_input_format = plain("pflow_input_format", c_int, Pointer)
_node_name = plain("pflow_input_node_name", Text, Pointer, c_uint32)
_node_id = plain("pflow_input_node_id", c_uint64, Pointer, c_uint32)
_find_node = plain("pflow_input_find_node", c_uint32, Pointer, Text)
_warning = plain("pflow_input_warning", Text, Pointer, c_size_t)
_source = plain("pflow_source", c_uint32, Pointer)
_sink = plain("pflow_sink", c_uint32, Pointer)

_create_writing = checked("pflow_write_options_create", Pointer)
_destroy_writing = destructor("pflow_write_options_destroy")
_write_with_threads = checked("pflow_write_options_set_threads", Pointer, c_int)
_write_with_format = checked("pflow_write_options_set_format", Pointer, c_int, c_int)
_write_with_names = plain("pflow_write_options_set_names", None, Pointer, Pointer)
_write_with_progress = plain("pflow_write_options_set_progress", None, Pointer, Pointer, Pointer)
_write_descriptor = checked("pflow_write_descriptor", Pointer, c_int, Text, Pointer)


class FileGraph(Graph):
    """What `read` returns. Its nodes are in ascending order of their ids or names in the file.

    As a source or a sink, a string is an id or a name in the file and an integer is a node's
    number. Decimals stay exact, inside the library: so this graph cannot be pickled or copied."""

    def __init__(self, handle: Handle) -> None:
        self._input = handle
        self._network = _input_network(handle)
        self._guard = Guard()
        self._nodes_read = node_count(self._network)
        self._blocks_lent = 0
        super().__init__(self._nodes_read)
        self._plan.arcs = arc_count(self._network)
        ends = _source(self._network), _sink(self._network)
        self.source, self.sink = (None if end == NO_NODE else end for end in ends)

    @cached_property
    def labels(self) -> list[int] | list[str]:
        """The id or the name of each node of the file."""
        label = _node_id if _node_name(self._input, 0) is None else _node_name
        return [label(self._input, node) for node in range(self._nodes_read)]

    def node(self, label: int | str) -> int:
        """The number of the node that has this id or name in the file."""
        node = int(_find_node(self._input, str(label)))
        if node == NO_NODE:
            raise InvalidError(f"the file has no node {label!r}")
        return node

    def copy(self) -> NoReturn:
        raise TypeError("a graph from a file cannot be copied: read the file again")

    __copy__ = copy

    @contextmanager
    def _built(self) -> Iterator[Any]:
        with self._guard:
            add_nodes(self._network, self.node_count - node_count(self._network))
            for block in self._plan.blocks[self._blocks_lent :]:
                block.add_to(self._network)
                self._blocks_lent += 1
            yield self._network

    def _has_terminal_capacities(self) -> bool:
        return _input_format(self._input) in _BINARY_FORMATS or super()._has_terminal_capacities()

    def _terminal(self, name: str, node: Node | None) -> int:
        return self.node(node) if isinstance(node, str) else super()._terminal(name, node)


def _format_code(name: str) -> int:
    code = c_int()
    _format_named(name, byref(code))
    return code.value


def read(
    file: FilePath | IO[bytes] | IO[str],
    *,
    format: str = "auto",
    source: int | str | None = None,
    sink: int | str | None = None,
    undirected: bool = False,
    allow_short: bool = False,
    threads: int | None = None,
    progress: ProgressFunction | None = None,
) -> FileGraph:
    """Reads a network from a path or an open file. What is odd but readable gives a warning.

    `source` and `sink` are ids or names in the file, and take the place of its own. `undirected`
    gives each arc its capacity both ways. `allow_short` accepts fewer arcs than were declared."""
    reading, result = Handle(_destroy_reading), Handle(_destroy_input)
    _create_reading(reading.out)
    _read_with_threads(reading, thread_count(threads))
    if format in _GRAPH_FORMATS:
        _read_as_graph(reading, _GRAPH_FORMATS.index(format))
    else:
        _read_with_format(reading, _format_code(format))
    _read_with_terminals(reading, *(None if end is None else str(end) for end in (source, sink)))
    _allow_no_terminals(reading, True)
    _allow_short(reading, bool(allow_short))
    _read_undirected(reading, bool(undirected))
    with watching(progress) as callback:
        _read_with_progress(reading, callback, None)
        if isinstance(file, str | os.PathLike):
            os.stat(file)  # for FileNotFoundError and its kin
            _read_path(os.fsencode(file), reading, result.out)
        else:
            content = file.read()
            data = content.encode() if isinstance(content, str) else content
            _read_memory(data, len(data), str(getattr(file, "name", "input")), reading, result.out)
    for remark in listed(partial(_warning, result)):
        warnings.warn(remark, stacklevel=2)
    return FileGraph(result)


@contextmanager
def _replacing(path: FilePath) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only once it is whole; a device or pipe as it is."""
    target = Path(path).resolve()
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as file:
            yield file
        return
    draft = target.with_name(f".pflow-{secrets.token_hex(8)}")
    try:
        with open(draft, "xb") as file:
            yield file
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def write(
    graph: Graph,
    path: FilePath,
    *,
    format: str | None = None,
    source: Node | None = None,
    sink: Node | None = None,
    threads: int | None = None,
    progress: ProgressFunction | None = None,
) -> None:
    """Writes a network in the format and compression that the name suggests; or else as DIMACS.

    A failure leaves an existing file as it was."""
    name = os.fsencode(path)
    code = _format_of_path(name) if format is None else _format_code(format)
    writing = Handle(_destroy_writing)
    _create_writing(writing.out)
    _write_with_threads(writing, thread_count(threads))
    _write_with_format(writing, code, _compression_of_path(name))
    if isinstance(graph, FileGraph) and graph.node_count == graph._nodes_read:
        _write_with_names(writing, graph._input)
    with (
        graph.network(source, sink) as network,
        _replacing(path) as file,
        watching(progress) as callback,
    ):
        _write_with_progress(writing, callback, None)
        _write_descriptor(network, file.fileno(), name, writing)
