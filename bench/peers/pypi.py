"""The peers from PyPI: `pypi.py thinhpf|ortools FILE.bbk`.

Importing, loading, and putting the arcs into the arrays that each takes are outside the time.
"""

import struct
import sys
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

SIGNATURE = b"BBQ\5\5"
SOURCE, SINK = 0, 1


class Arcs(NamedTuple):
    nodes: int
    tails: Any
    heads: Any
    capacities: Any
    direct_flow: int  # what goes straight through a node from the source to the sink


def load(path: str) -> Arcs:
    with open(path, "rb") as file:
        if file.read(len(SIGNATURE)) != SIGNATURE:
            sys.exit(f"{path}: not a plain .bbk with 32-bit integer capacities")
        nodes, terminal_count, pair_count = struct.unpack("<3Q", file.read(24))
        terminals = np.fromfile(file, "<u8,<i4,<i4", terminal_count)
        pairs = np.fromfile(file, "<u8,<u8,<i4,<i4", pair_count)

    def weave(first: Any, second: Any) -> Any:
        return np.stack([first, second], axis=1, dtype=np.int32, casting="unsafe").ravel()

    owners = terminals["f0"].astype(np.intp)
    source, sink = (np.bincount(owners, terminals[field], nodes) for field in ("f1", "f2"))
    ids, fed = np.arange(2, nodes + 2, dtype=np.int32), source > sink
    tails = np.concatenate([np.where(fed, SOURCE, ids), weave(pairs["f0"], pairs["f1"]) + 2])
    heads = np.concatenate([np.where(fed, ids, SINK), weave(pairs["f1"], pairs["f0"]) + 2])
    capacities = np.concatenate(
        [np.abs(source - sink).astype(np.int32), weave(pairs["f2"], pairs["f3"])]
    )
    kept = (capacities > 0) & (tails != heads)
    direct_flow = int(np.minimum(source, sink).sum())
    return Arcs(nodes + 2, tails[kept], heads[kept], capacities[kept], direct_flow)


# A peer is a function that builds the graph and returns two more: one cuts, one gives the value.
Steps = tuple[Callable[[], object], Callable[[], int]]


def prepare_thinhpf(arcs: Arcs) -> Callable[[], Steps]:
    import thinhpf

    tails, heads = arcs.tails.astype(np.uint32), arcs.heads.astype(np.uint32)
    at_terminals = (arcs.tails == SOURCE, arcs.heads == SINK)
    fits = all(arcs.capacities[side].sum(dtype=np.int64) < 2**31 for side in at_terminals)
    capacities = arcs.capacities.astype(np.int32 if fits else np.int64)

    def build() -> Steps:
        solver = thinhpf.hpf(arcs.nodes, tails.size, capacities.dtype, "hf", "fifo")
        solver.add_node(arcs.nodes)
        solver.set_source(SOURCE)
        solver.set_sink(SINK)
        solver.add_edges(tails, heads, capacities)
        return solver.mincut, solver.compute_maxflow

    return build


def prepare_ortools(arcs: Arcs) -> Callable[[], Steps]:
    from ortools.graph.python import max_flow

    capacities = arcs.capacities.astype(np.int64)

    def build() -> Steps:
        solver = max_flow.SimpleMaxFlow()
        solver.add_arcs_with_capacity(arcs.tails, arcs.heads, capacities)
        return lambda: solver.solve(SOURCE, SINK), solver.optimal_flow

    return build


PEERS = {"thinhpf": prepare_thinhpf, "ortools": prepare_ortools}


def main() -> None:
    if len(sys.argv) != 3 or sys.argv[1] not in PEERS:
        sys.exit(f"usage: pypi.py {'|'.join(PEERS)} FILE.bbk")
    arcs = load(sys.argv[2])
    build = PEERS[sys.argv[1]](arcs)
    began = time.perf_counter()
    cut, value = build()
    built = time.perf_counter()
    cut()
    ended = time.perf_counter()
    print(f"value {arcs.direct_flow + value()}\nbuild {built - began}\ncut {ended - built}")


if __name__ == "__main__":
    main()
