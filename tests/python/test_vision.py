"""Segmentation and many labels on NumPy arrays."""

import numpy as np
import pytest

from pflow import vision
from pflow.errors import InvalidError, LimitError


def disc(rng):
    distance = np.hypot(*(np.indices((40, 50)) - [[[20]], [[28]]]))
    image = rng.integers(0, 60, (40, 50, 3)) + 70 * (distance < 12)[..., None]
    seeds = np.where(distance < 4, vision.OBJECT, np.where(distance > 24, vision.BACKGROUND, 0))
    return image, seeds, distance < 12


def test_any_dtype_and_layout_gives_the_mask(rng):
    image, seeds, truth = disc(rng)
    for dtype in ("u1", ">u2", "i8", "f2", "f8"):
        assert np.array_equal(vision.segment(image.astype(dtype, order="F"), seeds), truth)
    assert np.array_equal(vision.segment(image.transpose(2, 0, 1), seeds, channel_axis=0), truth)
    boxed = vision.segment(image[..., 0], box=np.s_[6:-5, 14:], spacing=(1, 2), smoothness=3)
    assert np.array_equal(boxed, truth)
    volume = vision.segment([image[..., 0]] * 5, [seeds] * 5, neighbours=18, connected=True)
    assert volume.dtype == bool and np.array_equal(volume, [truth] * 5)


def test_a_loose_box_finds_a_faint_ball(rng):
    truth = ((np.indices((24, 24, 24)) - 12) ** 2).sum(axis=0) < 7**2
    mask = vision.segment(rng.normal(2.0 * truth), box=np.s_[2:22, 2:22, 2:22])
    assert (mask & truth).sum() > 0.85 * (mask | truth).sum()


def test_a_retouch_obeys_a_new_stroke(rng):
    image, seeds, truth = disc(rng)
    segmenter = vision.Segmenter(image)
    assert np.array_equal(segmenter.segment(seeds), truth)
    seeds[10] = vision.BACKGROUND
    mask = segmenter.retouch(seeds)
    assert not mask[10].any() and np.array_equal(mask[14:], truth[14:])


def test_faults_of_a_segmentation_are_named(rng):
    image, seeds, _ = disc(rng)
    with pytest.raises(InvalidError, match=r"seeds has shape \(50, 40\)"):
        vision.segment(image, seeds.T)
    with pytest.raises(InvalidError, match="seeds holds 512"):
        vision.segment(image, seeds * 256)
    with pytest.raises(InvalidError, match="NaN at cell"):
        vision.segment(image * np.nan, seeds)
    with pytest.raises(InvalidError, match="a slice for each axis"):
        vision.segment(image, box=(5, 5, 20, 20))


def test_moves_lower_the_energy_that_numpy_finds(rng):
    unary, binary = rng.integers(0, 20, (9, 8, 4)), 3 * abs(np.arange(4) - np.arange(4)[:, None])
    weights = rng.integers(0, 3, (9, 8))
    labeling = vision.Labeling(unary, binary, weights=[weights, 2])
    start = labeling.cheapest()
    assert np.array_equal(start, unary.argmin(axis=-1))
    for labels in (labeling.alpha_expansion(start), labeling.alpha_beta_swap()):
        energy = np.take_along_axis(unary, labels[..., None], -1).sum()
        energy += (weights[:-1] * binary[labels[:-1], labels[1:]]).sum()
        energy += 2 * binary[labels[:, :-1], labels[:, 1:]].sum()
        assert labeling.energy(labels) == energy < labeling.energy(start)
    assert np.array_equal(labeling.alpha_expansion(start, max_cycles=0), start)
    narrow = start.astype(np.int8, order="F")
    assert labeling.expand(1, narrow) == (narrow != start).sum() > 0


def test_forbidden_labels_stay_forbidden_in_a_wider_type():
    unary = np.array([[0, np.iinfo(np.int32).max], [5, 0]], np.int32)
    for binary in ([[0, 9], [9, 0]], [[0, 9.5], [9.5, 0]]):
        labeling = vision.Labeling(unary, binary)
        assert labeling.energy([1, 1]) == np.inf
        assert labeling.alpha_beta_swap([1, 1]).tolist() == [0, 0]
    with pytest.raises(LimitError, match="too large"):
        vision.Labeling([[0, 2**62]], [[0, 1], [1, 0]])
