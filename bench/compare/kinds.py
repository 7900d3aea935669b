"""The kinds of measurement: which sides meet in each, and on which form of a workload."""

import sys
import tempfile
from argparse import Namespace
from pathlib import Path

import process
import sides
from measure import Contest, Plan
from records import PLAIN
from sides import Side

ON_ARRAYS = ("solve", "recovery", "crowd")
ON_TEXT = ("process", "read", "memory", "serial")
VARIANTS = (PLAIN, "exchanged", "shuffled")
PREPARATION_LIMIT = 3600


def peers(options: Namespace) -> list[Side]:
    found = [
        Side(name, role, command, sides.read_protocol)
        for role, named in (("serial", options.peer), ("parallel", options.parallel_peer))
        for name, command in named
    ]
    for name in options.packaged:
        if peer := sides.packaged_peer(name, options.build, options.python):
            found.append(peer)
        else:
            print(f"{name} is left out: bench/install-peers installs it", file=sys.stderr)
    return found


def sides_of(kind: str, options: Namespace) -> list[Side]:
    build, most = options.build, max(options.threads)
    if kind == "solve":
        return [sides.harness(build, "cut", count) for count in options.threads] + peers(options)
    if kind == "recovery":
        return [sides.harness(build, "flow", most)]
    if kind == "crowd":
        return [sides.harness(build, "cut", count) for count in sorted({1, most, options.crowd})]
    if kind == "read":
        counter = Side("wc -l", "serial", ["wc", "-l"], sides.read_usage)
        return [sides.harness(build, "read", most), counter]
    if kind == "process":
        outside = [Side(n, "serial", c, sides.read_solution) for n, c in options.process_peer]
        return [sides.program(build, most, "--verify"), *outside]
    own = sides.program(build, most)
    if kind == "serial":
        own.environment = {"OMP_WAIT_POLICY": "passive"}
    return [own]


def prepare(command: list[str]) -> process.Process:
    ended = process.run(command, PREPARATION_LIMIT)
    if ended.status != 0:
        raise ValueError(ended.errors.strip() or f"{command[0]}: exit status {ended.status}")
    return ended


def arrays_file(file: Path, variant: str, options: Namespace, scratch: Path) -> Path:
    """A plain .bbk with the variant's changes, so that every side gets the same graph."""
    with file.open("rb") as content:
        if variant == PLAIN and content.read(5) == b"BBQ\5\5":
            return file
    changes = {"exchanged": ["--exchange"], "shuffled": [f"--shuffle={options.seed}"]}
    saved = scratch / "graph.bbk"
    harness = sides.harness_path(options.build)
    prepare([harness, *changes.get(variant, []), f"--save={saved}", str(file)])
    return saved


def measure_workload(
    name: str, files: list[Path], lineups: dict[str, list[Side]], plan: Plan, options: Namespace
) -> int:
    """Returns the number of wrong answers, and of pflow's runs that failed."""
    texts = [file for file in files if file.suffix != ".bbk"]
    binary = next((file for file in files if file.suffix == ".bbk"), files[0])
    value, faults = plan.earlier.value(name), 0

    def hold(kind: str, variant: str, file: Path) -> None:
        nonlocal value, faults
        contest = Contest(plan, kind, name, variant, file, value)
        contest.run(lineups[kind])
        value, faults = contest.value, faults + contest.faults

    for variant in options.variants if set(lineups) & set(ON_ARRAYS) else ():
        with tempfile.TemporaryDirectory() as scratch:
            file = arrays_file(binary, variant, options, Path(scratch))
            for kind in filter(lineups.__contains__, ON_ARRAYS):
                hold(kind, variant, file)
    for kind in filter(lineups.__contains__, ON_TEXT):
        if not texts:
            print(f"{kind} {name}: left out, as it needs the DIMACS file", file=sys.stderr)
            continue
        if not value and kind in ("memory", "serial"):
            ended = prepare([str(options.build / "pflow"), "--verify", str(texts[0])])
            value = sides.solution_value(ended)
        hold(kind, PLAIN, texts[0])
    return faults
