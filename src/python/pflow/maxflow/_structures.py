"""Structures: arrays with an entry for each step from their centre."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from pflow._arrays import Array, Shape
from pflow.errors import InvalidError


def _forward_half(structure: NDArray[np.float64]) -> NDArray[np.float64]:
    structure.flat[: structure.size // 2 + 1] = 0
    return structure


def moore_structure(ndim: int = 2, directed: bool = False) -> NDArray[np.float64]:
    """All steps of at most one along each axis; if `directed`, those that lead to later nodes."""
    structure = np.ones((3,) * ndim)
    return _forward_half(structure) if directed else structure


def vonNeumann_structure(ndim: int = 2, directed: bool = False) -> NDArray[np.float64]:
    """The steps of one along a single axis; if `directed`, those that lead to later nodes."""
    distances = np.abs(np.indices((3,) * ndim) - 1).sum(axis=0)
    structure = np.array(distances == 1, np.float64)
    return _forward_half(structure) if directed else structure


def steps_of(structure: Array, axes: int) -> dict[Shape, int | float]:
    """The non-zero entries but the centre, by step. Axes that are left out are the first ones."""
    if structure.ndim > axes or any(size % 2 == 0 for size in structure.shape):
        raise InvalidError(
            f"structure has shape {structure.shape}: it needs odd sizes and at most {axes} axes"
        )
    structure = structure.reshape((1,) * (axes - structure.ndim) + structure.shape)
    centre = np.array(structure.shape, np.intp) // 2
    return {
        tuple((place - centre).tolist()): structure[tuple(place)].item()
        for place in np.argwhere(structure)
        if (place != centre).any()
    }
