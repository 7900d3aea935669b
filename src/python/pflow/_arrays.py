"""Turning what users pass, of any dtype and memory order, into the library's arrays.

An array that is already right is not copied. Integers never wrap or round."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Integral, Number
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from pflow.errors import InvalidError, LimitError

Array = NDArray[Any]
Shape = tuple[int, ...]

_TYPES = tuple(np.dtype(name) for name in ("int32", "int64", "float32", "float64"))
_INT64 = np.iinfo(np.int64)


def type_code(array: Array | np.dtype[Any]) -> int:
    """The pflow_type of an array that `numbers` has made."""
    return _TYPES.index(array.dtype if isinstance(array, np.ndarray) else array)


def library_type(dtype: DTypeLike) -> np.dtype[Any]:
    """The narrowest of the library's four types for numbers of `dtype`."""
    given = np.dtype(dtype)
    if given.kind not in "biuf":
        raise TypeError(f"the dtype {given} does not hold real numbers")
    narrow, wide = _TYPES[2:] if given.kind == "f" else _TYPES[:2]
    return narrow if np.can_cast(given, narrow) else wide


def _check_int64(name: str, array: Array) -> None:
    for extreme in (int(array.min()), int(array.max())) if array.size else ():
        if not _INT64.min <= extreme <= _INT64.max:
            raise LimitError(f"{name} holds {extreme}, which is outside the range of int64")


def _check_fits_double(name: str, numbers: Iterable[Any]) -> None:
    for number in numbers:
        if isinstance(number, Integral) and float(number) != int(number):
            raise LimitError(f"{name} holds {number}, which the floats beside it would round")


def real(name: str, values: ArrayLike) -> Array:
    """An array of booleans, integers within int64, or floats, in the order in which it came."""
    if np.ma.is_masked(values):  # type: ignore[no-untyped-call, unused-ignore]
        raise InvalidError(f"{name} has masked entries: fill them first")
    array = np.asarray(values)
    if array.dtype == np.float64 and isinstance(values, list | tuple):  # it may have had integers
        large = np.abs(array) >= 2.0**53
        _check_fits_double(name, np.array(values, object)[large] if large.any() else ())
    if array.dtype.kind == "O" and all(isinstance(item, Number) for item in array.flat):
        if not all(isinstance(item, Integral) for item in array.flat):
            _check_fits_double(name, array.flat)
            return array.astype(np.float64)
        _check_int64(name, array)
        return array.astype(np.int64)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    if array.dtype.kind == "u" and array.dtype.itemsize == 8:
        _check_int64(name, array)
    return array


def fitted(name: str, array: Array, shape: Shape | None) -> Array:
    """A view of `array`, broadcast to `shape` unless that is None."""
    if shape is None or array.shape == shape:
        return array
    try:
        return np.broadcast_to(array, shape)
    except ValueError:
        raise InvalidError(f"{name} has shape {array.shape}, which does not fit {shape}") from None


def packed(array: Array, dtype: DTypeLike) -> Array:
    """The array as `dtype`, aligned and in C order."""
    result = np.asarray(array, dtype, order="C")
    return result if result.flags.aligned else result.copy()


def numbers(name: str, values: ArrayLike, shape: Shape | None = None) -> Array:
    """An array of int32, int64, float32 or float64 in C order, broadcast to `shape`."""
    array = real(name, values)
    return packed(fitted(name, array, shape), library_type(array.dtype))


def alike(shape: Shape | None, **named: ArrayLike | None) -> tuple[int, list[Any]]:
    """The pflow_type that holds all these, and each as `numbers` of that type. None stays None."""
    arrays = {name: real(name, values) for name, values in named.items() if values is not None}
    dtype = np.result_type(*[library_type(array.dtype) for array in arrays.values()] or _TYPES[:1])
    made: dict[int, Array] = {}  # what is passed twice is converted once
    for name, array in arrays.items():
        if dtype.kind == "f" and array.dtype.kind != "f" and array.dtype.itemsize == 8:
            _check_fits_double(name, np.unique(array[(array > 2**53) | (array < -(2**53))]))
        if id(named[name]) not in made:
            made[id(named[name])] = packed(fitted(name, array, shape), dtype)
    return type_code(dtype), [made.get(id(values)) for values in named.values()]


def integers(name: str, values: ArrayLike, shape: Shape | None = None) -> Array:
    """An int64 array in C order. Floats are taken if they are whole."""
    array = real(name, values)
    if array.dtype.kind == "f":
        broken = ~np.isfinite(array) | (array != np.floor(array))
        if broken.any():
            raise InvalidError(f"{name} holds {array[broken].flat[0]}, which is not an integer")
        _check_int64(name, array)
    return packed(fitted(name, array, shape), np.int64)


def indices(
    name: str,
    values: ArrayLike,
    count: int = 2**32 - 1,
    shape: Shape | None = None,
    dtype: DTypeLike = np.uint32,
) -> Array:
    """Numbers from 0 to count - 1 in C order; of type pflow_node unless `dtype` says otherwise."""
    array = real(name, values)
    if array.dtype.kind == "b":
        raise TypeError(f"{name} must hold indices, not booleans: use np.flatnonzero")
    if array.dtype.kind == "f":
        array = integers(name, array)
    for extreme in (int(array.min()), int(array.max())) if array.size else ():
        if not 0 <= extreme < count:
            raise InvalidError(f"{name} holds {extreme}, outside the range 0 to {count - 1}")
    return packed(fitted(name, array, shape), dtype)


def flags(name: str, values: ArrayLike, shape: Shape | None = None) -> Array:
    """A byte for each entry, in C order: true where it is not zero."""
    return packed(fitted(name, real(name, values), shape), np.bool_)


def common_shape(**named: ArrayLike | None) -> Shape:
    """The shape to which all these broadcast."""
    shapes = {name: np.shape(values) for name, values in named.items() if values is not None}
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listing = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise InvalidError(f"the shapes do not fit together: {listing}") from None
