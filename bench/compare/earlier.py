"""A table of earlier results: tab-separated, with a `workload` column, perhaps a `value` column,
and a column of seconds for each peer, where `-` means that it did not finish."""

import codecs
import csv
import math
from pathlib import Path

from records import PLAIN


def read_rows(path: Path) -> dict[str, dict[str, str]]:
    content = path.read_bytes()
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    lines = content.decode("utf-16" if is_wide else "utf-8-sig", errors="replace").splitlines()
    table = [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter="\t")]
    header, *body = [row for row in table if any(row)] or [[]]
    header = [title.lower() for title in header]
    if "workload" not in header:
        raise ValueError(f"{path}: no tab-separated column of the first line is called `workload`")
    rows = [dict(zip(header, cells, strict=False)) for cells in body]
    return {row.get("workload", ""): row for row in rows}


class Earlier:
    def __init__(self, path: Path | None) -> None:
        self.rows = read_rows(path) if path else {}

    def value(self, workload: str) -> str:
        return self.rows.get(workload, {}).get("value", "")

    def covers(self, workload: str, variant: str) -> bool:
        return variant == PLAIN or f"{workload}+{variant}" in self.rows

    def seconds(self, workload: str, variant: str, peer: str) -> float | None:
        """From the peer's own column, or else one that agrees up to the first underscore."""
        row = self.rows.get(f"{workload}+{variant}") or self.rows.get(workload, {})
        own = peer.lower()
        stem = own.split("_")[0]
        relatives = [column for column in row if column.split("_")[0] == stem]
        cell = next((row[name] for name in (own, stem, *relatives) if name in row), "")
        if cell == "-":
            return math.inf
        try:
            return float(cell) if cell else None
        except ValueError:
            raise ValueError(f"the earlier time of {peer} on {workload} is '{cell}'") from None
