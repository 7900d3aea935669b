"""Times the parametric analyses and denoising against their peers.

Each time runs from arrays in memory to the answer, and is the best of the repeats.
docs/parametric.md and docs/denoising.md give the commands and the figures."""

import argparse
import multiprocessing
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from instances import INSTANCES, Instance, noisy, photograph

import pflow
from pflow.parametric import Problem, denoise


def best_of(repeats: int, *calls: Callable[[], Any]) -> list[tuple[float, Any]]:
    """The least time and the result of each call. The calls take turns."""
    best: list[tuple[float, Any]] = [(np.inf, None)] * len(calls)
    for _ in range(repeats):
        for index, call in enumerate(calls):
            started = time.perf_counter()
            result = call()
            best[index] = min(best[index][0], time.perf_counter() - started), result
    return best


def problem_of(instance: Instance) -> Problem:
    backward = instance.capacities if instance.undirected else None
    ends = instance.tails, instance.heads
    graph = pflow.Graph.from_arcs(*ends, instance.capacities, backward, nodes=instance.sink.size)
    problem = Problem(graph)
    problem.add_linear("source", None, instance.source, instance.slopes)
    problem.add_linear("sink", None, instance.sink)
    return problem


def time_program(program: str, instance: Instance) -> str:
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory) / "instance.pmax"
        instance.write_pmax(path)
        output = subprocess.check_output([program, path, "0", str(instance.high)], text=True)
    seconds, breakpoints = output.split()[-2:]
    return f"{float(seconds):.2f} s, {breakpoints} breakpoints"


def run_pseudoflow(instance: Instance, limit: int) -> None:
    """Times the call of the package's C library alone, and ends the process after it."""
    import networkx

    import pseudoflow.python.hpf as module

    graph, count = networkx.DiGraph(), instance.sink.size
    graph.add_nodes_from(range(count + 2))
    rows = instance.arcs().tolist()
    graph.add_edges_from((u, v, {"c": constant, "m": slope}) for u, v, constant, slope in rows)
    solve = module._solve

    def timed(given: Any, found: Any) -> None:
        signal.alarm(limit)
        seconds = best_of(1, partial(solve, given, found))[0][0]
        print(f"{seconds:.2f} s, {found['numBreakpoints'].value} breakpoints", flush=True)
        sys.exit()

    module._solve = timed
    module.hpf(graph, count, count + 1, "c", "m", [0, instance.high])


def time_pseudoflow(instance: Instance, limit: int) -> None:
    child = multiprocessing.get_context("fork").Process(
        None, run_pseudoflow, args=(instance, limit)
    )
    child.start()
    child.join()
    if child.exitcode:
        print(f"over {limit} s" if child.exitcode == -signal.SIGALRM else "it failed")


def complete(arguments: argparse.Namespace) -> None:
    for name in arguments.names or INSTANCES:
        instance = INSTANCES[name]()
        find = partial(
            problem_of(instance).breakpoints, 0, instance.high, threads=arguments.threads
        )
        methods = ["pseudoflow", "spmf"][: 1 + arguments.spmf]
        runs = best_of(arguments.repeats, *(partial(find, method=method) for method in methods))
        for method, (seconds, chain) in zip(methods, runs, strict=True):
            assert np.array_equal(chain.joins, runs[0][1].joins), "the methods disagree"
            print(f"{name}: {method}: {seconds:.2f} s, {len(chain.lambdas)} breakpoints")
        if arguments.pbfs:
            print(f"{name}: parametric BFS: {time_program(arguments.pbfs, instance)}")
        if arguments.pypi:
            print(f"{name}: PyPI's pseudoflow: ", end="", flush=True)
            time_pseudoflow(instance, arguments.pypi)


def sensitivity(arguments: argparse.Namespace) -> None:
    graph = pflow.read(arguments.file)
    problem = Problem(graph)
    problem.add_linear(
        "source",
        np.setdiff1d(np.arange(graph.node_count), np.array([graph.source, graph.sink])),
        0,
        1,
    )
    for first, step in arguments.shifts:
        values = [round(first + index * step, 9) for index in range(100)]
        (single, _), (many, _) = best_of(
            arguments.repeats,
            partial(graph.solve, threads=arguments.threads),
            partial(problem.cuts, values, threads=arguments.threads),
        )
        print(
            f"{values[0]} to {values[-1]}: {many:.2f} s, {many / single:.1f} cuts of {single:.2f} s"
        )


def denoising(arguments: argparse.Namespace) -> None:
    import prox_tv

    image = noisy(photograph("camera"), 15)
    for weight in arguments.weights:
        peer = partial(prox_tv.tv1_2d, image.astype(float), weight, n_threads=arguments.threads)
        limits = arguments.iterations
        (seconds, (exact, least)), *runs = best_of(
            arguments.repeats,
            partial(denoise, image, weight, threads=arguments.threads),
            *(partial(peer, max_iters=limit) for limit in limits),
        )
        print(f"weight {weight}: pflow: {seconds:.2f} s, energy {least:.3f}")
        for limit, (seconds, smooth) in zip(limits, runs, strict=True):
            variation = sum(np.abs(np.diff(smooth, axis=axis)).sum() for axis in (0, 1))
            energy = ((smooth - image) ** 2).sum() / 2 + weight * variation
            print(
                f"weight {weight}: prox-tv, {limit or 'default'} iterations: {seconds:.2f} s, "
                f"energy {energy - least:+.3g}, worst pixel {np.abs(smooth - exact).max():.2g} off"
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--repeats", type=int, default=3)
    commands = parser.add_subparsers(required=True)

    command = commands.add_parser("complete", help="all breakpoints")
    command.set_defaults(run=complete)
    command.add_argument("names", nargs="*", help=f"any of {', '.join(INSTANCES)}")
    command.add_argument("--spmf", action="store_true", help="also time that method")
    command.add_argument(
        "--pypi", type=int, metavar="SECONDS", help="also run the package pseudoflow, for so long"
    )
    command.add_argument(
        "--pbfs",
        metavar="PROGRAM",
        help="also run PROGRAM FILE.pmax LOW HIGH, which prints its seconds and breakpoints last",
    )

    command = commands.add_parser(
        "sensitivity", help="100 shifts of all terminals, against one cut"
    )
    command.set_defaults(run=sensitivity)
    command.add_argument("file")
    command.add_argument(
        "--shifts", nargs=2, type=float, action="append", required=True, metavar=("FIRST", "STEP")
    )

    command = commands.add_parser("denoise", help="against the package prox-tv")
    command.set_defaults(run=denoising)
    command.add_argument("--weights", nargs="+", type=int, default=[10, 60])
    command.add_argument("--iterations", nargs="+", type=int, default=[0, 300])

    arguments = parser.parse_args()
    arguments.run(arguments)


if __name__ == "__main__":
    main()
