#!/usr/bin/env python3
"""Times PyMaxflow scripts with that package and with pflow.maxflow, and compares their masks.

Usage: bench/python/pymaxflow.py [--repeats N] [WORD...]
The clock covers all that a script does with the package: from the empty graph to the mask."""

import argparse
import itertools
import statistics
import time
from collections.abc import Callable
from typing import Any

import maxflow as pymaxflow
import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

import pflow.maxflow

Array = NDArray[Any]
Script = Callable[[Any], Array]
IMAGE, VOLUME = (1024, 1024), (128, 128, 128)


def picture(shape: tuple[int, ...]) -> Array:
    """Light blobs of several sizes on a dark ground, blurred and noisy, from 0 to 255."""
    rng = np.random.default_rng(1)
    field = np.zeros(shape, np.float32)
    for cells in (6, 24):
        spectrum = np.zeros(shape, np.complex64)
        corner = (slice(cells),) * len(shape)
        spectrum[corner] = rng.normal(size=spectrum[corner].shape)
        waves = np.fft.ifftn(spectrum).real
        field += waves / waves.std() / cells**0.5
    blobs = ndimage.uniform_filter(np.where(field > 0, 160.0, 96.0), 3)
    return np.asarray(np.clip(blobs + rng.normal(0, 40, shape), 0, 255), np.uint8)


def restoration(number: type, image: Array) -> Script:
    """The form of PyMaxflow's tutorial: one weight, and the pixels as terminal capacities."""
    light = image if number is int else image / 255
    dark, weight = (255 - light, 50) if number is int else (1 - light, 50 / 255)

    def script(maxflow: Any) -> Array:
        graph = maxflow.Graph[number]()
        ids = graph.add_grid_nodes(image.shape)
        graph.add_grid_edges(ids, weight)
        graph.add_grid_tedges(ids, light, dark)
        graph.maxflow()
        return np.asarray(graph.get_grid_segments(ids))

    return script


def segmentation(number: type, image: Array) -> Script:
    """Gaussian likelihoods, and for each axis weights that fall with the contrast."""
    grey = image.astype(float)
    costs = [(grey - mean) ** 2 / (2 * 40**2) for mean in (96, 160)]
    contrasts = [(np.roll(grey, -1, axis) - grey) ** 2 for axis in range(image.ndim)]
    weights = [2 * np.exp(-contrast / (2 * contrast.mean())) for contrast in contrasts]
    if number is int:
        costs, weights = ([(100 * a).astype(int) for a in arrays] for arrays in (costs, weights))

    def script(maxflow: Any) -> Array:
        graph = maxflow.Graph[number]()
        ids = graph.add_grid_nodes(image.shape)
        for axis, weight in enumerate(weights):
            structure = np.zeros((3,) * image.ndim)
            structure[tuple(1 + (other == axis) for other in range(image.ndim))] = 1
            graph.add_grid_edges(ids, weight, structure, symmetric=True)
        graph.add_grid_tedges(ids, *costs)
        graph.maxflow()
        return np.asarray(graph.get_grid_segments(ids))

    return script


def compare(script: Script, repeats: int) -> tuple[float, float, int]:
    """The two median times, and the number of cells on which the masks differ."""
    times: tuple[list[float], list[float]] = [], []
    masks = {}
    for _ in range(repeats):
        for side, package in enumerate((pymaxflow, pflow.maxflow)):
            started = time.perf_counter()
            masks[side] = script(package)
            times[side].append(time.perf_counter() - started)
    differing = int(np.count_nonzero(masks[0] != masks[1]))
    return statistics.median(times[0]), statistics.median(times[1]), differing


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the scripts with all these in the name")
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    print("| Script | PyMaxflow | pflow | Ratio | Cells that differ |\n|---|--:|--:|--:|--:|")
    for form, shape in (("image", IMAGE), ("volume", VOLUME)):
        image = None
        for make, number in itertools.product((restoration, segmentation), (int, float)):
            name = f"{form}, {make.__name__}, {number.__name__}"
            if all(word in name for word in arguments.words):
                image = picture(shape) if image is None else image
                theirs, ours, differing = compare(make(number, image), arguments.repeats)
                times = f"{theirs * 1000:.0f} ms | {ours * 1000:.0f} ms"
                print(f"| {name} | {times} | {theirs / ours:.1f} | {differing} |", flush=True)


if __name__ == "__main__":
    main()
