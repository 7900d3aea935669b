"""Maximum closures, maximum blocking cuts, and the pits of block models."""

from __future__ import annotations

import ctypes
import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from ctypes import c_double, c_int, c_size_t, c_void_p
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from pflow._arrays import Array, Shape, alike, common_shape, indices, integers, numbers, type_code
from pflow._library import Handle, Pointer, Text, checked, destructor, exact, listed, plain, whole
from pflow._options import ProgressFunction, Side, options, thread_count, watching
from pflow.errors import InvalidError
from pflow.io import (
    FilePath,
    _create_reading,
    _destroy_reading,
    _read_with_progress,
    _read_with_threads,
)

__all__ = [
    "Closure",
    "Pit",
    "Shells",
    "max_closure",
    "minelib_closure",
    "pit_shells",
    "ultimate_pit",
]

Value = int | Fraction | float
Factor = int | float | str | Decimal | Fraction
_MOST_FACTOR_DECIMALS = 18

_create_graph = checked("pflow_closure_graph_create", c_size_t, c_int, Pointer, Pointer)
_destroy_graph = destructor("pflow_closure_graph_destroy")
_require = checked("pflow_closure_require", Pointer, c_size_t, Pointer, Pointer)
_penalize = checked("pflow_closure_penalize", Pointer, c_size_t, Pointer, Pointer, c_int, Pointer)
_read_graph = checked("pflow_closure_graph_read", Text, Text, Pointer, Pointer)
_graph_warning = plain("pflow_closure_graph_warning", Text, Pointer, c_size_t)
_node_count = plain("pflow_closure_node_count", c_size_t, Pointer)
_solve_closure = checked("pflow_closure_solve", Pointer, Pointer, Pointer)
_verify_closure = checked("pflow_closure_verify", Pointer, Pointer, Pointer)
_destroy_closure = destructor("pflow_closure_destroy")
_closure_value = plain("pflow_closure_value_text", Text, Pointer)
_closure_error = plain("pflow_closure_error_bound", c_double, Pointer)
_members = plain("pflow_closure_members", c_void_p, Pointer)

_create_model = checked("pflow_block_model_create", Pointer)
_destroy_model = destructor("pflow_block_model_destroy")
_set_size = checked("pflow_block_model_set_size", Pointer, *[c_size_t] * 3)
_set_block_size = checked("pflow_block_model_set_block_size", Pointer, *[c_double] * 3)
_set_slope = checked("pflow_block_model_set_slope", Pointer, c_double, c_size_t)
_set_values = checked("pflow_block_model_set_values", Pointer, c_int, Pointer)
_set_revenues = checked("pflow_block_model_set_revenues", Pointer, c_int, Pointer, Pointer)
_read_model = checked("pflow_block_model_read", Pointer, Text, Text, Pointer)
_model_warning = plain("pflow_block_model_warning", Text, Pointer, c_size_t)
_model_size = plain("pflow_block_model_size", None, Pointer, Pointer)
_block_count = plain("pflow_block_count", c_size_t, Pointer)
_block_cells = plain("pflow_block_cells", c_void_p, Pointer)
_solve_shells = checked(
    "pflow_pit_solve_shells", Pointer, c_size_t, Pointer, c_int, Pointer, Pointer
)
_verify_pit = checked("pflow_pit_verify", Pointer, Pointer, Pointer)
_destroy_pit = destructor("pflow_pit_destroy")
_pit_blocks = plain("pflow_pit_blocks", c_size_t, Pointer, c_size_t)
_pit_value = plain("pflow_pit_value_text", Text, Pointer, c_size_t)
_pit_base_value = plain("pflow_pit_base_value_text", Text, Pointer, c_size_t)
_pit_error = plain("pflow_pit_error_bound", c_double, Pointer)
_block_shells = plain("pflow_pit_block_shells", c_void_p, Pointer)


def _copied(address: int, shape: Shape, dtype: DTypeLike) -> Array:
    array = np.empty(shape, dtype)
    ctypes.memmove(array.ctypes.data, address, array.nbytes)
    return array


def _value(text: str, floating: bool) -> Value:
    return float(text) if floating else exact(text)


@contextmanager
def _reading(threads: int | None, progress: ProgressFunction | None) -> Iterator[Handle]:
    reading = Handle(_destroy_reading)
    _create_reading(reading.out)
    _read_with_threads(reading, thread_count(threads))
    with watching(progress) as callback:
        _read_with_progress(reading, callback, None)
        yield reading


def _existing(path: FilePath) -> bytes:
    os.stat(path)  # for FileNotFoundError and its kin
    return os.fsencode(path)


def _warn(warning: Callable[[int], str | None], stacklevel: int) -> None:
    for remark in listed(warning):
        warnings.warn(remark, stacklevel=stacklevel + 1)


@dataclass(frozen=True, eq=False)
class Closure:
    """The best set. `members` is True for its nodes. The value is a float if an input was."""

    value: Value
    members: Array
    error_bound: float


def _closure_of(graph: Handle, chosen: Handle, verify: bool, floating: bool) -> Closure:
    closure = Handle(_destroy_closure)
    _solve_closure(graph, chosen, closure.out)
    if verify:
        _verify_closure(graph, closure, chosen)
    members = _copied(_members(closure), (_node_count(graph),), np.bool_)
    return Closure(_value(_closure_value(closure), floating), members, _closure_error(closure))


def max_closure(
    weights: ArrayLike,
    tails: ArrayLike,
    heads: ArrayLike,
    penalties: ArrayLike | None = None,
    *,
    side: Side = "smallest",
    verify: bool = False,
    threads: int | None = None,
    progress: ProgressFunction | None = None,
) -> Closure:
    """The heaviest set of nodes that has heads[i] whenever it has tails[i].

    With `penalties` it may break an arc at that price, and is a maximum blocking cut. An infinite
    penalty keeps an arc binding, and a weight of minus infinity bars a node."""
    node_weights = numbers("weights", weights)
    if node_weights.ndim != 1:
        raise InvalidError(f"weights has shape {node_weights.shape}, and not one axis")
    shape = common_shape(tails=tails, heads=heads, penalties=penalties)
    starts = indices("tails", tails, node_weights.size, shape)
    ends = indices("heads", heads, node_weights.size, shape)
    floating = node_weights.dtype.kind == "f"

    graph = Handle(_destroy_graph)
    _create_graph(node_weights.size, type_code(node_weights), node_weights, graph.out)
    if penalties is None:
        _require(graph, starts.size, starts, ends)
    else:
        prices = numbers("penalties", penalties, shape)
        floating = floating or prices.dtype.kind == "f"
        _penalize(graph, starts.size, starts, ends, type_code(prices), prices)
    with options(threads, progress, side=side, flows=verify) as chosen:
        return _closure_of(graph, chosen, verify, floating)


def minelib_closure(
    values: FilePath,
    precedences: FilePath,
    *,
    side: Side = "smallest",
    verify: bool = False,
    threads: int | None = None,
    progress: ProgressFunction | None = None,
) -> Closure:
    """Solves a MineLib instance from its .upit and .prec files. The value is exact."""
    graph = Handle(_destroy_graph)
    with _reading(threads, progress) as reading:
        _read_graph(_existing(values), _existing(precedences), reading, graph.out)
    _warn(partial(_graph_warning, graph), 2)
    with options(threads, progress, side=side, flows=verify) as chosen:
        return _closure_of(graph, chosen, verify, floating=False)


@dataclass(frozen=True, eq=False)
class Pit:
    """An ultimate pit. `mined` has the shape of the values, or an entry for each row of a table."""

    value: Value
    blocks: int
    mined: Array
    error_bound: float


@dataclass(frozen=True, eq=False)
class Shells:
    """Nested pits, one for each factor. `base_values` are their values at the factor 1.

    `first_shell` has for each block 1 + the index of the first shell that holds it, or else 0."""

    factors: list[Fraction]
    values: list[Value]
    base_values: list[Value]
    blocks: list[int]
    first_shell: Array
    error_bound: float

    def pit(self, index: int) -> Pit:
        """The shell of factors[index]."""
        number = range(len(self.factors))[index] + 1
        mined = (self.first_shell > 0) & (self.first_shell <= number)
        return Pit(self.values[index], self.blocks[index], mined, self.error_bound)


def _decimal_factors(factors: Iterable[Factor]) -> tuple[list[Fraction], int]:
    """The factors as they print, so that 0.1 is a tenth; and the decimal places that hold them."""
    try:
        rounded = (f"{item:.15g}" if isinstance(item, float) else str(item) for item in factors)
        fractions = [Fraction(text) for text in rounded]
    except ValueError as cause:
        raise InvalidError(f"a revenue factor is no finite number: {cause}") from None
    for decimals in range(_MOST_FACTOR_DECIMALS + 1):
        if all((factor * 10**decimals).denominator == 1 for factor in fractions):
            return fractions, decimals
    raise InvalidError(f"a revenue factor needs more than {_MOST_FACTOR_DECIMALS} decimal places")


def _fill(model: Handle, values: ArrayLike, costs: ArrayLike | None) -> tuple[Shape, bool]:
    """Returns the shape of the blocks, and whether their numbers are floating-point."""
    shape = common_shape(values=values, costs=costs)
    if len(shape) not in (2, 3):
        raise InvalidError(f"values has shape {shape}, and not the axes z, y, x or z, x")
    _set_size(model, shape[-1], shape[1] if len(shape) == 3 else 1, shape[0])
    code, (gains, losses) = alike(shape, values=values, costs=costs)
    if losses is None:
        _set_values(model, code, gains)
    else:
        _set_revenues(model, code, gains, losses)
    return shape, gains.dtype.kind == "f"


def _shape_read(model: Handle) -> Shape:
    if _block_cells(model):
        return (_block_count(model),)
    size = (c_size_t * 3)()
    _model_size(model, size)
    return tuple(size)[::-1]


def pit_shells(
    values: ArrayLike | FilePath,
    factors: Iterable[Factor],
    *,
    costs: ArrayLike | None = None,
    slope: float = 45,
    benches: int = 8,
    block_size: tuple[float, float, float] | None = None,
    size: tuple[int, int, int] | None = None,
    column: str | None = None,
    side: Side = "smallest",
    verify: bool = False,
    threads: int | None = None,
    progress: ProgressFunction | None = None,
) -> Shells:
    """The pit for each of some ascending revenue factors, in one parametric run.

    `values` is indexed [z, y, x] or [z, x], with z = 0 at the bottom. A factor scales the positive
    values; with `costs`, a block is worth factor * values - costs. `values` may instead be a file
    that `pflow pit` reads, and `size` and `column` are then that command's options. `size` and
    `block_size` are in the order x, y, z."""
    fractions, decimals = _decimal_factors(factors)
    numerators = integers("factors", [int(factor * 10**decimals) for factor in fractions])
    model, pit = Handle(_destroy_model), Handle(_destroy_pit)
    _create_model(model.out)
    _set_slope(model, float(slope), whole("benches", benches))
    if block_size is not None:
        _set_block_size(model, *numbers("block_size", block_size, (3,)).tolist())
    if isinstance(values, str | os.PathLike):
        if costs is not None:
            raise InvalidError("costs go with an array of values, and not with a file")
        if size is not None:
            _set_size(model, *(whole("size", n) for n in integers("size", size, (3,))))
        with _reading(threads, progress) as reading:
            _read_model(model, _existing(values), column, reading)
        _warn(partial(_model_warning, model), 2)
        shape, floating = _shape_read(model), False
    elif size is not None or column is not None:
        raise InvalidError("size and column go with a file, and not with an array of values")
    else:
        shape, floating = _fill(model, values, costs)

    with options(threads, progress, side=side) as chosen:
        _solve_shells(model, numerators.size, numerators, decimals, chosen, pit.out)
        if verify:
            _verify_pit(model, pit, chosen)
    shells = range(len(fractions))
    return Shells(
        factors=fractions,
        values=[_value(_pit_value(pit, shell), floating) for shell in shells],
        base_values=[_value(_pit_base_value(pit, shell), floating) for shell in shells],
        blocks=[_pit_blocks(pit, shell) for shell in shells],
        first_shell=_copied(_block_shells(pit), shape, np.uint16),
        error_bound=_pit_error(pit),
    )


def ultimate_pit(values: ArrayLike | FilePath, **settings: Any) -> Pit:
    """The most valuable pit of a block model. It takes the keywords of `pit_shells`."""
    return pit_shells(values, [1], **settings).pit(0)
