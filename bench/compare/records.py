"""Raw results: one JSON object a line, for each run of a program."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

PLAIN = "plain"


@dataclass
class Record:
    batch: str  # the invocation that made it: ratios are only taken within one
    kind: str
    workload: str
    variant: str
    side: str
    role: str  # pflow, serial or parallel
    threads: int = 0  # pflow's
    warmup: bool = False
    outcome: str = "ok"  # or: over (its time limit), skipped, failed, wrong
    seconds: float = 0
    figures: dict[str, float] = field(default_factory=dict)
    value: str = ""
    cut: str = ""  # a digest
    remark: str = ""


def append(path: Path, record: Record) -> None:
    with path.open("a", encoding="utf-8") as file:
        file.write(json.dumps(asdict(record)) + "\n")


def load(path: Path) -> list[Record]:
    """The records of the last batch that measured each kind, workload and variant."""
    records = []
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        try:
            records.append(Record(**json.loads(line)))
        except (TypeError, ValueError) as error:
            raise ValueError(f"{path}:{number}: not a raw result") from error
    last = {(r.kind, r.workload, r.variant): r.batch for r in records}
    return [r for r in records if r.batch == last[r.kind, r.workload, r.variant]]
