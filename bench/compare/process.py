"""Running a program under a time limit, and measuring it."""

import contextlib
import os
import signal
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass


@dataclass
class Process:
    status: int
    timed_out: bool
    output: str
    errors: str
    wall_seconds: float
    cpu_seconds: float
    peak_bytes: int


def run(command: list[str], limit: float, environment: dict[str, str] | None = None) -> Process:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        began = time.perf_counter()
        child = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=errors,
            env=os.environ | (environment or {}),
            start_new_session=True,
        )

        def stop() -> None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)

        alarm = threading.Timer(limit, stop)
        alarm.start()
        try:
            # Left unreaped, the child keeps its id from being reused until nothing can signal it.
            os.waitid(os.P_PID, child.pid, os.WEXITED | os.WNOWAIT)
            wall_seconds = time.perf_counter() - began
        finally:
            alarm.cancel()
            alarm.join()
            stop()
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        return Process(
            status=child.returncode,
            timed_out=child.returncode == -signal.SIGKILL and wall_seconds >= limit,
            output=output.read().decode(errors="replace"),
            errors=errors.read().decode(errors="replace"),
            wall_seconds=wall_seconds,
            cpu_seconds=usage.ru_utime + usage.ru_stime,
            peak_bytes=usage.ru_maxrss * 1024,
        )
