"""Parametric minimum cuts with exact breakpoints, and total-variation denoising."""

from __future__ import annotations

import ctypes
import math
import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from ctypes import byref, c_bool, c_double, c_int, c_size_t, c_uint32, c_void_p
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pflow._arrays import Array, alike, common_shape, indices, numbers, type_code
from pflow._library import Handle, Pointer, Text, checked, choice, destructor, listed, plain
from pflow._options import ProgressFunction, Side, options, thread_count
from pflow.errors import CancelledError, InvalidError, LimitError
from pflow.graph import Graph
from pflow.solution import node_count

Number = int | float | str | Fraction
Terminal = Literal["source", "sink"]
Method = Literal["pseudoflow", "spmf"]
CapacityFunction = Callable[[float, NDArray[np.uint32]], ArrayLike]

_TERMINALS = ("source", "sink")
_NEVER, _ALWAYS = 2**32 - 1, 2**32 - 2
_STEP_LAMBDA, _STEP_VALUE, _CORNER_LAMBDA, _CORNER_VALUE = range(4)
_FRACTION_ROOM = 2048

_Function = ctypes.CFUNCTYPE(
    c_bool, c_double, c_size_t, ctypes.POINTER(c_uint32), ctypes.POINTER(c_double)
)
_ARCS = (Pointer, c_int, c_size_t, Pointer)
_create = checked("pflow_parametric_create", Pointer, Pointer)
_destroy = destructor("pflow_parametric_destroy")
_add_linear = checked("pflow_parametric_add_linear", *_ARCS, c_int, Pointer, Pointer, c_bool)
_add_table = checked("pflow_parametric_add_table", *_ARCS, c_int, c_size_t, Pointer)
_add_function = checked("pflow_parametric_add_function", *_ARCS, Pointer, Pointer)
_set_method = checked("pflow_parametric_set_method", Pointer, Text)
_find_cuts = checked("pflow_find_cuts", Pointer, c_size_t, Pointer, Pointer, Pointer)
_find_breakpoints = checked("pflow_find_breakpoints", Pointer, Pointer, Pointer, Pointer, Pointer)
_locate = checked("pflow_locate_breakpoints", Pointer, *[c_double] * 3, Pointer, Pointer)
_verify = checked("pflow_verify_chain", Pointer, Pointer, Pointer)

_destroy_chain = destructor("pflow_chain_destroy")
_steps = plain("pflow_chain_steps", c_size_t, Pointer)
_corners = plain("pflow_chain_corners", c_size_t, Pointer)
_node_steps = plain("pflow_chain_node_steps", ctypes.POINTER(c_uint32), Pointer)
_doubles = checked("pflow_chain_doubles", Pointer, c_int, c_size_t, c_size_t, Pointer)
_fractions = checked("pflow_chain_fractions", Pointer, c_int, c_size_t, c_size_t, Pointer)
_text = checked("pflow_chain_text", Pointer, c_int, c_size_t, Pointer)
_error_bound = plain("pflow_chain_error_bound", c_double, Pointer)

_create_reading = checked("pflow_read_options_create", Pointer)
_destroy_reading = destructor("pflow_read_options_destroy")
_read_with_threads = checked("pflow_read_options_set_threads", Pointer, c_int)
_read_file = checked("pflow_parametric_file_read", Text, Pointer, Pointer)
_destroy_file = destructor("pflow_parametric_file_destroy")
_file_problem = plain("pflow_parametric_file_problem", c_void_p, Pointer)
_file_input = plain("pflow_parametric_file_input", c_void_p, Pointer)
_analyse_file = checked("pflow_parametric_file_analyse", Pointer, Pointer, Pointer)
_input_network = plain("pflow_input_network", c_void_p, Pointer)
_input_warning = plain("pflow_input_warning", Text, Pointer, c_size_t)

_denoise = checked("pflow_denoise", c_size_t, Pointer, c_int, *[Pointer] * 5)


def _terms(name: str, values: Iterable[Number]) -> NDArray[np.int64]:
    """Rows of numerator and denominator. A float stands for the decimal that it prints as."""
    rows = []
    for value in values:
        try:
            number = Fraction(str(value)).limit_denominator(2**63 - 1)
        except (ValueError, ZeroDivisionError):
            raise InvalidError(f"{name} must be a finite number, not {value!r}") from None
        if abs(number.numerator) >= 2**63:
            raise LimitError(f"{name} is {value}, which has more than 18 digits")
        rows.append((number.numerator, number.denominator))
    return np.array(rows, np.int64).reshape(-1, 2)


class Numbers:
    """Exact numbers: indexing gives a Fraction, and `np.asarray` all of them as floats."""

    def __init__(self, chain: Handle, quantity: int, count: int) -> None:
        self._floats = np.empty(count)
        self._terms: Array = np.empty((count, 2), np.int64)
        _doubles(chain, quantity, 0, count, self._floats)
        try:
            _fractions(chain, quantity, 0, count, self._terms)
        except LimitError:
            self._terms = np.empty((count, 2), object)
            text = ctypes.create_string_buffer(_FRACTION_ROOM)
            for index in range(count):
                _text(chain, quantity, index, text)
                self._terms[index] = Fraction(text.value.decode()).as_integer_ratio()

    def __len__(self) -> int:
        return len(self._floats)

    def __getitem__(self, index: int) -> Fraction:
        return Fraction(*map(int, self._terms[index]))

    def __iter__(self) -> Iterator[Fraction]:
        return (Fraction(*terms) for terms in self._terms.tolist())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self._floats, dtype)

    def __repr__(self) -> str:
        shown = [str(self[index]) for index in range(min(len(self), 6))]
        return f"Numbers([{', '.join(shown + ['...'] * (len(self) > 6))}])"


class Curve(NamedTuple):
    """The corners of the cut's value, which is linear between them."""

    lambdas: Numbers
    values: Numbers


@dataclass(frozen=True)
class Chain:
    """Nested minimum cuts. A step is a breakpoint, or one of the values that were asked for.

    `steps` has each node's step: -1 if it is on the source side throughout, and `len(lambdas)` if
    it never is. `values` is None where they were not asked for."""

    lambdas: Numbers
    values: Numbers | None
    steps: NDArray[np.int64]
    curve: Curve
    error_bound: float

    @cached_property
    def joins(self) -> NDArray[np.float64]:
        """The lambda of each node's step, or an infinity."""
        return np.asarray(np.concatenate([[-np.inf], self.lambdas, [np.inf]])[self.steps + 1])

    def source_side(self, step: int) -> NDArray[np.bool_]:
        """Whether each node is on the source side once those of `step` have joined."""
        return np.asarray(self.steps <= step)


def _chain_of(chain: Handle, nodes: int, with_values: bool) -> Chain:
    count, corners = _steps(chain), _corners(chain)
    steps = np.array(np.ctypeslib.as_array(_node_steps(chain), (nodes,)), np.int64)
    steps[steps == _ALWAYS] = -1
    steps[steps == _NEVER] = count
    return Chain(
        Numbers(chain, _STEP_LAMBDA, count),
        Numbers(chain, _STEP_VALUE, count) if with_values else None,
        steps,
        Curve(Numbers(chain, _CORNER_LAMBDA, corners), Numbers(chain, _CORNER_VALUE, corners)),
        _error_bound(chain),
    )


@dataclass(frozen=True)
class _Analysis:
    """The keywords that every analysis takes."""

    side: Side = "smallest"
    method: Method = "pseudoflow"
    algorithm: str | None = None
    verify: bool = False
    values: bool = True
    threads: int | None = None
    progress: ProgressFunction | None = None

    def run(self, problem: Any, nodes: int, find: Callable[[Handle, Any], None]) -> Chain:
        chain = Handle(_destroy_chain)
        _set_method(problem, str(self.method))
        with options(self.threads, self.progress, side=self.side, algorithm=self.algorithm) as made:
            find(made, chain.out)
            if self.verify:
                _verify(problem, chain, made)
        return _chain_of(chain, nodes, self.values)


def _as_callback(function: CapacityFunction, raised: list[BaseException]) -> Any:
    def call(value: float, count: int, arcs: Any, capacities: Any) -> bool:
        try:
            asked = np.ctypeslib.as_array(arcs, (count,)).copy()
            np.ctypeslib.as_array(capacities, (count,))[:] = function(value, asked)
        except BaseException as exception:
            raised.append(exception)
        return not raised

    return _Function(call)


class Problem:
    """A graph, and arcs at its terminals that depend on lambda: those from the source never fall,
    and those to the sink never rise.

    Every analysis takes the keywords `side`, `method` ("pseudoflow" or "spmf"), `algorithm`,
    `verify`, `values`, `threads` and `progress`."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._additions: list[Callable[[Handle], None]] = []
        self._functions: list[tuple[int, Array, CapacityFunction]] = []

    def _nodes(self, nodes: ArrayLike | None, **others: ArrayLike) -> Array:
        chosen = np.arange(self.graph.node_count) if nodes is None else nodes
        if nodes is None and all(np.size(other) == np.size(chosen) for other in others.values()):
            chosen = np.reshape(chosen, common_shape(**others) or -1)
        shape = common_shape(nodes=chosen, **others)
        return indices("nodes", chosen, self.graph.node_count, shape).copy()

    def add_linear(
        self,
        terminal: Terminal,
        nodes: ArrayLike | None = None,
        constants: ArrayLike = 0,
        slopes: ArrayLike = 0,
        *,
        clamped: bool = False,
    ) -> None:
        """Adds arcs of capacity `constants + slopes * lambda`, by default one for each node.

        A `clamped` capacity stops at zero; any other may be negative."""
        end = choice("terminal", terminal, _TERMINALS)
        given = {"constants": constants, "slopes": slopes}
        ids = self._nodes(nodes, **{name: each for name, each in given.items() if np.ndim(each)})
        code, arrays = alike(ids.shape, **given)
        line = [array.copy() for array in arrays]
        self._additions.append(lambda to: _add_linear(to, end, ids.size, ids, code, *line, clamped))

    def add_table(self, terminal: Terminal, nodes: ArrayLike | None, capacities: ArrayLike) -> None:
        """Adds arcs that each have a row of capacities, for lambda = 1, 2 and so on."""
        end, ids = choice("terminal", terminal, _TERMINALS), self._nodes(nodes)
        table = numbers("capacities", capacities).copy()
        if table.ndim != 2 or len(table) != ids.size:
            raise InvalidError(f"capacities has shape {table.shape}, not a row for each node")
        layout = (type_code(table), table.shape[1], table)
        self._additions.append(lambda to: _add_table(to, end, ids.size, ids, *layout))

    def add_function(
        self, terminal: Terminal, nodes: ArrayLike | None, function: CapacityFunction
    ) -> None:
        """Adds arcs whose capacities are `function(lambda, arcs)`, for some places in `nodes`."""
        end = choice("terminal", terminal, _TERMINALS)
        self._functions.append((end, self._nodes(nodes), function))

    def cuts(self, lambdas: Iterable[Number], **keywords: Any) -> Chain:
        """A step for each of these ascending values. A node's is the first that has it."""
        terms = _terms("lambda", lambdas)
        return self._analyse(_find_cuts, (len(terms), terms), keywords)

    def breakpoints(
        self, low: Number = -math.inf, high: Number = math.inf, **keywords: Any
    ) -> Chain:
        """A step for each exact breakpoint. A node is on the smallest side above its own."""
        first = None if low == -math.inf else _terms("low", [low])
        last = None if high == math.inf else _terms("high", [high])
        return self._analyse(_find_breakpoints, (first, last), keywords)

    def locate(self, low: float, high: float, precision: float, **keywords: Any) -> Chain:
        """The breakpoints of any capacities, each at most `precision` too high.

        A value calls the functions for all arcs, so they need `values=True`."""
        ends = (float(low), float(high), float(precision))
        return self._analyse(_locate, ends, {"values": False, **keywords})

    def _analyse(
        self, find: Callable[..., None], arguments: tuple[Any, ...], keywords: dict[str, Any]
    ) -> Chain:
        analysis = _Analysis(**keywords)
        with self._built() as problem:
            return analysis.run(problem, self.graph.node_count, partial(find, problem, *arguments))

    @contextmanager
    def _built(self) -> Iterator[Handle]:
        problem = Handle(_destroy)
        raised: list[BaseException] = []
        callbacks = [_as_callback(function, raised) for _, _, function in self._functions]
        with self.graph.network() as network:
            _create(network, problem.out)
            for add in self._additions:
                add(problem)
            for (end, ids, _), callback in zip(self._functions, callbacks, strict=True):
                _add_function(problem, end, ids.size, ids, callback, None)
            try:
                yield problem
            except CancelledError:
                if not raised:
                    raise
        if raised:
            raise raised[0]


def analyse_file(path: str | os.PathLike[str], **keywords: Any) -> Chain:
    """The analysis that a parametric file asks for. Node 0 is the one with the lowest id."""
    analysis = _Analysis(**keywords)
    reading, file = Handle(_destroy_reading), Handle(_destroy_file)
    os.stat(path)  # for FileNotFoundError and its kin
    _create_reading(reading.out)
    _read_with_threads(reading, thread_count(analysis.threads))
    _read_file(os.fsencode(path), reading, file.out)
    for remark in listed(partial(_input_warning, _file_input(file))):
        warnings.warn(remark, stacklevel=2)
    nodes = node_count(_input_network(_file_input(file)))
    return analysis.run(_file_problem(file), nodes, partial(_analyse_file, file))


class Denoised(NamedTuple):
    image: NDArray[np.float64]
    energy: float


def denoise(
    image: ArrayLike,
    weight: Number | Iterable[Number],
    *,
    channel_axis: int | None = None,
    threads: int | None = None,
    progress: ProgressFunction | None = None,
) -> Denoised:
    """The exact minimum of `((u - image) ** 2).sum() / 2`, plus the weight times the absolute
    differences of neighbours along each axis. `weight` may have an entry for each axis, and the
    channels along `channel_axis` are denoised apart."""
    samples = numbers("image", image)
    if isinstance(weight, str) or not isinstance(weight, Iterable):
        weight = [weight] * samples.ndim
    weights = _terms("weight", weight)
    if len(weights) != samples.ndim:
        raise InvalidError(f"there are {len(weights)} weights for {samples.ndim} axes")
    if channel_axis is not None:
        weights[channel_axis] = (0, 1)
    shape, result, energy = np.array(samples.shape, np.uintp), np.empty(samples.shape), c_double()
    with options(threads, progress) as made:
        code = type_code(samples)
        _denoise(samples.ndim, shape, code, samples, weights, made, result, byref(energy))
    return Denoised(result, energy.value)
