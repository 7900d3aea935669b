"""PyMaxflow's moves for many labels on a grid.

Unary costs have the shape (..., L) and binary ones (L, L). The largest number of their type stands
for infinity."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from pflow._arrays import Array, real
from pflow.errors import LimitError
from pflow.vision import Labeling


def _labeling(unary: ArrayLike, binary: ArrayLike) -> Labeling:
    return Labeling(unary, real("binary", binary).T)  # PyMaxflow puts the later cell's label first


def _descend(
    method: Callable[[Labeling, ArrayLike | None, int | None], Array],
    labeling: Labeling,
    max_cycles: int | None,
    labels: Array | None,
) -> Array:
    if labels is None:
        dtype = np.int8 if labeling.label_count <= 127 else np.int64
        return method(labeling, None, max_cycles).astype(dtype)
    if labels.dtype.kind in "iu" and np.iinfo(labels.dtype).max < labeling.label_count - 1:
        raise LimitError(f"labels of {labels.dtype} cannot hold {labeling.label_count - 1}")
    labels[...] = method(labeling, labels, max_cycles)
    return labels


def aexpansion_grid(
    unary: ArrayLike, binary: ArrayLike, max_cycles: int | None = None, labels: Array | None = None
) -> Array:
    """Alpha-expansion from the cheapest labels, or in place from `labels`."""
    return _descend(Labeling.alpha_expansion, _labeling(unary, binary), max_cycles, labels)


def abswap_grid(
    unary: ArrayLike, binary: ArrayLike, max_cycles: int | None = None, labels: Array | None = None
) -> Array:
    """Alpha-beta swap from the cheapest labels, or in place from `labels`."""
    return _descend(Labeling.alpha_beta_swap, _labeling(unary, binary), max_cycles, labels)


def energy_of_grid_labeling(unary: ArrayLike, binary: ArrayLike, labels: ArrayLike) -> int | float:
    """The sum of the unary costs, and of the binary ones between neighbours along each axis."""
    return _labeling(unary, binary).energy(labels)


def aexpansion_grid_step(
    alpha: int, D: ArrayLike, V: ArrayLike, labels: Array
) -> tuple[int | float, None]:
    """One expansion, in place. Returns the new energy, and None for PyMaxflow's graph."""
    labeling = _labeling(D, V)
    labeling.expand(alpha, labels)
    return labeling.energy(labels), None


def abswap_grid_step(
    alpha: int, beta: int, D: ArrayLike, V: ArrayLike, labels: Array
) -> tuple[int | float, None]:
    """One swap, in place. Returns the energy of the terms that involve a cell of either label,
    and None for PyMaxflow's graph."""
    _labeling(D, V).swap(alpha, beta, labels)
    unary, binary = real("D", D), real("V", V)
    moving = (labels == alpha) | (labels == beta)
    terms = [unary[moving, labels[moving]]]
    for axis in range(labels.ndim):
        along, moves = np.moveaxis(labels, axis, 0), np.moveaxis(moving, axis, 0)
        involved = moves[1:] | moves[:-1]
        terms.append(binary[along[1:][involved], along[:-1][involved]])
    energy: int | float = sum(sum(term.tolist()) for term in terms)
    return energy, None
