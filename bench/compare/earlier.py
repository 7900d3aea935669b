"""A table of earlier results: tab-separated, with a `workload` column, perhaps a `value` column,
and a column of seconds for each peer, where `-` means that it did not finish."""

import csv
import math
from pathlib import Path

from records import PLAIN


class Earlier:
    def __init__(self, path: Path | None) -> None:
        self.rows: dict[str, dict[str, str]] = {}
        if path:
            with path.open(encoding="utf-8-sig", newline="") as file:
                table = csv.DictReader(file, delimiter="\t", restval="")
                if "workload" not in (table.fieldnames or []):
                    raise ValueError(f"{path}: no tab-separated column is called `workload`")
                self.rows = {row["workload"]: row for row in table}

    def value(self, workload: str) -> str:
        return self.rows.get(workload, {}).get("value", "").strip()

    def covers(self, workload: str, variant: str) -> bool:
        return variant == PLAIN or f"{workload}+{variant}" in self.rows

    def seconds(self, workload: str, variant: str, peer: str) -> float | None:
        """From the peer's own column, or else one that agrees up to the first underscore."""
        row = self.rows.get(f"{workload}+{variant}") or self.rows.get(workload, {})
        stem = peer.split("_")[0]
        relatives = [column for column in row if column and column.split("_")[0] == stem]
        cell = next((row[name].strip() for name in (peer, stem, *relatives) if name in row), "")
        if cell == "-":
            return math.inf
        try:
            return float(cell) if cell else None
        except ValueError:
            raise ValueError(f"the earlier time of {peer} on {workload} is '{cell}'") from None
