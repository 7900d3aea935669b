"""Parametric instances from photographs and from seeded selection problems."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int64]

AMPLE = 10**9  # stands for an infinite capacity, below the 2^30 that one peer takes for its own


@dataclass
class Instance:
    """Arcs from the source have `source + slopes * lambda`, and those to the sink have `sink`."""

    tails: Numbers
    heads: Numbers
    capacities: Numbers
    undirected: bool
    source: Numbers
    slopes: Numbers
    sink: Numbers
    high: int  # lambda runs from 0

    def arcs(self) -> Numbers:
        """Rows of tail, head, constant and slope. The source and the sink are the last nodes."""
        count = self.sink.size
        nodes = np.arange(count)
        groups: list[tuple[Numbers | int, ...]] = [
            (count, nodes, self.source, self.slopes),
            (nodes, count + 1, self.sink, 0),
            (self.tails, self.heads, self.capacities, 0),
            (self.heads, self.tails, self.capacities * self.undirected, 0),
        ]
        rows = np.vstack([np.column_stack(np.broadcast_arrays(*group)) for group in groups])
        return np.asarray(rows[(rows[:, 2] != 0) | (rows[:, 3] != 0)], np.int64)

    def write_pmax(self, path: Path) -> None:
        """The format of parametric BFS: ids from 1, and the slope before the constant."""
        rows, count = self.arcs()[:, [0, 1, 3, 2]] + (1, 1, 0, 0), self.sink.size
        header = f"p pmax {count + 2} {len(rows)}\nn {count + 1} s\nn {count + 2} t"
        lines = "a %d %d %d %d\n" * len(rows) % tuple(rows.ravel().tolist())
        path.write_text(f"{header}\n{lines}")


def photograph(name: str) -> Numbers:
    """A grey picture that scikit-image ships."""
    import skimage.data

    image = getattr(skimage.data, name)()
    return np.asarray(image.mean(axis=2) if image.ndim == 3 else image, np.int64)


def noisy(image: Numbers, deviation: float) -> Numbers:
    noise = np.random.default_rng(1).normal(0, deviation, image.shape)
    return np.asarray(np.clip(np.rint(image + noise), 0, 255), np.int64)


def neighbours(image: Numbers) -> tuple[Numbers, Numbers]:
    ids = np.arange(image.size).reshape(image.shape)
    tails = np.concatenate([ids[:, :-1].ravel(), ids[:-1].ravel()])
    heads = np.concatenate([ids[:, 1:].ravel(), ids[1:].ravel()])
    order = np.argsort(tails, kind="stable")
    return tails[order], heads[order]


def denoising(image: Numbers, weight: int) -> Instance:
    """The level sets of total-variation denoising."""
    tails, heads = neighbours(image)
    grey, weights = image.ravel(), np.full(tails.size, weight)
    return Instance(tails, heads, weights, True, 0 * grey, np.ones_like(grey), grey, 256)


def segmentation(image: Numbers) -> Instance:
    """Dark against bright with contrast-sensitive arcs, and a random slope for each pixel."""
    tails, heads = neighbours(image)
    grey = image.ravel()
    weights = 1 + np.rint(100 * np.exp(-((grey[tails] - grey[heads]) ** 2) / 200)).astype(np.int64)
    slopes = np.random.default_rng(2).integers(1, 101, grey.size)
    return Instance(tails, heads, weights, True, 0 * grey, slopes, grey, 256)


def selection(products: int, orders: int, skew: float) -> Instance:
    """Each order pays if its 1 to 5 products are all kept, and a product costs lambda."""
    rng = np.random.default_rng(3)
    heads = products + np.repeat(np.arange(orders), rng.integers(1, 6, orders))
    popularity = np.arange(1, products + 1) ** -skew
    tails = rng.choice(products, heads.size, p=rng.permutation(popularity) / popularity.sum())
    tails, heads = np.unique(np.stack([tails, heads]), axis=1)
    is_product = np.arange(products + orders) < products
    sink = np.where(is_product, 0, rng.integers(1, 1001, is_product.size))
    ample = np.full(tails.size, AMPLE)
    return Instance(tails, heads, ample, False, 0 * sink, is_product.astype(np.int64), sink, 10**7)


INSTANCES: dict[str, Callable[[], Instance]] = {
    "denoise-light": lambda: denoising(noisy(photograph("camera"), 15), 10),
    "denoise-heavy": lambda: denoising(noisy(photograph("camera"), 15), 60),
    "segment": lambda: segmentation(photograph("coffee")),
    "select-even": lambda: selection(30_000, 90_000, 0),
    "select-skewed": lambda: selection(50_000, 200_000, 0.8),
}
