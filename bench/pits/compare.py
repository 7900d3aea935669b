#!/usr/bin/env python3
"""Times `pflow pit` against MineFlow, on a block model and on two that are ten times its size.

"tiled" repeats the model five times by two, which gives ten separate pits. "refined" divides its
blocks, which gives one deep pit. Both programs use 45 degrees and 8 benches, and must mine the same
blocks. "solve" is all between the values in memory and the pit; "whole" is the process."""

import argparse
import itertools
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

Size = tuple[int, ...]


class Model(NamedTuple):
    size: Size
    values: list[str]


class Run(NamedTuple):
    solve: float
    whole: float
    blocks: list[int]


def resampled(model: Model, size: Size, source: Callable[[int, int], int]) -> Model:
    """A model of `size`, whose layer i along an axis is the given one's layer source(axis, i)."""
    xs, ys, zs = ([source(axis, i) for i in range(size[axis])] for axis in range(3))
    nx, ny, _ = model.size
    rows = (nx * (y + ny * z) for z, y in itertools.product(zs, ys))
    return Model(size, [model.values[row + x] for row in rows for x in xs])


def tiled(model: Model) -> Model:
    nx, ny, nz = model.size
    return resampled(model, (5 * nx, 2 * ny, nz), lambda axis, i: i % model.size[axis])


def refined(model: Model) -> Model:
    size = tuple(round(n * 10 ** (1 / 3)) for n in model.size)
    return resampled(model, size, lambda axis, i: i * model.size[axis] // size[axis])


MODELS: dict[str, Callable[[Model], Model]] = {
    "given": lambda model: model,
    "tiled": tiled,
    "refined": refined,
}


def timed(command: list[str | Path], **environment: str) -> tuple[str, float]:
    started = time.perf_counter()
    output = subprocess.check_output(command, text=True, env=os.environ | environment)
    return output, time.perf_counter() - started


def run_mineflow(program: Path, size: Size, values: Path) -> Run:
    slope, mined = values.with_name("slope"), values.with_name("mined")
    slope.write_text(" ".join(map(str, size)) + "\n1 1 1\n8\n0 45\n")
    command: list[str | Path] = [program, "--minsearch", slope, values, mined]
    output, whole = timed(command, GLIBC_TUNABLES="glibc.malloc.hugetlb=1")
    clocks = re.findall(r"^(?:Init solver|Solved) *: (\d+):(\d+):([\d.]+)", output, re.MULTILINE)
    solve = sum(3600 * int(hours) + 60 * int(minutes) + float(s) for hours, minutes, s in clocks)
    return Run(solve, whole, [int(word) for word in mined.read_text().split()])


def run_pflow(program: Path, size: Size, values: Path, threads: int) -> Run:
    shape = "x".join(map(str, size))
    options = ["--json", "--cut", f"--threads={threads}", f"--size={shape}"]
    output, whole = timed([program, "pit", *options, values])
    report = json.loads(output)
    return Run(report["seconds"]["build"] + report["seconds"]["cut"], whole, report["members"])


def compare(name: str, model: Model, values: Path, arguments: argparse.Namespace) -> None:
    values.write_text("\n".join(model.values) + "\n")
    sides: dict[str, list[Run]] = {}
    for _ in range(arguments.runs):
        peer = run_mineflow(arguments.mineflow.resolve(), model.size, values)
        sides.setdefault("MineFlow", []).append(peer)
        for threads in arguments.threads:
            run = run_pflow(arguments.pflow.resolve(), model.size, values, threads)
            if run.blocks != peer.blocks:
                sys.exit(f"{name}: the two programs mine different blocks")
            sides.setdefault(f"pflow -t {threads}", []).append(run)
    medians = {
        side: [statistics.median(times) for times in zip(*(run[:2] for run in runs), strict=True)]
        for side, runs in sides.items()
    }
    for side, times in medians.items():
        pairs = zip(times, medians["MineFlow"], strict=True)
        cells = " | ".join(f"{own:.3f} | {peers / own:.1f}" for own, peers in pairs)
        print(f"| {name} | {len(model.values)} | {side} | {cells} |", flush=True)


def main() -> None:
    built = Path(__file__).resolve().parents[2] / "build" / "pflow"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mineflow", type=Path, help="MineFlow's program")
    parser.add_argument("values", type=Path, help="a model with one integer a line")
    parser.add_argument("size", help="its NXxNYxNZ")
    parser.add_argument("--pflow", type=Path, default=built)
    parser.add_argument("--threads", type=int, nargs="+", default=[1, 2])
    parser.add_argument("--models", choices=MODELS, nargs="+", default=list(MODELS))
    parser.add_argument("--runs", type=int, default=3, help="of each side; the median counts")
    arguments = parser.parse_args()
    given = Model(tuple(map(int, arguments.size.split("x"))), arguments.values.read_text().split())
    print("| Model | Blocks | Program | Solve | Ratio | Whole | Ratio |")
    print("|---|--:|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.models:
            compare(name, MODELS[name](given), Path(scratch, "values"), arguments)


if __name__ == "__main__":
    main()
