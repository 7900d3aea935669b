"""Taking turns at an object of the library that calls may change."""

from __future__ import annotations

import os
import threading


class Guard:
    """A lock that raises where a plain one would wait for ever."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._holder: tuple[int, int] | None = None

    def __enter__(self) -> None:
        caller, holder = (os.getpid(), threading.get_ident()), self._holder
        if holder == caller:
            raise RuntimeError("a progress function cannot use the object that is being solved")
        if holder and holder[0] != caller[0]:
            raise RuntimeError("another thread was using this object when the process forked")
        self._lock.acquire()
        self._holder = caller

    def __exit__(self, *_: object) -> None:
        self._holder = None
        self._lock.release()
