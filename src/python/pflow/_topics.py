"""What the modules of single problems share: reading their files, and copying their results."""

from __future__ import annotations

import ctypes
import os
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from pflow import io
from pflow._arrays import Array
from pflow._library import Handle, listed
from pflow._options import ProgressFunction, thread_count, watching


def copied(address: int, count: int, dtype: DTypeLike) -> Array:
    """A copy of an array that the library owns."""
    array = np.empty(count, dtype)
    ctypes.memmove(array.ctypes.data, address, array.nbytes)
    return array


def read_file(
    read: Callable[[bytes, Handle, Any], None],
    warning: Callable[[Handle, int], str | None],
    path: io.FilePath,
    result: Handle,
    allow_short: bool,
    threads: int | None,
    progress: ProgressFunction | None,
) -> None:
    """Calls `read(path, options, result.out)`, and passes the warnings on to the user's code."""
    os.stat(path)  # for FileNotFoundError and its kin
    reading = Handle(io._destroy_reading)
    io._create_reading(reading.out)
    io._read_with_threads(reading, thread_count(threads))
    io._allow_short(reading, bool(allow_short))
    with watching(progress) as callback:
        io._read_with_progress(reading, callback, None)
        read(os.fsencode(path), reading, result.out)
    for remark in listed(partial(warning, result)):
        warnings.warn(remark, stacklevel=3)
