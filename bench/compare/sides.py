"""The sides of a comparison: how each program is called, and how its answer is read."""

import json
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import process
from records import Record

DEBIAN_PEERS = ("libmaxflow", "lemon", "boost", "igraph")
PYPI_PEERS = ("thinhpf", "ortools")


@dataclass
class Side:
    name: str
    role: str
    command: list[str]  # the file is appended
    read: Callable[[process.Process, Record], None]  # raises ValueError if there is no answer
    threads: int = 0
    environment: dict[str, str] = field(default_factory=dict)
    takes_value: bool = False


def find(pattern: str, text: str, wanted: str) -> str:
    match = re.search(pattern, text, re.MULTILINE)
    if not match:
        raise ValueError(f"it printed no {wanted}")
    return match[1]


def read_protocol(ended: process.Process, record: Record) -> None:
    def line(key: str) -> str:
        return find(rf"^{key}\s+(\S+)\s*$", ended.output, f"`{key}` line")

    record.value = line("value")
    record.figures = {phase: float(line(phase)) for phase in ("build", "cut")}
    record.seconds = sum(record.figures.values())


def read_harness(ended: process.Process, record: Record) -> None:
    (result,) = json.loads(ended.output)["benchmarks"]
    if result.get("error_occurred"):
        raise ValueError(result["error_message"])
    record.seconds = result["real_time"] / 1000
    record.figures = {
        name: figure
        for name, figure in result.items()
        if isinstance(figure, float) and name not in ("real_time", "cpu_time")
    }
    label = dict(item.split("=") for item in result.get("label", "").split())
    record.value, record.cut = label.get("value", ""), label.get("cut", "")


def read_usage(ended: process.Process, record: Record) -> None:
    record.seconds = ended.wall_seconds
    record.figures = {"cpu": ended.cpu_seconds, "peak_bytes": ended.peak_bytes}


def solution_value(ended: process.Process) -> str:
    return find(r"^s\b.*[ \t](\S+)\s*$", ended.output, "`s` line")


def read_solution(ended: process.Process, record: Record) -> None:
    read_usage(ended, record)
    record.value = solution_value(ended)


def harness_path(build: Path) -> str:
    return str(build / "bench" / "pflow-bench")


def harness(build: Path, stage: str, threads: int) -> Side:
    command = [
        harness_path(build),
        f"--threads={threads}",
        f"--benchmark_filter=^{stage}/",
        "--benchmark_min_time=0",
        "--benchmark_format=json",
    ]
    return Side(f"pflow -t {threads}", "pflow", command, read_harness, threads, takes_value=True)


def program(build: Path, threads: int, *options: str) -> Side:
    command = [str(build / "pflow"), "-t", str(threads), *options]
    return Side(f"pflow -t {threads}", "pflow", command, read_solution, threads)


def packaged_peer(name: str, build: Path, python: str | None) -> Side | None:
    """None if it is not installed."""
    if name in DEBIAN_PEERS:
        path = build / "bench" / f"peer-{name}"
        return Side(name, "serial", [str(path)], read_protocol) if path.exists() else None
    own_python = build / "venv" / "bin" / "python"
    python = python or (str(own_python) if own_python.exists() else sys.executable)
    if process.run([python, "-c", f"import numpy, {name}"], limit=60).status != 0:
        return None
    script = Path(__file__).resolve().parents[1] / "peers" / "pypi.py"
    return Side(name, "serial", [python, str(script), name], read_protocol)
