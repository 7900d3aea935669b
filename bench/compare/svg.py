"""The tables' main ratios as dot plots on a logarithmic scale, one panel under another."""

import math
from html import escape

from tables import Table

WIDTH, LEFT, RIGHT, LINE = 760, 170, 30, 18
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7")  # Okabe and Ito's, for colour-blind readers


def text(x: float, y: float, content: str, style: str = "") -> str:
    printable = "".join(letter if letter.isprintable() else "\ufffd" for letter in content)
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(printable)}</text>'


def dot(x: float, y: float, series: int) -> str:
    colour = COLOURS[series % len(COLOURS)]
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="4.5" fill="{colour}" fill-opacity="0.85"/>'


def line(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
    return f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}"/>'


def panel(table: Table, top: int) -> tuple[list[str], int]:
    """Its elements, and where the next one may begin."""
    columns = [column for column in table.columns() if column.plotted]
    points = [
        (place, series, math.log2(cell))
        for place, row in enumerate(table.rows.values())
        for series, column in enumerate(columns)
        if isinstance(cell := row.get(column), float)
    ]
    if not points:
        return [], top
    low = min(-1, math.floor(min(power for _, _, power in points)))
    high = max(1, math.ceil(max(power for _, _, power in points)))
    first = top + 3 * LINE
    bottom = first + (len(table.rows) - 0.5) * LINE

    def across(power: float) -> float:
        return LEFT + (power - low) / (high - low) * (WIDTH - LEFT - RIGHT)

    parts = [text(12, top + LINE, table.title, 'font-weight="bold" font-size="14"')]
    for series, column in enumerate(columns):
        x = LEFT + series * (WIDTH - LEFT) / max(3, len(columns))
        parts += [dot(x, top + 2 * LINE - 4, series), text(x + 9, top + 2 * LINE, column.title)]
    for place, name in enumerate(table.rows):
        y = first + place * LINE
        label = name if len(name) <= 22 else name[:21] + "\u2026"
        parts += [line(LEFT, y, WIDTH - RIGHT, y, "#eee")]
        parts += [text(LEFT - 10, y + 4, label, 'text-anchor="end"')]
    for power in range(low, high + 1):
        x = across(power)
        label = str(2**power) if power >= 0 else f"1/{2**-power}"
        parts += [line(x, first - LINE / 2, x, bottom, "#ccc" if power else "#222")]
        parts += [text(x, bottom + 14, label, 'text-anchor="middle"')]
    parts += [dot(across(power), first + place * LINE, series) for place, series, power in points]
    return parts, int(bottom) + 2 * LINE


def render(tables: list[Table]) -> str:
    parts: list[str] = []
    height = LINE // 2
    for table in tables:
        elements, height = panel(table, height)
        parts += elements
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
            f'viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12">',
            '<rect width="100%" height="100%" fill="white"/>',
            *parts,
            "</svg>\n",
        ]
    )
