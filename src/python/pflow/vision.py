"""From pixels to labels: the mask of an object in an image or a volume, and many labels."""

from __future__ import annotations

import ctypes
import math
from collections.abc import Callable, Iterable, Sequence
from ctypes import byref, c_bool, c_double, c_int, c_int32, c_size_t

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pflow._arrays import Array, Shape, fitted, indices, library_type, packed, real, type_code
from pflow._guard import Guard
from pflow._library import Handle, Pointer, checked, destructor, plain, whole
from pflow._options import ProgressFunction, options
from pflow.errors import InvalidError, LimitError

__all__ = ["BACKGROUND", "OBJECT", "Labeling", "Segmenter", "segment"]

OBJECT = 1
BACKGROUND = 2

_SAMPLES = tuple(np.dtype(name) for name in ("uint8", "uint16", "int16", "float32", "float64"))
_MOST_CHANNELS = 4

_create_segmenter = checked(
    "pflow_segmenter_create", c_size_t, Pointer, c_size_t, c_int, Pointer, Pointer
)
_destroy_segmenter = destructor("pflow_segmenter_destroy")
_set_box = checked("pflow_segmenter_set_box", Pointer, Pointer, Pointer)
_set_spacing = checked("pflow_segmenter_set_spacing", Pointer, Pointer)
_set_smoothness = checked("pflow_segmenter_set_smoothness", Pointer, c_double)
_set_neighbours = checked("pflow_segmenter_set_neighbours", Pointer, c_int)
_set_components = checked("pflow_segmenter_set_components", Pointer, c_int)
_set_iterations = checked("pflow_segmenter_set_iterations", Pointer, c_int)
_set_connected = plain("pflow_segmenter_set_connected", None, Pointer, c_bool)
_segment = checked("pflow_segment", Pointer, Pointer, Pointer, Pointer)
_retouch = checked("pflow_retouch", Pointer, Pointer, Pointer, Pointer)

_create_labeling = checked(
    "pflow_labeling_create", c_size_t, Pointer, c_size_t, c_int, Pointer, Pointer, Pointer, Pointer
)
_destroy_labeling = destructor("pflow_labeling_destroy")
_add_step = checked("pflow_labeling_add_step", Pointer, Pointer, Pointer)
_cheapest = checked("pflow_cheapest_labels", Pointer, Pointer, Pointer)
_energy = checked("pflow_energy", Pointer, Pointer, Pointer, Pointer, Pointer)
_expand = checked("pflow_expansion_move", Pointer, c_int32, Pointer, Pointer, Pointer)
_swap = checked("pflow_swap_move", Pointer, c_int32, c_int32, Pointer, Pointer, Pointer)
_alpha_expansion = checked("pflow_alpha_expansion", Pointer, c_size_t, Pointer, Pointer, Pointer)
_alpha_beta_swap = checked("pflow_alpha_beta_swap", Pointer, c_size_t, Pointer, Pointer, Pointer)


def _sizes(values: Iterable[int]) -> Array:
    return np.array(list(values), np.uintp)


def _exactly(name: str, values: ArrayLike, shape: Shape) -> Array:
    array = real(name, values)
    if array.shape != shape:
        raise InvalidError(f"{name} has shape {array.shape}, and must have {shape}")
    return array


def _samples(image: ArrayLike, channel_axis: int | str | None) -> Array:
    """The image in one of the library's types, with a last axis of channels."""
    array = real("image", image)
    if channel_axis == "auto":
        channel_axis = -1 if array.ndim > 2 and array.shape[-1] <= _MOST_CHANNELS else None
    if channel_axis is None:
        array = array[..., np.newaxis]
    else:
        axis = whole("channel_axis", channel_axis, -array.ndim, array.ndim - 1)
        array = np.moveaxis(array, axis, -1)
    dtype = next((each for each in _SAMPLES if np.can_cast(array.dtype, each)), _SAMPLES[-1])
    return packed(array, dtype)


class Segmenter:
    """An image that is cut again and again, as its seeds change. `segment` explains the arguments.

    The image is not copied if it need not be: leave it unchanged while the segmenter is in use."""

    def __init__(
        self,
        image: ArrayLike,
        *,
        box: Sequence[slice] | None = None,
        smoothness: float | None = None,
        spacing: ArrayLike | None = None,
        neighbours: int | None = None,
        components: int | None = None,
        iterations: int | None = None,
        connected: bool = False,
        channel_axis: int | str | None = "auto",
    ) -> None:
        samples = self._samples = _samples(image, channel_axis)
        self.shape: Shape = samples.shape[:-1]
        self._guard = Guard()
        handle = self._handle = Handle(_destroy_segmenter)
        axes, code = len(self.shape), _SAMPLES.index(samples.dtype)
        _create_segmenter(axes, _sizes(self.shape), samples.shape[-1], code, samples, handle.out)
        if box is not None:
            ranges = self._ranges(box)
            _set_box(handle, _sizes(each.start for each in ranges), _sizes(map(len, ranges)))
        if smoothness is not None:
            _set_smoothness(handle, float(smoothness))
        if spacing is not None:
            _set_spacing(handle, packed(_exactly("spacing", spacing, (axes,)), np.float64))
        if neighbours is not None:
            _set_neighbours(handle, whole("neighbours", neighbours))
        if components is not None:
            _set_components(handle, whole("components", components))
        if iterations is not None:
            _set_iterations(handle, whole("iterations", iterations))
        _set_connected(handle, bool(connected))

    def _ranges(self, box: Sequence[slice]) -> list[range]:
        sliced = all(isinstance(part, slice) and part.step in (None, 1) for part in box)
        if not sliced or len(box) != len(self.shape):
            raise InvalidError("box must have a slice for each axis, such as np.s_[10:90, 20:70]")
        return [range(extent)[part] for part, extent in zip(box, self.shape, strict=True)]

    def _cut(
        self,
        function: Callable[..., None],
        seeds: ArrayLike | None,
        threads: int | None,
        progress: ProgressFunction | None,
    ) -> NDArray[np.bool_]:
        if seeds is not None:
            seeds = _exactly("seeds", seeds, self.shape)
            if seeds.dtype.kind != "b" and seeds.dtype != np.uint8:
                seeds = indices("seeds", seeds, BACKGROUND + 1, dtype=np.uint8)
            seeds = packed(seeds, np.uint8)
        mask = np.empty(self.shape, np.bool_)
        with self._guard, options(threads, progress) as chosen:
            function(self._handle, seeds, chosen, mask)
        return mask

    def segment(
        self,
        seeds: ArrayLike | None = None,
        *,
        threads: int | None = None,
        progress: ProgressFunction | None = None,
    ) -> NDArray[np.bool_]:
        """Learns the colour models anew, and returns the mask."""
        return self._cut(_segment, seeds, threads, progress)

    def retouch(
        self,
        seeds: ArrayLike | None,
        *,
        threads: int | None = None,
        progress: ProgressFunction | None = None,
    ) -> NDArray[np.bool_]:
        """The mask for other seeds, by one warm cut under the colour models that `segment` left."""
        return self._cut(_retouch, seeds, threads, progress)


def segment(
    image: ArrayLike,
    seeds: ArrayLike | None = None,
    *,
    box: Sequence[slice] | None = None,
    smoothness: float | None = None,
    spacing: ArrayLike | None = None,
    neighbours: int | None = None,
    components: int | None = None,
    iterations: int | None = None,
    connected: bool = False,
    channel_axis: int | str | None = "auto",
    threads: int | None = None,
    progress: ProgressFunction | None = None,
) -> NDArray[np.bool_]:
    """The mask of the object that seeds or a box point out, in an image or a volume.

    seeds: for each cell OBJECT (1), BACKGROUND (2) or 0.
    box: a slice for each axis, such as np.s_[10:90, 20:70], outside which all is background.
    smoothness: more gives a shorter boundary, less keeps finer detail. By default it follows
        the image: from 4 in noise to about 70 in a photograph, and less in a volume.
    spacing: the distance between cells along each axis.
    neighbours: 4 or 8 (the default); in a volume 6 (the default), 18 or 26.
    components: the Gaussians in each colour model. Default 5.
    iterations: the most cuts; with 1 the models learn from the seeds and the box alone. Default 5.
    connected: keep only the pieces that hold a seed of the object.
    channel_axis: None for grey. "auto" takes a third or fourth axis with at most 4 entries.
    """
    segmenter = Segmenter(
        image,
        box=box,
        smoothness=smoothness,
        spacing=spacing,
        neighbours=neighbours,
        components=components,
        iterations=iterations,
        connected=connected,
        channel_axis=channel_axis,
    )
    return segmenter.segment(seeds, threads=threads, progress=progress)


def _costs(array: Array, dtype: np.dtype[np.generic]) -> Array:
    """Costs as `dtype`. The largest number of the old type still forbids a choice."""
    if array.dtype == dtype or array.dtype not in ("int32", "int64", "float32"):
        return packed(array, dtype)
    largest = np.finfo(array.dtype).max if array.dtype.kind == "f" else np.iinfo(array.dtype).max
    widened = array.astype(dtype, order="C")
    widened[array == largest] = math.inf if dtype.kind == "f" else np.iinfo(np.int64).max
    return widened


class Labeling:
    """The energy of giving each cell p of a grid a label l[p], and the moves that lower it:

        sum of unary[p][l[p]]  +  sum over neighbours p, q of weight[p] * binary[l[p], l[q]]

    unary: of shape (..., L). It is not copied if it need not be: leave it unchanged.
    binary: of shape (L, L). In both, inf or the largest int32 or int64 forbids a choice.
    steps: the offsets q - p. By default one along each axis, in the order of the axes.
    weights: for each step, a number or an array of the grid's shape. By default ones.
    """

    def __init__(
        self,
        unary: ArrayLike,
        binary: ArrayLike,
        *,
        steps: Sequence[Sequence[int]] | None = None,
        weights: Sequence[ArrayLike] | None = None,
        threads: int | None = None,
        progress: ProgressFunction | None = None,
    ) -> None:
        unary = real("unary", unary)
        if unary.ndim < 2:
            raise InvalidError(f"unary has shape {unary.shape}, and needs a last axis of labels")
        self.shape: Shape = unary.shape[:-1]
        self.label_count: int = unary.shape[-1]
        binary = _exactly("binary", binary, (self.label_count,) * 2)
        factors = [] if weights is None else [real("weights", each) for each in weights]
        dtype = np.result_type(*[library_type(each.dtype) for each in (unary, binary, *factors)])
        self._is_integral = dtype.kind != "f"
        self._threads, self._progress = threads, progress
        self._unary = _costs(unary, dtype)
        self._weights = [packed(fitted("weights", each, self.shape), dtype) for each in factors]
        self._handle = Handle(_destroy_labeling)
        grid = len(self.shape), _sizes(self.shape), self.label_count, type_code(dtype)
        with options(threads, progress) as chosen:
            _create_labeling(*grid, self._unary, _costs(binary, dtype), chosen, self._handle.out)
        if steps is not None or weights is not None:
            self._add_steps(np.eye(len(self.shape), dtype=int) if steps is None else steps)

    def _add_steps(self, steps: Sequence[Sequence[int]] | Array) -> None:
        if len(steps) == 0 or len(self._weights) not in (0, len(steps)):
            raise InvalidError(f"there are {len(steps)} steps and {len(self._weights)} weights")
        for number, step in enumerate(steps):
            entries = _exactly("a step", step, (len(self.shape),))
            offsets = np.array([whole("a step", each, -(2**31)) for each in entries], np.intc)
            _add_step(self._handle, offsets, self._weights[number] if self._weights else None)

    def _labels(self, labels: ArrayLike) -> NDArray[np.int32]:
        array = _exactly("labels", labels, self.shape)
        return indices("labels", array, self.label_count, dtype=np.int32)

    def _move(self, function: Callable[..., None], labels: Array, *pair: int) -> int:
        if not isinstance(labels, np.ndarray) or not labels.flags.writeable:
            raise TypeError("labels must be an array that can be changed in place")
        if labels.dtype.kind in "iu" and np.iinfo(labels.dtype).max < self.label_count - 1:
            raise LimitError(f"labels of {labels.dtype} cannot hold {self.label_count - 1}")
        own, changed = self._labels(labels), c_size_t()
        with options(self._threads, self._progress) as chosen:
            function(self._handle, *pair, chosen, own, byref(changed))
        if own is not labels:
            labels[...] = own
        return changed.value

    def _descend(
        self, function: Callable[..., None], labels: ArrayLike | None, max_cycles: int | None
    ) -> NDArray[np.int32]:
        result = self.cheapest() if labels is None else self._labels(labels).copy()
        if max_cycles is None or whole("max_cycles", max_cycles) > 0:
            with options(self._threads, self._progress) as chosen:
                function(self._handle, max_cycles or 0, chosen, result, None)
        return result

    def cheapest(self) -> NDArray[np.int32]:
        """For each cell, the first of its cheapest labels."""
        labels = np.empty(self.shape, np.int32)
        with options(self._threads, self._progress) as chosen:
            _cheapest(self._handle, chosen, labels)
        return labels

    def energy(self, labels: ArrayLike) -> int | float:
        """An exact int for integer costs; inf if a choice is forbidden."""
        nearest, exact = c_double(), ctypes.c_int64()
        own, wanted = self._labels(labels), byref(exact) if self._is_integral else None
        try:
            with options(self._threads, self._progress) as chosen:
                _energy(self._handle, own, chosen, byref(nearest), wanted)
        except LimitError:
            if nearest.value != math.inf:
                raise
            return math.inf
        return exact.value if self._is_integral else nearest.value

    def expand(self, alpha: int, labels: Array) -> int:
        """One move, in place, in which any cell may take `alpha`. Returns how many changed."""
        return self._move(_expand, labels, whole("alpha", alpha))

    def swap(self, alpha: int, beta: int, labels: Array) -> int:
        """One move, in place, between two labels. Returns how many cells changed."""
        return self._move(_swap, labels, whole("alpha", alpha), whole("beta", beta))

    def alpha_expansion(
        self, labels: ArrayLike | None = None, max_cycles: int | None = None
    ) -> NDArray[np.int32]:
        """New labels that no expansion improves, starting from `labels` or else the cheapest."""
        return self._descend(_alpha_expansion, labels, max_cycles)

    def alpha_beta_swap(
        self, labels: ArrayLike | None = None, max_cycles: int | None = None
    ) -> NDArray[np.int32]:
        """New labels that no swap improves, starting from `labels` or else the cheapest."""
        return self._descend(_alpha_beta_swap, labels, max_cycles)
