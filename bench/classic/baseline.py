#!/usr/bin/env python3
"""Times pflow's push-relabel against another solver, to show that it is a fair baseline.

    bench/classic/baseline.py './hi_pr-wrapper' graphs/*.bbk

The peer gets each file as its last argument, and prints `value`, `build` and `cut` lines as for
bench/run. The sides take turns, and each time is the best of the repeats.
"""

import argparse
import json
import shlex
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]


class Run(NamedTuple):
    value: str
    build: float
    cut: float


def output_of(*command: str) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def run_pflow(program: str, graph: str) -> Run:
    report = json.loads(output_of(program, "-t1", "--json", "--algorithm=push-relabel", graph))
    return Run(report["value"], report["seconds"]["build"], report["seconds"]["cut"])


def run_peer(command: str, graph: str) -> Run:
    lines = [line.split() for line in output_of(*shlex.split(command), graph).splitlines()]
    figures = {line[0]: line[1] for line in lines if len(line) == 2}
    return Run(figures["value"], float(figures["build"]), float(figures["cut"]))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("peer", help="the other solver's command")
    parser.add_argument("graphs", nargs="+", metavar="FILE")
    parser.add_argument("--program", default=str(ROOT / "build" / "pflow"))
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    print("| Graph | pflow, s | Peer, s | Ratio | Ratio of the cuts alone |")
    print("|---|---:|---:|---:|---:|")
    for graph in options.graphs:
        rounds = [
            (run_pflow(options.program, graph), run_peer(options.peer, graph))
            for _ in range(options.repeats)
        ]
        if len({run.value for pair in rounds for run in pair}) > 1:
            sys.exit(f"{graph}: the values differ")
        own, peer = (min(pair[i].build + pair[i].cut for pair in rounds) for i in (0, 1))
        own_cut, peer_cut = (min(pair[i].cut for pair in rounds) for i in (0, 1))
        ratios = f"{own / peer:.2f} | {own_cut / peer_cut:.2f}"
        print(f"| {Path(graph).stem} | {own:.2f} | {peer:.2f} | {ratios} |", flush=True)


if __name__ == "__main__":
    main()
