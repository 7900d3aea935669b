"""Tables as Markdown, with their geometric means and extremes."""

import re
import statistics
from collections.abc import Callable
from fnmatch import fnmatchcase

from tables import Cell, Column, Table

FORMATS: dict[str, Callable[[float], str]] = {
    "seconds": lambda seconds: f"{seconds:.3f}" if seconds >= 0.01 else f"{seconds:.5f}",
    "ratio": lambda ratio: f"{ratio:.2f}",
    "share": lambda share: f"{share:.1%}",
    "megabytes": lambda size: f"{size / 1e6:.0f} MB",
}


def escape(text: str) -> str:
    return re.sub(r"([\\|*`<\[&])", r"\\\1", " ".join(text.split()))


def show(column: Column, cell: Cell) -> str:
    return escape(cell) if isinstance(cell, str) else FORMATS[column.unit](cell)


def summary(
    table: Table,
    title: str,
    workloads: list[str],
    combine: Callable[[list[float]], float],
    units: tuple[str, ...],
) -> list[str]:
    """A figure that lacks some of its workloads says so, lest a gap pass for a gain."""
    cells = []
    for column in table.columns():
        found = [table.rows[name].get(column, "") for name in workloads]
        figures = [cell for cell in found if not isinstance(cell, str)]
        gap = f" ({len(figures)} of {len(found)})" if len(figures) < len(found) else ""
        cells.append(
            show(column, combine(figures)) + gap if figures and column.unit in units else ""
        )
    return [f"**{escape(title)}**", *cells] if any(cells) else []


def render(table: Table, groups: dict[str, list[str]]) -> str:
    columns, everything = table.columns(), list(table.rows)
    lines = [
        ["workload", *(escape(column.title) for column in columns)],
        ["---", *("---" if column.unit == "text" else "---:" for column in columns)],
    ]
    for name, row in table.rows.items():
        lines.append([escape(name), *(show(column, row.get(column, "")) for column in columns)])
    if len(everything) > 1:
        mean = statistics.geometric_mean
        lines.append(summary(table, "geometric mean", everything, mean, ("ratio",)))
        for group, patterns in groups.items():
            members = [n for n in everything if any(fnmatchcase(n, p) for p in patterns)]
            lines.append(summary(table, f"geometric mean, {group}", members, mean, ("ratio",)))
        lines.append(summary(table, "lowest", everything, min, ("ratio",)))
        lines.append(summary(table, "highest", everything, max, ("ratio", "share", "megabytes")))
    body = "".join(f"| {' | '.join(line)} |\n" for line in lines if line)
    return f"## {escape(table.title)}\n\n{table.method}\n\n{body}"
