#!/usr/bin/python3
"""Writes the sample graphs. Needs Debian's python3-skimage, which ships the photograph."""

import argparse
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from skimage import data, transform

Arc = tuple[int, int, object]

SOURCE, SINK, FIRST_PIXEL = 1, 2, 3


def write_dimacs(path: Path, comment: str, nodes: int, arcs: Iterable[Arc]) -> None:
    lines = [f"a {tail} {head} {capacity}\n" for tail, head, capacity in arcs]
    with path.open("w") as file:
        file.write(f"c {comment}\np max {nodes} {len(lines)}\nn {SOURCE} s\nn {SINK} t\n")
        file.writelines(lines)


def write_small(directory: Path) -> None:
    arcs = [(1, 3, 9), (1, 4, 6), (3, 4, 2), (3, 5, 5), (4, 6, 8), (6, 5, 3), (5, 2, 10), (6, 2, 7)]
    write_dimacs(directory / "small.max", "Six nodes, with more than one minimum cut.", 6, arcs)


def write_projects(directory: Path) -> None:
    """Projects 3 to 5 earn money, and need tools 6 to 8, which cost money."""
    earnings = [(SOURCE, 3, "120.50"), (SOURCE, 4, "80.25"), (SOURCE, 5, "30.10")]
    needs = [(3, 6, "inf"), (3, 7, "inf"), (4, 7, "inf"), (5, 7, "inf"), (5, 8, "inf")]
    costs = [(6, SINK, "60.10"), (7, SINK, "99.20"), (8, SINK, "45.00")]
    comment = "Project selection: the source side holds the projects and tools worth having."
    write_dimacs(directory / "projects.max", comment, 8, earnings + needs + costs)


def write_water(directory: Path) -> None:
    pipes = [
        "from,to,capacity",
        "reservoir,north pump,12.5",
        "reservoir,south pump,9",
        "north pump,mill,4.25",
        "north pump,market,6",
        "south pump,market,7.5",
        "market,mill,3",
        "mill,town,8",
        "market,town,9.75",
    ]
    (directory / "water.csv").write_text("\n".join(pipes) + "\n")


def write_photograph(path: Path, size: int) -> None:
    """Separates the orange suit from the rest, on a 4-connected grid of size x size pixels."""
    image = transform.resize(data.astronaut(), (size, size), anti_aliasing=True)
    ids = FIRST_PIXEL + np.arange(size * size).reshape(size, size)
    orange = np.array([0.85, 0.42, 0.25])
    pull = np.rint(100 * (0.28 - np.linalg.norm(image - orange, axis=2))).astype(int)

    arcs: list[Arc] = []
    for pixel, amount in zip(ids.ravel().tolist(), pull.ravel().tolist()):
        if amount:
            arcs.append((SOURCE, pixel, amount) if amount > 0 else (pixel, SINK, -amount))
    for here, there in ((np.s_[:, :-1], np.s_[:, 1:]), (np.s_[:-1], np.s_[1:])):
        contrast = ((image[here] - image[there]) ** 2).sum(axis=2)
        ties = 1 + np.rint(30 * np.exp(-contrast / (2 * contrast.mean()))).astype(int)
        for a, b, tie in zip(*(array.ravel().tolist() for array in (ids[here], ids[there], ties))):
            arcs += [(a, b, tie), (b, a, tie)]
    comment = f"NASA's portrait of Eileen Collins (public domain), {size} x {size} pixels."
    write_dimacs(path, comment, size * size + 2, arcs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path, help="where to write them")
    parser.add_argument("--size", type=int, default=64, help="the photograph's side, in pixels")
    arguments = parser.parse_args()
    if arguments.size < 2:
        parser.error("--size must be at least 2")
    arguments.directory.mkdir(parents=True, exist_ok=True)
    write_small(arguments.directory)
    write_projects(arguments.directory)
    write_water(arguments.directory)
    write_photograph(arguments.directory / "astronaut.max", arguments.size)


if __name__ == "__main__":
    main()
