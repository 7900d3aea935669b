"""The options of one call, and the callback through which Ctrl-C and progress reach Python."""

from __future__ import annotations

import ctypes
import threading
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import contextmanager
from ctypes import c_bool, c_double, c_int
from typing import Any, Literal, NamedTuple

from pflow._library import Handle, Pointer, Text, checked, choice, destructor, plain, whole
from pflow.errors import CancelledError

PHASES = ("read", "build", "cut", "relabel", "flow", "verify", "write")
Side = Literal["smallest", "largest"]
Settings = Mapping[str, str | int | float]


class Progress(NamedTuple):
    """What a progress function is told. It cancels the call by raising, or by returning False."""

    phase: str
    seconds: float
    fraction: float | None


ProgressFunction = Callable[[Progress], object]


class _Report(ctypes.Structure):
    _fields_ = (("phase", c_int), ("seconds", c_double), ("fraction", c_double))


_Callback = ctypes.CFUNCTYPE(c_bool, ctypes.POINTER(_Report))  # the context goes unread

_create = checked("pflow_options_create", Pointer)
_destroy = destructor("pflow_options_destroy")
_set_threads = checked("pflow_options_set_threads", Pointer, c_int)
_set_algorithm = checked("pflow_options_set_algorithm", Pointer, Text)
_set_setting = checked("pflow_options_set", Pointer, Text, Text)
_set_side = checked("pflow_options_set_side", Pointer, c_int)
_set_flows = plain("pflow_options_set_flows", None, Pointer, c_bool)
_set_progress = plain("pflow_options_set_progress", None, Pointer, Pointer, Pointer)


def _listen(
    progress: ProgressFunction | None, raised: list[BaseException]
) -> Generator[bool, Any, None]:
    """Answers each report. A pending signal strikes as soon as Python code runs: a generator
    resumes inside its `try`, where a function would lose the exception on its way in."""
    try:
        going = True
        while True:
            report = (yield going).contents
            if progress is not None:
                phase = PHASES[report.phase] if report.phase < len(PHASES) else "other"
                fraction = report.fraction if report.fraction >= 0 else None
                going = progress(Progress(phase, report.seconds, fraction)) is not False
    except GeneratorExit:
        return
    except BaseException as exception:
        raised.append(exception)
    while True:
        yield False


@contextmanager
def watching(progress: ProgressFunction | None) -> Iterator[Any]:
    """Gives a pflow_progress_callback, and raises afterwards what was raised inside it."""
    if progress is None and threading.current_thread() is not threading.main_thread():
        yield None  # signals go to the main thread
        return
    raised: list[BaseException] = []
    listener = _listen(progress, raised)
    next(listener)
    try:
        yield _Callback(listener.send)
    except CancelledError:
        if not raised:
            raise
    if raised:
        raise raised.pop()


def thread_count(threads: int | None) -> int:
    """The library's number for `threads`: 0 is its default."""
    return 0 if threads is None else whole("threads", threads)


@contextmanager
def options(
    threads: int | None = None,
    progress: ProgressFunction | None = None,
    *,
    side: Side = "smallest",
    flows: bool = False,
    algorithm: str | None = None,
    settings: Settings | None = None,
) -> Iterator[Handle]:
    """Gives a pflow_options for the calls in the `with` block, which Ctrl-C can then stop."""
    handle = Handle(_destroy)
    _create(handle.out)
    _set_threads(handle, thread_count(threads))
    _set_side(handle, choice("side", side, ("smallest", "largest")))
    _set_flows(handle, bool(flows))
    if algorithm is not None:
        _set_algorithm(handle, str(algorithm))
    for name, value in (settings or {}).items():
        word = ("off", "on")[value] if isinstance(value, bool) else str(value)
        _set_setting(handle, name.replace("_", "-"), word)
    with watching(progress) as callback:
        _set_progress(handle, callback, None)
        yield handle
