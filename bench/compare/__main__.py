"""Measures pflow beside its peers, and writes raw.jsonl, results.md and results.svg.
Without files, it makes the last two from the raw results that are there."""

import argparse
import math
import shlex
import sys
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import kinds
import markdown
import records
import sides
import svg
from earlier import Earlier
from measure import Plan
from tables import make_tables


def at_least(least: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if int(text) < least:
            raise argparse.ArgumentTypeError(f"must be at least {least}")
        return int(text)

    return whole_number


def thread_counts(text: str) -> list[int]:
    return sorted({at_least(1)(item) for item in text.split(",")})


def some_of(*choices: str) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        chosen = {"all": list(choices), "none": []}.get(text, text.split(","))
        if not set(chosen) <= set(choices):
            raise argparse.ArgumentTypeError(f"choose all, or from {','.join(choices)}")
        return list(dict.fromkeys(chosen))

    return parse


def named(split: Callable[[str], list[str]]) -> Callable[[str], tuple[str, list[str]]]:
    def definition(text: str) -> tuple[str, list[str]]:
        name, _, rest = text.partition("=")
        if not name or not rest.strip():
            raise argparse.ArgumentTypeError(f"'{text}' needs a name, a = and a definition")
        return name, split(rest)

    return definition


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    add = parser.add_argument

    def add_list(flag: str, choices: tuple[str, ...], default: str) -> None:
        explanation = f"from {', '.join(choices)}; default {default}"
        add(flag, type=some_of(*choices), default=default, metavar="LIST", help=explanation)

    def add_peer(flag: str, explanation: str) -> None:
        kind, shape = named(shlex.split), "NAME=COMMAND"
        add(flag, type=kind, action="append", default=[], metavar=shape, help=explanation)

    add("files", nargs="*", type=Path, metavar="FILE", help="X.max and X.bbk are one workload")
    add("--out", type=Path, metavar="DIR", help="for the results; default BUILD/results")
    add("--build", type=Path, default=Path("build-bench"), help="a tree with the target `bench`")
    add_list("--kinds", kinds.ON_ARRAYS + kinds.ON_TEXT, "all")
    add_list("--variants", kinds.VARIANTS, records.PLAIN)
    add("--seed", type=at_least(0), default=1, help="of the shuffle; default 1")
    add("--threads", type=thread_counts, default="1,2", metavar="LIST", help="default 1,2")
    add("--crowd", type=at_least(2), default=32, metavar="N", help="its threads; default 32")
    add("--warmups", type=at_least(0), default=1, metavar="N", help="rounds; default 1")
    add("--repeats", type=at_least(1), default=3, metavar="N", help="rounds; default 3")
    add("--limit", type=float, default=60, metavar="SECONDS", help="for one run; default 60")
    add("--drop-factor", type=float, default=3, metavar="F", help="what is far behind; default 3")
    add("--earlier", type=Path, metavar="TSV", help="earlier results, to skip hopeless peers")
    add_list("--packaged", sides.DEBIAN_PEERS + sides.PYPI_PEERS, "all")
    add("--python", help="the interpreter that has the PyPI peers")
    add_peer("--peer", "a serial solver that takes a .bbk")
    add_peer("--parallel-peer", "the same, on several threads")
    add_peer("--process-peer", "a solver that takes a DIMACS file, timed as a whole")
    add("--best", action="store_true", help="report each side's best run, not its median")
    add(
        "--group",
        type=named(lambda patterns: patterns.split(",")),
        action="append",
        default=[],
        metavar="NAME=GLOB,...",
        help="workloads that get a geometric mean of their own",
    )
    return parser


def check(options: argparse.Namespace) -> None:
    names = [name for name, _ in options.peer + options.parallel_peer] + options.packaged
    for roster in (names, [name for name, _ in options.process_peer]):
        if len(set(roster)) < len(roster):
            raise ValueError("two peers have the same name")
    if not (0 < options.limit < math.inf and options.drop_factor >= 1):
        raise ValueError("--limit must be positive and finite, and --drop-factor at least 1")
    if "serial" in options.kinds and max(options.threads) < 2:
        raise ValueError("the kind `serial` needs more than one thread")
    if "crowd" in options.kinds and options.crowd <= max(options.threads):
        raise ValueError("--crowd must exceed every count of --threads")
    for file in options.files:
        if not file.is_file():
            raise ValueError(f"{file}: no such file")


def measure(options: argparse.Namespace, raw: Path) -> int:
    check(options)
    workloads = defaultdict(list)
    for file in options.files:
        workloads[file.with_suffix("")].append(file.absolute())
    if len({stem.name for stem in workloads}) < len(workloads):
        raise ValueError("workloads in different directories have the same name")
    earlier = Earlier(options.earlier)
    plan = Plan(raw, options.warmups, options.repeats, options.limit, options.drop_factor, earlier)
    lineups = {kind: kinds.sides_of(kind, options) for kind in options.kinds}
    raw.parent.mkdir(parents=True, exist_ok=True)
    return sum(
        kinds.measure_workload(stem.name, files, lineups, plan, options)
        for stem, files in workloads.items()
    )


def report(options: argparse.Namespace, raw: Path) -> None:
    tables = make_tables(records.load(raw), options.best)
    statistic = "best" if options.best else "median"
    opening = f"Times are wall seconds, of each side's {statistic} run.\n"
    text = "\n".join([opening, *(markdown.render(table, dict(options.group)) for table in tables)])
    raw.with_name("results.md").write_text(text, encoding="utf-8")
    raw.with_name("results.svg").write_text(svg.render(tables), encoding="utf-8")
    print(text, end="")
    print(f"the results are in {raw.parent}", file=sys.stderr)


def main() -> int:
    parser = make_parser()
    options = parser.parse_intermixed_args()
    raw = (options.out or options.build / "results") / "raw.jsonl"
    if not options.files and not raw.exists():
        parser.error(f"name the files to measure: there are no results in {raw}")
    try:
        faults = measure(options, raw) if options.files else 0
        report(options, raw)
    except (OSError, ValueError) as error:
        print(f"bench/run: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    if faults:
        print(f"bench/run: {faults} runs were wrong, or were pflow's and failed", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
