#!/usr/bin/env python3
"""Times segmentation against OpenCV's grabCut, and many labels against PyMaxflow's fastmin.

Usage: bench/vision/compare.py [--repeats N] [WORD...]
Needs pflow, opencv-python-headless and PyMaxflow. The clock runs from arrays to the labels."""

import argparse
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np
from maxflow import fastmin
from numpy.typing import NDArray

from pflow import vision

Array = NDArray[Any]
SAMPLES = Path(__file__).resolve().parents[2] / "datasets" / "vision"
ITERATIONS, CYCLES, LABELS = 5, 2, 16


class Case(NamedTuple):
    name: str
    peer: Callable[[], Array]
    ours: Callable[..., Array]  # takes `threads`


def photograph(side: int) -> tuple[Array, Array]:
    """The sample and its seeds at any size, with a sensor's noise."""
    image = cv2.resize(cv2.imread(str(SAMPLES / "astronaut.jpg")), (side, side))
    noisy = np.clip(image + np.random.default_rng(1).normal(0, 2, image.shape), 0, 255)
    strokes = cv2.imread(str(SAMPLES / "astronaut-seeds.png")) > 127
    seeds = (vision.OBJECT * strokes[..., 1] + vision.BACKGROUND * strokes[..., 0]).astype(np.uint8)
    return noisy.astype(np.uint8), cv2.resize(seeds, (side, side), interpolation=cv2.INTER_NEAREST)


def grab_cut(image: Array, seeds: Array) -> Array:
    mask = np.array([cv2.GC_PR_BGD, cv2.GC_FGD, cv2.GC_BGD], np.uint8)[seeds]
    cv2.grabCut(image, mask, None, None, None, ITERATIONS, cv2.GC_INIT_WITH_MASK)
    return np.asarray(mask % 2 == 1)


def restoration(side: int) -> tuple[Array, Array]:
    """Costs that bring the noisy photograph down to a few greys."""
    grey = photograph(side)[0].mean(axis=2) + np.random.default_rng(2).normal(0, 20, (side, side))
    levels = np.arange(LABELS)
    unary = np.abs(grey[..., None] - levels * 255 / (LABELS - 1))
    return unary.astype(np.int64), 8 * np.minimum(np.abs(levels - levels[:, None]), 3)


def label(method: Callable[..., Array], unary: Array, binary: Array, threads: int) -> Array:
    return method(vision.Labeling(unary, binary, threads=threads), max_cycles=CYCLES)


def cases() -> Iterator[Case]:
    for side in (512, 1024):
        given = photograph(side)
        yield Case(f"segment-{side}", partial(grab_cut, *given), partial(vision.segment, *given))
    costs = restoration(384)
    for name, theirs, ours in (
        ("expansion", fastmin.aexpansion_grid, vision.Labeling.alpha_expansion),
        ("swap", fastmin.abswap_grid, vision.Labeling.alpha_beta_swap),
    ):
        yield Case(name, partial(theirs, *costs, max_cycles=CYCLES), partial(label, ours, *costs))


def timed(work: Callable[[], Array]) -> tuple[float, Array]:
    started = time.perf_counter()
    result = work()
    return time.perf_counter() - started, result


def compare(case: Case, repeats: int) -> None:
    sides: list[Callable[[], Array]] = [case.peer]
    sides += [partial(case.ours, threads=threads) for threads in (1, 2)]
    sides[-1]()
    rounds = [[timed(side) for side in sides] for _ in range(repeats)]
    peer, one, two = (
        statistics.median(run[0] for run in runs) for runs in zip(*rounds, strict=True)
    )
    theirs, alone, together = (run[1] for run in rounds[0])
    assert np.array_equal(alone, together)
    print(
        f"{case.name:13} peer {peer:.3f} s, 1 thread {one:.3f} s ({peer / one:.1f}x), "
        f"2 threads {two:.3f} s ({peer / two:.1f}x), {np.mean(theirs == alone):.1%} of cells alike"
    )


def time_retouches(side: int) -> None:
    """Each stroke takes 0.1% of the cells out of the object."""
    image, seeds = photograph(side)
    segmenter = vision.Segmenter(image)
    first, times = timed(partial(segmenter.segment, seeds))[0], []
    for row in range(side * 6 // 10, side * 8 // 10, side // 30):
        seeds[row : row + side // 100, side // 5 : side * 3 // 10] = vision.BACKGROUND
        times.append(timed(partial(segmenter.retouch, seeds))[0])
    print(f"retouch-{side}  first mask {first:.3f} s, a stroke {statistics.median(times):.3f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("words", nargs="*", default=[""], help="run the cases whose names have one")
    arguments = parser.parse_args()
    for case in cases():
        if any(word in case.name for word in arguments.words):
            compare(case, arguments.repeats)
    if any(word in "retouch" for word in arguments.words):
        time_retouches(1024)


if __name__ == "__main__":
    main()
