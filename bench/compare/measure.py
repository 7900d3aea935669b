"""Taking the measurements: every side in a fresh process, in rounds of alternating order."""

import math
import sys
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

import process
import records
from earlier import Earlier
from records import Record
from sides import Side

# What a peer that is far behind may take for loading, before it is stopped early.
LOADING_SECONDS, LOADING_BYTES_PER_SECOND = 2, 1e8


@dataclass
class Plan:
    raw: Path
    warmups: int
    repeats: int
    limit: float
    drop_factor: float
    earlier: Earlier
    batch: str = field(default_factory=lambda: datetime.now().astimezone().isoformat())


def best_rival(side: Side, sides: list[Side], seconds: dict[str, float]) -> float:
    """The time that a peer must come near to matter: a serial one competes with serial ones."""
    rivals = [other for other in sides if other.role in ("serial", side.role)]
    return min((seconds.get(other.name, math.inf) for other in rivals), default=math.inf)


@dataclass
class Contest:
    """One kind of measurement on one graph."""

    plan: Plan
    kind: str
    workload: str
    variant: str
    file: Path
    value: str  # empty until pflow has verified one
    cut: str = ""
    fastest: dict[str, float] = field(default_factory=dict)
    faults: int = 0

    def run(self, sides: list[Side]) -> None:
        """The sides begin with pflow's, which vouch for the value."""
        sides = self.without_hopeless(sides)
        for number in range(self.plan.warmups + self.plan.repeats):
            order = sides[::-1] if number % 2 else sides
            outcomes = {
                side.name: self.run_once(side, sides, warmup=number < self.plan.warmups)
                for side in order
            }
            sides = [side for side in sides if outcomes[side.name] == "ok"]
            sides = [s for s in sides if self.fastest[s.name] <= self.bar(s, sides)]

    def bar(self, side: Side, sides: list[Side]) -> float:
        """The time beyond which a side is far behind."""
        if side.role == "pflow":
            return math.inf
        return self.plan.drop_factor * best_rival(side, sides, self.fastest)

    def without_hopeless(self, sides: list[Side]) -> list[Side]:
        """Puts the likely winners first, so that they set the time limit of the others."""
        if self.kind != "solve":
            return sides
        earlier, factor = self.plan.earlier, self.plan.drop_factor
        if not earlier.covers(self.workload, self.variant):
            factor *= factor  # a changed graph can change the ranking
        known = {}
        for side in sides:
            seconds = earlier.seconds(self.workload, self.variant, side.name)
            if side.role != "pflow" and seconds is not None:
                known[side.name] = seconds
        kept = []
        for side in sides:
            if known.get(side.name, 0) > factor * best_rival(side, sides, known):
                self.log(self.blank_record(side), "skipped")
            else:
                kept.append(side)
        return sorted(kept, key=lambda s: (s.role != "pflow", known.get(s.name, math.inf)))

    def run_once(self, side: Side, sides: list[Side], warmup: bool) -> str:
        record = self.blank_record(side)
        record.warmup = warmup
        limit = self.plan.limit
        if side.name not in self.fastest:
            loading = LOADING_SECONDS + self.file.stat().st_size / LOADING_BYTES_PER_SECOND
            limit = min(limit, loading + self.bar(side, sides))
        known = [f"--value={self.value}"] if side.takes_value and self.value else []
        try:
            ended = process.run([*side.command, *known, str(self.file)], limit, side.environment)
            if ended.timed_out:
                return self.log(record, "over", f"stopped after {limit:.1f} s")
            if ended.status != 0 and not (side.takes_value and "error_message" in ended.output):
                raise ValueError(f"exit status {ended.status}: {ended.errors.strip()[-300:]}")
            side.read(ended, record)
        except (OSError, ValueError) as error:
            return self.log(record, "failed", str(error))
        return self.check(record)

    def check(self, record: Record) -> str:
        if record.role == "pflow":
            self.value, self.cut = self.value or record.value, self.cut or record.cut
        if record.value and record.value != self.value:
            return self.log(record, "wrong", f"{record.value}, not {self.value or 'verified'}")
        if record.cut and record.cut != self.cut:
            return self.log(record, "wrong", "the cut differs from an earlier run's")
        self.fastest[record.side] = min(record.seconds, self.fastest.get(record.side, math.inf))
        return self.log(record, "ok")

    def blank_record(self, side: Side) -> Record:
        where = (self.plan.batch, self.kind, self.workload, self.variant)
        return Record(*where, side.name, side.role, side.threads)

    def log(self, record: Record, outcome: str, remark: str = "") -> str:
        record.outcome, record.remark = outcome, remark
        self.faults += outcome == "wrong" or (record.role == "pflow" and outcome != "ok")
        records.append(self.plan.raw, record)
        result = f"{record.seconds:.3f} s" if outcome == "ok" else f"{outcome} {remark}"
        print(
            f"{self.kind} {self.workload} {self.variant}: {record.side}: {result}", file=sys.stderr
        )
        return outcome
