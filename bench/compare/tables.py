"""From raw results to tables: one for each kind of measurement and variant, and the model."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from records import PLAIN, Record

MODELLED_CORES = (8, 16, 32, 64)


@dataclass(frozen=True)
class Column:
    title: str
    unit: str = "seconds"  # or: ratio, share, megabytes, text
    plotted: bool = False


Cell = float | str
Row = dict[Column, Cell]


@dataclass
class Table:
    title: str
    method: str
    rows: dict[str, Row] = field(default_factory=dict)

    def columns(self) -> list[Column]:
        fullest_first = sorted(self.rows.values(), key=len, reverse=True)
        return list({column: None for row in fullest_first for column in row})


@dataclass
class Result:
    """One side's runs. The figures are those of its median run, or its best."""

    name: str
    role: str
    threads: int
    cell: Cell
    seconds: float = 0
    figures: dict[str, float] = field(default_factory=dict)


def summarize(runs: list[Record], use_best: bool) -> Result:
    last = runs[-1]
    finished = [run for run in runs if run.outcome == "ok"]
    if last.outcome == "wrong" or not finished or (last.role == "pflow" and last.outcome != "ok"):
        return Result(last.side, last.role, last.threads, last.outcome)
    counted = [run for run in finished if not run.warmup] or finished
    counted.sort(key=lambda run: run.seconds)
    run = counted[0 if use_best else (len(counted) - 1) // 2]
    return Result(run.side, run.role, run.threads, run.seconds, run.seconds, run.figures)


def finished(results: list[Result], *roles: str) -> list[Result]:
    """In order of threads, and then of speed."""
    chosen = [result for result in results if result.role in roles and result.seconds > 0]
    return sorted(chosen, key=lambda result: (result.threads, result.seconds))


def times(results: list[Result], *roles: str) -> Row:
    return {Column(result.name): result.cell for result in results if result.role in roles}


def ratio(title: str, top: float, bottom: float, plotted: bool = False) -> Row:
    return {Column(title, "ratio", plotted): top / bottom} if top > 0 and bottom > 0 else {}


def solve_row(results: list[Result]) -> Row:
    row, own = times(results, "pflow"), finished(results, "pflow")
    if not own:
        return row
    one, most = own[0], own[-1]
    contests = (("serial", ["serial"], one), ("generic", ["serial", "parallel"], most))
    for word, roles, ours in contests:
        if (peers := finished(results, *roles)) and (word == "generic" or ours.threads == 1):
            row[Column(f"best {word}")] = peers[0].seconds
            row[Column(f"{word} peer", "text")] = peers[0].name
            row |= ratio(f"{word} / -t {ours.threads}", peers[0].seconds, ours.seconds, True)
    if one is not most:
        row |= ratio(f"-t {one.threads} / -t {most.threads}", one.seconds, most.seconds, True)
    return row


def peers_row(results: list[Result]) -> Row:
    return times(results, "serial", "parallel")


def phases_row(results: list[Result]) -> Row:
    return {
        Column(f"{phase} -t {result.threads}"): result.figures[phase]
        for result in finished(results, "pflow")
        for phase in ("build", "cut", "relabeling")
    }


def recovery_row(results: list[Result]) -> Row:
    row = times(results, "pflow")
    for result in finished(results, "pflow"):
        cut, recovery = result.figures["cut"], result.figures["recovery"]
        row |= {Column("cut"): cut, Column("recovery"): recovery}
        row |= ratio("recovery / cut", recovery, cut, True)
    return row


def work(result: Result) -> float:
    return result.figures["arc_scans"] + result.figures["pushes"]


def crowd_row(results: list[Result]) -> Row:
    row, own = times(results, "pflow"), finished(results, "pflow")
    if len(own) < max(2, len(results)):
        return row
    one, cores, crowd = own[0], own[-2], own[-1]
    row |= ratio(f"-t {crowd.threads} / -t {cores.threads}", crowd.seconds, cores.seconds, True)
    row[Column("threads run", "text")] = f"{crowd.figures['threads_run']:.0f}"
    row |= ratio("arc scans", crowd.figures["arc_scans"], one.figures["arc_scans"])
    row |= ratio("pushes", crowd.figures["pushes"], one.figures["pushes"])
    row |= ratio("work", work(crowd), work(one), True)
    attempts = max(1, crowd.figures["lock_attempts"])
    row[Column("failed locks", "share")] = crowd.figures["lock_failures"] / attempts
    return row


def process_row(results: list[Result]) -> Row:
    row = times(results, "pflow", "serial")
    for ours in finished(results, "pflow"):
        row[Column("pflow peak", "megabytes")] = ours.figures["peak_bytes"]
        for peer in finished(results, "serial"):
            row[Column(f"{peer.name} peak", "megabytes")] = peer.figures["peak_bytes"]
            row |= ratio(f"{peer.name} / pflow", peer.seconds, ours.seconds, True)
    return row


def read_row(results: list[Result]) -> Row:
    row = times(results, "pflow", "serial")
    for ours, counter in zip(finished(results, "pflow"), finished(results, "serial"), strict=False):
        row |= ratio("pflow / wc -l", ours.seconds, counter.seconds, True)
    return row


def memory_row(results: list[Result]) -> Row:
    peaks = [result.figures["peak_bytes"] for result in finished(results, "pflow")]
    return times(results, "pflow") | {Column("peak", "megabytes"): peak for peak in peaks}


def serial_seconds(result: Result) -> float:
    """As if, at any moment, either all threads or one were running."""
    idle = result.threads * result.seconds - result.figures["cpu"]
    return min(max(idle / (result.threads - 1), 0), result.seconds, result.figures["cpu"])


def serial_row(results: list[Result]) -> Row:
    row = times(results, "pflow")
    for result in finished(results, "pflow"):
        alone = serial_seconds(result)
        row[Column("CPU")] = result.figures["cpu"]
        row[Column("on one thread")] = alone
        row[Column("of the wall time", "share")] = alone / result.seconds
        row[Column("of the CPU time", "share")] = alone / result.figures["cpu"]
    return row


def model_row(serial: list[Result], crowd: list[Result]) -> Row:
    process, sweep = finished(serial, "pflow"), finished(crowd, "pflow")
    if not process or len(sweep) < max(2, len(crowd)) or not work(sweep[0]):
        return {}
    share = serial_seconds(process[0]) / process[0].figures["cpu"]
    growth = max(1, work(sweep[-1]) / work(sweep[0]))
    row: Row = {Column("f", "share"): share, Column("w", "ratio"): growth}
    for cores in MODELLED_CORES:
        row |= ratio(f"{cores} cores", 1, share + (1 - share) * growth / cores)
    return row


LAYOUTS: list[tuple[str, str, Callable[[list[Result]], Row], str]] = [
    ("solve", "Build and cut", solve_row, "From arrays in memory. Above 1, pflow is faster."),
    (
        "solve",
        "Every peer",
        peers_row,
        "`over`: stopped at its time limit. `skipped`: far behind in the earlier results. "
        "A peer that was far behind in its first run has only that one.",
    ),
    ("solve", "Phases", phases_row, "Global relabeling is a part of the cut."),
    ("recovery", "Flow recovery", recovery_row, "Every flow was verified, outside the time."),
    (
        "crowd",
        "More threads than cores",
        crowd_row,
        "Arc scans, pushes and work (their sum) are those of the most threads over those of one. "
        "A run with another cut would show as `wrong`.",
    ),
    ("process", "Whole process", process_row, "From the DIMACS file to a verified flow."),
    ("read", "Reading", read_row, "The DIMACS file, from the page cache."),
    ("memory", "Peak memory", memory_row, "The resident peak of `pflow FILE`."),
    (
        "serial",
        "Time on one thread",
        serial_row,
        "`pflow FILE` with waiting threads asleep: (threads x wall - CPU) / (threads - 1).",
    ),
]
MODEL = (
    "A model, not a measurement: 1 / (f + (1 - f) w / cores), where f is the share of the CPU time "
    "on one thread and w the growth of the work. It leaves out memory bandwidth."
)


def make_tables(records: list[Record], use_best: bool) -> list[Table]:
    runs: dict[tuple[str, str, str, str], list[Record]] = defaultdict(list)
    for record in records:
        runs[record.kind, record.variant, record.workload, record.side].append(record)
    results: dict[tuple[str, str], dict[str, list[Result]]] = defaultdict(lambda: defaultdict(list))
    for (kind, variant, workload, _), own in runs.items():
        results[kind, variant][workload].append(summarize(own, use_best))
    for workloads in results.values():
        for sides in workloads.values():
            sides.sort(key=lambda side: (side.role != "pflow", side.threads, side.name))

    tables = []
    for variant in dict.fromkeys([PLAIN, *(record.variant for record in records)]):
        for kind, title, make_row, method in LAYOUTS:
            rows = {name: make_row(sides) for name, sides in results[kind, variant].items()}
            tables.append(Table(title if variant == PLAIN else f"{title}, {variant}", method, rows))
    crowds = results["crowd", PLAIN]
    rows = {name: model_row(own, crowds[name]) for name, own in results["serial", PLAIN].items()}
    tables.append(Table("Modelled speed-up of the whole process", MODEL, rows))
    return [table for table in tables if table.columns()]
