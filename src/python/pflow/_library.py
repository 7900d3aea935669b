"""Loading libpflow and calling it. The GIL is released for the length of each call."""

from __future__ import annotations

import ctypes
import functools
import itertools
import operator
import os
import sys
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from pflow import errors

_EXCEPTIONS: dict[int, type[errors.Error]] = {
    1: errors.InvalidError,
    2: errors.OutOfMemoryError,
    3: errors.LimitError,
    4: errors.FileError,
    5: errors.UnboundedError,
    6: errors.CancelledError,
    7: errors.RejectedError,
}
_Message = ctypes.c_char * 1024
_OMP_PAUSE_SOFT = 1


def _load() -> ctypes.CDLL:
    """The library that PFLOW_LIBRARY names, or else the package's own, or else the system's."""
    own = (Path(place, "libpflow.so") for place in sys.modules["pflow"].__path__)
    name = os.environ.get("PFLOW_LIBRARY") or str(next(filter(Path.exists, own), "libpflow.so.0"))
    try:
        return ctypes.CDLL(name)
    except OSError as cause:
        raise ImportError(f"pflow cannot load its library: {cause}") from None


_library = _load()

# GNU OpenMP keeps a team of idle threads for each thread that has used it, and a forked child
# would wait for them for ever. So the forking thread dismisses its team; both sides start anew.
if hasattr(_library, "omp_pause_resource_all"):
    os.register_at_fork(before=functools.partial(_library.omp_pause_resource_all, _OMP_PAUSE_SOFT))


class Pointer:
    """The type of a parameter that takes an array in C order, a Handle, byref(...) or None."""

    @staticmethod
    def from_param(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            if not value.flags.c_contiguous:
                raise TypeError("the array is not in C order")
            return ctypes.c_void_p(value.ctypes.data)
        return ctypes.c_void_p.from_param(value)


class Text:
    """The type of a string, as a parameter or a result. None stands for NULL."""

    @staticmethod
    def from_param(value: str | bytes | None) -> ctypes.c_char_p:
        encoded = value.encode(errors="surrogateescape") if isinstance(value, str) else value
        return ctypes.c_char_p(encoded)


def _decoded(text: bytes | None, *_: object) -> str | None:
    return None if text is None else text.decode(errors="surrogateescape")


def plain(name: str, result: Any, *parameters: Any) -> Callable[..., Any]:
    """Declares a function that cannot fail. It is looked up when it is first called."""

    @functools.cache
    def function() -> Any:
        found: Any = _library[name]
        found.argtypes = parameters
        found.restype = ctypes.c_char_p if result is Text else result
        if result is Text:
            found.errcheck = _decoded
        return found

    return lambda *arguments: function()(*arguments)


def checked(name: str, *parameters: Any) -> Callable[..., None]:
    """Declares a function that returns a status, less its last parameter, the pflow_error."""
    function = plain(name, ctypes.c_int, *parameters, ctypes.c_char_p)

    def call(*arguments: Any) -> None:
        message = _Message()
        status = function(*arguments, message)
        if status:
            raise _EXCEPTIONS.get(status, errors.Error)(message.value.decode(errors="replace"))

    return call


def destructor(name: str) -> Callable[..., None]:
    """Declares the function that destroys a kind of handle."""
    return plain(name, None, ctypes.c_void_p)


class Handle:
    """Owns an object of the library. Pass `out` to the function that makes it."""

    def __init__(self, destroy: Callable[..., None]) -> None:
        self._as_parameter_ = ctypes.c_void_p()
        self._destroy = destroy

    @property
    def out(self) -> Any:
        return ctypes.byref(self._as_parameter_)

    def close(self) -> None:
        address, self._as_parameter_.value = self._as_parameter_.value, None
        if address:
            self._destroy(address)

    __del__ = close

    def __reduce__(self) -> NoReturn:
        raise TypeError("an object of the pflow library cannot be pickled or copied")


def whole(name: str, value: Any, low: int = 0, high: int = 2**31 - 1) -> int:
    """An integer argument, checked here because ctypes would let it wrap."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if not low <= number <= high:
        raise errors.InvalidError(f"{name} is {number}, outside the range {low} to {high}")
    return number


def choice(name: str, value: str, choices: tuple[str, ...]) -> int:
    """The place of `value` among the names of an enumeration."""
    if value not in choices:
        raise errors.InvalidError(f"{name} is {value!r}: choose from {', '.join(choices)}")
    return choices.index(value)


def listed(item: Callable[[int], str | None]) -> list[str]:
    """All the strings of a function that returns NULL past the last one."""
    return [text or "" for text in itertools.takewhile(bool, map(item, itertools.count()))]


def exact(text: str) -> int | Fraction:
    """The number that the library wrote as an integer, a decimal or p/q."""
    number = Fraction(text)
    return number.numerator if number.denominator == 1 else number


version: Callable[[], str] = plain("pflow_version", Text)
